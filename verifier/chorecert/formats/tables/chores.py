"""The chores of a table that has a column for each: their names, sections, repeats, counts and owners."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from chorecert.formats.copies import as_count, copy_name
from chorecert.formats.draft import Pair
from chorecert.formats.matrix import Matrix, means_cannot
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.cells import Cells, listed_names
from chorecert.formats.tables.contents import is_nobody
from chorecert.formats.tables.grid import NAMELESS, Grid
from chorecert.formats.tables.guesser.lines import Lines
from chorecert.formats.tables.guesser.words import role
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import check_shape

PART_TIME = re.compile(r"\d ?%|\bfte\b|\b(part|half)[ -]?time|\(0?[.,]\d+\)", re.IGNORECASE)

Sections = dict[int, str]  # the heading above each chore that has one


def read_chores(
    table: Grid,
    lines: Lines,
    chores: Sequence[int],
    traits: dict[str, int],
    options: Options,
    sections: Sections,
) -> Matrix:
    check_shape(len(lines.agents), len(chores))
    agents = _agent_names(table, lines.agents)
    if "entitlement" not in traits and not isinstance(options.agents, dict):
        _notice_part_time(agents)
    cells = Cells(table, lines.agents, chores, traits, options.decimal)
    times = {} if lines.count is None else {at: _count(cells, lines.count, at) for at in chores}
    chores = [at for at in chores if times.get(at, 1)]
    names = _chore_names(table, chores, lines, sections)
    owners = _named_in(table, lines.owner, chores)
    rows = [cells.costs(row, chores, owners) for row in lines.agents]

    first: dict[str, int] = {}
    counts: Counter[str] = Counter()
    for position, name in enumerate(names):
        if (earlier := first.setdefault(name, position)) != position:
            _check_repeat(
                table, name, chores[earlier], chores[position], [(r[earlier], r[position]) for r in rows]
            )
    if times or len(first) < len(names):
        for at, name in zip(chores, names, strict=True):
            counts[name] += times.get(at, 1)
    if len(first) < len(names):
        name, listed = Counter(names).most_common(1)[0]
        notice(f"a chore that is listed again is done again: {shown(name)} is listed {listed:,} times")
        rows = [[row[position] for position in first.values()] for row in rows]
    if len(owners) == len(chores) > 1:
        notice(
            f"{table.place(lines.owner, None)} gives every chore an owner, so only that allocation is "
            "allowed; to divide them afresh or to judge this rota, keep the owners in a file of their own"
        )

    def pairs(row: int | None, named: dict[int, list[Any]]) -> list[Pair]:
        found, done = [], Counter[str]()
        for at, name in zip(chores, names, strict=True) if named else ():
            own = range(done[name] + 1, done[name] + times.get(at, 1) + 1)
            done[name] += len(own)
            for agent in named.get(at, ()):
                items = [name] if len(own) == counts.get(name, 1) else [copy_name(name, k) for k in own]
                found += [Pair(item, agent, table.place(row, at)) for item in items]
        return found

    columns = [chores[position] for position in first.values()]
    return Matrix(
        agents,
        list(first),
        rows,
        [cells.traits(row, agent) for row, agent in zip(lines.agents, agents, strict=True)],
        counts,
        pairs(lines.owner, owners),
        pairs(
            lines.cannot,
            {at: listed_names(each[0]) for at, each in _named_in(table, lines.cannot, chores).items()},
        ),
        lambda agent, item: table.place(
            None if agent is None else lines.agents[agent], None if item is None else columns[item]
        ),
    )


def without_headings(table: Grid, chores: Sequence[int], lines: Lines) -> tuple[list[int], Sections]:
    """A heading has no costs. In the column of names it could be a chore whose costs were forgotten."""
    ignored = set(lines.texts) - set(lines.agents)
    filled = [table.rows[row] for row in range(1, len(table.rows)) if row not in ignored]
    header = table.rows[0]
    bare = [at for at in chores if table.rows[lines.agents[0]][at] is None]  # only quicker
    bare = [at for at in bare if all(row[at] is None for row in filled)]
    named = [at for at in bare if header[at] is not None]
    marked = all(
        isinstance(text := header[at], str) and (text.isupper() or text.endswith(":")) for at in named
    )
    gone = set(bare)
    if named and not (
        named[0] == chores[0]
        and (len(named) > 1 or marked)
        and named[-1] != chores[-1]
        and gone.isdisjoint(at + 1 for at in named)
    ):
        gone, named = gone.difference(named), []
    sections, heading = {}, ""
    for at in chores if named else ():
        heading = table.name(0, at, "heading").rstrip(":") if at in gone and header[at] else heading
        sections[at] = heading
    if named:
        notice(f"read as headings, since they have no costs: {_some(header[at] for at in named)}")
    return [at for at in chores if at not in gone], sections


def _some(labels: Iterable[Any]) -> str:
    listed = list(labels)
    return ", ".join(map(shown, listed[:12])) + (f" and {len(listed) - 12:,} more" if listed[12:] else "")


def _agent_names(table: Grid, rows: Sequence[int]) -> list[str]:
    first: dict[str, int] = {}
    for number, row in enumerate(rows, 1):
        name = f"a{number}" if table.rows[row][0] is NAMELESS else table.name(row, 0, "agent")
        if len(rows) > 1 and name.lower() in ("fte", "entitlement"):
            raise InputError(
                f"{table.place(row, 0)}: {shown(name)} stands among the agents; put it among the chores, "
                "with a figure for each agent"
            )
        if (earlier := first.setdefault(name, row)) != row:
            raise InputError(
                f"{table.place(row, 0)}: the agent {shown(name)} is repeated from {table.place(earlier, 0)}; "
                "give each its own name"
            )
    return list(first)


def _notice_part_time(agents: Sequence[str]) -> None:
    if name := next(filter(PART_TIME.search, agents), None):
        notice(
            f"{shown(name)} is read as a name, with a full share of the work; for part time, give each "
            "agent's FTE in a row or column of its own"
        )


def _chore_names(table: Grid, chores: Sequence[int], lines: Lines, sections: Sections) -> list[str]:
    """Chores of one name are told apart by their sections, or by a column of text: "Hall: dust"."""
    header = table.rows[0]
    names = [
        f"e{k}" if header[at] is NAMELESS else table.name(0, at, "item") for k, at in enumerate(chores, 1)
    ]
    for row in [None, *(row for row in lines.texts if role(table.rows[row][0]) not in ("note", "owner"))]:
        if len(set(names)) == len(names):
            break
        groups = sections if row is None else _groups(table, row)
        seen: dict[str, set[str]] = {}
        for at, name in zip(chores, names, strict=True):
            seen.setdefault(name, set()).add(groups.get(at, ""))
        names = [
            f"{groups[at]}: {name}" if len(seen[name]) > 1 and groups.get(at) else name
            for at, name in zip(chores, names, strict=True)
        ]
    return names


def _groups(table: Grid, row: int) -> Sections:
    """An empty cell goes on with the text before it, if that is in front of the names or stands alone."""
    alone = any(
        cell is not None and name is None for cell, name in zip(table.rows[row], table.rows[0], strict=True)
    )
    groups, text, goes_on = {}, "", alone or table.row_numbers[row] < table.row_numbers[0]
    for at, cell in enumerate(table.rows[row][1:], 1):
        groups[at] = text = table.name(row, at, "group") if cell is not None else text if goes_on else ""
    return groups


def _count(cells: Cells, row: int, column: int) -> int:
    cell = cells.table.rows[row][column]
    if isinstance(cell, str) and (times := re.fullmatch(r"[x×] ?(\d+)|(\d+) ?[x×]", cell)):
        cell = times[1] or times[2]
    elif cell is not None:
        cell = cells.number(row, column)
    return 1 if cell is None else as_count(cell, cells.table.place(row, column))


def _named_in(table: Grid, row: int | None, chores: Sequence[int]) -> dict[int, list[Any]]:
    if row is None:
        return {}
    cells, agents = table.rows[row], {str(each[0]) for each in table.rows}
    filled = (at for at in chores if cells[at] is not None)
    return {
        at: [table.name(row, at, "agent")]
        for at in filled
        if str(cells[at]) in agents or not (is_nobody(cells[at]) or str(cells[at]).lower() == "n/a")
    }


def _check_repeat(table: Grid, name: str, earlier: int, later: int, costs: Iterable[tuple[Any, Any]]) -> None:
    for one, other in costs:
        if one == other or _exact(one) == _exact(other):
            continue
        for cost, column in ((one, earlier), (other, later)):
            if not is_number(cost) and not means_cannot(cost):
                fields.number(cost, table.place(None, column))  # whose refusal names the true cause
        raise InputError(
            f"{table.place(0, later)}: the item {shown(name)} is repeated from {table.place(0, earlier)}, "
            "with other costs; give each its own name, or keep one"
        )


def _exact(cost: Any) -> Fraction | str:
    try:
        return fields.number(cost, "")
    except InputError:
        return "x" if means_cannot(cost) else shown(cost)
