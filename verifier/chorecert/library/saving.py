"""`save`: the other direction of `load`."""

import os

from chorecert.formats import load, save_instance
from chorecert.formats.writing import FilePath
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError


def save(instance: object, path: FilePath) -> None:
    """Write anything that `load` reads as JSON, with exact numbers. A path that ends in .gz is compressed."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"path: found {fields.shown(path)}; give the instance first, and then the file's path"
        )
    if os.fspath(path).lower().endswith((".csv", ".tsv", ".xlsx")):
        raise InputError(f"path: {fields.shown(os.fspath(path))} would hold JSON; end its name in .json")
    save_instance(path, load(instance))
