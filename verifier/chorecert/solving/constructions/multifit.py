"""MULTIFIT: first-fit decreasing into everybody's bins and machines at once, with bisection on the ratio."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from operator import neg

from chorecert.algorithms import ido
from chorecert.engines.base import Search
from chorecert.engines.local_search.sizes import knapsacks
from chorecert.solving.parameters import CONSTRUCTION
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Instance


def multifit(instance: Instance, shares: Sequence[Fraction], known: Fraction) -> Search[list[Layout] | None]:
    """Layouts whose ratio is below the known one, or None. Not for unrelated machines."""
    negative = lru_cache(2**16)(neg)  # Equal numbers are then one object, which saves most of the memory.
    negated = ido.ranked(instance, lambda _, sizes: list(map(negative, sizes)))  # ascending, for bisect
    yield
    low, high, best = Fraction(0), known, None
    for _ in range(CONSTRUCTION.multifit_bisections):
        ratio = (low + high) / 2
        layouts = _first_fit_decreasing(instance, negated, [Limit(ratio * share) for share in shares])
        if layouts is None:
            low = ratio
        else:
            high, best = ratio, layouts
        yield
    return None if best is None else ido.restore(instance, best)


def _first_fit_decreasing(
    instance: Instance, negated: Sequence[list[int]], limits: Sequence[Limit]
) -> list[Layout] | None:
    places, totals = [], {twin: 1 - sum(negated[twin]) for twin in set(instance.twins)}
    layouts: list[list[list[int]]] = []
    for agent, limit in enumerate(limits):
        rooms = [each.capacity for each in knapsacks(instance.agents[agent], limit)]
        total = totals[instance.twins[agent]]
        layouts.append([[] for _ in rooms])
        places += [((room << 40) // total, agent, at, room) for at, room in enumerate(rooms)]
    remaining = list(instance.everything)
    # The smallest bins and machines are filled first, which keeps the large ones free for large items.
    for _, agent, at, room in sorted(places):
        sizes, contents = negated[agent], layouts[agent][at]
        while remaining and -sizes[remaining[-1]] <= room:
            largest_that_fits = bisect_left(remaining, bisect_left(sizes, -room))
            contents.append(remaining.pop(largest_that_fits))
            room += sizes[contents[-1]]
    return None if remaining else list(layouts)
