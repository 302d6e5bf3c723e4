"""Counts work, so that searches tick at a steady rate without reading a clock, and lets them take turns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from random import Random
from typing import Generic

from chorecert.engines.base import Search, T
from chorecert_certificates.containers import Knapsack

TICK = 5000  # units of work, each about a microsecond


class Context:
    """The work counter, random numbers and warm starts that the questions about one share have in common."""

    def __init__(self, seed: int) -> None:
        self.seed, self.spent = seed, 0
        # Each question starts from what the ones before it found.
        self.last_packing: list[tuple[Knapsack, tuple[int, ...]]] = []
        self.last_columns: list[tuple[int, ...]] = []

    @cached_property
    def random(self) -> Random:
        return Random(self.seed)

    def spend(self, work: int) -> Iterator[None]:
        """Counts the work, and yields the ticks that it completes."""
        before = self.spent // TICK
        self.spent += work
        return repeat(None, self.spent // TICK - before)


@dataclass(frozen=True)
class Runner(Generic[T]):
    search: Search[T | None]  # None if it gives up
    turn: int  # the ticks that it gets at a time
    delay: int = 0  # the ticks that pass before it joins


def race(runners: Sequence[Runner[T]]) -> Search[T | None]:
    """Runs the searches in weighted round-robin. Returns the first answer, or None if all give up."""
    running, ticks = [*runners], 0
    while running:
        ticks = max(ticks, min(runner.delay for runner in running))
        for runner in [each for each in running if each.delay <= ticks]:
            try:
                for _ in range(runner.turn):
                    yield next(runner.search)
                    ticks += 1
            except StopIteration as end:
                answer: T | None = end.value
                if answer is not None:
                    return answer
                running.remove(runner)
    return None
