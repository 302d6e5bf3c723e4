"""Counts work, so that searches tick at a steady rate without reading a clock."""

from collections.abc import Iterator
from itertools import repeat
from random import Random

TICK = 5000  # units of work, each about a microsecond


class Context:
    """The work counter and the random numbers that the questions about one share have in common."""

    def __init__(self, seed: int) -> None:
        self.random, self.spent = Random(seed), 0

    def spend(self, work: int) -> Iterator[None]:
        """Counts the work, and yields the ticks that it completes."""
        before = self.spent // TICK
        self.spent += work
        return repeat(None, self.spent // TICK - before)
