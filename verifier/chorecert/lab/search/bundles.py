"""Tables over all bundles, for many instances at once.

Items come in types of equal ones, and a bundle says only how many of each type it holds. Its row is the
number with those digits, the first type's lowest. So rows add as bundles do, and the reversed table is that
of the complements. With one item a type, a row is a bit mask. A column is an instance.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import prod

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float32]
Whole = NDArray[np.intp]
Batches = list[tuple[Whole, Whole, Whole]]
ROWS_AT_ONCE = 2048  # Scratch arrays of this size stay in the processor's cache.


class Bundles:
    def __init__(self, copies: tuple[int, ...]) -> None:
        self.copies, self.count = copies, prod(each + 1 for each in copies)
        self.firsts = np.cumsum([0, *copies[:-1]])  # each type's first item
        self._units = np.cumprod([1, *(each + 1 for each in copies[:-1])])

    def sums(self, sizes: Whole) -> Table:
        """Returns each bundle's total size. `sizes` has a row for each item."""
        table = np.zeros((self.count, sizes.shape[1]), np.float32)
        types = zip(sizes[self.firsts].astype(np.float32), self._units.tolist(), self.copies, strict=True)
        for size, unit, copies in types:
            for at in range(0, unit * copies, unit):
                np.add(table[at : at + unit], size, out=table[at + unit : at + 2 * unit])
        return table

    def best_split(self, first: Table, second: Table) -> Table:
        """For each bundle, the least over its splits in two of the higher of the two costs."""
        best = np.empty_like(first)
        for rows, parts, rests in self._splits:
            higher = first.take(parts, 0)
            np.maximum(higher, second.take(rests, 0), out=higher)
            best[rows] = higher.min(0)
        return best

    def count_splits(self, first: Table, second: Table) -> Table:
        """For each bundle, the sum over its splits in two of the product of the two weights."""
        total = np.empty_like(first)
        for rows, parts, rests in self._splits:
            total[rows] = np.einsum("ijk,ijk->jk", first.take(parts, 0), second.take(rests, 0))
        return total

    @cached_property
    def removals(self) -> Batches:
        """Bundles from small to large, with an item of each type in them, and what is left without it."""
        found, held = [], self._digits > 0
        for rows in _batches(self._digits.sum(0), held.sum(0)):
            if width := held[:, rows].sum(0).max():
                types = np.argsort(~held[:, rows], 0, kind="stable")[:width]
                types = np.where(held[types, rows], types, types[0])  # A short column repeats its first.
                found.append((rows, self.firsts[types], rows - self._units[types]))
        return found

    @cached_property
    def _splits(self) -> Batches:
        found, ways = [], (self._digits + 1).prod(0)
        for rows in _batches(ways, ways):
            left = np.repeat(np.arange(ways[rows[0]])[:, None], len(rows), 1)
            parts = np.zeros_like(left)
            for unit, digit in zip(self._units, self._digits[:, rows], strict=True):
                left, taken = np.divmod(left, digit + 1)
                parts += unit * taken
            found.append((rows, parts, rows - parts))
        return found

    @cached_property
    def _digits(self) -> Whole:
        digits: Whole = np.arange(self.count) // self._units[:, None] % np.add(self.copies, 1)[:, None]
        return digits


bundles_of = lru_cache(maxsize=4)(Bundles)


def _batches(keys: Whole, work: Whole) -> Iterator[Whole]:
    """Rows with equal keys, a few at a time and the lowest key first."""
    for key in np.unique(keys):
        rows = np.flatnonzero(keys == key)
        yield from np.array_split(rows, min(len(rows), 1 + int(work[rows].sum()) // ROWS_AT_ONCE))
