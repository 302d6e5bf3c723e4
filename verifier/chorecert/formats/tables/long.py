"""The long form, which has a row for each cost. It is read by laying it out with a column for each chore."""

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from chorecert.formats.matrix import Matrix
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.tables.chores import read_chores
from chorecert.formats.tables.contents import holds_numbers
from chorecert.formats.tables.grid import SAMPLE, Grid
from chorecert.formats.tables.guesser.lines import Lines, left_out, line_named
from chorecert.formats.tables.guesser.traits import trait_columns, trait_of
from chorecert.formats.tables.guesser.words import (
    axis,
    column_of,
    description,
    heads_names,
    is_person,
    keyword,
    role,
)
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import check_shape

Chore = tuple[str, int]  # a name, and how many times the agent has listed it before


class Keys(NamedTuple):
    agent: int
    item: int


def long_keys(table: Grid, options: Options) -> Keys | None:
    """The columns of the agent and the item, if the table has the long form."""
    header = table.rows[0][:SAMPLE]
    samples = [table.sample(at) for at in range(len(header))]
    texts = [at for at, cells in enumerate(samples) if cells and not holds_numbers(cells)]
    agent, item = column_of(header, "agent"), column_of(header, "item")
    if agent is not None and item is not None:
        costed = "cost" in map(role, header)
        if (
            not costed
            and any(map(is_number, samples[agent] + samples[item]))
            and not _is_crossed(table, agent, item)
        ):
            return None  # a wide table with a chore called "job"
        if not _is_a_list(table, Keys(agent, item), options):
            return Keys(agent, item)
    headed = [at for at in range(len(header)) if at in texts or axis(header[at])][:8]
    for agent in headed:
        people = 2 * sum(map(is_person, samples[agent])) >= len(samples[agent])
        sure = people or axis(header[agent]) == "agent" or role(header[agent]) == "owner"
        if sure or role(header[agent]) == "agent":  # Beside a file or a class, "name" heads tests.
            items = sorted(headed, key=lambda at: (axis(header[at]) != "item", not heads_names(header[at])))
            for item in items:
                fits = item != agent and (sure or role(header[item]) == "item")
                if fits and _is_crossed(table, agent, item, least=0.75):
                    listed = not axis(header[item]) and any(_names_each_row(table, at) for at in texts)
                    return None if listed else Keys(agent, item)
    return None


def _names_each_row(table: Grid, column: int) -> bool:
    """In a list of tickets, every reporter may well meet every priority."""
    header = table.rows[0][column]
    if axis(header) != "item" and keyword(header) not in ("title", "summary", "key"):
        return False
    return len({*map(str, table.below(column))}) == len(table.rows) - 1


def _is_crossed(table: Grid, agent: int, item: int, least: float = 1) -> bool:
    """Whether several agents each have a row for each of several items, or nearly so."""
    pairs = {
        (str(row[agent]), str(row[item])) for row in table.rows[1:] if None not in (row[agent], row[item])
    }
    agents, items = ({pair[side] for pair in pairs} for side in (0, 1))
    return min(len(agents), len(items)) > 1 and len(pairs) >= least * len(agents) * len(items) > len(items)


def _is_a_list(table: Grid, keys: Keys, options: Options) -> bool:
    """Whether each chore has one row, so that the column of agents only says something about it."""
    agents, items = (table.below(column) for column in keys)
    if len({*map(str, items)}) < len(items) or len(items) < 2:
        return False
    if len(agents) == len(items) and len({*map(str, agents)}) == 1:
        return False
    header = table.rows[0]
    second_name = axis(header[keys.agent]) is None and not any(map(is_person, agents[:SAMPLE]))
    return (
        bool(options.cost)
        or second_name
        or any(map(is_person, header))
        or any(str(a) in header for a in agents[:9])
    )


