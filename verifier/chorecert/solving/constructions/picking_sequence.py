"""A picking sequence by comparative advantage: good where the agents' costs differ."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heapreplace

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.local_search.sizes import volumes
from chorecert.engines.parts import representatives_of
from chorecert.solving.parameters import CONSTRUCTION
from chorecert_certificates.instance import Bundle, Instance


def picking_sequence(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """The agent with the least load takes the item that is cheapest for her compared with the others."""
    firsts = representatives_of(instance)
    sizes = {}
    total, able = np.full(len(instance.items), 1e-300), np.zeros(len(instance.items))
    for first in dict.fromkeys(firsts):
        row = sizes[first] = volumes(instance.agents[first], shares[first])
        total += np.where(row < np.inf, row, 0)
        able += row < np.inf
        yield
    mean = total / able
    largest_first = np.argsort(-mean, kind="stable").astype(np.int32)
    queues: dict[int, Iterator[int]] = {}
    for first, row in sizes.items():
        # Rounding makes near ties into ties, and those go largest first, which keeps the loads level.
        advantage = np.minimum(row / mean * CONSTRUCTION.advantage_grades, 2**16 - 1).astype(np.uint16)
        advantage[able == 1] = 0
        queue = largest_first[np.argsort(advantage[largest_first], kind="stable")]
        queues[first] = iter(queue[row[queue] < np.inf].data)
        yield

    bundles: list[list[int]] = [[] for _ in shares]
    loads, left = [(0.0, agent) for agent in range(len(shares))], set(instance.everything)
    while left:
        load, agent = loads[0]
        item = next(filter(left.__contains__, queues[firsts[agent]]), None)
        if item is None:
            heappop(loads)
        else:
            left.remove(item)
            bundles[agent].append(item)
            heapreplace(loads, (load + sizes[firsts[agent]].item(item), agent))
    return [tuple(sorted(bundle)) for bundle in bundles]
