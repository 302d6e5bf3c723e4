"""The rules that a table's columns give: different people for one chore, and chores apart or together."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from chorecert.formats.copies import copy_name
from chorecert.formats.meanings import value_key
from chorecert.formats.sources import notice
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.chore_names import labels_along, prefix_labels
from chorecert.formats.tables.contents import DASHES
from chorecert.formats.tables.grid import cell_text
from chorecert.formats.tables.lines import Lines
from chorecert.formats.terms import Rule, different_people
from chorecert_certificates.fields import shown


class Entry(NamedTuple):
    """A chore as the table lists it once. Each time that it is done, it has a place for each person."""

    name: str
    column: int
    numbers: range  # of its copies
    needs: int
    total: int  # the copies of all entries with this name

    @property
    def copies(self) -> list[str]:
        return [self.name] if self.total == 1 else [copy_name(self.name, k) for k in self.numbers]

    @property
    def items(self) -> list[str]:
        """Its copies, or the plain name if that means just these."""
        return [self.name] if len(self.numbers) == self.total else self.copies

    def place(self, place: int) -> list[str]:
        """The items of the first person, or of the second, and so on, from 0."""
        return self.items if self.needs == 1 else self.copies[place :: self.needs]


Entries = Callable[[], Iterable[Entry]]  # made only on demand, since most tables need none


def entries_of(
    names: Sequence[str],
    columns: Sequence[int],
    times: Mapping[int, int],
    needs: Mapping[int, int],
    counts: Mapping[str, int],
) -> Iterator[Entry]:
    done: Counter[str] = Counter()
    for name, at in zip(names, columns, strict=True):
        first = done[name] + 1
        done[name] += times.get(at, 1) * needs.get(at, 1)
        yield Entry(name, at, range(first, done[name] + 1), needs.get(at, 1), counts.get(name, 1))


def chore_rules(lines: Lines, listed: Entries, has_needs: bool) -> list[Rule]:
    shared = [entry for entry in listed() if entry.needs > 1] if has_needs else []
    rules = [different_people(entry.name, entry.copies, entry.needs) for entry in shared]
    for role, rules_for in (("apart", _apart), ("together", _together)):
        for row in lines.rows(role):
            heading = cell_text(lines.table.rows[row][0])
            found = [
                rule
                for value, group in _groups(lines, row, listed())
                for rule in rules_for(f"{role} by {heading} ({value})", group)
            ]
            if not found:
                notice(f"--{role} {shown(heading)} makes no rule, as no two chores have the same value there")
            rules += found
    return rules


def _groups(lines: Lines, row: int, listed: Iterable[Entry]) -> Iterable[tuple[str, list[Entry]]]:
    groups: dict[str, tuple[str, list[Entry]]] = {}
    for entry in listed:
        if lines.table.rows[row][entry.column] is not None:
            value = lines.table.name(row, entry.column, "group")
            if value not in DASHES:
                groups.setdefault(value_key(value), (value, []))[1].append(entry)
    return groups.values()


def _apart(name: str, group: Sequence[Entry]) -> Iterator[Rule]:
    if sum(len(entry.numbers) for entry in group) > 1:
        yield {"name": name, "items": [item for entry in group for item in entry.items], "at_most": 1}


def _together(name: str, group: Sequence[Entry]) -> Iterator[Rule]:
    """Where chores need several people, the first places go together, and so do the second."""
    for place in range(max(entry.needs for entry in group)):
        having = [entry for entry in group if place < entry.needs]
        if sum(len(entry.numbers) // entry.needs for entry in having) > 1:
            yield {
                "name": name,
                "items": [item for entry in having for item in entry.place(place)],
                "together": True,
            }


def labelled(lines: Lines, listed: Entries) -> Iterator[tuple[str, Sequence[str]]]:
    """Each value of a column that names chores, with the items of an entry that has it."""
    table = lines.table
    labels = [
        [cell_text(cell) for cell in table.rows[row]]
        for row in (0, *lines.rows("apart"), *lines.rows("together"))
    ]
    labels += prefix_labels(lines) + [labels_along(table, row) for row in lines.rows("name")]
    for entry in listed():
        for value in dict.fromkeys(each[entry.column] for each in labels):
            if value:
                yield value, entry.items


def how_to_label(lines: Lines, value: str) -> str:
    """The mend for an absence whose value stands only in a column that is left out."""
    for row in lines.rows("skip"):
        cells = lines.table.rows[row]
        if any(value_key(cell_text(cells[at])) == value_key(value) for at in lines.chores):
            return f"it stands under {shown(cell_text(cells[0]))}, so give {column_option(cells[0], 'keep')}"
    return ""
