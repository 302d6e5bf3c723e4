"""Lets commands share a group of options, which Typer has no way to declare."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from itertools import combinations
from typing import Any

from chorecert.formats.writing import is_same_file, label
from chorecert_certificates.errors import InputError

READ_FILES = ("instance", "people", "allocation", "plan")
WRITTEN_FILES = ("certificate", "out", "schedule")


def with_option_groups(command: Callable[..., int]) -> Callable[..., int]:
    """Show Typer the fields of each dataclass parameter as options, and give the command the dataclass."""
    groups: dict[str, Any] = {}
    parameters: list[Parameter] = []
    for name, parameter in signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters.extend(signature(groups[name]).parameters.values())
        else:
            parameters.append(parameter)

    @wraps(command)
    def call(**values: Any) -> int:
        _refuse_overwriting(values, subject=parameters[0].name)
        for name, group in groups.items():
            values[name] = group(**{field.name: values.pop(field.name) for field in fields(group)})
        return command(**values)

    keywords = [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in parameters]
    call.__signature__ = Signature(keywords)  # type: ignore[attr-defined]
    return call


def _refuse_overwriting(values: dict[str, Any], subject: str) -> None:
    """Refuse an output file that another option names too. The command's first argument is never written."""
    given = [name for name in READ_FILES + WRITTEN_FILES if values.get(name)]
    for other, output in combinations(given, 2):
        if output in WRITTEN_FILES and output != subject and is_same_file(values[other], values[output]):
            path = label(values[output])
            raise InputError(f"{path}: --{output} would replace its {other}; choose another path")
