"""The loop of the local search, and its two parts: the objective and the acceptance rule."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

from chorecert.engines.base import Search
from chorecert.engines.local_search.neighbourhood import Partition, Step

WORK_A_TICK = 5000


class Objective(ABC):
    """What the search lowers, and which steps are worth a try for that."""

    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        self.work = 0  # since the last tick, in about microseconds

    @abstractmethod
    def items(self) -> Iterator[int]:
        """The items to try, one after another. The search ends with them."""

    @abstractmethod
    def partners(self, item: int) -> Iterable[int]:
        """The items and dummies of other parts to swap it with, the most promising first."""

    @abstractmethod
    def change(self, step: Step) -> Search[float]:
        """By how much the step would raise the objective."""

    @abstractmethod
    def update(self, step: Step) -> None:
        """Take note that the step last evaluated has been made."""

    def ticks(self, work: int) -> Search[None]:
        """Count some work, and yield the ticks that are then due."""
        due, self.work = divmod(self.work + work, WORK_A_TICK)
        for _ in range(due):
            yield


def descent(change: float) -> bool:
    """Accepts only improvements."""
    return change < 0


def local_search(objective: Objective, accepts: Callable[[float], bool] = descent) -> Search[None]:
    """For each item that the objective names, make the first step that is allowed and accepted."""
    partition = objective.partition
    for item in objective.items():
        yield from objective.ticks(5)
        for partner in objective.partners(item):
            step = partition.step(item, partner)
            yield from objective.ticks(10 + partition.m // len(partition.bundles) // 3)
            if step is not None and accepts((yield from objective.change(step))):
                partition.apply(step)
                objective.update(step)
                break
