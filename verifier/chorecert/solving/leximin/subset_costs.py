"""An agent's cost for every set of a few items, in whole numbers. Bit j of the index stands for item j.

The chores that stand for carried work have only one possible holder, so the sets leave them out.
"""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nsmallest
from typing import NamedTuple

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.engines.packing.start import machines_of
from chorecert.engines.set_families import apart, family_of, flags_of, items_in, join
from chorecert.formats.carried import carried_in
from chorecert_certificates.containers import Knapsack, totals
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion


class SubsetCosts(NamedTuple):
    costs: list[int]
    carried: list[int]  # what each holder's carried work adds to those costs
    burdens: list[int]  # with her own carried work
    allowed: list[bool]  # whether she may have the set
    unit: Fraction

    @property
    def items(self) -> int:
        return len(self.costs).bit_length() - 1


def subset_costs(instance: Instance, notion: Notion) -> Search[list[SubsetCosts]]:
    """A table for each agent."""
    carried = carried_in(instance)
    found, m = {}, carried.visible
    for twin in dict.fromkeys(instance.twins):
        found[twin] = yield from _costs(instance.agents[twin], m)
    subsets = list(map(items_in, range(1 << m)))
    tables = []
    for at, agent in enumerate(instance.agents):
        costs, unit = found[instance.twins[at]]
        extras = [int(carried.sizes.get(holder, 0) / unit) for holder in range(len(instance.agents))]
        allowed = list(map(agent.restrictions.allows, subsets))
        tables.append(SubsetCosts(costs, extras, _burdens(costs, extras[at], notion), allowed, unit))
    return tables


def _costs(agent: Agent, m: int) -> Search[tuple[list[int], Fraction]]:
    yield
    if bin_ := kinds.bin_of(agent):
        return _bins(bin_, m), Fraction(1)
    if not kinds.machines(agent):
        [rate] = kinds.rates(agent)
        return [int(agent.layout_cost([items_in(subset)]) * rate) for subset in range(1 << m)], 1 / rate
    machines, unit = machines_of(agent)
    times = [[size * pace for size in row[:m]] for row, pace in machines]
    # A job can do without all but its m quickest machines, since one of those is free of the other jobs.
    useful = {at for job in range(m) for at in nsmallest(m, range(len(times)), key=lambda at: times[at][job])}
    costs, *others = (totals(times[at]) for at in sorted(useful or {0}))
    for loads in others:
        costs = _side_by_side(costs, loads, m)
        yield
    return costs, unit


def _bins(bin_: Knapsack, m: int) -> list[int]:
    """The bins that each set needs: count the numbers of bins, from 0 up, that are too few for it."""
    size, one, packed = 1 << m, family_of(bin_.held(range(m))), 1
    costs = 0  # a byte for each set
    for _ in range(m):
        unpacked = packed ^ ((1 << size) - 1)
        if unpacked:
            costs += int.from_bytes(flags_of(unpacked, size), "little")
            packed = join(packed, one, m)
    return list(costs.to_bytes(size, "little"))


def _side_by_side(one: Sequence[int], other: Sequence[int], m: int) -> list[int]:
    """For each set, the least over its splits in two of the greater of the two costs."""
    both, size, disjoint = [*one, *other], len(one), apart(m)
    costs, seen, waiting = [0] * size, [0, 0], (1 << size) - 1
    for at in sorted(range(2 * size), key=both.__getitem__):
        side, subset = divmod(at, size)
        seen[side] |= 1 << subset
        unions = (seen[1 - side] & disjoint[subset]) << subset & waiting
        waiting ^= unions
        while unions:
            union = unions.bit_length() - 1
            costs[union] = both[at]
            unions ^= 1 << union
        if not waiting:
            break
    return costs


def _burdens(costs: list[int], carried: int, notion: Notion) -> list[int]:
    if not notion.removes:
        return [cost + carried for cost in costs]
    pick, burdens = min if notion.name in ("prop1", "ef1") else max, []
    for subset, cost in enumerate(costs):
        rests = [costs[subset ^ 1 << item] + carried for item in items_in(subset)]
        burdens.append(pick([*rests, cost] if carried else rests, default=0))
    return burdens
