"""Exact knapsacks for every capacity at once, by dynamic programming in NumPy."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.packing.problem import Problem, Row, Weighting, dot
from chorecert.engines.packing.work import Context

LONG = 2**61  # From here on, sizes are Python integers in the tables, and slow.
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Piece = tuple[int, int, int, int]  # a type, a number of its items, their size and their weight


class Table(ABC):
    """A dynamic programming table, whose row j solves the knapsack over the first j pieces."""

    rows: NDArray[Any]

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.starts: list[tuple[int, int]] = []  # each type in demand, and the row before its pieces

    @property
    def work(self) -> int:
        return 20 + 3 * len(self.rows) + self.rows.size // (20 if self.rows.dtype == object else 1000)

    @abstractmethod
    def heaviest(self, row: int, room: int) -> int:
        """The most weight that fits the room."""

    @abstractmethod
    def holds(self, row: int, rooms: NDArray[Any], weights: NDArray[Any]) -> NDArray[np.bool_]:
        """Tells for each room whether it can hold its weight. A negative room holds nothing at all."""

    @abstractmethod
    def _first_row(self, room: int, weight: int) -> int:
        """The first row in which the room holds so much weight."""

    def hold(self, capacity: int) -> int:
        return self.heaviest(len(self.pieces), capacity)

    def best_patterns(self, capacity: int) -> list[tuple[int, int]]:
        """Lists for each piece the weight of the best pattern ending with it, and its row; best first."""
        best = [
            (weight + self.heaviest(row, capacity - size), row)
            for row, (_, _, size, weight) in enumerate(self.pieces)
            if size <= capacity
        ]
        return sorted(best, reverse=True)

    def trace(self, row: int, room: int, weight: int) -> tuple[int, ...]:
        """Backtracks through the table to the types of a pattern that ends with the row's piece."""
        types: list[int] = []
        while True:
            t, number, size, gain = self.pieces[row]
            types += [t] * number
            room, weight = room - size, weight - gain
            if weight <= 0:
                return tuple(sorted(types))
            row = self._first_row(room, weight) - 1


class BySize(Table):
    """The most weight within each size."""

    def __init__(self, pieces: Sequence[Piece], reach: int, most: int) -> None:
        super().__init__(pieces)
        self.rows = rows = np.empty((len(pieces) + 1, reach + 1), np.int32 if most < 2**30 else np.int64)
        rows[0] = 0
        for (_, _, size, weight), before, after in zip(pieces, rows, rows[1:], strict=False):
            after[:size] = before[:size]
            np.maximum(before[size:], before[: reach + 1 - size] + weight, out=after[size:])

    def heaviest(self, row: int, room: int) -> int:
        weight: int = self.rows.item(row, room)
        return weight

    def holds(self, row: int, rooms: NDArray[Any], weights: NDArray[Any]) -> NDArray[np.bool_]:
        return np.asarray((rooms >= 0) & (self.rows[row].take(rooms, mode="clip") >= weights))

    def _first_row(self, room: int, weight: int) -> int:
        return int(self.rows[:, room].searchsorted(weight))


class ByWeight(Table):
    """The least size that reaches each weight. Sizes may have any number of digits."""

    def __init__(self, pieces: Sequence[Piece], reach: int, most: int) -> None:
        super().__init__(pieces)
        dtype = np.int32 if reach < 2**29 else np.int64 if reach < LONG else object
        self.rows = rows = np.empty((len(pieces) + 1, most + 1), dtype)
        rows[0], rows[0, 0] = reach + 1, 0
        for (_, _, size, weight), before, after in zip(pieces, rows, rows[1:], strict=False):
            np.minimum(before[:weight], size, out=after[:weight])
            np.minimum(before[weight:], before[: most + 1 - weight] + size, out=after[weight:])

    def heaviest(self, row: int, room: int) -> int:
        return int(self.rows[row].searchsorted(self.rows.dtype.type(room), "right")) - 1

    def holds(self, row: int, rooms: NDArray[Any], weights: NDArray[Any]) -> NDArray[np.bool_]:
        sizes = self.rows[row].take(weights, mode="clip")
        return np.asarray((weights < self.rows.shape[1]) & (sizes <= rooms))

    def _first_row(self, room: int, weight: int) -> int:
        return int((self.rows[:, weight] <= room).argmax())


def tabulate(sizes: Sequence[int], demands: Sequence[int], weights: Sequence[int], reach: int) -> Table:
    """Builds the narrower of the two tables, for every capacity up to `reach`."""
    pieces: list[Piece] = []
    starts = []
    for t in sorted(compress(range(len(sizes)), demands), key=sizes.__getitem__):
        starts.append((t, len(pieces)))
        if weights[t]:
            left = min(demands[t], reach // sizes[t]) if sizes[t] else demands[t]
            number = 1
            while left:  # Pieces of 1, 2, 4, ... items and the remainder add up to every number.
                number = min(number, left)
                pieces.append((t, number, number * sizes[t], number * weights[t]))
                left, number = left - number, 2 * number
    most = _fractional_bound(pieces, reach)
    table = (BySize if reach <= most else ByWeight)(pieces, reach, most)
    table.starts = starts
    return table


def tabled_weighting(
    problem: Problem, weights: Sequence[int], reach: Mapping[Row, int], context: Context
) -> Search[tuple[Weighting, dict[Row, Table]]]:
    """Returns the weighting with exact holds up to the given capacity of each row, and its tables."""
    tables = {}
    for row, capacity in reach.items():
        tables[row] = tabulate(row, problem.demands, weights, capacity)
        yield from context.spend(tables[row].work)
    everything = dot(weights, map(len, problem.members))

    def hold(row: Row, capacity: int) -> int:
        return tables[row].hold(capacity) if capacity <= reach[row] else everything

    return Weighting(weights, dot(weights, problem.demands), hold), tables


def _fractional_bound(pieces: Sequence[Piece], room: int) -> int:
    most, fine = 0, room * room  # Unequal densities differ by 1 / fine or more, so the order is exact.
    for _, _, size, weight in sorted(pieces, key=lambda p: (p[2] > 0, -p[3] * fine // (p[2] or 1))):
        if size > room:
            return most + weight * room // size
        most, room = most + weight, room - size
    return most
