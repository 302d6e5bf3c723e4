"""Runs an outside program, such as Coq's compiler, against a deadline."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from math import inf
from typing import NamedTuple

from chorecert.errors import InternalError
from chorecert.runtime.line import Line
from chorecert.runtime.process import Child


class Finished(NamedTuple):
    code: int  # negative for a signal
    output: str  # standard output and error together


def run_program(
    command: Sequence[str], folder: str | os.PathLike[str], deadline: float | None = None
) -> Finished | None:
    """Runs a program; None if the monotonic deadline comes first. Raises OSError if it cannot start.

    Neither it nor its own children outlive this call or this process.
    """
    with closing(Child(partial(_look_after, command, folder), tidy=True)) as child:
        try:
            reply: Finished | OSError = child.receive(
                inf if deadline is None else deadline - time.monotonic()
            )
        except TimeoutError:
            return None
        except EOFError:
            raise InternalError(f"the process that ran {command[0]} died") from None
    if isinstance(reply, OSError):
        raise reply
    return reply


def _look_after(command: Sequence[str], folder: str | os.PathLike[str], line: Line) -> None:
    try:
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        line.send(Finished(done.returncode, done.stdout.decode(errors="replace")))
    except OSError as error:
        line.send(error)
    finally:
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
