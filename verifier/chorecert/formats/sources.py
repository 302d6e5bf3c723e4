"""The bytes of a file or of standard input, and its name on every refusal and notice."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from chorecert.errors import Doubt, Notice, give_notice
from chorecert.formats.writing import FilePath, label, reason
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.files import read_bytes

_notice_prefix = ContextVar("notice_prefix", default="")
_held: ContextVar[list[tuple[str, type[Notice]]] | None] = ContextVar("held", default=None)


def source_name(path: FilePath) -> str:
    return "standard input" if os.fspath(path) == "-" else label(path)


@contextmanager
def opened(path: FilePath) -> Iterator[bytes]:
    """The file's content, unzipped if it is gzip."""
    name = source_name(path)
    token = _notice_prefix.set(f"{name}: ")
    try:
        with placed(name):
            try:
                yield _content(path)
            except MemoryError:
                raise LimitError("reading it passes the limit on memory; split the instance") from None
    finally:
        _notice_prefix.reset(token)


@contextmanager
def placed(where: str) -> Iterator[None]:
    """Put a place in front of any refusal."""
    try:
        yield
    except InputError as error:
        raise at(where, error) from error.__cause__


def at(where: str, error: InputError) -> InputError:
    return type(error)(f"{where}: {error}" if where else str(error))


def notice(message: str, category: type[Notice] = Notice) -> None:
    if (held := _held.get()) is not None:
        held.append((_notice_prefix.get() + message, category))
    else:
        give_notice(_notice_prefix.get() + message, category)


def doubt(message: str) -> None:
    notice(message, Doubt)


@contextmanager
def notices_on_success() -> Iterator[None]:
    """A refusal stands alone: how half of a source was read is of no use."""
    held: list[tuple[str, type[Notice]]] = []
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
    for message, category in held:
        give_notice(message, category)


def _content(path: FilePath) -> bytes:
    try:
        if os.fspath(path) != "-":
            with open(path, "rb") as stream:
                return read_bytes(stream)
        if sys.stdin is None:
            raise InputError("it is closed; pipe a file in, or give a path")
        return read_bytes(sys.stdin.buffer) if hasattr(sys.stdin, "buffer") else sys.stdin.read().encode()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it ({reason(error)}); check the path") from None
