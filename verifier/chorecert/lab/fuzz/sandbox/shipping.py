"""Packs a function for another process: a lambda, a closure or one from a notebook too."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from chorecert_certificates import fields
from chorecert_certificates.errors import InputError


@dataclass(frozen=True)
class Shipped:
    name: str
    pickled: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


def ship(function: Callable[..., Any]) -> Shipped:
    """Serializes a function for the sandbox: by name if it can be imported, and otherwise by value."""
    import cloudpickle

    name = getattr(function, "__name__", type(function).__name__)
    try:
        return Shipped(name, cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(
            f"algorithm {fields.shown(name)}: it runs in another process, and cannot be copied there "
            f"({error}); create that object inside the function"
        ) from None
