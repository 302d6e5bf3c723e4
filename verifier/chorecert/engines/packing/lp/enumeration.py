"""Enumerates a pool from knapsack tables. It meets no dead end, so it soon sees if there are too many."""

from collections.abc import Sequence

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import LONG, Table, tabled_weighting
from chorecert.engines.packing.pool import Pool, WeightedPattern
from chorecert.engines.packing.problem import Problem
from chorecert.engines.packing.work import Context


def enumerate_pool(
    whole: Problem, weights: Sequence[int], context: Context, most: int
) -> Search[Pool | None]:
    """Returns the pool, or None if it has more than `most` patterns."""
    weighting, tables = yield from tabled_weighting(whole, weights, whole.max_capacities, context)
    pool = Pool(whole, weighting)
    weighed: list[WeightedPattern] = []
    for kind in whole.kinds:
        table, least = tables[whole.knapsacks[kind].sizes], pool.holds[kind] - pool.slack
        found = yield from _heavy(pool, kind, table, least, context, most - len(weighed))
        if found is None or len(weighed) + len(found) > most:
            return None
        weighed += found
        yield from context.spend(sum(len(types) for _, (_, types) in found) // 2)
    yield from context.spend(sum(len(types) for _, (_, types) in weighed) // 2)
    pool.stock(weighed, 0)
    return pool


def _heavy(
    pool: Pool, kind: int, table: Table, least: int, context: Context, most: int
) -> Search[list[WeightedPattern] | None]:
    """Lists the patterns of one kind that weigh at least `least`, breadth first from the largest type."""
    sizes, capacity = pool.problem.knapsacks[kind].sizes, pool.problem.knapsacks[kind].capacity
    if table.hold(capacity) < least:
        return []
    place = {t: at for at, t in enumerate(pool.types)}
    rooms, needs = np.array([capacity], np.int64 if capacity < LONG else object), np.array([least])
    tips = np.array([0])
    parents: list[int] = [0]  # a tree: a partial pattern is the path from its tip to the root
    added: list[tuple[int, ...]] = [()]
    for original, row in reversed(table.starts):
        t, parts = place[original], []
        if sizes[t] > capacity or pool.weights[t] + table.hold(capacity - sizes[t]) < least:
            continue
        for number in range(min(pool.problem.demands[t], capacity // sizes[t] if sizes[t] else most) + 1):
            left, wanted = rooms - number * sizes[t], needs - number * pool.weights[t]
            viable = np.flatnonzero(table.holds(row, left, wanted))
            grown = tips[viable]
            if number and len(grown):
                parents += grown.tolist()
                added += [(t,) * number] * len(grown)
                grown = np.arange(len(added) - len(grown), len(added))
            parts.append((left[viable], wanted[viable], grown))
            yield from context.spend(20 + len(rooms) // 40)
            if sum(len(part[2]) for part in parts) > most:
                return None
        rooms, needs, tips = map(np.concatenate, zip(*parts, strict=True))
    for at, parent in enumerate(parents):
        added[at] = added[parent] + added[at]
    return [
        (least - need, (kind, tuple(sorted(added[tip]))))
        for need, tip in zip(needs.tolist(), tips.tolist(), strict=True)
    ]
