"""List scheduling: each item, largest first, goes where its size plus a part of the load so far is least."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.local_search.sizes import volumes
from chorecert.engines.parts import representatives_of
from chorecert.solving.parameters import CONSTRUCTION, EFFORT
from chorecert_certificates.instance import Bundle, Instance


def list_scheduling(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """The best of the schedules for several weights of the load. Every cost must be a packing."""
    firsts, columns = np.unique(representatives_of(instance), return_inverse=True)
    sizes = np.empty((len(instance.items), len(firsts)), np.float32)
    for column, at in enumerate(firsts):
        sizes[:, column] = volumes(instance.agents[at], shares[at])
        yield
    schedules = []
    for weight in CONSTRUCTION.load_weights:
        schedule = yield from _schedule(sizes, columns, weight)
        schedules.append(schedule)
    bundles: list[list[int]] = [[] for _ in shares]
    for item, owner in zip(instance.everything, min(schedules)[1], strict=True):
        bundles[owner].append(item)
    return list(map(tuple, bundles))


def _schedule(
    sizes: NDArray[np.float32], columns: NDArray[np.intp], weight: float
) -> Search[tuple[float, list[int]]]:
    """The greatest load, and each item's owner."""
    least = sizes.min(axis=1).astype(float)
    has_choice = np.isfinite(sizes).sum(axis=1) > 1
    order = np.lexsort((-least, has_choice))
    least = least[order]
    # The fewer items are left to even out the loads, the more a load counts.
    left = least[::-1].cumsum()[::-1] / len(columns)
    rates = weight * least / (left + 5 * least + 1e-300)
    loads, owners = np.zeros(len(columns)), [0] * len(order)
    for done, (item, rate) in enumerate(zip(order.tolist(), rates.tolist(), strict=True), 1):
        row = sizes[item].take(columns)
        owners[item] = owner = int((loads * rate + row).argmin())
        loads[owner] += row[owner]
        if done % EFFORT.items_per_tick == 0:
            yield
    return float(loads.max()), owners
