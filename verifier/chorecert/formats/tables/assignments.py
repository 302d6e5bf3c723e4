"""An allocation as a table: rows of agent and item, a rota, a schedule, or a grid with a column a chore."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from itertools import islice, product
from typing import Any, NamedTuple

from chorecert.formats.copies import as_count
from chorecert.formats.handout import Handout, Turn
from chorecert.formats.limits import MAX_HEADER_ROW
from chorecert.formats.names import Names, folded, tidy
from chorecert.formats.sources import notice
from chorecert.formats.tables.delimited import as_text
from chorecert.formats.tables.grid import SAMPLE, Sheet, Unusable, cell_name
from chorecert.formats.tables.guesser.words import axis, description, heads_names, keyword, role
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

Row = Sequence[Any]
WIDEST = 100  # columns in which the agent and the item are looked for
NO_HEADER = -1
SCHEDULE_HEADINGS = ["agent", "item", "place", "size"]
MAX_LABELS = 4  # cells at the start of a grid's row that may complete the names of its chores


class Layout(NamedTuple):
    header: int
    agent: int
    item: int
    times: int | None = None


def assignment_rows(allocation: Mapping[str, Sequence[str]]) -> list[tuple[str, str]]:
    return [("agent", "item"), *((agent, item) for agent, items in allocation.items() for item in items)]


def has_assignments(sheet: Sheet) -> bool:
    """Whether it is headed agent and item, and is no table of costs. A schedule has sizes, and places."""
    if (header := _header(sheet)) is None:
        return False
    row = sheet.rows[header]
    return "cost" not in map(role, row) or "place" in map(keyword, row) or "owner" in map(role, row)


def read_assignments(sheet: Sheet, handout: Handout) -> dict[str, list[str]]:
    """Each agent's items by name."""
    agents = _Column(sheet, Names(handout.instance.positions), "agent", handout.may_be_stale)
    items = _Column(sheet, Names(handout.names.exact), "item", handout.may_be_stale)
    header = _header(sheet)
    is_by_row = header is not None and any(role(cell) in ("agent", "owner") for cell in sheet.rows[header])
    turns = [] if is_by_row else _Grid(sheet, agents, items).turns()
    return handout.allocation(turns or _turns_by_row(sheet, agents, items))


def _turns_by_row(sheet: Sheet, agents: "_Column", items: "_Column") -> list[Turn]:
    header, agents.at, items.at, count = _layout(sheet, agents, items)
    turns = []
    for number, row in sheet.rows.items():
        if number <= header:
            continue
        if agents.cell(row) is None:
            if items.knows(row) and not agents.may_be_stale:
                raise InputError(
                    f"{sheet.locate(number, agents.at)}: the agent has no name, so nobody does "
                    f"{shown(items.cell(row))}; write who does"
                )
            continue  # A heading, a total or a row of entitlements. No chore can go missing by that.
        if header == NO_HEADER and sum(bool(tidy(str(cell or ""))) for cell in row) > 2:
            raise InputError(f"{sheet.locate(number, 2)}: a row holds one agent and one item; add more rows")
        names, where = agents.names_in(number), sheet.locate(number, items.at)
        for item in items.names_in(number):
            times = _times(sheet, number, count)
            turns += [Turn(agent, item, times, where) for agent in names]
    return turns


def _times(sheet: Sheet, number: int, column: int | None) -> int | None:
    row = sheet.rows[number]
    if column is None or column >= len(row) or row[column] in (None, ""):
        return None
    return as_count(row[column], sheet.locate(number, column))


