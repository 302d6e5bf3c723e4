"""Follows the roles of a table: its agents, and its chores with their costs, repeats, counts and owners."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from chorecert.formats.absences import entries
from chorecert.formats.copies import as_count, check_total
from chorecert.formats.draft import Draft, Pair
from chorecert.formats.matrix import Matrix, means_cannot
from chorecert.formats.meanings import SKIP
from chorecert.formats.names import Names
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import Roles
from chorecert.formats.sources import notice
from chorecert.formats.tables.cells import Cells
from chorecert.formats.tables.chore_dates import chore_details, how_to_date
from chorecert.formats.tables.chore_names import chore_names
from chorecert.formats.tables.chore_rules import Entry, chore_rules, entries_of, how_to_label, labelled
from chorecert.formats.tables.contents import is_nobody
from chorecert.formats.tables.doubts import give_doubts
from chorecert.formats.tables.grid import NAMELESS, Grid, cell_text
from chorecert.formats.tables.lines import Lines, lay_out_wide
from chorecert.formats.tables.long import lay_out_long
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import check_shape

PART_TIME = re.compile(r"\d ?%|\bfte\b|\b(part|half)[ -]?time|\(0?[.,]\d+\)", re.IGNORECASE)
BEST_SCORE, WORST_SCORE = 1, 5  # what each costs

Named = dict[int, list[str]]  # the agents in each chore's cell


def follow(roles: Roles, options: Options) -> Draft:
    lines = lay_out_long(roles, options) if roles.layout == "cost" else lay_out_wide(roles)
    table = lines.table
    check_shape(len(lines.agents), len(lines.chores))
    agents = agent_names(table, lines.agents)
    if "entitlement" not in lines.about_agents and not options.names:
        _notice_part_time(agents)
    cells = Cells(lines, options)
    chores = _without_skipped(lines, cells)
    times = _figures(cells, lines.row("count"), chores, "count", None)
    needs = _figures(cells, lines.row("needs"), chores, "number of people", options.needs)
    chores = [at for at in chores if times.get(at, 1) and needs.get(at, 1)]
    names = chore_names(lines, chores)
    team = Names([*agents, *options.names])
    owners = _named_in(table, lines.row("assigned"), chores, team)
    rows = [cells.costs(row, chores, owners) for row in lines.agents]
    cells.check_words()

    first = _first_listed(table, names, chores, rows)
    columns = [chores[position] for position in first.values()]
    if len(first) < len(names):
        rows = [[row[position] for position in first.values()] for row in rows]
    if options.scores:
        rows = _scores_as_costs(lines, columns, rows)
    is_plain = not (times or needs) and len(first) == len(names)
    counts = Counter[str]() if is_plain else _counts(names, chores, times, needs)
    listed = partial(entries_of, names, chores, times, needs, counts)
    if len(owners) == len(chores) > 1 and not needs:
        notice(
            f"{table.place(lines.row('assigned'), None)} gives every chore an owner, so only that allocation "
            "is allowed; to divide them afresh or to judge this rota, keep the owners in a file of their own"
        )
    matrix = Matrix(
        agents,
        list(first),
        rows,
        [cells.traits(row, agent) for row, agent in zip(lines.agents, agents, strict=True)],
        counts,
        list(_assigned(lines, listed(), owners)) if owners else [],
        [
            pair
            for row in lines.rows("cannot")
            for pair in _barred(table, row, listed(), _named_in(table, row, chores, team))
        ],
        lambda agent, item: table.place(
            None if agent is None else lines.agents[agent], None if item is None else columns[item]
        ),
        chore_rules(lines, listed, bool(needs)),
    )
    give_doubts(matrix, roles, options)
    return replace(
        matrix.draft(),
        details=chore_details(lines, listed, options),
        roles=roles,
        labelled=partial(labelled, lines, listed),
        how_to_label=partial(how_to_label, lines),
        how_to_date=how_to_date(lines),
    )


def _without_skipped(lines: Lines, cells: Cells) -> Sequence[int]:
    """Without the chores that have a cell which --values says to skip."""
    if SKIP not in cells.meanings.values():
        return lines.chores
    skipped = {at for at in lines.chores if any(cells.meaning(row, at) == SKIP for row in lines.agents)}
    if skipped:
        labels = [cell_text(lines.table.rows[0][at]) or lines.table.place(None, at) for at in sorted(skipped)]
        more = f" and {len(labels) - 8:,} more" if labels[8:] else ""
        notice(f"left out, as --values says to skip them: {', '.join(map(shown, labels[:8]))}{more}")
    return [at for at in lines.chores if at not in skipped]


def _figures(
    cells: Cells, row: int | None, chores: Sequence[int], what: str, default: int | None
) -> dict[int, int]:
    """Each chore's count, or the people that it needs. There are none if nothing gives any."""
    if row is None:
        return {} if default is None else dict.fromkeys(chores, default)
    empty = [at for at in chores if cells.table.rows[row][at] is None]
    if empty and default is None:
        more = f", like {len(empty) - 1:,} more" if empty[1:] else ""
        notice(f"{cells.table.place(row, empty[0])} is empty{more}, so the {what} is taken as 1")
    return dict.fromkeys(empty, default or 1) | {
        at: _count(cells, row, at) for at in chores if cells.table.rows[row][at] is not None
    }


