"""A table's layout: wide (a row an agent), transposed (a row a chore) or long (a row a cost)."""

import re

from chorecert.formats.draft import Draft
from chorecert.formats.matrix import Matrix, means_cannot
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.tables.chores import read_chores, without_headings
from chorecert.formats.tables.contents import holds_numbers
from chorecert.formats.tables.grid import Grid, Sheet
from chorecert.formats.tables.guesser.header import find_header, first_row_of_numbers, from_header
from chorecert.formats.tables.guesser.lines import Sorter, left_out
from chorecert.formats.tables.guesser.orientation import names_first, rows_are_chores
from chorecert.formats.tables.guesser.totals import without_sums, without_totals
from chorecert.formats.tables.guesser.traits import trait_columns
from chorecert.formats.tables.guesser.words import axis, description, heads_names, is_total, keyword
from chorecert.formats.tables.long import long_keys, read_long
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

ABOUT_AN_AGENT = re.compile(  # numbers, but no costs
    r"((employee|staff|student|user) )?(id|#|no\.?|nr)|(employee|staff|student|phone|room) (number|no\.?)"
    r"|age|salary|seniority|tenure|zip( code)?|postcode|mobile number|timestamp"
)
TELEPHONE = re.compile(r"\+?\d[\d -]{6,}")


def has_table(sheet: Sheet) -> bool:
    grid = sheet.grid()
    return first_row_of_numbers(grid) is not None and (find_header(grid) is not None or len(grid.rows) > 1)


def read_table(sheet: Sheet, options: Options) -> Draft:
    return read_body(from_header(sheet.grid(), options), options)


def read_body(table: Grid, options: Options) -> Draft:
    """The instance in a table whose first row is its header."""
    options.refuse("a table", "select")
    if len(table.rows) < 2 and not (options.transpose or axis(table.rows[0][0]) == "item"):
        raise InputError(f"{table.place(0, None)}: nothing follows the header; add a row for each agent")
    _check_overhang(table)
    if keys := long_keys(table, options):
        options.refuse("a table of agent, item and cost", "transpose")
        return read_long(without_totals(table, keys, options), keys, options).draft()
    table = names_first(table)
    turned = rows_are_chores(table, options)
    return _wide(table.transposed() if turned else table, turned, options).draft()


def _wide(table: Grid, turned: bool, options: Options) -> Matrix:
    """The table has a column for each chore by now. `turned` says that the file has a row for each."""
    if not options.cost:
        table = without_totals(table, [0], options, may_be_costs=turned)
    nameless = [at for at, name in enumerate(table.rows[0]) if at and name is None]
    beside = [row for row, cells in enumerate(table.rows) if any(is_total(cells[at]) for at in nameless)]
    if beside or any(map(is_total, table.rows[0][1:])):  # Total may stand under Room, beside the chores.
        table = without_totals(table.transposed(), [0, *beside[:1]], options).transposed()
    columns = range(1, len(table.column_numbers))
    traits = trait_columns(table, columns, among_chores=True)
    taken = {*traits.values(), *([] if turned else _about_agents(table))}
    chores = [at for at in columns if at not in taken]
    lines, sections = Sorter(table, chores, turned, options).lines(bool(traits)), dict[int, str]()
    if turned:
        chores, sections = without_headings(table, chores, lines)
    elif isinstance(options.agents, int) and len(lines.agents) not in (1, options.agents):
        raise InputError(
            f"--agents shares one list of chores, but each of the {len(lines.agents):,} rows is read as an "
            "agent; leave it out, or give --transpose if each row is a chore"
        )
    lines.agents, chores = without_sums(table, lines.agents, chores, options)
    return read_chores(table, lines, chores, traits, options, sections)


def _about_agents(table: Grid) -> list[int]:
    """The columns of a wide table that hold notes, roles, addresses or staff numbers."""
    found = []
    for at, label in enumerate(table.rows[0]):
        if at and (ABOUT_AN_AGENT.fullmatch(word := keyword(label)) or _holds_telephones(table, at, word)):
            found.append(at)
        elif at and not holds_numbers(cells := table.sample(at, 20)):
            worded = any(isinstance(cell, str) and not means_cannot(cell) for cell in cells)
            described = description(label, surely=True) == "label" or (worded and heads_names(label))
            if (
                described
                and (worded or not any(map(means_cannot, cells)))
                and not any(map(is_number, table.below(at)))
            ):
                found.append(at)
    left_out(table.with_rows([0]).transposed(), found, "as it holds no costs")
    return found


def _holds_telephones(table: Grid, column: int, word: str) -> bool:
    """The phone may also be a chore."""
    return word in ("phone", "mobile") and all(
        TELEPHONE.fullmatch(str(cell)) for cell in table.sample(column)
    )


def _check_overhang(table: Grid) -> None:
    """A cell past the end of the header is the usual sign of a separator within a number or name."""
    last = len(table.column_numbers) - 1
    if last and table.rows[0][last] is None:
        row = next((at for at, cells in enumerate(table.rows) if cells[last] is not None), 0)
        commas = ', and write a number like 1,234 as 1234, or as "1,234" with --decimal'
        raise InputError(
            f"{table.place(row, last)}: {shown(table.rows[row][last])} has no header above it; name the "
            f"column or empty it{commas if table.separator == ',' else ''}"
        )
