"""Exact tests on a whole table of integer costs. Bit k of an index stands for the k-th item."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from chorecert.engines.base import Search
from chorecert_certificates.containers import totals
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import MAX_TABLE_ITEMS
from chorecert_certificates.numbers import common_denominator, scaled

Array = Any  # of NumPy
Indices = tuple[int, int]  # two sets that break a rule
BLOCK_ITEMS = 10  # The splits of so many items are handled at once.


def all_bundles(items: int) -> list[Bundle]:
    """In the order of a table."""
    bundles: list[Bundle] = [()]
    for item in range(items):
        bundles += [(*bundle, item) for bundle in bundles]
    return bundles


def is_submodular(agent: Agent, items: int) -> bool:
    """From her whole table, and by no theorem. Any layout must show a bundle's exact cost to her."""
    assert agent.direct and items <= MAX_TABLE_ITEMS
    costs = [agent.layout_cost([bundle]) for bundle in all_bundles(items)]
    return against_submodularity(scaled(costs, common_denominator(costs, agent.where))) is None


def against_additivity(costs: Sequence[int]) -> Indices | None:
    sums = totals(costs[1 << k] for k in range(_items(costs)))
    first = next((subset for subset, cost in enumerate(costs) if cost != sums[subset]), None)
    return None if first is None else (first & first - 1, first & -first)


def against_submodularity(costs: Sequence[int]) -> Indices | None:
    """It is enough to compare what one item adds to a set before and after one other item has joined."""
    import numpy as np

    values, subsets = _exact_array(costs), np.arange(len(costs))
    for one, other in combinations([1 << k for k in range(_items(costs))], 2):
        base = subsets[subsets & (one | other) == 0]
        broken = base[values[base | one] + values[base | other] < values[base | one | other] + values[base]]
        if len(broken):
            smallest = min(map(int, broken), key=int.bit_count)
            return smallest | one, smallest | other
    return None


def against_subadditivity(costs: Sequence[int]) -> Search[Indices | None]:
    """Costs are monotone, so disjoint sets are enough."""
    values = _exact_array(costs)
    for ones, others in _disjoint_pairs(_items(costs)):
        broken = values[ones | others] > values[ones] + values[others]
        if broken.any():
            return int(ones[broken.argmax()]), int(others[broken.argmax()])
        yield
    return None


def makespans(times: Sequence[Sequence[int]]) -> Search[list[int]]:
    """The table of least makespans, from a row of times for each machine."""
    import numpy as np

    loads = [totals(row) for row in times]
    values = sorted(set().union(*loads))
    # Only their order matters, and ranks are small.
    ranks = {value: rank for rank, value in enumerate(values)}
    least, *machines = (np.array([ranks[load] for load in each]) for each in loads)
    for machine in machines:
        before = least.copy()
        for ones, others in _disjoint_pairs(len(times[0])):
            np.minimum.at(least, ones | others, np.maximum(before[ones], machine[others]))
            yield
    return [values[rank] for rank in least]


def _items(costs: Sequence[int]) -> int:
    return len(costs).bit_length() - 1


def _exact_array(costs: Sequence[int]) -> Array:
    import numpy as np

    return np.array(costs, dtype="int64" if costs[-1] < 2**62 else object)


def _disjoint_pairs(items: int) -> Iterator[tuple[Array, Array]]:
    """All pairs of disjoint sets, in blocks."""
    import numpy as np

    def pairs(positions: range) -> tuple[Array, Array]:
        ones = others = np.zeros(1, dtype="int64")
        for k in positions:
            ones = np.concatenate([ones, ones | 1 << k, ones])
            others = np.concatenate([others, others, others | 1 << k])
        return ones, others

    ones, others = pairs(range(min(items, BLOCK_ITEMS)))
    for one, other in zip(*pairs(range(BLOCK_ITEMS, items)), strict=True):
        yield ones | one, others | other
