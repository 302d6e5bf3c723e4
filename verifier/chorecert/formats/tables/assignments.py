"""An allocation as a table: rows of agent and item, a rota of chores and owners, or a schedule."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from chorecert.formats.copies import as_count
from chorecert.formats.handout import Handout, Turn
from chorecert.formats.limits import MAX_HEADER_ROW
from chorecert.formats.names import Names, tidy
from chorecert.formats.sources import notice, placed
from chorecert.formats.tables.delimited import as_text
from chorecert.formats.tables.grid import SAMPLE, Sheet, Unusable, cell_name
from chorecert.formats.tables.guesser.words import axis, description, heads_names, keyword, role
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Bundle, Instance, parse_allocation

Row = Sequence[Any]
WIDEST = 100  # columns in which the agent and the item are looked for
NO_HEADER = -1


class Layout(NamedTuple):
    header: int
    agent: int
    item: int


def assignment_rows(allocation: Mapping[str, Sequence[str]]) -> list[tuple[str, str]]:
    return [("agent", "item"), *((agent, item) for agent, items in allocation.items() for item in items)]


def has_assignments(sheet: Sheet) -> bool:
    """Whether it is headed agent and item, and is no table of costs. A schedule has sizes, and places."""
    if (header := _header(sheet)) is None:
        return False
    row = sheet.rows[header]
    return "cost" not in map(role, row) or "place" in map(keyword, row) or "owner" in map(role, row)


def read_assignments(sheet: Sheet, instance: Instance) -> list[Bundle]:
    handout = Handout(instance)
    agents = _Column(sheet, Names(instance.positions), "agent")
    items = _Column(sheet, Names(handout.names.exact), "item")
    header, agents.at, items.at = _layout(sheet, agents, items)
    labels = sheet.rows.get(header, ())[:WIDEST]
    count = next((at for at, label in enumerate(labels) if description(label, surely=True) == "count"), None)
    turns, given, first_repeat = [], set(), ""
    for number, row in sheet.rows.items():
        if number <= header or (agents.cell(row) is None and not items.knows(row)):
            continue  # A heading, a total or a row of entitlements. No chore can go missing by that.
        if agents.cell(row) is None:
            raise InputError(
                f"{sheet.locate(number, agents.at)}: the agent has no name, so nobody does "
                f"{shown(items.cell(row))}; write who does"
            )
        if header == NO_HEADER and sum(bool(tidy(str(cell or ""))) for cell in row) > 2:
            raise InputError(f"{sheet.locate(number, 2)}: a row holds one agent and one item; add more rows")
        agent = agents.name(number)
        for item in items.names_in(number):
            turns.append(Turn(agent, item, _times(sheet, number, count)))
            if item in given and not first_repeat and handout.is_item(item):
                first_repeat = sheet.locate(number, items.at)
            given.add(item)
    allocation = handout.allocation(instance.positions, turns)
    with placed(first_repeat):
        return parse_allocation(allocation, instance)


def _times(sheet: Sheet, number: int, column: int | None) -> int | None:
    row = sheet.rows[number]
    if column is None or column >= len(row) or row[column] in (None, ""):
        return None
    return as_count(row[column], sheet.locate(number, column))


class _Column:
    """A column of names that the instance knows."""

    def __init__(self, sheet: Sheet, names: Names, what: str) -> None:
        self.sheet, self.names, self.what, self.at = sheet, names, what, 0
        self.written = {as_text(name): name for name in names.exact} if sheet.separator else {}

    def cell(self, row: Row, at: int | None = None) -> Any:
        at = self.at if at is None else at
        cell = row[at] if at < len(row) else None
        if not isinstance(cell, str):
            return cell
        cell = self.written.get(cell, cell)
        return cell if cell in self.names.exact or tidy(cell) else None

    def knows(self, row: Row, at: int | None = None) -> bool:
        cell = self.cell(row, at)
        if cell is None or (isinstance(cell, Unusable) and cell.name is None):
            return False
        return self.names.match(cell_name(cell, str, self.what)) in self.names.exact

    def name(self, number: int) -> str:
        where = partial(self.sheet.locate, number, self.at)
        spelling = cell_name(self.cell(self.sheet.rows[number]), where, self.what)
        return spelling if spelling in self.names.exact else self.names.require(spelling, where(), self.what)

    def names_in(self, number: int) -> list[str]:
        """None in an empty cell, and several in one like "dishes, bins"."""
        row = self.sheet.rows[number]
        if (cell := self.cell(row)) is None:
            return []
        if isinstance(cell, str) and not self.knows(row):
            parts = [self.names.match(tidy(part)) for part in re.split(r"[,;\n]", cell) if tidy(part)]
            if parts and all(part in self.names.exact for part in parts):
                return parts
        return [self.name(number)]


def _header(sheet: Sheet) -> int | None:
    for number, row in islice(sheet.rows.items(), MAX_HEADER_ROW):
        agents, items = _headed(row[:WIDEST])
        if agents and items and len({*agents, *items}) > 1:
            return number
    return None


def _headed(row: Row) -> tuple[list[int], list[int]]:
    """The columns that could hold agents, and those that could hold items. "Name" could hold either."""
    agents = [at for at, cell in enumerate(row) if role(cell) in ("agent", "owner") or axis(cell) == "agent"]
    return agents, [at for at, cell in enumerate(row) if heads_names(cell) and axis(cell) != "agent"]


def _layout(sheet: Sheet, agents: _Column, items: _Column) -> Layout:
    """By the names that the columns hold. The headers choose among columns that hold them alike."""
    header = _header(sheet)
    start = NO_HEADER if header is None else header
    body = list(islice((row for number, row in sheet.rows.items() if number > start), SAMPLE))
    labels = sheet.rows.get(start, ())[:WIDEST]
    columns = range(min(max(map(len, body), default=0), WIDEST))
    for_agents, for_items = _headed(labels) if header is not None else (columns, columns)

    def merit(column: _Column, at: int) -> tuple[bool, int, bool]:
        label = labels[at] if labels else None
        known = sum(column.knows(row, at) for row in body)
        return keyword(label) == column.what, known, role(label) == "owner" or axis(label) == column.what

    merits = {at: merit(agents, at) for at in for_agents}
    agent = max(merits, key=merits.__getitem__, default=0)
    item = max((at for at in for_items if at != agent), key=partial(merit, items), default=None)
    if item is None or (header is None and not (merits[agent][1] and merit(items, item)[1])):
        if header is None and body and agents.knows(body[0], 0):
            return Layout(NO_HEADER, 0, 1)  # whose first unknown item is then refused
        raise InputError(
            'it is not an allocation; write JSON like {"Ann": ["dishes"]}, or a table headed agent,item'
        )
    rivals = [at for at, each in merits.items() if at not in (agent, item) and each[1]]
    if any(merits[at][::2] == merits[agent][::2] for at in rivals):
        raise InputError(
            f"{sheet.locate(None, agent)} and {sheet.locate(None, rivals[0])} both name agents; head just "
            "one column with agent, and the chores with item"
        )
    if header is None:
        first = next(k for k, row in sheet.rows.items() if agents.knows(row, agent) or items.knows(row, item))
        header = max((number for number in sheet.rows if number < first), default=NO_HEADER)
    if rivals:
        notice(f"{sheet.locate(None, agent)} says who does each chore, not {sheet.locate(None, rivals[0])}")
    return Layout(header, agent, item)
