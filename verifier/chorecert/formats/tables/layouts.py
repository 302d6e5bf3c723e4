"""Reads a table in two steps: each row and column is given a role, and then the roles are followed.

The options come first, then the documented headings, and last the guesser.
"""

from collections.abc import Collection
from dataclasses import replace

from chorecert.formats.draft import Draft
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import Roles
from chorecert.formats.tables.asked import asked_roles, implied_layout, named_header
from chorecert.formats.tables.cells import WordsError
from chorecert.formats.tables.chores import follow
from chorecert.formats.tables.grid import NAMELESS, SAMPLE, Grid, Sheet
from chorecert.formats.tables.guesser.codes import A_PLAN, as_numbers, code_words
from chorecert.formats.tables.guesser.header import find_header, first_row_of_numbers, guess_header
from chorecert.formats.tables.guesser.layout import guess_layout
from chorecert.formats.tables.guesser.long import guess_long
from chorecert.formats.tables.guesser.wide import guess_wide
from chorecert.formats.tables.guesser.words import axis, is_person, knowing
from chorecert.formats.tables.headings import credited, settle_bounds, sure_headings, with_headings
from chorecert.formats.tables.people import is_table_of_people
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown


def has_table(sheet: Sheet, options: Options) -> bool:
    if options.people and is_table_of_people(sheet, options):
        return False
    grid = as_numbers(sheet.grid(), options.values)
    return first_row_of_numbers(grid) is not None and (find_header(grid) is not None or len(grid.rows) > 1)


def read_table(sheet: Sheet, options: Options) -> Draft:
    grid = sheet.grid()
    named = named_header(grid, [asked for asked in options.asked if asked not in options.in_people])
    with knowing(options.names or None):
        header = guess_header(as_numbers(grid, options.values), options, named)
    table = grid.starting_at(header.start)
    if header.made_up is not None:
        is_bare = len(header.made_up) > len(table.column_numbers)
        table = (table.with_names(NAMELESS) if is_bare else table).with_header(header.made_up)
    if header.has_units:
        table = table.with_rows([0, *range(2, len(table.rows))])
    return read_body(table, options)


def read_body(table: Grid, options: Options) -> Draft:
    """The instance in a table whose first row is its header."""
    options.refuse("a table", "select")
    if len(table.rows) < 2 and not (options.transpose or axis(table.rows[0][0]) == "item"):
        raise InputError(f"{table.place(0, None)}: nothing follows the header; add a row for each agent")
    _check_overhang(table, options)
    try:
        roles = give_roles(table, options, set(options.values))
    except InputError as error:
        words = code_words(table).difference(options.values)
        raise _as_a_plan(table, words, options) or _about_words(table, words, options) or error from None
    try:
        return follow(roles, options)
    except WordsError as error:
        raise _as_a_plan(table, error.words, options) or error from None


def give_roles(table: Grid, options: Options, words: set[str]) -> Roles:
    """The `words` count as costs."""
    seen = as_numbers(table, words)
    roles = replace(asked_roles(table, options), table=seen)
    headed = sure_headings(table)
    with knowing(_people(roles, options, headed.columns)):
        costs = roles.columns_for("cost")
        told = replace(options, cost="cost") if costs else options  # The guesser asks only if there is one.
        roles = guess_layout(roles, told, implied_layout(roles, options), headed)
        roles = with_headings(replace(roles, table=table), options)
        roles = replace(roles, table=seen)
        roles = guess_long(roles, options) if roles.layout == "cost" else guess_wide(roles, options)
    return credited(settle_bounds(replace(roles, table=table)))


def _people(roles: Roles, options: Options, headed: Collection[int]) -> list[str] | None:
    """Those who are named. None if the guesser has to tell people by its lists of names."""
    has_role = {*headed, *(role.at for role in roles.columns)}
    is_complete = len(has_role) == len(roles.table.column_numbers)
    return options.names if options.names or is_complete else None


def _as_a_plan(table: Grid, words: Collection[str], options: Options) -> InputError | None:
    """The refusal of a table that has people's names in the place of costs."""
    with knowing(options.names or None):
        are_people = 2 * sum(map(is_person, words)) > len(words)
    if are_people and not any(is_number(cell) for row in table.rows[1:SAMPLE] for cell in row[1:SAMPLE]):
        return InputError(f"{table.place(0, None)}: {A_PLAN}")
    return None


def _about_words(table: Grid, words: set[str], options: Options) -> WordsError | None:
    """The refusal that lists the table's words, if it would make sense with numbers in their place."""
    try:
        if words:
            follow(give_roles(table, options, words.union(options.values)), options)
    except InputError as error:
        return error if isinstance(error, WordsError) else None
    return None


def _check_overhang(table: Grid, options: Options) -> None:
    """A cell past the end of the header is the usual sign of a separator within a number or name."""
    last = len(table.column_numbers) - 1
    if last and table.rows[0][last] is None and not any(asked.heading == "" for asked in options.column):
        row = next((at for at, cells in enumerate(table.rows) if cells[last] is not None), 0)
        commas = ', and write a number like 1,234 as 1234, or as "1,234" with --decimal'
        raise InputError(
            f"{table.place(row, last)}: {shown(table.rows[row][last])} has no header above it; name the "
            f"column or empty it{commas if table.separator == ',' else ''}"
        )
