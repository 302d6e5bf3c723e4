"""Pickled messages between two processes. It needs no thread, so it also works under gevent."""

import os
import pickle
import selectors
import sys
import time
from contextlib import suppress
from math import inf
from typing import Any

MARK = b"\0chorecert\0"  # What comes before it was printed by a new interpreter's start-up files.
KEPT_BYTES = 2000


class Line:
    """A two-way channel to another process. The end of that one's `output` is kept in `printed`."""

    def __init__(self, inbox: int, outbox: int, output: int | None = None) -> None:
        self._inbox, self._outbox = inbox, outbox
        self._watched = [inbox] if output is None else [output, inbox]
        self._open = [outbox, *self._watched]
        self._received, self.printed = bytearray(), b""

    def send(self, message: object) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        rest = memoryview(MARK + len(data).to_bytes(8) + data)
        with suppress(OSError):  # EPIPE, or EINVAL on Windows: `receive` reports that the other has gone.
            while rest:
                rest = rest[os.write(self._outbox, rest) :]

    def receive(self, seconds: float = inf) -> Any:
        """The next message. Raises TimeoutError if none comes in time, and EOFError if none ever will."""
        due, is_late = time.monotonic() + seconds, False
        while (data := self._whole_message()) is None:
            if is_late:
                raise TimeoutError
            is_late = (left := due - time.monotonic()) <= 0
            for pipe in _readable(self._watched, min(max(left, 0), 3600)):
                chunk = os.read(pipe, 1 << 16)
                if pipe == self._inbox:
                    if not chunk:
                        raise EOFError
                    self._received += chunk
                elif chunk:
                    self.printed = (self.printed + chunk)[-KEPT_BYTES:]
                else:
                    self._watched.remove(pipe)
        return pickle.loads(data)

    def close(self) -> None:
        while self._open:
            os.close(self._open.pop())

    def _whole_message(self) -> bytearray | None:
        if (mark := self._received.find(MARK)) < 0:
            return None
        start = mark + len(MARK) + 8
        end = start + int.from_bytes(self._received[start - 8 : start])
        if len(self._received) < end:
            return None
        data, self._received = self._received[start:end], self._received[end:]
        return data


def _readable(pipes: list[int], seconds: float) -> list[int]:
    """Returns the pipes that can be read without waiting, in their order."""
    if sys.platform == "win32":  # It cannot wait for a pipe, and a thread parked in one hangs `import numpy`.
        import _winapi
        import msvcrt

        for pipe in pipes:
            try:
                if _winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))[0]:
                    return [pipe]
            except BrokenPipeError:
                return [pipe]
        time.sleep(min(seconds, 0.001))
        return []
    with selectors.DefaultSelector() as selector:
        for pipe in pipes:
            selector.register(pipe, selectors.EVENT_READ)
        ready = {key.fd for key, _ in selector.select(seconds)}
    return [pipe for pipe in pipes if pipe in ready]
