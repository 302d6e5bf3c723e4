"""The loop of the local search, and its two parts: the objective and the acceptance rule."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from chorecert.engines.base import Search
from chorecert.engines.local_search.neighbourhood import Partition, Step
from chorecert.solving.parameters import LOCAL_SEARCH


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
        due, self.work = divmod(self.work + work, LOCAL_SEARCH.work_per_tick)
        for _ in range(due):
            yield


def descent(change: float) -> bool:
    """Accepts only improvements."""
    return change < 0


class LateAcceptance:
    """Late acceptance hill climbing: a step may lead to any value no worse than that of some steps ago."""

    def __init__(self) -> None:
        self.value = self.record = 0.0
        self.history = deque([0.0], LOCAL_SEARCH.history_length)
        self.steps_without_record = 0

    def __call__(self, change: float) -> bool:
        self.steps_without_record += 1
        overdue = self.steps_without_record - LOCAL_SEARCH.stagnation_steps
        accepted = change <= 0 or self.value + change <= self.history[0] or overdue > 0
        if accepted:
            self.value += change
        if self.value < self.record - 1e-12 or overdue > 2:
            self.record, self.steps_without_record = self.value, 0
        self.history.append(self.value)
        return accepted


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
