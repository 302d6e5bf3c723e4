"""The leximin optimum on a few items, where an agent's ratio depends on her own bundle alone.

It finds the worst ratio, then the next worst, and so on. Which agent has which of them is left open.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import inf, lcm

from chorecert.engines.base import Search
from chorecert.engines.set_families import apart, family_of, items_in, last_part, sets_in
from chorecert.solving.leximin.subset_costs import SubsetCosts, subset_costs
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion

Level = int | float  # a ratio times a common denominator; the only float is infinity
# For each group of agents, the family of the sets that they can divide within the levels found so far.
Stage = dict[frozenset[int], int]


def leximin(instance: Instance, notion: Notion, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """The optimum. Some allocation must be allowed."""
    tables = yield from subset_costs(instance, notion)
    m, agents = tables[0].items, frozenset(range(len(shares)))
    ratios = _ratios(tables, shares)
    levels, everything = sorted(set().union(*ratios)), (1 << m) - 1

    @cache
    def within(agent: int, level: Level) -> int:
        return family_of([ratio <= level for ratio in ratios[agent]]) & family_of(tables[agent].allowed)

    def completes(group: frozenset[int], family: int, level: Level) -> bool:
        """Whether the other agents can take the rest within the level."""
        for agent in agents - group:
            family = _disjoint_unions(family, within(agent, level), m)
        return bool(family >> everything)

    stage: Stage = {frozenset(): 1}
    stages: list[tuple[Stage, Level]] = []
    for _ in agents:
        at = bisect_left(
            levels, True, key=lambda level: any(completes(*each, level) for each in stage.items())
        )
        del levels[at + 1 :]
        before = {group: family for group, family in stage.items() if completes(group, family, levels[-1])}
        stages.append((before, levels[-1]))
        stage = {}
        for group, family in before.items():
            for agent in agents - group:
                grown = _disjoint_unions(family, within(agent, levels[-1]), m)
                stage[group | {agent}] = stage.get(group | {agent}, 0) | grown
        yield

    bundles: list[Bundle] = [() for _ in agents]
    group, left = agents, everything
    for before, level in reversed(stages):
        for agent in sorted(group):  # In a tie, the earlier agent has the lower ratio.
            taken = last_part(left, before.get(group - {agent}, 0), within(agent, level))
            if taken is not None:
                bundles[agent], group, left = items_in(taken), group - {agent}, left ^ taken
                break
    return bundles


def _disjoint_unions(one: int, other: int, m: int) -> int:
    """The unions of two disjoint sets, one from each family. A family need not have its sets' subsets."""
    few, many = sorted((one, other), key=int.bit_count)
    unions, disjoint = 0, apart(m)
    for subset in sets_in(few):
        unions |= (many & disjoint[subset]) << subset
    return unions


def _ratios(tables: Sequence[SubsetCosts], shares: Sequence[Fraction]) -> list[list[Level]]:
    factors = [table.unit / share if share else None for table, share in zip(tables, shares, strict=True)]
    common = lcm(*(factor.denominator for factor in factors if factor))
    ratios: list[list[Level]] = []
    for table, factor in zip(tables, factors, strict=True):
        if factor is None:
            ratios.append([burden and inf for burden in table.burdens])
        else:
            whole = int(factor * common)
            ratios.append([burden * whole for burden in table.burdens])
    return ratios