def _counts(
    names: Sequence[str], chores: Sequence[int], times: dict[int, int], needs: dict[int, int]
) -> Counter[str]:
    counts: Counter[str] = Counter()
    for at, name in zip(chores, names, strict=True):
        counts[name] += times.get(at, 1) * needs.get(at, 1)
    check_total(counts, counts.total())
    return counts


def _first_listed(
    table: Grid, names: Sequence[str], chores: Sequence[int], rows: Sequence[Sequence[Any]]
) -> dict[str, int]:
    """The position at which each name first stands. A chore that is listed again must cost the same."""
    first: dict[str, int] = {}
    for position, name in enumerate(names):
        earlier = first.setdefault(name, position)
        if earlier != position:
            costs = [(row[earlier], row[position]) for row in rows]
            _check_repeat(table, name, chores[earlier], chores[position], costs)
    if len(first) < len(names):
        name, listed = Counter(names).most_common(1)[0]
        notice(f"a chore that is listed again is done again: {shown(name)} is listed {listed:,} times")
    return first


def _scores_as_costs(lines: Lines, columns: Sequence[int], rows: list[list[Any]]) -> list[list[Any]]:
    """The best score costs 1, the worst 5, and the others lie evenly between."""
    scores: dict[Any, Fraction] = {}
    for agent, row in zip(lines.agents, rows, strict=True):
        for at, cell in zip(columns, row, strict=True):
            if not means_cannot(cell) and (not isinstance(cell, Hashable) or cell not in scores):
                score = fields.number(cell, lines.table.place(agent, at), signed=True)
                scores[cell] = score
    best, worst = max(scores.values(), default=0), min(scores.values(), default=0)
    step = (WORST_SCORE - BEST_SCORE) / Fraction(best - worst or 1)
    costs = {cell: BEST_SCORE + (best - score) * step for cell, score in scores.items()}
    return [[costs.get(cell, cell) for cell in row] for row in rows]


def _assigned(lines: Lines, listed: Iterable[Entry], owners: Named) -> Iterator[Pair]:
    """Of a chore for several people, each owner has one place."""
    for entry in listed:
        named, where = (
            owners.get(entry.column, []),
            partial(lines.table.place, lines.row("assigned"), entry.column),
        )
        if len(named) > entry.needs:
            raise InputError(
                f"{where()}: {len(named)} people are assigned to {shown(entry.name)}, which needs "
                f"{entry.needs}; keep fewer, or say how many it needs in a column headed Staff needed"
            )
        for place, agent in enumerate(named):
            yield from (Pair(item, agent, where()) for item in entry.place(place))


def _barred(table: Grid, row: int, listed: Iterable[Entry], named: Named) -> Iterator[Pair]:
    for entry in listed:
        for agent in named.get(entry.column, ()):
            yield from (Pair(item, agent, table.place(row, entry.column)) for item in entry.items)


def agent_names(table: Grid, rows: Sequence[int]) -> list[str]:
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


def _count(cells: Cells, row: int, column: int) -> int:
    cell = cells.table.rows[row][column]
    if isinstance(cell, str) and (times := re.fullmatch(r"[x×] ?(\d+)|(\d+) ?[x×]", cell)):
        cell = times[1] or times[2]
    else:
        cell = cells.number(row, column)
    return as_count(cell, cells.table.place(row, column))


def _named_in(table: Grid, row: int | None, chores: Sequence[int], team: Names) -> Named:
    if row is None:
        return {}

    def is_known(text: str) -> bool:
        return team.match(text) in team.exact

    found = {}
    for at in chores:
        text = "" if table.rows[row][at] is None else table.name(row, at, "agent")
        if is_known(text):
            found[at] = [text]
        elif text and not is_nobody(text) and text.lower() != "n/a":
            found[at] = list(entries(text, is_known))
    return found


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
