"""A table laid out by its roles: a row for each agent and a column for each chore, whatever the file has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from chorecert.formats.roles import GROUPINGS, OF_A_CHORE, OF_A_PERSON, Layout, Roles
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.grid import Grid, cell_text
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

ABOUT_CHORES = (*OF_A_CHORE, *GROUPINGS, "prefix", "cannot")
ABOUT_AGENTS = (*OF_A_PERSON, "cannot")
REPEATABLE = ("name", "cost", "start", "end", "keep", "prefix", "section", "cannot", "skip", *GROUPINGS)

ByRole = Mapping[str, Sequence[int]]


@dataclass(frozen=True)
class Lines:
    """The first row of the table names the chores, and its first column the agents."""

    table: Grid
    layout: Layout | None  # of the file
    agents: Sequence[int]  # rows
    chores: Sequence[int]  # columns
    about_chores: ByRole  # rows
    about_agents: ByRole  # columns
    sections: Sequence[int] = ()  # the columns that head some chores

    def rows(self, role: str) -> Sequence[int]:
        return self.about_chores.get(role, ())

    def row(self, role: str) -> int | None:
        return next(iter(self.rows(role)), None)


def lay_out_wide(roles: Roles) -> Lines:
    """From a table with a row for each chore, or for each agent."""
    table, names, turned = roles.table, roles.label_column, roles.layout == "chore"
    if names is None:
        table = table.with_names(None)
    elif names:
        table = table.with_columns([names, *range(len(table.column_numbers))])
    shift = int(names != 0)
    columns = by_role(table, ((role.at + shift, role.name) for role in roles.columns))
    rows = by_role(
        table.with_columns([0]).transposed() if roles.rows else table, (role[:2] for role in roles.rows)
    )
    special = {role.at for role in roles.rows if role.name != "cost"}
    ordinary = [at for at in range(1, len(table.rows)) if at not in special]
    if turned:
        _check_side(table, columns, rows, ABOUT_CHORES, (*ABOUT_AGENTS, "section"), "a chore")
        return Lines(
            table.transposed(), "chore", columns["cost"], ordinary, columns, rows, rows.get("section", ())
        )
    _check_side(table, columns, rows, (*ABOUT_AGENTS, "cost"), ABOUT_CHORES, "an agent")
    return Lines(table, "agent", ordinary, sorted(columns.get("cost", ())), rows, columns)


def by_role(table: Grid, columns: Iterable[tuple[int, str]]) -> dict[str, list[int]]:
    """The columns that have each role. Most roles take only one."""
    found: dict[str, list[int]] = {}
    for at, role in columns:
        if role in found and role not in REPEATABLE:
            raise InputError(
                f"{table.place(0, at)}: the {role} is repeated from {table.place(0, found[role][0])}; keep "
                f"one, or give {column_option(table.rows[0][at], 'skip')}"
            )
        found.setdefault(role, []).append(at)
    return found


def _check_side(
    table: Grid,
    columns: ByRole,
    rows: ByRole,
    for_columns: Sequence[str],
    for_rows: Sequence[str],
    a_row: str,
) -> None:
    misfits = [(0, some[0], role, "column") for role, some in columns.items() if role not in for_columns]
    misfits += [(some[0], 0, role, "row") for role, some in rows.items() if role not in for_rows]
    for row, column, role, line in misfits:
        if role != "skip":
            elsewhere = ", or put it in the table of --people" if role in OF_A_PERSON else ""
            raise InputError(
                f"{table.place(row, column)}: each row is {a_row}, so the {line} "
                f"{shown(cell_text(table.rows[row][column]))} cannot have the role {role}; change the "
                f"options{elsewhere}"
            )
