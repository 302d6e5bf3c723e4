"""Containers: what "cost within a limit" means for each kind, in integers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from operator import add
from typing import ClassVar

from chorecert_encodings.cnf import Cnf
from chorecert_encodings.linear import at_most
from chorecert_encodings.program import Counts


@dataclass(frozen=True)
class Limit:
    """Costs at most `value`, or below it if strict. Cost 0 is within every limit that is ever made."""

    value: Fraction
    strict: bool = False

    def admits(self, cost: Fraction | float) -> bool:
        return cost < self.value if self.strict else cost <= self.value

    def whole(self, scale: Fraction | int) -> int:
        """The largest integer k for which k / scale is within the limit."""
        return ceil(self.value * scale) - 1 if self.strict else floor(self.value * scale)


class Container(ABC):
    """Holds some sets of items, and every subset of a set that it holds."""

    is_made_anew: ClassVar[bool] = False  # for each limit; the others share their agent's numbers

    @property
    @abstractmethod
    def extent(self) -> int:
        """How many numbers describe it: the measure of the work that it causes."""

    @abstractmethod
    def constrain(self, cnf: Cnf, inside: Mapping[int, int]) -> None:
        """Add clauses that can be satisfied exactly when it holds the items whose literal is true."""

    @abstractmethod
    def add_rows(self, program: Counts, counts: range) -> None:
        """Add rows that the counts of each set that it holds can satisfy."""

    @abstractmethod
    def held(self, items: Sequence[int]) -> list[int]:
        """1 for each subset of the items that it holds, else 0. Bit k of the index stands for items[k]."""

    @abstractmethod
    def barring(self, items: frozenset[int]) -> "Container":
        """A container that holds exactly those of this one's sets that have none of these items."""

    def marginals(self, items: Sequence[int]) -> "Container":
        """A container, a knapsack if possible, that holds every set of these items that this one does."""
        return self


@dataclass(frozen=True)
class Knapsack(Container):
    sizes: tuple[int, ...]
    capacity: int

    @property
    def extent(self) -> int:
        return len(self.sizes)

    def constrain(self, cnf: Cnf, inside: Mapping[int, int]) -> None:
        at_most(cnf, [(self.sizes[item], literal) for item, literal in inside.items()], self.capacity)

    def add_rows(self, program: Counts, counts: range) -> None:
        program.limit_sum(counts, enumerate(self.sizes), self.capacity)

    def held(self, items: Sequence[int]) -> list[int]:
        return [load <= self.capacity for load in totals(self.sizes[item] for item in items)]

    def barring(self, items: frozenset[int]) -> "Knapsack":
        too_large = sum(self.sizes) + 1  # the same for every capacity, so that the items keep their types
        sizes = tuple(too_large if item in items else size for item, size in enumerate(self.sizes))
        return Knapsack(sizes, min(self.capacity, too_large - 1))


def totals(numbers: Iterable[int]) -> list[int]:
    """The sum of each subset. Bit k of the index stands for the k-th number."""
    sums = [0]
    for number in numbers:
        sums += [each + number for each in sums]
    return sums


def subset_sums(values: list[int]) -> list[int]:
    """From a value for each set: for each set, the sum of the values of its subsets."""
    # Each pass adds along the lowest bit, and moves it to the top.
    for _ in range(len(values).bit_length() - 1):
        values = [*values[::2], *map(add, values[::2], values[1::2])]
    return values