def read_long(table: Grid, keys: Keys, options: Options) -> Matrix:
    header = table.rows[0]
    others = [at for at in range(len(header)) if at not in keys]
    count = line_named(header, options.count, "--count") if options.count else None
    cost = _cost_column(table, [at for at in others if at != count], options)
    others = [at for at in others if at not in (cost, count)]
    traits = trait_columns(table, others, among_chores=False)
    about_chores = {
        "count": next((at for at in others if description(header[at], surely=True) == "count"), None),
        "owner": next((at for at in others if role(header[at]) == "owner"), None),
    }
    if count is not None:
        about_chores["count"] = count
    used = {*traits.values(), *about_chores.values()}
    left_out(
        table.with_rows([0]).transposed(), [at for at in others if at not in used], "as it is not the cost"
    )

    rows_of, first_rows = _rows_of(table, keys)
    as_items = {trait: chore for chore in first_rows if (trait := _trait_as_item(chore, traits))}
    _check_complete(
        table, keys, rows_of, {k: row for k, row in first_rows.items() if k not in as_items.values()}
    )
    chores = list(first_rows)
    # Each cell of the new table is the row and the column at which the file has it.
    sources: list[list[Any]] = [[(0, keys.agent), *((first_rows[chore], keys.item) for chore in chores)]]
    sources[0] += [(0, column) for column in traits.values()]
    for agent, own in rows_of.items():
        rows = list(own.values())
        costs = [(own[chore], cost) if chore in own else None for chore in chores]
        sources.append(
            [(rows[0], keys.agent), *costs, *(_agreed(table, rows, at, agent) for at in traits.values())]
        )
    lines = Lines(list(range(1, len(sources))))
    for what, column in about_chores.items():
        if column is not None:
            rows_for = ([own[chore] for own in rows_of.values() if chore in own] for chore in chores)
            cells = [
                _agreed(table, rows, column, chore[0]) for rows, chore in zip(rows_for, chores, strict=True)
            ]
            setattr(lines, what, len(sources))
            sources.append([(0, column), *cells, *[None] * len(traits)])
    wide = _laid_out(table, sources)
    columns = {trait: 1 + len(chores) + k for k, trait in enumerate(traits)}
    columns |= trait_columns(
        wide, [1 + chores.index(chore) for chore in as_items.values()], among_chores=False
    )
    plain = [at for at in range(1, 1 + len(chores)) if at not in columns.values()]
    return read_chores(wide, lines, plain, columns, options, {})


def _trait_as_item(chore: Chore, traits: dict[str, int]) -> str | None:
    """A wide table that was melted has its entitlements and capacities among the items."""
    trait = trait_of(chore[0], doubtful=False)
    return trait if trait in ("entitlement", "capacity") and trait not in traits and not chore[1] else None


def _laid_out(table: Grid, sources: Sequence[Sequence[Any]]) -> Grid:
    def locate(row: int | None, column: int | None) -> str:
        if row is not None and column is not None and sources[row][column]:
            return table.place(*sources[row][column])
        source_row, source_column = sources[row or 0][0 if row is not None else column or 0]
        return table.place(source_row, None) if source_row else table.place(None, source_column)

    rows = [[at and table.rows[at[0]][at[1]] for at in row] for row in sources]
    return Grid(rows, range(len(rows)), range(len(rows[0])), locate, table.separator)


def _cost_column(table: Grid, others: Sequence[int], options: Options) -> int:
    header = table.rows[0]
    if options.cost:
        return line_named(header, options.cost, "--cost")
    free = [at for at in others if header[at] and role(header[at]) in ("cost", "amount", None)]
    numeric = [at for at in free if holds_numbers(table.sample(at))]
    costs = (
        [at for at in free if role(header[at]) == "cost"]
        or [at for at in free if role(header[at]) == "amount"]
        or [at for at in numeric if description(header[at]) in ("cost", None)]
        or numeric
        or free
    )
    if len(costs) != 1:
        raise InputError(
            f"{table.place(0, None)}: beside the agent and the item, {len(costs) or 'no'} columns could hold "
            "the cost; head exactly one with cost or "
            f"size{', or pick one with --cost COLUMN' if costs else ''}"
        )
    return costs[0]


def _rows_of(table: Grid, keys: Keys) -> tuple[dict[str, dict[Chore, int]], dict[Chore, int]]:
    """Each agent's row for each chore, and the first row of each chore."""
    rows_of: dict[str, dict[Chore, int]] = {}
    first_rows: dict[Chore, int] = {}
    again: Counter[tuple[str, str]] = Counter()
    for row in range(1, len(table.rows)):
        agent, item = table.name(row, keys.agent, "agent"), table.name(row, keys.item, "item")
        own, chore = rows_of.setdefault(agent, {}), (item, 0)
        if chore in own:
            again[agent, item] += 1
            chore = item, again[agent, item]
        own[chore] = row
        first_rows.setdefault(chore, row)
    check_shape(len(rows_of), len(first_rows))
    return rows_of, first_rows


def _check_complete(
    table: Grid, keys: Keys, rows_of: dict[str, dict[Chore, int]], first_rows: dict[Chore, int]
) -> None:
    for agent, own in rows_of.items():
        if (chore := next((chore for chore in first_rows if chore not in own), None)) is None:
            continue
        item, row = chore[0], first_rows[chore]
        if chore[1]:
            holder = table.name(row, keys.agent, "agent")
            raise InputError(
                f"{table.place(row, None)}: the cost of {shown(item)} to {shown(holder)} is repeated from "
                f"{table.place(rows_of[holder][item, 0], None)}; keep one, or repeat it for every agent"
            )
        once_each = sum(map(len, rows_of.values())) == len(first_rows)
        raise InputError(
            f"agent {shown(agent)} (from {table.place(min(own.values()), None)}) has no cost for "
            f"{shown(item)} (from {table.place(row, None)}); {_suggestion(agent, item, rows_of)}"
            "add a row with the cost, or with x if she cannot do it, as a missing cost is never 0"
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
