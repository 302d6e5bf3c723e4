"""A job answers one command. At any tick it can give a checked result for what it has proved so far."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import inf
from typing import Generic, TypeVar

from chorecert.engines import make_engine
from chorecert.engines.base import Search
from chorecert.results.types import Result, Stop
from chorecert.runtime.parent import run_until, runs_in_place
from chorecert.solving.certificates import Certifier
from chorecert.solving.ledger import TOO_LARGE, Ledger
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.instance import Instance

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Settings:
    engine: str = "auto"
    seed: int = 0
    deadline: float = inf  # on the clock of time.monotonic


class Job(ABC, Generic[R]):
    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.instance, self.settings = instance, settings

    @cached_property
    def ledger(self) -> Ledger:
        return Ledger(self.instance, make_engine(self.settings.engine, self.settings.seed))

    @cached_property
    def certifier(self) -> Certifier:
        return Certifier(self.ledger)

    def steps(self) -> Search[None]:
        """All the work. A subclass may put some before `search`, which `answer` then has to cover."""
        return self.search()

    def answer(self) -> R:
        return self.result()

    @abstractmethod
    def search(self) -> Search[None]:
        """Do the work, and increase `ledger.changes` whenever `result` would change."""

    @abstractmethod
    def result(self) -> R:
        """What is proved now, accepted by the checker."""

    @abstractmethod
    def nothing(self) -> R:
        """The result when there was no time to prove anything."""

    def run(self, watch: Callable[[R | None], None] | None = None) -> R:
        """Run in a child process, so that the deadline holds whatever a solver does."""
        if runs_in_place():
            return self.run_here()
        last, stopped = run_until(self.settings.deadline, partial(self._results, interim=True), watch)
        result = self.nothing() if last is None else last
        return replace(result, stopped=stopped or result.stopped, instance=self.instance)

    def run_here(self) -> R:
        """Run in this process. That is quicker, but the deadline is checked only between ticks."""
        *_, last = self.nothing(), *self._results(interim=False)
        return replace(last, instance=self.instance)

    def _results(self, interim: bool) -> Iterator[R]:
        stopped: Stop | None = None
        last, reported, cost, due = None, -1, 0.0, 0.0
        try:
            for _ in self.steps():
                now = time.monotonic()
                if now + cost >= self.settings.deadline:
                    stopped = "time-limit"
                    break
                if interim and now >= due and self.ledger.changes != reported:
                    last, reported = self.answer(), self.ledger.changes
                    yield last
                    cost = time.monotonic() - now
                    due = now + (1 + EFFORT.work_per_report) * cost
        except TOO_LARGE:
            stopped = "size-limit"
        try:
            last = self.answer()
        except TOO_LARGE:
            stopped = "size-limit"
        last = self.nothing() if last is None else last
        yield replace(last, stopped=stopped or last.stopped)
