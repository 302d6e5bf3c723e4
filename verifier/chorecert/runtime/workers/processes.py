"""Worker processes on this machine.

With `ProcessPoolExecutor`, one death fails every task, a running task cannot be ended, and the caller's
script is imported again. Here each thread of a `ThreadPoolExecutor` looks after one process.
"""

import pickle
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from chorecert.runtime.line import Line
from chorecert.runtime.process import Child

R = TypeVar("R")


class LocalProcesses(ThreadPoolExecutor):
    """A task whose process dies fails with BrokenExecutor, and the next task gets a new process."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._children: dict[int, Child] = {}  # by thread
        self._guard, self._closed = threading.Lock(), False

    def submit(self, fn: Callable[..., R], /, *args: Any, **kwargs: Any) -> Future[R]:
        return super().submit(self._call, pickle.dumps(partial(fn, *args, **kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stops the workers, and the tasks that they are running."""
        with self._guard:
            self._closed = True
            for child in self._children.values():
                child.kill()
        super().shutdown(cancel_futures=True)
        while self._children:
            self._children.popitem()[1].close()

    def _call(self, work: bytes) -> Any:
        with self._guard:
            if self._closed:
                raise BrokenExecutor("the workers have been shut down")
            if (thread := threading.get_ident()) not in self._children:
                self._children[thread] = Child(_work)
            child = self._children[thread]
        child.send(work)
        try:
            value, error = child.receive()
        except EOFError:
            with self._guard:
                self._children.pop(thread).close()
            raise BrokenExecutor("a worker process died") from None
        if error is not None:
            raise error
        return value


def _work(line: Line) -> None:
    while work := line.receive():
        try:
            line.send((pickle.loads(work)(), None))
        except Exception as error:
            error.add_note(traceback.format_exc())
            line.send((None, error))