class _Column:
    """A column of names that the instance knows or, if the sheet `may_be_stale`, may once have known."""

    def __init__(self, sheet: Sheet, names: Names, what: str, may_be_stale: bool) -> None:
        self.sheet, self.names, self.what, self.at = sheet, names, what, 0
        self.may_be_stale = may_be_stale
        self.written = {as_text(name): name for name in names.exact} if sheet.separator else {}

    def cell(self, row: Row, at: int | None = None) -> Any:
        at = self.at if at is None else at
        cell = row[at] if at < len(row) else None
        if not isinstance(cell, str):
            return cell
        cell = self.written.get(cell, cell)
        return cell if cell in self.names.exact or tidy(cell) else None

    def spellings(self, row: Row, at: int | None = None) -> list[str]:
        """None in an empty cell, and several in one like "dishes, bins". Known names are spelt exactly."""
        cell = self.cell(row, at)
        if cell is None or (isinstance(cell, Unusable) and cell.name is None):
            return []
        whole = self.names.match(cell_name(cell, str, self.what))
        if whole in self.names.exact:
            return [whole]
        parts = [self.names.match(tidy(part)) for part in re.split(r"[,;\n]", whole) if tidy(part)]
        return parts if any(part in self.names.exact for part in parts) else [tidy(whole)]

    def knows(self, row: Row, at: int | None = None) -> bool:
        return any(name in self.names.exact for name in self.spellings(row, at))

    def names_in(self, number: int, at: int | None = None) -> list[str]:
        at, row = self.at if at is None else at, self.sheet.rows[number]
        where = partial(self.sheet.locate, number, at)
        if self.cell(row, at) is not None:
            cell_name(self.cell(row, at), where, self.what)  # refuses a cell that holds an error
        return [self.accepted(name, where) for name in self.spellings(row, at)]

    def accepted(self, name: str, where: Callable[[], str]) -> str:
        if name in self.names.exact or self.may_be_stale:
            return name
        return self.names.require(name, where(), self.what)


class _Grid:
    """A column a chore and a row a turn, with agents in the cells.

    A row's label may complete a chore's name: "W1 Primary" is in the row W1, under Primary.
    """

    def __init__(self, sheet: Sheet, agents: _Column, items: _Column) -> None:
        self.sheet, self.agents, self.items = sheet, agents, items

    def turns(self) -> list[Turn]:
        """Empty if the sheet is no such grid."""
        rows = self.sheet.rows
        first = next((number for number in islice(rows, MAX_HEADER_ROW) if self._staffed(rows[number])), None)
        above = [number for number in islice(rows, MAX_HEADER_ROW) if first is not None and number < first]
        for header in reversed(above):
            body = [number for number in rows if number > header]
            columns = sorted({at for number in body for at in self._staffed(rows[number])})
            cells = ((number, at) for number in body[:SAMPLE] for at in columns)
            if any(self._chore(header, number, at) in self.items.names.exact for number, at in cells):
                return self._turns_under(header, body, columns)
        return []

    def _turns_under(self, header: int, body: Sequence[int], staffed: Sequence[int]) -> list[Turn]:
        rows, turns = self.sheet.rows, []
        headed = [at for at in range(len(rows[header])) if self.items.knows(rows[header], at)]
        for number, at in product(body, sorted({*staffed, *headed})):
            where = partial(self.sheet.locate, number, at)
            for agent in self.agents.names_in(number, at):
                chore = self.items.accepted(self._chore(header, number, at), where)
                turns.append(Turn(agent, chore, 1, where()))
        return turns

    def _staffed(self, row: Row) -> list[int]:
        return [at for at in range(len(row)) if self.agents.knows(row, at)]

    def _chore(self, header: int, number: int, at: int) -> str:
        """The chore of a cell, or else its heading."""
        row = self.sheet.rows[number]
        heading = ", ".join(self.items.spellings(self.sheet.rows[header], at))
        if heading in self.items.names.exact:
            return heading
        before = [column for column in range(min(at, MAX_LABELS)) if not self.agents.knows(row, column)]
        labels = [label for column in before for label in self.items.spellings(row, column)]
        for label in (*labels, " ".join(labels)):
            for name in (f"{label} {heading}", f"{heading} {label}"):
                found = self._by_words.get(_words(name), [])
                if len(found) == 1:
                    return found[0]
        return " ".join([*labels[:1], heading])

    @cached_property
    def _by_words(self) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for name in self.items.names.exact:
            found.setdefault(_words(name), []).append(name)
        return found


def _words(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", folded(name)))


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
    if list(labels[: len(SCHEDULE_HEADINGS)]) == SCHEDULE_HEADINGS:
        return Layout(start, 0, 1)  # Its kept columns may have any heading, and hold any names.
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
    headings = enumerate(sheet.rows.get(header, ())[:WIDEST])
    count = next((at for at, heading in headings if description(heading, surely=True) == "count"), None)
    return Layout(header, agent, item, count)
