"""The table of `--people`: a row a person, with her terms."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from chorecert.formats.absences import Absence
from chorecert.formats.json_text import read_json
from chorecert.formats.limits import MAX_HEADER_ROW
from chorecert.formats.options import Options
from chorecert.formats.roles import OF_A_PERSON, OF_EITHER, Asked, Role, Roles
from chorecert.formats.sources import doubt, notice, opened, placed, source_name
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.asked import add_role, has_another_role, lines_named
from chorecert.formats.tables.cells import Cells
from chorecert.formats.tables.chores import agent_names
from chorecert.formats.tables.delimited import read_delimited
from chorecert.formats.tables.frames import frame_sheet
from chorecert.formats.tables.grid import SAMPLE, Grid, Sheet
from chorecert.formats.tables.guesser.lines import left_out
from chorecert.formats.tables.guesser.traits import trait_columns, trait_of
from chorecert.formats.tables.guesser.words import axis, description, heads_names, is_total, tokens
from chorecert.formats.tables.headings import BOUNDS, OF_PEOPLE, check_bound, credited, role_of
from chorecert.formats.tables.lines import Lines, lay_out_wide
from chorecert.formats.tables.objects import objects_sheet, rows_sheet
from chorecert.formats.tables.workbook import read_workbook
from chorecert.formats.terms import Bound
from chorecert.formats.text import decode, is_json, is_workbook
from chorecert.formats.values import is_frame
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import check_shape


def read_people(source: Any, options: Options) -> tuple[Options, Roles]:
    """The options, with these people as the agents, and the roles of the table's columns."""
    if options.agents is not None:
        raise InputError("--people names the agents; leave out --agents")
    if not isinstance(source, str | os.PathLike):
        with placed("--people"):
            return _read(_sheet_of_value(source), options, "--people")
    with opened(source) as content:
        return _read(_sheet_of_file(content, options), options, source_name(source))


def is_table_of_people(sheet: Sheet, options: Options) -> bool:
    """Whether it names people, and at least half of its other columns give their terms."""
    grid = sheet.grid()
    start = _header_row(grid, options)
    if start is None:
        return False
    labels = [label for label in grid.rows[start][:SAMPLE] if label is not None]
    terms = sum(role_of(label) in OF_PEOPLE or bool(trait_of(label)) for label in labels)
    terms += sum(
        asked.role != "agent" and bool(lines_named(labels, asked.heading)) for asked in _asked(options)
    )
    return 2 * terms >= len(labels) - 1


def _sheet_of_file(content: bytes, options: Options) -> Sheet:
    if is_workbook(content):
        is_wanted = partial(is_table_of_people, options=options)
        return read_workbook(content, None, is_wanted, "save that of the people as a file of its own")
    text = decode(content, options.encoding)
    return _sheet_of_value(read_json(text)) if is_json(text) else read_delimited(text, spaces_separate=False)


def _sheet_of_value(source: Any) -> Sheet:
    if is_frame(source):
        return frame_sheet(source)
    if not isinstance(source, list | tuple) or not source or isinstance(source[0], str):
        raise InputError(
            f"found {shown(source)}; give a table with a row a person, or a list of objects like "
            '{"name": "Ann", "FTE": 0.5}. Names alone go in --agents'
        )
    return rows_sheet(source) if isinstance(source[0], list | tuple) else objects_sheet(source)


def _asked(options: Options) -> list[Asked]:
    """The options that may be about this table."""
    return [
        asked
        for asked in options.column
        if asked.role in OF_A_PERSON
        or (asked.role in OF_EITHER and not has_another_role(asked, options, OF_A_PERSON))
    ]


def _names_column(header: Any, options: Options) -> int | None:
    named = [
        at for asked in _asked(options) if asked.role == "agent" for at in lines_named(header, asked.heading)
    ]
    headed = [at for at, label in enumerate(header[:SAMPLE]) if heads_names(label) and axis(label) != "item"]
    headed.sort(key=lambda at: "id" in str(header[at]).lower().replace("_", " ").split())
    return next(iter(named + headed), None)


def _header_row(grid: Grid, options: Options) -> int | None:
    """The first row that heads a column of names, and is no title."""
    rows = grid.rows[:MAX_HEADER_ROW]
    sizes = [sum(cell is not None for cell in row) for row in rows]
    full = [at for at, size in enumerate(sizes) if 2 * size > max(sizes)]
    return next((at for at in full if _names_column(rows[at], options) is not None), None)


