"""Surrogate relaxation for heterogeneous machines: a price on each row merges all capacities into one."""

from collections.abc import Callable, Iterator
from functools import cache
from math import ceil, inf
from operator import mul

from chorecert.engines.base import Search
from chorecert.engines.packing.problem import Problem, Row, Weighting, dot
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import HEURISTICS

Prices = dict[Row, int]
PRICE_BITS = 20
PLAIN_CELLS = 4000  # rows x types, up to which it is not worth importing NumPy


def even_prices(problem: Problem) -> Prices:
    """Prices the rows so that the average item costs the same in each, as their units may differ."""
    if problem.agreed_sizes:
        return dict.fromkeys(problem.max_capacities, 1)
    totals, numbers = [], []
    for row, reach in problem.max_capacities.items():
        bar = max(*row, reach + 1)  # A barred item has the row's largest size, which says nothing of units.
        demands = [demand if size < bar else 0 for size, demand in zip(row, problem.demands, strict=True)]
        totals.append(dot(row, demands) or 1)
        numbers.append(sum(demands) or 1)
    return {
        row: (number * max(totals) << PRICE_BITS) // (total * max(numbers)) or 1
        for row, total, number in zip(problem.max_capacities, totals, numbers, strict=True)
    }


def balanced_prices(problem: Problem, context: Context) -> Search[Prices]:
    """Adjusts the prices until the demand for each row matches its room. A step that overshoots halves."""
    even = even_prices(problem)
    if len(problem.max_capacities) == 1 or sum(problem.demands) < HEURISTICS.price_items:
        return even
    sample = [t for t, demand in enumerate(problem.demands) if demand]
    sample = sample[:: 1 + len(sample) // HEURISTICS.price_sample]
    offered = dict.fromkeys(even, 0)
    for kind in problem.kinds:
        row, capacity = problem.knapsacks[kind].sizes, problem.knapsacks[kind].capacity
        offered[row] += even[row] * min(capacity, _fitting(problem, row)) * problem.counts[kind]
    whole = sum(offered.values()) or 1
    rooms = [max(each / whole, 1e-9) for each in offered.values()]  # As parts of the whole, they suit floats.
    parts = [
        [even[row] * row[t] * problem.demands[t] / whole if row[t] <= reach else inf for t in sample]
        for row, reach in problem.max_capacities.items()
    ]
    factors, steps = [1.0] * len(rooms), [0.05] * len(rooms)
    best, (billing, work) = (0.0, factors), _billing(parts)
    for _ in range(HEURISTICS.price_rounds):
        bills = billing(factors)
        worths = list(map(mul, factors, rooms))
        strain = sum(bills) / sum(worths)  # the volume bound at these prices
        best = max(best, (strain, factors))
        steps = [
            max(-0.5, min(0.5, step * 1.3)) if (bill > strain * worth) == (step > 0) else -step / 2
            for step, bill, worth in zip(steps, bills, worths, strict=True)
        ]
        factors = [factor * (1 + step) for factor, step in zip(factors, steps, strict=True)]
        yield from context.spend(work)
    scaled = (ceil(factor / max(best[1]) * 2**PRICE_BITS) for factor in best[1])
    return {row: price * factor for (row, price), factor in zip(even.items(), scaled, strict=True)}


def _billing(parts: list[list[float]]) -> tuple[Callable[[list[float]], list[float]], int]:
    """From a factor on each row's costs to what the items that choose a row pay it; and its work."""
    rows, types = len(parts), len(parts[0])

    def plainly(factors: list[float]) -> list[float]:
        bills = [0.0] * rows
        charged = ([factor * part for part in each] for factor, each in zip(factors, parts, strict=True))
        for costs in zip(*charged, strict=True):
            least = min(costs)
            bills[costs.index(least)] += least
        return bills

    if rows * types <= PLAIN_CELLS:
        return plainly, 5 + types * (4 + rows) // 10
    import numpy as np

    table = np.array(parts)

    def in_numpy(factors: list[float]) -> list[float]:
        costs = table * np.array(factors)[:, None]
        return list(map(float, np.bincount(costs.argmin(0), costs.min(0), rows)))

    return in_numpy, 20 + rows * types // 100


def _fitting(problem: Problem, row: Row) -> int:
    """Adds up the sizes of the items that fit a container with this row."""
    reach = problem.max_capacities[row]
    return sum([size * demand for size, demand in zip(row, problem.demands, strict=True) if size <= reach])


def _item_costs(problem: Problem, prices: Prices) -> Iterator[tuple[int, ...]]:
    """Prices each type in each row. Where it is too large, it costs more than all the room is worth."""
    dear = 1 + sum(problem.counts) * max(map(mul, prices.values(), problem.max_capacities.values()))
    costs = []
    for row, reach in problem.max_capacities.items():
        price = prices[row]
        costs.append([price * size if size <= reach else dear for size in row])
    return zip(*costs, strict=True)


def priced_volume(problem: Problem, prices: Prices) -> Weighting:
    """Returns the weighting in which an item weighs its least cost in a row where it fits."""
    weights = list(map(min, _item_costs(problem, prices)))
    everything = dot(weights, map(len, problem.members))

    @cache
    def terms(row: Row) -> tuple[int, int, float]:
        """Returns the row's price, the weight of the items that fit, and the least size that does not."""
        reach = problem.max_capacities[row]
        numbers = (len(items) * (size <= reach) for items, size in zip(problem.members, row, strict=True))
        fitting = dot(weights, numbers)
        return prices[row], fitting, min([size for size in row if size > reach], default=inf)

    def hold(row: Row, capacity: int) -> int:
        price, fitting, end = terms(row)
        return min(price * capacity, fitting) if capacity < end else everything

    return Weighting(weights, dot(weights, problem.demands), hold)
