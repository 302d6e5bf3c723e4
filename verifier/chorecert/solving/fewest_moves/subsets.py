"""The exact repair of a small instance, by dynamic programming over the sets of chores."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from chorecert.engines.base import Search
from chorecert.engines.set_families import items_in
from chorecert.formats.carried import carried_in
from chorecert.solving.fewest_moves.problem import Problem
from chorecert.solving.leximin.subset_costs import subset_costs
from chorecert_certificates.bounds import Figure
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion, ratio

Score = tuple[int, tuple[int, ...]]  # minus the chores that stay, and the ranks of the ratios, worst first
Value = TypeVar("Value", int, Score)
SETS_PER_TICK = 256


class Subsets:
    """Each agent's ratio for each set that she may have. Some allocation must be allowed."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.carried = problem, carried_in(problem.instance)
        self.levels: list[Figure] = []  # all the ratios, ascending
        self.ranks: list[dict[int, int]] = []  # positions in `levels`

    def tabulate(self, shares: Sequence[Fraction]) -> Search[None]:
        tables = yield from subset_costs(self.problem.instance, Notion("mms", len(shares)))
        ratios = []
        for table, share in zip(tables, shares, strict=True):
            costs = {each: table.burdens[each] for each, is_allowed in enumerate(table.allowed) if is_allowed}
            by_cost = {cost: ratio(cost * table.unit, share) for cost in set(costs.values())}
            ratios.append({each: by_cost[cost] for each, cost in costs.items()})
            yield
        self.levels = sorted({level for own in ratios for level in own.values()})
        rank = {level: at for at, level in enumerate(self.levels)}
        self.ranks = [{each: rank[level] for each, level in own.items()} for own in ratios]

    def least_ratio(self) -> Search[Figure]:
        rank, _ = yield from self._best(self.ranks, max)
        return self.levels[rank]

    def fewest_moves(self, most: Figure) -> Search[list[Bundle]]:
        """Within this ratio, which some allocation must reach. Ties go by leximin."""
        highest = sum(level <= most for level in self.levels) - 1
        scores: list[dict[int, Score]] = []
        for ranks, planned in zip(self.ranks, self.problem.planned, strict=True):
            hers = sum(1 << item for item in planned)
            within = (each for each, rank in ranks.items() if rank <= highest)
            scores.append({each: (-(each & hers).bit_count(), (ranks[each],)) for each in within})
        _, chosen = yield from self._best(scores, _both)
        bundles = list(map(items_in, chosen))
        for item, agent in enumerate(self.carried.sizes, self.carried.visible):
            bundles[agent] += (item,)
        return bundles

    def _best(
        self, values: Sequence[Mapping[int, Value]], combine: Callable[[Value, Value], Value]
    ) -> Search[tuple[Value, list[int]]]:
        """The least combined value of a set for each agent, such that they partition the chores."""
        everything = (1 << self.carried.visible) - 1
        # For the first so many agents, by the set that they share: its least value, and the last one's part.
        stages = [{each: (value, each) for each, value in values[0].items()}]
        for own in values[1:]:
            is_last = len(stages) + 1 == len(values)
            stage: dict[int, tuple[Value, int]] = {}
            for count, (taken, (value, _)) in enumerate(stages[-1].items()):
                rest = everything ^ taken
                for part in [rest] if is_last else _subsets_of(rest):
                    if part in own:
                        total = combine(value, own[part])
                        if taken | part not in stage or total < stage[taken | part][0]:
                            stage[taken | part] = total, part
                if count % SETS_PER_TICK == 0:
                    yield
            stages.append(stage)
        parts, left = [], everything
        for stage in reversed(stages):
            parts.append(stage[left][1])
            left ^= parts[-1]
        return stages[-1][everything][0], parts[::-1]


def _both(one: Score, other: Score) -> Score:
    return one[0] + other[0], tuple(sorted(one[1] + other[1], reverse=True))


def _subsets_of(whole: int) -> list[int]:
    subsets = [0]
    for item in items_in(whole):
        subsets += [each | 1 << item for each in subsets]
    return subsets
