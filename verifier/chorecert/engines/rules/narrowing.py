"""Narrows a share under rules. The share with the rules dropped bounds it from below, and often meets it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from chorecert.engines import grid
from chorecert.engines.base import Bounds, Lower, Upper, within
from chorecert.engines.bisection import Decide, ask_below
from chorecert.engines.greedy import first_partition
from chorecert.engines.item_types import types_for
from chorecert.engines.parameters import RULES
from chorecert.engines.parts import Team, share_question, worst_cost
from chorecert.engines.rules.lemmas import Lemmas
from chorecert.engines.rules.model import Model
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Bundle

ROUNDING = Fraction(1, 10**7)  # by which HiGHS's optimum may be too high


class RulesNarrowing:
    def __init__(self, decide: Decide, agent: Agent, items: Bundle, team: Team, seed: int) -> None:
        self.decide, self.agent, self.items, self.team, self.seed = decide, agent, items, team, seed
        self.partition = first_partition(agent, items, team)
        self.lower, self.upper = Fraction(0), worst_cost(agent, team, self.partition)
        self.entitlements = [seat.entitlement for seat in team.seats]

    def bounds(self, relaxed: Bounds) -> Bounds:
        """Three searches join one by one and take turns. `relaxed` narrows the share without the rules."""
        yield Upper(self.partition)
        searches, ticks = [relaxed], 0
        waiting = [
            (RULES.relaxed_head_start, self._search_locally()),
            (RULES.search_head_start, self._solve_programs()),
        ]
        while (searches or waiting) and self.lower < self.upper:
            if waiting and (not searches or ticks >= waiting[0][0]):
                searches.append(waiting.pop(0)[1])
            search = searches.pop(0)
            for bound in search:
                if bound is None:
                    searches.append(search)
                    break
                if self._is_news(bound):
                    yield bound
            ticks += 1
            yield None

    def _is_news(self, bound: Upper | Lower) -> bool:
        """Takes note of the bound, if it holds under the rules and is the tightest so far."""
        if isinstance(bound, Lower):
            before, self.lower = self.lower, max(self.lower, bound.value)
            return self.lower > before
        cost = worst_cost(self.agent, self.team, bound.partition)
        if cost >= self.upper or not self.team.allows(bound.partition):
            return False
        self.upper, self.partition = cost, bound.partition
        return True

    @cached_property
    def _holders(self) -> list[Agent]:
        """The agent, on each seat's restrictions."""
        return [self.agent.but(restrictions=seat.restrictions) for seat in self.team.seats]

    @property
    def _is_small(self) -> bool:
        return len(self.team.seats) * len(self.items) <= RULES.small_cells

    def _search_locally(self) -> Bounds:
        if not self._is_small:
            from chorecert.engines.local_search.overload import Overload, can_search

            if can_search(self._holders):
                overload = Overload(self._holders, self.entitlements, self.partition, self.seed)
                yield from _as_bounds(overload.ever_better(self.lower))

    def _solve_programs(self) -> Bounds:
        if not self._is_small:
            from chorecert.engines.rules.neighbourhoods import NeighbourhoodSearch

            types = types_for(self._holders, self.items)
            yield from [None] * (len(self._holders) * len(types) // RULES.cells_per_delay)
            yield from self._linear_relaxation()
            search = NeighbourhoodSearch(self._holders, self.entitlements, self.partition, self.seed)
            yield from _as_bounds(search.ever_better(self.lower))
        yield from self._bisect()

    def _linear_relaxation(self) -> Bounds:
        """Its optimum is a lower bound, which one lemma proves."""
        from chorecert.engines.rules.branching import decide_by_branching
        from chorecert.engines.rules.floating import least_worst_ratio

        upper = self.upper
        ratio = yield from least_worst_ratio(self._model(upper * 2), self.seed)
        value = grid.at_least(self.agent, Fraction(ratio) * upper * 2 * (1 - ROUNDING), self.team)
        if self.lower < value <= self.upper:
            answer = yield from within(1, decide_by_branching(self._model(value), self.seed))
            if isinstance(answer, Lemmas):
                yield Lower(value, (yield from answer.proof(self.seed)))

    def _model(self, below: Fraction) -> Model:
        return Model(share_question(self.agent, self.items, self.team, below))

    def _bisect(self) -> Bounds:
        """Halving makes sure of progress; asking just below the best partition can end it with one proof."""
        halve = False
        while self.lower < self.upper:
            middle = grid.at_least(self.agent, (self.lower + self.upper) / 2, self.team)
            yield from self._ask_below(min(middle, self.upper) if halve else self.upper)
            halve = not halve

    def _ask_below(self, value: Fraction) -> Bounds:
        """It stops early if another search settles the question."""
        search = ask_below(self.decide, self.agent, self.items, self.team, value)
        while self.lower < value <= self.upper:
            try:
                yield next(search)
            except StopIteration as end:
                yield end.value
                return


def _as_bounds(partitions: Iterator[list[Layout] | None]) -> Bounds:
    return (None if layouts is None else Upper(layouts) for layouts in partitions)
