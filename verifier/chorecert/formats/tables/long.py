"""The long form, which has a row for each cost. It is read by laying it out with a column for each chore."""

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from chorecert.formats.options import Options
from chorecert.formats.roles import Roles
from chorecert.formats.tables.grid import Grid
from chorecert.formats.tables.lines import ABOUT_AGENTS, Lines, by_role
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import check_shape

Chore = tuple[str, int]  # a name, and how many times the agent has listed it before
Source = tuple[int, int] | None  # the row and the column at which the file has a cell


def lay_out_long(roles: Roles, options: Options) -> Lines:
    table, names = roles.table, roles.label_column or 0
    columns = by_role(table, (role[:2] for role in roles.columns if role.name != "skip"))
    [agent], costs = columns.pop("agent"), columns.pop("cost")
    if len(costs) > 1:
        raise InputError(f"{table.place(0, costs[1])}: each row has one agent and one cost; pick one column")
    of_rows = {role.at: role.name for role in roles.rows}
    for row, role in of_rows.items():
        if role not in (*ABOUT_AGENTS, "skip"):
            raise InputError(
                f"{table.place(row, None)}: each row is one cost, so no row can have the role {role}"
            )
    rows = [row for row in range(1, len(table.rows)) if of_rows.get(row) != "skip"]
    rows_of, first_rows = _rows_of(table, rows, agent, columns["name"])
    if "" not in options.values:  # which says what a missing cost means, too
        _check_complete(
            table, agent, rows_of, {k: row for k, row in first_rows.items() if row not in of_rows}
        )
    traits = [(at, role) for role, some in columns.items() if role in ABOUT_AGENTS for at in some]
    others = [(at, role) for role, some in columns.items() if role not in ABOUT_AGENTS for at in some]

    header: list[Source] = [(0, agent), *((row, names) for row in first_rows.values())]
    sources = [header + [(0, at) for at, _ in traits]]
    for name, own in rows_of.items():
        own_rows = list(own.values())
        cells: list[Source] = [(own[chore], costs[0]) if chore in own else None for chore in first_rows]
        sources.append(
            [(own_rows[0], agent), *cells, *(_agreed(table, own_rows, at, name) for at, _ in traits)]
        )
    agents = range(1, len(sources))
    for at, _ in others:
        cells = [
            _agreed(table, [own[chore] for own in rows_of.values() if chore in own], at, chore[0])
            for chore in first_rows
        ]
        sources.append([(0, at), *cells, *[None] * len(traits)])

    wide = _laid_out(table, sources)
    melted = [(at, of_rows[row]) for at, row in enumerate(first_rows.values(), 1) if row in of_rows]
    about_agents = by_role(wide, [*melted, *((at, role) for at, (_, role) in enumerate(traits, len(header)))])
    turned = wide.with_columns([0]).transposed()
    about_chores = by_role(turned, ((at, role) for at, (_, role) in enumerate(others, agents.stop)))
    chores = [at for at, row in enumerate(first_rows.values(), 1) if row not in of_rows]
    return Lines(wide, "cost", agents, chores, about_chores, about_agents)


def _laid_out(table: Grid, sources: Sequence[Sequence[Any]]) -> Grid:
    def locate(row: int | None, column: int | None) -> str:
        if row is not None and column is not None and sources[row][column]:
            return table.place(*sources[row][column])
        source_row, source_column = sources[row or 0][0 if row is not None else column or 0]
        return table.place(source_row, None) if source_row else table.place(None, source_column)

    rows = [[at and table.rows[at[0]][at[1]] for at in row] for row in sources]
    return Grid(rows, range(len(rows)), range(len(rows[0])), locate, table.separator)


def _rows_of(
    table: Grid, rows: Sequence[int], agents: int, names: Sequence[int]
) -> tuple[dict[str, dict[Chore, int]], dict[Chore, int]]:
    """Each agent's row for each chore, and the first row of each chore."""
    rows_of: dict[str, dict[Chore, int]] = {}
    first_rows: dict[Chore, int] = {}
    again: Counter[tuple[str, str]] = Counter()
    for row in rows:
        agent = table.name(row, agents, "agent")
        item = ": ".join(table.name(row, at, "item") for at in names)
        own, chore = rows_of.setdefault(agent, {}), (item, 0)
        if chore in own:
            again[agent, item] += 1
            chore = item, again[agent, item]
        own[chore] = row
        first_rows.setdefault(chore, row)
    check_shape(len(rows_of), len(first_rows))
    return rows_of, first_rows


def _check_complete(
    table: Grid, agents: int, rows_of: dict[str, dict[Chore, int]], first_rows: dict[Chore, int]
) -> None:
    for agent, own in rows_of.items():
        if (chore := next((chore for chore in first_rows if chore not in own), None)) is None:
            continue
        item, row = chore[0], first_rows[chore]
        if chore[1]:
            holder = table.name(row, agents, "agent")
            raise InputError(
                f"{table.place(row, None)}: the cost of {shown(item)} to {shown(holder)} is repeated from "
                f"{table.place(rows_of[holder][item, 0], None)}; keep one, or repeat it for every agent"
            )
        once_each = sum(map(len, rows_of.values())) == len(first_rows)
        raise InputError(
            f"agent {shown(agent)} (from {table.place(min(own.values()), None)}) has no cost for "
            f"{shown(item)} (from {table.place(row, None)}); {_suggestion(agent, item, rows_of)}"
            "add a row with the cost, or with x if she cannot do it, as a missing cost is never 0"
            + ("" if once_each else ". --values =x or --values =3 says what all such gaps mean")
            + (". If this is a list of chores, give --cost COLUMN to pass over the rest" if once_each else "")
        )


def _suggestion(agent: str, item: str, rows_of: dict[str, dict[Chore, int]]) -> str:
    """A cost that seems missing may stand under another spelling of the item or the agent."""
    own, chore = rows_of[agent].keys(), (item, 0)
    holder = next(other for other in rows_of.values() if chore in other)
    items = [other[0] for other in own if other not in holder]
    agents = [other for other, costs in rows_of.items() if chore in costs and own.isdisjoint(costs)]
    for name, others in ((item, items), (agent, agents)):
        spellings = {other[:80].lower(): other for other in others[:20_000]}
        if near := get_close_matches(name[:80].lower(), spellings, n=1):
            return f"did you mean {shown(name)} and {shown(spellings[near[0]])} to be the same? If not, "
    return ""


def _agreed(table: Grid, rows: Sequence[int], column: int, name: str) -> tuple[int, int]:
    """The cell that speaks for all the rows of one agent, or of one chore."""
    filled = [row for row in rows if table.rows[row][column] is not None] or rows[:1]
    for row in filled:
        if str(table.rows[row][column]).lower() != str(table.rows[filled[0]][column]).lower():
            raise InputError(
                f"{table.place(row, column)}: {shown(name)} has another {table.rows[0][column]} at "
                f"{table.place(filled[0], None)}; write the same in all these rows, or in just one"
            )
    return filled[0], column
