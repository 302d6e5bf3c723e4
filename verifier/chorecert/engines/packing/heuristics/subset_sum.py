"""Chooses the best subset of a few items for one container."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

MAX_BITSET = 1 << 21  # the largest room for which all reachable sums are kept, one bit each


def subset_sum(sizes: Iterable[int], room: int) -> tuple[list[int], int]:
    """Returns the places of the fullest subset, from the shortest prefix that has one, and the work."""
    window, reachable = (2 << room) - 1, 1
    history = []
    for size in sizes:
        history.append((size, reachable))
        if size <= room:
            reachable |= reachable << size & window
            if reachable >> room:
                break
    chosen, left = [], reachable.bit_length() - 1
    for at in reversed(range(len(history))):
        size, before = history[at]
        if not before >> left & 1:
            chosen.append(at)
            left -= size
    return chosen, 2 + len(history) * (3000 + room) // 8000


def knapsack_by_halves(sizes: Sequence[int], gains: Sequence[int], room: int) -> tuple[list[int], int]:
    """Solves a 0-1 knapsack by meet-in-the-middle. Returns the chosen places and the work."""
    half = len(sizes) // 2
    # The low bits of a gain say which items make it up.
    marked = [gain << len(sizes) | 1 << at for at, gain in enumerate(gains)]
    first = _subsets(sizes[:half], marked[:half], room)
    second = sorted(_subsets(sizes[half:], marked[half:], room))
    loads = [load for load, _ in second]
    best_within = [0, *accumulate((gain for _, gain in second), max)]
    best = max([gain + best_within[bisect_right(loads, room - load)] for load, gain in first])
    return [at for at in range(len(sizes)) if best >> at & 1], 8 + (len(first) + len(second)) * 2 // 3


def _subsets(sizes: Sequence[int], gains: Sequence[int], room: int) -> list[tuple[int, int]]:
    subsets = [(0, 0)]
    for size, gain in zip(sizes, gains, strict=True):
        subsets += [(load + size, gained + gain) for load, gained in subsets if load + size <= room]
    return subsets
