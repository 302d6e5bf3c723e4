"""`load`: any source to a validated instance. Forms are told apart by content, never by extension."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal
from weakref import WeakValueDictionary

from chorecert.formats.canonical import as_written
from chorecert.formats.carried import is_reserved
from chorecert.formats.draft import Draft
from chorecert.formats.json_text import read_json
from chorecert.formats.options import PICKING, Options
from chorecert.formats.records import read_records
from chorecert.formats.shapes import is_canonical, read_shape
from chorecert.formats.sources import notices_on_success, opened
from chorecert.formats.stand_ins import notice_stand_ins
from chorecert.formats.team import parse_team
from chorecert.formats.text import decode, is_json, is_workbook, is_xml, with_plain_line_ends
from chorecert_certificates import fields
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

_validated: WeakValueDictionary[int, Instance] = WeakValueDictionary()  # by id, as hashing one is slow


def load(
    source: object,
    *,
    agents: int | str | Sequence[str] | Mapping[str, object] | None = None,
    cost: str | None = None,
    count: str | None = None,
    select: str | None = None,
    sheet: str | None = None,
    transpose: bool | None = None,
    decimal: Literal["point", "comma"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read an instance from a path ("-" is standard input), a dictionary, lists, an array or a data frame.

    A file is JSON, CSV, TSV, .xlsx, a report of test timings, or a bin-packing or scheduling benchmark.

    Args:
        agents: Share a source that has one agent among this many identical agents, or among these:
            "Ann,Bo,Cy:0.5", a list of names, or a dictionary of names and entitlements.
        cost: The column that holds the costs, in a list of chores.
        count: The column that says how many times each chore is done.
        select: The instance to take from a file that holds several.
        sheet: The sheet to take from a workbook that has several tables.
        transpose: Whether a row is an item and a column an agent. By default the labels tell.
        decimal: The decimal mark, where a number like 1,234 leaves it open.
        totals: Whether a row or column called Total is a sum to drop, or an agent or item to keep.
        encoding: The code page of a text file that has no byte-order mark.

    Raises:
        InputError: The source is bad or ambiguous. The message names the place and the fix.

    >>> load({"Ann": {"dishes": 20, "bins": 0.1}, "Bo": {"dishes": 15, "bins": 5}}).agents[0].sizes
    (Fraction(20, 1), Fraction(1, 10))
    """
    options = Options(
        agents=parse_team(agents),
        cost=cost,
        count=count,
        select=select,
        sheet=sheet,
        transpose=transpose,
        decimal=decimal,
        totals=totals,
        encoding=encoding,
    )
    with notices_on_success(), _collector_paused():
        if isinstance(source, str | os.PathLike):
            with opened(source) as content:
                instance = read_content(content, options)
        else:
            instance = _read_value(source, options)
    _validated[id(instance)] = instance
    return instance


def read_content(content: bytes, options: Options) -> Instance:
    instance = _parse(_draft(content, options), options)
    notice_stand_ins(instance)
    return instance


def _parse(draft: Draft, options: Options) -> Instance:
    if options.agents is not None and any(map(is_reserved, draft.items)):
        # A certificate's hidden chores were made for its own agents and entitlements.
        draft = read_records(as_written(draft.parse()))
    return draft.shared(options.agents).parse()


def _draft(content: bytes, options: Options) -> Draft:
    """A reader is imported only once its form is seen, so that a command starts sooner."""
    if is_workbook(content):
        from chorecert.formats.tables.layouts import has_table, read_table
        from chorecert.formats.tables.workbook import read_workbook

        sheet = read_workbook(content, options.sheet, has_table, "pick one with --sheet NAME")
        return read_table(sheet, options)
    if is_json(text := decode(content, options.encoding)):
        return read_shape(read_json(text), options)
    if is_xml(text):
        from chorecert.formats.timings.junit import read_junit

        options.refuse("a JUnit report", *PICKING)
        return read_junit(with_plain_line_ends(text), options)
    return _draft_from_lines(text, options)


def _draft_from_lines(text: str, options: Options) -> Draft:
    from chorecert.formats.benchmarks import read_benchmark
    from chorecert.formats.tables.delimited import read_delimited
    from chorecert.formats.tables.layouts import read_table
    from chorecert.formats.timings.log import is_log, read_log

    if benchmark := read_benchmark(lines := with_plain_line_ends(text), options):
        return benchmark
    if is_log(lines):
        options.refuse("a log of timings", *PICKING)
        return read_log(lines, options)
    options.refuse("a text file", "sheet")
    return read_table(read_delimited(text), options)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would search a million new fractions for cycles over and over, which doubles the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _read_value(source: object, options: Options) -> Instance:
    if isinstance(source, Instance):
        options.refuse("an Instance", *PICKING)
        if _validated.get(id(source)) is source and options.agents in (None, len(source.agents)):
            return source
        for at, agent in enumerate(fields.sequence(source.agents, "agents"), 1):
            if not isinstance(agent, Agent):
                raise InputError(
                    f"agent {at}: found {fields.shown(agent)}; make the instance with chorecert.load"
                )
        source = as_written(source)
    instance = _parse(read_shape(source, options), options)
    if not is_canonical(source):  # Programs write that shape, the fuzzer among them.
        notice_stand_ins(instance)
    return instance
