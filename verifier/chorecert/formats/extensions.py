"""Which format the name of an output asks for."""

import os
from collections.abc import Sequence
from pathlib import PurePath

from chorecert.errors import give_notice
from chorecert.formats.writing import FilePath, label


def extension_of(path: FilePath) -> str:
    return PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix


def format_for(path: FilePath, written: Sequence[str]) -> str:
    """The path's extension if it is among those `written`, or else the first of them, with a notice."""
    extension = extension_of(path)
    if extension and extension not in written:
        names = f"{', '.join(written[:-1])} or {written[-1]}".removeprefix(" or ")
        fact = f"{label(path)} is written as {written[0][1:].upper()}, whatever its name says"
        give_notice(f"{fact}; end the name in {names}")
    return extension if extension in written else written[0]
