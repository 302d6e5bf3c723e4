"""Lists of chores in JSON or Python: {name: cost}, [[name, cost]] or [{"name": ..., "time": ...}]."""

from collections.abc import Mapping, Sequence
from typing import Any

from chorecert.formats.costs import KEYS
from chorecert.formats.draft import Draft
from chorecert.formats.matrix import means_cannot
from chorecert.formats.names import as_name, check_distinct, default_names
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.records import CHORE_KEYS
from chorecert.formats.sources import notice
from chorecert.formats.tables.guesser.words import axis, description, is_coded, is_person
from chorecert.formats.tables.layouts import read_body, read_table
from chorecert.formats.tables.objects import objects_grid, rows_sheet
from chorecert.formats.timings.named_costs import listed
from chorecert.formats.values import is_keyed, is_listed, plain
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError

HOLDERS = ("tests", "timings", "durations", "times", "files", "chores", "tasks", "jobs", "costs")


def read_list(source: Any, options: Options) -> Draft | None:
    """None if the source is no list of chores."""
    source = _unwrapped(source)
    if _is_pairs(source) and all(_is_named_object(pair) for pair in source):
        source = [{"name": as_name(name), **entry} for name, entry in source]
    elif _is_objects_by_name(source):
        source = [{"name": as_name(name), **entry} for name, entry in source.items()]
    elif _is_tests_by_file(source):
        source = [[f"{file}::{test}", time] for file, tests in source.items() for test, time in tests.items()]
    elif _is_one_key_each(source):
        source = [next(iter(entry.items())) for entry in source]
    if _is_objects(source):
        return read_body(objects_grid(source), options)
    if _is_pairs(source) and not (options.cost or _is_text(source[0][1])):
        options.refuse("a list of names and costs", "count", "transpose")
        return _read_pairs(source, options)
    if _is_rows(source):
        return read_table(rows_sheet(source), options)
    if options.agents and is_listed(source) and len(source) and is_number(plain(source[0], 0)):
        options.refuse("a list of costs", "cost", "count", "transpose")
        return listed(default_names("e", len(costs := plain(source, 1))), costs, lambda item: "")
    if _is_costs_by_name(source):
        options.refuse("costs by name", "cost", "count", "transpose")
        costs = plain(source, 1)
        names = [*check_distinct([*map(as_name, costs)], "items")]
        return listed(names, [*costs.values()], lambda item: "", options)
    return None


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and not is_number(value.strip()) and not means_cannot(value)


def _unwrapped(source: Any) -> Any:
    """The list under one key, where the other keys say something about it."""
    if not isinstance(source, Mapping) or len(source) > 100:
        return source
    keys = [key for key, value in source.items() if _is_objects(value) or _is_pairs(value)]
    if not keys and not all(is_keyed(value) or is_listed(value) for value in source.values()):
        keys = [
            key
            for key in HOLDERS
            if _is_costs_by_name(inner := source.get(key)) or _is_objects_by_name(inner)
        ]
    if not keys and isinstance(inner := source.get("results"), Mapping) and _is_objects(inner.get("tests")):
        return _unwrapped(inner)
    if len(keys) > 1 and len(keys := [key for key in keys if key in HOLDERS] or keys) > 1:
        raise InputError(f"it holds several lists ({', '.join(map(fields.shown, keys[:8]))}); keep one")
    if not keys:
        return source
    others = [key for key, value in source.items() if key != keys[0] and value is not None]
    if lost := [key for key in others if key in (*KEYS, *CHORE_KEYS) or axis(key) == "agent"]:
        raise InputError(
            f"{fields.shown(lost[0])} cannot be read beside the list {fields.shown(keys[0])}; delete it and "
            'give --agents, or write the instance as {"items": [...], "agents": [...]}'
        )
    if others:
        notice(f"only {fields.shown(keys[0])} is read, not {', '.join(map(fields.shown, others[:8]))}")
    return source[keys[0]]


def _is_objects(source: Any) -> bool:
    """Without a name in them they are the costs of nameless agents, and with a kind they are agents."""
    if not isinstance(source, list | tuple) or not source or not isinstance(first := source[0], Mapping):
        return False
    if "sizes" in first or ("kind" in first and any(map(is_listed, first.values()))):
        return False
    return any(map(_is_text, first.values())) or ("id" in first and len(first) > 1)


def _is_objects_by_name(source: Any) -> bool:
    """Like {"a.js": {"duration": 12}}, where the outer names would otherwise be agents."""
    if not isinstance(source, Mapping) or len(source) < 2 or is_person(next(iter(source))):
        return False
    first = next(iter(source.values()))
    if not isinstance(first, Mapping) or len(first) > 20 or "name" in first:
        return False
    said = [description(key, surely=True) for key, value in first.items() if not _is_text(value)]
    return "cost" in said and all(said) and all(isinstance(entry, Mapping) for entry in source.values())


def _is_named_object(pair: Any) -> bool:
    return isinstance(pair, list | tuple) and len(pair) == 2 and isinstance(pair[1], Mapping)


def _is_tests_by_file(source: Any) -> bool:
    """Like {"tests/a.py": {"test_one": 1}, "tests/b.py": {"test_two": 2}}. Agents have the same keys."""
    if not isinstance(source, Mapping) or not all(isinstance(tests, Mapping) for tests in source.values()):
        return False
    return len({frozenset(tests) for tests in source.values()}) > 1 and all(map(is_coded, source))


def _is_one_key_each(source: Any) -> bool:
    """Like [{"a.py": 1}, {"b.py": 2}]."""
    if not isinstance(source, list) or not all(
        isinstance(each, Mapping) and len(each) == 1 for each in source
    ):
        return False
    return len({key for each in source for key in each}) > 1


def _is_rows(source: Any) -> bool:
    """Lists with names or a header in them, as a spreadsheet library returns."""
    if not isinstance(source, list | tuple) or not source or not isinstance(source[0], list | tuple):
        return False
    named = all(isinstance(row, list | tuple) and any(map(_is_text, row[:10])) for row in source[:2])
    return named and len(source) > 1


def _is_pairs(source: Any) -> bool:
    if not isinstance(source, list | tuple):
        return False
    some = source[:100]
    return all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in some[:1]) and any(
        isinstance(pair, list | tuple) and pair and _is_text(pair[0]) for pair in some
    )


def _is_costs_by_name(source: Any) -> bool:
    if not is_keyed(source):
        return False
    values = source.values() if isinstance(source, Mapping) else source.tolist()
    kinds = {type(value): value for value in values}.values()
    return any(map(is_number, kinds)) and not any(is_keyed(value) or is_listed(value) for value in kinds)


def _read_pairs(pairs: Sequence[Any], options: Options) -> Draft:
    names, costs = [], []
    for at, pair in enumerate(pairs, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"entry {at}: found {fields.shown(pair)}; write a name and a cost in [...]")
        names.append(fields.name(as_name(plain(pair[0], 0)), f"entry {at}"))
        costs.append(plain(pair[1], 0))
    return listed(names, costs, lambda item: f"entry {item + 1}", options)
