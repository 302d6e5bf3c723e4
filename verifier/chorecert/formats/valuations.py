"""The shapes of fairpyx and fairpy: a row of costs for each agent."""

from collections.abc import Mapping, Sequence
from typing import Any

from chorecert.formats.matrix import Matrix
from chorecert.formats.names import Names, as_name, check_distinct, default_names
from chorecert.formats.sources import notice
from chorecert.formats.tables.guesser.words import is_coded
from chorecert.formats.values import entries, is_keyed, is_listed, plain
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import check_shape
from chorecert_certificates.numbers import per_item


def read_valuations(source: Any, transpose: bool) -> Matrix:
    """{agent: {item: cost}}, {agent: [costs]} or [[costs]]. Transposed, the outer level is the items."""
    outer, inner = ("item", "agent") if transpose else ("agent", "item")
    prefixes = {"agent": "a", "item": "e"}
    if not (isinstance(source, Mapping) or is_listed(source)):
        raise InputError(
            f"instance: found {fields.shown(source)}; give a path, a dictionary, a list of lists or an array"
        )
    if hasattr(source, "A"):  # a numpy.matrix
        source = source.A
    first = next(iter(entries(source)), ())
    shape = len(source), (len(first) if is_keyed(first) or is_listed(first) else 0)
    check_shape(*(shape[::-1] if transpose and shape[1] else shape))
    keyed = isinstance(source, Mapping)
    row_names = _labels(source) if keyed else default_names(prefixes[outer], shape[0])
    column_names = _labels(plain(first, 1)) if is_keyed(first) else default_names(prefixes[inner], shape[1])
    check_distinct(row_names, f"{outer}s")
    columns = Names(check_distinct(column_names, f"{inner}s"))
    rows = [
        _row(row, column_names, columns, f"{outer} {fields.shown(name)}", is_keyed(first))
        for name, row in zip(row_names, entries(source), strict=True)
    ]
    if keyed and row_names and not transpose and all(map(is_coded, row_names[:100])):
        notice(f"each key is read as an agent, like {fields.shown(row_names[0])}; if not, give --transpose")
    if transpose:
        return Matrix(column_names, row_names, list(zip(*rows, strict=True)))
    return Matrix(row_names, column_names, rows)


def _labels(mapping: Mapping[Any, Any]) -> list[Any]:
    return [as_name(plain(key, 0)) for key in mapping]


def _row(row: Any, names: Sequence[str], matcher: Names, where: str, keyed: bool) -> Sequence[Any]:
    row = plain(row, 1)
    if not isinstance(row, dict | list):
        raise InputError(
            f"{where}: found {fields.shown(row)}; write the costs as a list in [...] or by name in {{...}}"
        )
    if isinstance(row, dict) != keyed:
        raise InputError(f"{where}: some costs are listed and some are given by name; write all alike")
    return per_item(matcher.rekeyed(row, where) if isinstance(row, dict) else row, names, where)
