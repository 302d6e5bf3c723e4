"""What a row of the table is, and which column names it."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from chorecert.formats.options import Options
from chorecert.formats.roles import LABELS, Layout, Role, Roles
from chorecert.formats.sources import notice
from chorecert.formats.tables.grid import NAMELESS, Grid
from chorecert.formats.tables.guesser.long import Keys, long_keys
from chorecert.formats.tables.guesser.orientation import (
    guess_names,
    names_column,
    only_numbers_the_rows,
    rows_are_chores,
)


class Headed(NamedTuple):
    """The columns and rows whose documented headings show that they are neither agents nor chores."""

    columns: Collection[int]
    rows: Collection[int]
    side: int  # positive if they stand as they would with a row a chore, negative if not


def guess_layout(roles: Roles, options: Options, lean: Layout | None, headed: Headed) -> Roles:
    """Adds the layout, and the columns of names that no option gives.

    `lean` is the layout that the options imply, unless the table has a row for each cost.
    """
    table = roles.table.renumbered()
    busy = {role.at for role in roles.columns if role.name not in (*LABELS, "agent", "cost")}
    hidden = busy.union(roles.columns_for("start"), headed.columns) - set(roles.columns_for("name", "agent"))
    view = _without(table, hidden)
    keys = _long_keys(roles, view, options)
    if keys is not None:
        options.refuse("a table of agent, item and cost", "transpose")
        given = {role.name for role in roles.columns}
        found = [Role(keys.agent, "agent", "guess"), Role(keys.item, "name", "guess")]
        return replace(roles, layout="cost").adding([role for role in found if role.name not in given])
    if roles.columns_for("name", "agent"):
        return replace(roles, layout=lean)
    names = _names(roles, table, view)
    skipped = []
    if names and view.column_numbers[:1] == [0] and only_numbers_the_rows(view):
        notice(f"{table.place(None, 0)} only numbers the rows, and is left out")
        skipped, view = [Role(0, "skip", "guess")], _without(view, [0])
    if lean is None:
        special = {*headed.rows, *(role.at for role in roles.rows)}
        if special:
            view = view.with_rows(at for at in view.row_numbers if at not in special)
        lean = "chore" if rows_are_chores(names_first(view, table, names), options, headed.side) else "agent"
    found = [] if names is None else [Role(names, "name" if lean == "chore" else "agent", "guess")]
    return replace(roles, layout=lean).adding(found + skipped)


def names_first(view: Grid, table: Grid, names: int | None) -> Grid:
    """The view, with the table's column of names at its front. If there is none, one is made up."""
    if names is None:
        return view.with_names(None)
    if view.column_numbers and view.column_numbers[0] == names:
        return view
    others = [at for at in view.column_numbers if at != names]
    return table.with_rows(view.row_numbers).with_columns([names, *others])


def _without(table: Grid, numbers: Collection[int]) -> Grid:
    if not numbers:
        return replace(table, column_numbers=list(table.column_numbers))
    return table.with_columns(at for at, number in enumerate(table.column_numbers) if number not in numbers)


def _names(roles: Roles, table: Grid, view: Grid) -> int | None:
    """The column of names. A chore that has no other name goes by its date."""
    start, costs = next(iter(roles.columns_for("start")), None), roles.columns_for("cost")
    if set(view.column_numbers) <= set(costs):
        return start
    found = guess_names(view) if start is None else names_column(view)
    if found is None or view.column_numbers[found] in costs:
        return start
    names = view.column_numbers[found]
    has_gaps = start is not None and any(
        row[names] is None and row[start] is not None for row in table.rows[1:]
    )
    return start if has_gaps else names


def _long_keys(roles: Roles, view: Grid, options: Options) -> Keys | None:
    agents, names = roles.columns_for("agent"), roles.columns_for("name")
    if agents and names:
        return Keys(agents[0], names[0])
    if not view.column_numbers or (NAMELESS in view.rows[0] and agents):
        return None
    header = [
        "agent" if at in agents else cell for at, cell in zip(view.column_numbers, view.rows[0], strict=True)
    ]
    found = long_keys(replace(view, rows=[header, *view.rows[1:]]), options)
    if found is None:
        return None
    keys = Keys(*(view.column_numbers[at] for at in found))
    taken = {role.at for role in roles.columns}
    if keys.agent not in agents and (agents or keys.agent in taken):
        return None
    if names:  # A list names each chore once.
        listed = [tuple(str(row[at]) for at in names) for row in roles.table.rows[1:]]
        return keys if keys.item in names and len(set(listed)) < len(listed) else None
    return None if keys.item in roles.columns_for("cost") else keys