def _read(sheet: Sheet, options: Options, source: str) -> tuple[Options, Roles]:
    grid = sheet.grid()
    start = _header_row(grid, options)
    if start is None:
        raise InputError(
            "no column is headed as the people's names; head it Name, or give --column HEADING=agent"
        )
    table = grid.starting_at(start)
    if len(table.rows) < 2:
        raise InputError(f"{table.place(0, None)}: nothing follows the header; add a row for each person")
    check_shape(len(table.rows) - 1, 0)
    met = [asked for asked in _asked(options) if lines_named(table.rows[0], asked.heading)]
    roles = credited(_roles(table, met, options))
    lines = lay_out_wide(roles)
    people = {name: _placed_in(source, terms) for name, terms in _terms(lines, options).items()}
    return replace(options, agents=dict.fromkeys(people), people=people, in_people=frozenset(met)), roles


def _placed_in(source: str, terms: dict[str, Any]) -> dict[str, Any]:
    """Absences and bounds are checked while the chores' file is read, so their places name their own."""

    def named(term: Any) -> Any:
        if isinstance(term, Absence | Bound):
            return term._replace(where=f"in {source}, {term.where}")
        return term

    return {key: list(map(named, term)) if key == "away" else named(term) for key, term in terms.items()}


def _roles(table: Grid, met: list[Asked], options: Options) -> Roles:
    header = table.rows[0]
    columns: list[Role] = []
    for asked in met:
        add_role(columns, lines_named(header, asked.heading), asked)
    taken = {role.at for role in columns}
    if not any(role.name == "agent" for role in columns):
        names = _names_column([None if at in taken else label for at, label in enumerate(header)], options)
        if names is None:
            raise InputError("no column is left for the people's names; give --column HEADING=agent")
        columns.append(Role(names, "agent", "heading"))
        taken.add(names)
    for at, label in enumerate(header):
        role = role_of(label)
        if at not in taken and role is not None and role in OF_PEOPLE:
            columns.append(Role(at, role, "heading"))
            if role in BOUNDS and len(tokens(label) + tokens(label, unit=True)) > 1:
                check_bound(label, role, table.place(0, at))
    taken = {role.at for role in columns}
    free = [at for at in range(len(header)) if at not in taken]
    traits = trait_columns(table, [at for at in free if trait_of(header[at])], among_chores=True)
    columns += [Role(at, trait, "guess") for trait, at in traits.items()]
    unused = [at for at in free if at not in traits.values()]
    _announce(table, unused, traits.get("capacity"))
    roles = Roles(table, "agent", columns + [Role(at, "skip", "guess") for at in unused])
    totals = [at for at in range(1, len(table.rows)) if is_total(table.rows[at][roles.label_column or 0])]
    if totals and options.totals != "keep":
        notice(f"{table.place(totals[0], None)} is left out as a sum; if it is a person, give --totals keep")
        return roles.adding(rows=[Role(at, "skip", "guess") for at in totals])
    return roles


def _announce(table: Grid, unused: list[int], capacity: int | None) -> None:
    header = table.rows[0]
    notes = [
        at for at in unused if description(header[at], surely=True) == "label" or heads_names(header[at])
    ]
    left_out(table.with_rows([0]).transposed(), notes, "as it gives no term")
    unknown = [shown(header[at]) if header[at] else table.place(None, at) for at in unused if at not in notes]
    if unknown:
        doubt(
            f"left out, as it has no role: {', '.join(unknown[:8])}{', ...' * (len(unknown) > 8)}; "
            "--column HEADING=ROLE makes one an entitlement, at-most, at-least, carried or cannot, and skip "
            "confirms it"
        )
    if capacity is not None:
        doubt(
            f"{shown(header[capacity])} is read as the size of each person's bins; if it is the most chores "
            f"that she gets, give {column_option(header[capacity], 'at-most')}, and if it is her part of the "
            f"work, {column_option(header[capacity], 'entitlement')}"
        )


def _terms(lines: Lines, options: Options) -> dict[str, dict[str, Any]]:
    cells, people = Cells(lines, options), {}
    for row, name in zip(lines.agents, agent_names(lines.table, lines.agents), strict=True):
        people[name] = cells.traits(row, name)
        if people[name]["kind"] == "additive":  # She keeps the kind that the instance gives her.
            del people[name]["kind"]
    return people
