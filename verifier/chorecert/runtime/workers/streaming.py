"""Streams tasks through any executor, so that none is lost and none is counted twice."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")
ATTEMPTS = 3
POLL_SECONDS = 0.25


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task whose worker died at every attempt."""


class InProcess(Executor):
    def submit(self, fn: Callable[..., R], /, *args: Any, **kwargs: Any) -> Future[R]:
        future: Future[R] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


@dataclass(frozen=True)
class Pool:
    executor: Executor
    window: Callable[[], int]  # how many tasks to keep in flight now
    deaths: tuple[type[BaseException], ...] = (BrokenExecutor,)  # how the executor says that a worker died

    def stream(
        self, function: Callable[[T], R], tasks: Iterable[T], deadline: float = inf, *, ordered: bool = False
    ) -> Iterator[tuple[int, R | Lost]]:
        """Each task's number, from 0, with its result: as they finish, or `ordered` by number.

        `tasks` is read only as room frees up, so it may be endless. The stream ends at the monotonic
        deadline, but a task in this process runs to its end. Machines' clocks differ, so give a task its
        seconds and not a deadline. What a task raises is raised here.

        >>> list(Pool(InProcess(), lambda: 1).stream(abs, [-5, 7]))
        [(0, 5), (1, 7)]
        """
        fresh = enumerate(tasks)
        running: dict[Future[R], tuple[int, T, int]] = {}
        finished: dict[int, R | Lost] = {}
        given = 0
        try:
            while time.monotonic() < deadline:
                room = self.window() - len(running) - len(finished)
                for number, task in islice(fresh, max(room, 0)):
                    running[self.executor.submit(function, task)] = number, task, 1
                if not running:
                    return
                patience = max(0.0, min(deadline - time.monotonic(), POLL_SECONDS))
                for future in wait(running, patience, FIRST_COMPLETED).done:
                    number, task, attempt = running.pop(future)
                    try:
                        finished[number] = future.result()
                    except self.deaths:
                        if attempt == ATTEMPTS:
                            finished[number] = Lost()
                        else:
                            running[self.executor.submit(function, task)] = number, task, attempt + 1
                for number in sorted(finished):
                    if not ordered or number == given:
                        given += 1
                        yield number, finished.pop(number)
        finally:
            for future in running:
                future.cancel()
