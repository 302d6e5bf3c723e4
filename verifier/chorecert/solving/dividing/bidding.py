"""Each item, largest first, goes to the lowest bid: its size to her, plus a charge for her load so far."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.parts import representatives_of
from chorecert.solving.dividing.volumes import volumes
from chorecert_certificates.instance import Bundle, Instance

CHARGES = (0.02, 0.3, 4.0)  # Agents who are nearly alike need a light one, and others a heavy one.
ITEMS_A_TICK = 1000


def auction(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """For costs that are packings. Good where there are many agents, or many items to each."""
    firsts, columns = np.unique(representatives_of(instance), return_inverse=True)
    sizes = np.empty((len(instance.items), len(firsts)), np.float32)
    for column, at in enumerate(firsts):
        sizes[:, column] = volumes(instance.agents[at], shares[at])
        sizes[[*instance.agents[at].barred], column] = inf
        yield
    rounds = []
    for charge in CHARGES:
        rounds.append((yield from _round(sizes, columns, charge)))
    bundles: list[list[int]] = [[] for _ in shares]
    for item, owner in zip(instance.everything, min(rounds)[1], strict=True):
        bundles[owner].append(item)
    return [*map(tuple, bundles)]


def _round(
    sizes: NDArray[np.float32], columns: NDArray[np.intp], charge: float
) -> Search[tuple[float, list[int]]]:
    """The greatest load, and each item's owner."""
    least = sizes.min(axis=1).astype(float)
    has_choice = np.isfinite(sizes).sum(axis=1) > 1
    order = np.lexsort((-least, has_choice))
    least = least[order]
    # A load matters more as less is left with which to level it.
    left = least[::-1].cumsum()[::-1] / len(columns)
    rates = charge * least / (left + 5 * least + 1e-300)
    loads, owners = np.zeros(len(columns)), [0] * len(order)
    for done, (item, rate) in enumerate(zip(order.tolist(), rates.tolist(), strict=True), 1):
        row = sizes[item].take(columns)
        owners[item] = owner = int((loads * rate + row).argmin())
        loads[owner] += row[owner]
        if done % ITEMS_A_TICK == 0:
            yield
    return float(loads.max()), owners
