"""Picking by comparative advantage: good where the agents' costs differ."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heapreplace

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.parts import representatives_of
from chorecert.solving.dividing.volumes import volumes
from chorecert_certificates.instance import Bundle, Instance

GRADES = 500  # of advantage, between none and the usual size


def pick(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """The agent with the least load takes the item that is cheapest for her compared with the others."""
    agents, roles = instance.agents, representatives_of(instance)
    sizes, usual = {}, np.full(len(instance.items), 1e-300)
    for role in dict.fromkeys(roles):
        sizes[role] = volumes(agents[role], shares[role])
        usual += sizes[role]
        yield
    largest_first = np.argsort(-usual, kind="stable").astype(np.int32)
    queues: dict[int, Iterator[int]] = {}
    for role, row in sizes.items():
        # Rounding makes near ties into ties, and those go largest first, which keeps the loads level.
        advantage = np.minimum(row / usual * len(sizes) * GRADES, 2**16 - 1).astype(np.uint16)
        queue = largest_first[np.argsort(advantage[largest_first], kind="stable")]
        queues[role] = iter(queue[np.isin(queue, [*agents[role].barred], invert=True)].data)
        yield

    bars = Counter(item for agent in agents for item in agent.barred)
    assigned = {item for item, count in bars.items() if count == len(agents) - 1}
    bundles, left = [[*assigned - agent.barred] for agent in agents], {*instance.everything} - assigned
    loads = sorted((float(sizes[roles[at]][bundle].sum()), at) for at, bundle in enumerate(bundles))
    while left:
        load, at = loads[0]
        if (item := next(filter(left.__contains__, queues[roles[at]]), None)) is None:
            heappop(loads)
            continue
        left.remove(item)
        bundles[at].append(item)
        heapreplace(loads, (load + sizes[roles[at]].item(item), at))
    return [tuple(sorted(bundle)) for bundle in bundles]
