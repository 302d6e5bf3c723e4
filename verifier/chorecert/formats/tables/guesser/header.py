"""Finds the header under any title."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from chorecert.formats.limits import MAX_HEADER_ROW
from chorecert.formats.matrix import means_cannot
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.grid import NAMELESS, Grid, Unusable
from chorecert.formats.tables.guesser.codes import code_words
from chorecert.formats.tables.guesser.words import (
    axis,
    description,
    header_strength,
    is_person,
    names_an_axis,
    tokens,
)
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

Row = Sequence[Any]


class Header(NamedTuple):
    start: int  # the table's first row
    made_up: Row | None = (
        None  # the labels, if that row is no header. Bare numbers get one for the names too.
    )
    has_units: bool = False  # in the row under it


def find_header(grid: Grid) -> int | None:
    """The fullest row above the numbers, unless one says `agent` or `item`. Of equals, the first."""
    rows = grid.rows[:MAX_HEADER_ROW]
    numbers = first_row_of_numbers(grid)
    above = range(len(rows) if numbers is None else numbers)
    sizes = [len(_filled(row[1:])) for row in rows]
    most = max((sizes[at] for at in above), default=0)
    if numbers is not None and sizes[numbers] > most and _heads_numbered_items(grid, numbers):
        return numbers
    strengths = {
        at: header_strength(rows[at]) or _heads_anything(rows[at])
        for at in above
        if 2 * sizes[at] > most or (not most and numbers is None)
    }
    if worded := [at for at, strength in strengths.items() if strength]:
        return max(worded, key=lambda at: (strengths[at], sizes[at]))
    if not most or numbers is None:
        return None
    header = next(at for at in above if sizes[at] == most)
    return None if all(map(is_number, rows[header][:2])) and most < sizes[numbers] else header


def first_row_of_numbers(grid: Grid) -> int | None:
    rows = [_filled(row[:1000]) for row in grid.rows[:MAX_HEADER_ROW]]
    least = min(3, max(map(len, rows), default=0))  # "Year, 2025" above a wider table is a title
    for at, cells in enumerate(rows):
        sample = cells[1:50]
        numbers = sum(map(_stands_for_number, sample))
        bars = sum(map(means_cannot, sample)) if numbers and at else 0
        if len(cells) >= max(least, 2) and 2 * (numbers + bars) >= len(sample):
            return at
    return next((at for at, cells in enumerate(rows) if _has_a_cost(cells, at)), None)


def _has_a_cost(cells: Row, at: int) -> bool:
    """Past the first row and column, or in front of a name."""
    return (len(cells) == 2 and is_number(cells[0])) or bool(at and any(map(_stands_for_number, cells[1:])))


def guess_header(grid: Grid, options: Options, named: int | None) -> Header:
    """`named` is the row that holds a heading which an option names."""
    header, numbers = find_header(grid) if named is None else named, first_row_of_numbers(grid)
    if header is None and numbers is None:
        header = _header_of_words(grid)
    start = header if header is not None else _start_of_bare_numbers(grid, numbers or 0, options)
    if any(len(cells := _filled(row)) > 1 or is_number(cells[0]) for row in grid.rows[:start]):
        notice(f"the table starts at {grid.place(start, None)}; what is above it is left out")
    table = grid.starting_at(start)
    if header is None:
        return Header(start, made_up=_made_up_header(table))
    return Header(start, has_units=_has_units(table))


def _header_of_words(grid: Grid) -> int:
    """Of a table in which no row has numbers beside a name."""
    if code_words(grid):
        sizes = [len(_filled(row[1:])) for row in grid.rows[:MAX_HEADER_ROW]]
        return sizes.index(max(sizes))
    for at, row in enumerate(grid.rows[: MAX_HEADER_ROW if len(grid.column_numbers) == 1 else 0]):
        if description(row[0]) == "cost":
            return at
    raise InputError(
        "it is not JSON, a benchmark file or a table of costs; a table needs a header like "
        "agent,dishes,laundry and a row of numbers for each agent"
    )


def _start_of_bare_numbers(grid: Grid, start: int, options: Options) -> int:
    """Above bare numbers, the only line of numbers that can be passed over is one that gives their shape."""
    shape = len(grid.rows) - start, len(_filled(grid.rows[start]))
    if (
        grid.separator in (" ", "\t")
        and shape[0] > 3
        and [*map(str, grid.rows[start])] == [str(shape[0] - 1), "2"]
    ):
        raise InputError(
            f"{grid.place(start, None)}: this may give the shape of what follows; delete it if so, or add "
            "a 0 for the times of jobs on unrelated machines. If it holds costs, put a header above it"
        )
    for at, row in enumerate(grid.rows[:start]):
        if not all(map(is_number, cells := _filled(row))):
            continue
        if sorted(map(str, cells)) not in (sorted(map(str, shape)), [str(shape[0])], [str(shape[1])]):
            raise InputError(
                f"{grid.place(at, None)}: it has fewer numbers than {grid.place(start, None)}, and the file "
                "is in no known benchmark format; give each row a number for each chore, or delete this line"
            )
        if (shape[0] > 2 * shape[1] or len(cells) > 1) and options.transpose is None:
            raise InputError(
                f"{grid.place(at, None)}: {shape[0]:,} rows of {shape[1]:,} numbers follow; give --transpose "
                "if each row is a chore, or --no-transpose if each is an agent. For the times of jobs on "
                f"one agent's unrelated machines, make this line {shape[0]} {shape[1]} 0"
            )
    return start


def _heads_anything(row: Row) -> bool:
    cells = _filled(row[:50])
    return not any(map(_stands_for_number, cells)) and any(
        axis(cell) and len(tokens(cell)) == 1 for cell in cells
    )


def _filled(cells: Row) -> list[Any]:
    return [cell for cell in cells if cell is not None]


def _stands_for_number(cell: Any) -> bool:
    return is_number(cell) or (isinstance(cell, Unusable) and cell.name is None)


def _heads_numbered_items(grid: Grid, at: int) -> bool:
    """Whether a row like `agent,101,102` is a header."""
    row, rest = grid.rows[at], grid.rows[at + 1 : at + 3]
    corner = next(column for column in range(len(row)) if _filled([each[column] for each in (row, *rest)]))
    return row[corner] is None or any(map(names_an_axis, row))


def _has_units(table: Grid) -> bool:
    """A nameless row of words right under the header gives the units."""
    names = [at for at, cell in enumerate(table.rows[0]) if names_an_axis(cell) or (not at and axis(cell))]
    if len(table.rows) < 3 or not names or any(map(_stands_for_number, table.rows[1])):
        return False
    if any(table.rows[1][at] is not None for at in names):
        return False
    if not all(
        any(map(is_number, table.sample(at))) for at, cell in enumerate(table.rows[1]) if cell is not None
    ):
        return False  # a heading, in a column of text
    units = set(map(str, _filled(table.rows[1])))
    if len(units) > 1:
        raise InputError(
            f"{table.place(1, None)}: this looks like a row of units, and they differ; "
            "put all costs in one unit and delete the row"
        )
    notice(f"{table.place(1, None)} gives the unit, {shown(min(units))}, and is left out")
    return True


def _made_up_header(table: Grid) -> Row:
    """Bare numbers have neither names nor a header. A list of names and costs has no header."""
    first = table.rows[0]
    worded = [not is_number(cell) and not means_cannot(cell) for cell in first]
    if (
        len(first) == 2
        and sum(worded) == 1
        and not any(map(is_person, table.sample(names := worded.index(True))))
    ):
        return [NAMELESS, "item"] if names else ["item", NAMELESS]
    for at, row in enumerate(table.rows[:MAX_HEADER_ROW] if worded[0] else ()):
        if at and header_strength(row) and not any(map(is_number, row)):
            raise InputError(
                f"{table.place(0, None)}: it has numbers, but stands above the header on "
                f"{table.place(at, None)}; move it below, or delete it"
            )
    if worded[0]:
        raise InputError(
            f"{table.place(0, None)}: the header is missing; add one like agent,dishes,laundry, "
            "or write agent in the first cell if this row is the header"
        )
    return [None, *[NAMELESS] * len(first)]
