"""Whether a table has a row for each cost, and what its columns are if so."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from chorecert.formats.dates import parse_written
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import Role, Roles
from chorecert.formats.tables.contents import holds_numbers
from chorecert.formats.tables.grid import SAMPLE, Grid, cell_text
from chorecert.formats.tables.guesser.codes import A_PLAN
from chorecert.formats.tables.guesser.lines import left_out
from chorecert.formats.tables.guesser.totals import without_totals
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
                    return _crossed_keys(table, Keys(agent, item), texts, options)
    return _keys_by_repeats(table, options)


def _crossed_keys(table: Grid, keys: Keys, texts: Sequence[int], options: Options) -> Keys | None:
    """By chance, every reviewer may also meet every bid, and every reporter every priority."""
    label = table.rows[0][keys.item]
    if not heads_names(label) and (_has_ids(table) or not _is_crossed(table, *keys)):
        by_repeats = _keys_by_repeats(table, options)
        if by_repeats is not None:
            return by_repeats
    is_a_list = not axis(label) and any(_names_each_row(table, at) for at in texts)
    return None if is_a_list else keys


def _has_ids(table: Grid) -> bool:
    """Whether the first column holds just the numbers from 1 on, like those of papers."""
    texts = {*map(cell_text, table.below(0))}
    return texts == {str(number + 1) for number in range(len(texts))}


def _keys_by_repeats(table: Grid, options: Options) -> Keys | None:
    """Three columns, of which one repeats the agents, and one names each of an agent's rows once."""
    header, count = table.rows[0], len(table.rows) - 1
    agents = [at for at, cell in enumerate(header) if axis(cell) == "agent"] if len(header) == 3 else []
    if len(agents) != 1 or options.cost:
        return None
    agent, item = agents[0], int(agents[0] == 0)
    pairs = {(str(row[agent]), str(row[item])) for row in table.rows[1:]}
    repeat = all(1 < len(set(side)) < count for side in zip(*pairs, strict=True))
    return Keys(agent, item) if repeat and len(pairs) == count > 0 and not description(header[item]) else None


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


def guess_long(roles: Roles, options: Options) -> Roles:
    """The columns beside the agent and the item, and the rows that hold no cost."""
    table, given = roles.table, {each.name for each in roles.columns}
    header, taken = table.rows[0], {each.at for each in roles.columns}
    free = [at for at in range(len(header)) if at not in taken]
    columns = []
    if "cost" not in given:
        cost = _cost_column(table, free)
        columns.append(Role(cost, "cost", "guess"))
        free.remove(cost)
    found = trait_columns(table, free, among_chores=False)
    counts = [at for at in free if description(header[at], surely=True) == "count"]
    owners = [at for at in free if role(header[at]) == "owner"]
    found |= {name: some[0] for name, some in (("count", counts), ("assigned", owners)) if some}
    found = {name: at for name, at in found.items() if name not in given or name == "cannot"}
    unused = [at for at in free if at not in found.values()]
    left_out(table.with_rows([0]).transposed(), unused, "as it is not the cost")
    columns += [Role(at, name, "guess") for name, at in found.items()]
    columns += [Role(at, "skip", "guess") for at in unused]
    roles = roles.adding(columns)
    return roles.adding(rows=_other_rows(roles, options, given | found.keys()))


def _other_rows(roles: Roles, options: Options, in_columns: set[str]) -> list[Role]:
    """Totals, and the entitlements and capacities that a melted wide table has among its items."""
    table, given = roles.table, {each.at for each in roles.rows}
    kept = set(
        without_totals(table.renumbered(), roles.columns_for("agent", "name"), options, given).row_numbers
    )
    found = [Role(at, "skip", "guess") for at in range(len(table.rows)) if at not in kept]
    names, cost = roles.label_column or 0, roles.columns_for("cost")[0]
    labels = {cell_text(row[names]) for row in table.rows[1:]}
    for label in labels:
        if trait_of(label, doubtful=False) in {"entitlement", "capacity"} - in_columns:
            rows = [at for at in sorted(kept - given) if at and cell_text(table.rows[at][names]) == label]
            own = table.with_rows([0, *rows]).with_columns([cost])
            traits = trait_columns(replace(own, rows=[[label], *own.rows[1:]]), [0], among_chores=False)
            found += [Role(at, name, "guess") for name in traits for at in rows]
    return sorted(found)


def _cost_column(table: Grid, others: Sequence[int]) -> int:
    header = table.rows[0]
    free = [at for at in others if header[at] and role(header[at]) in ("cost", "amount", None)]
    numeric = [at for at in free if holds_numbers(table.sample(at))]
    costs = (
        [at for at in free if role(header[at]) == "cost"]
        or [at for at in free if role(header[at]) == "amount"]
        or [at for at in numeric if description(header[at]) in ("cost", None)]
        or numeric
        or [at for at in free if not any(parse_written(cell_text(cell)) for cell in table.sample(at, 5))]
    )
    if not costs:
        raise InputError(f"{table.place(0, None)}: {A_PLAN}")
    if len(costs) != 1:
        raise InputError(
            f"{table.place(0, None)}: beside the agent and the item, {len(costs)} columns could hold "
            "the cost; head exactly one with cost or size, or pick one with --cost COLUMN"
        )
    return costs[0]
