"""Counts work, so that searches tick at a steady rate without reading a clock."""

from collections.abc import Iterator
from functools import cached_property
from itertools import repeat
from random import Random

TICK = 5000  # units of work, each about a microsecond


class Context:
    """The work counter, random numbers and warm starts that the questions about one share have in common."""

    def __init__(self, seed: int) -> None:
        self.seed, self.spent = seed, 0
        self.last_columns: list[tuple[int, ...]] = []  # Each LP starts from those of the one before.

    @cached_property
    def random(self) -> Random:
        return Random(self.seed)

    def spend(self, work: int) -> Iterator[None]:
        """Counts the work, and yields the ticks that it completes."""
        before = self.spent // TICK
        self.spent += work
        return repeat(None, self.spent // TICK - before)
