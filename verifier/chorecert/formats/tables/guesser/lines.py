"""Sorts the lines that run along the chores: agents, counts, owners, and what only describes a chore.

The table has a column for each chore here, whichever way the file has it.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from chorecert.formats.matrix import means_cannot
from chorecert.formats.meanings import value_key
from chorecert.formats.names import folded
from chorecert.formats.notation import is_number, readings
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.advice import column_option, quoted
from chorecert.formats.tables.contents import holds_numbers, is_nobody
from chorecert.formats.tables.grid import SAMPLE, Grid, Unusable, cell_text
from chorecert.formats.tables.guesser.descriptions import TELLING_LENGTH, check_one_each, descriptions
from chorecert.formats.tables.guesser.words import (
    has_given_name,
    heads_names,
    is_person,
    is_total,
    role,
    tokens,
)
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

MARKS = {"0", "1", "x", "y", "n", "yes", "no", "true", "false", "✓", "✔", "✗", "-"}


@dataclass
class Lines:
    agents: list[int]
    count: int | None = None
    owner: int | None = None
    cannot: int | None = None
    texts: list[int] = field(default_factory=list)  # They may tell two chores of one name apart.
    unused: list[int] = field(default_factory=list)  # numbers that are not read


def left_out(table: Grid, rows: Sequence[int], why: str) -> None:
    named = [
        f"{shown(label)} ({table.place(row, None)})"
        if (label := table.rows[row][0]) and shown(label) not in table.place(row, None)
        else table.place(row, None)
        for row in rows[:8]
    ]
    if rows:
        notice(f"left out, {why}: {', '.join(named)}{f' and {len(rows) - 8:,} more' if rows[8:] else ''}")


class Sorter:
    """Sorts the lines that have no role yet.

    `turned` says that the file has a row for each chore. Its columns may then hold anything.
    """

    def __init__(
        self, table: Grid, chores: Sequence[int], turned: bool, options: Options, given: Mapping[int, str]
    ) -> None:
        self.table, self.chores, self.turned, self.options = table, chores, turned, options
        self.given = given
        self.labels = {row: table.rows[row][0] for row in range(1, len(table.rows))}
        self.says = descriptions(table, chores, turned, options)
        self.costs = [row for row, name in given.items() if name == "cost"]

    def lines(self, has_traits: bool) -> Lines:
        lines, numeric = Lines([]), []
        for row in self.labels:
            if row in self.given:
                continue
            if (found := self._names_of(row)) and getattr(lines, found) is None:
                setattr(lines, found, row)
            elif self._is_numeric(row):
                numeric.append(row)
            elif any(cell is not None for cell in self.table.rows[row][1:]):
                lines.texts.append(row)
        if "count" not in self.given.values():
            lines.count = self._count(numeric, bool(self.costs))
        numeric = [row for row in numeric if row != lines.count]
        if self.costs:
            lines.agents = self.costs
        else:
            lines.agents = self._agents(numeric, lines, has_traits)
            check_one_each(self.table, lines.agents)
        if lines.owner is not None and self._passes_over_owners(lines.owner):
            lines.texts.append(lines.owner)
            lines.owner = None
        lines.unused = sorted(set(numeric) - set(lines.agents))
        return lines

    def _cells(self, row: int) -> list[Any]:
        return self.table.along(row, self.chores)

    def _names_of(self, row: int) -> str | None:
        """ "owner" or "cannot", if the line holds names of agents."""
        found = role(self.labels[row])
        if found not in ("owner", "cannot", "agent"):
            return None
        cells = [cell for cell in self._cells(row) if not is_nobody(cell)]
        others = {folded(str(label)) for label in self.labels.values()}
        if cells and all(folded(str(cell)) in others for cell in cells):
            return "owner" if found == "agent" else found
        return None if found == "agent" or holds_numbers(cells) else found

    def _is_numeric(self, row: int) -> bool:
        """A line that may be an agent's counts too, whatever it holds, so that she is not lost."""
        label, says = self.labels[row], self.says.get(row)
        if not self.turned and not says:
            return True
        if holds_numbers(cells := self._cells(row)) or self._is_person(row):
            return True
        if says:
            return says == "cost" and (not self.chores or any(isinstance(cell, Unusable) for cell in cells))
        if label is None or heads_names(label):
            return False
        if not cells:
            return "cost" not in self.says.values() or not self.chores
        marks = [
            cell for cell in cells if is_nobody(cell) or (means_cannot(cell) and str(cell).lower() != "no")
        ]
        return len(marks) == min(len(self.chores), SAMPLE) or (
            any(map(is_number, cells)) and self._has_people()
        )

    def _is_person(self, row: int) -> bool:
        label = self.labels[row]
        is_initial = isinstance(label, str) and len(label) == 1 and label.isupper()
        return has_given_name(label) or is_person(label) or is_initial

    def _has_people(self) -> bool:
        return any(map(self._is_person, self.labels))

    def _count(self, numeric: Sequence[int], has_cost: bool) -> int | None:
        counts = [row for row in numeric if self.says.get(row) == "count"]
        if len(counts) > 1:
            raise InputError(
                f"{self.table.place(None, 0)}: {self._listed(counts)} could each say how many times a chore "
                f"is done; pick one, as in {self._option('count', counts[0])}"
            )
        costs = [row for row in numeric if self.says.get(row) not in ("count", "label")]
        return counts[0] if counts and (has_cost or costs) else None

    def _agents(self, numeric: list[int], lines: Lines, has_traits: bool) -> list[int]:
        others = [row for row in numeric if row not in self.says]
        if len(others) > 1 and self.options.agents and self.turned:
            sure = self.options.transpose or any(map(self._is_person, others))
            if isinstance(self.options.agents, int) and not (sure and self.options.agents == len(others)):
                raise self._unsettled(numeric, others, "leave out --agents")
        self._check_marks(numeric, others)
        self._check_named(others)
        if self.turned and len(numeric) == 1 and role(self.labels[numeric[0]]) == "owner":
            lines.owner, numeric, others = numeric[0], [], []  # people who go by numbers
        if len(others) == len(numeric) > 0 or (others and self._are_people(others, lines, has_traits)):
            return others
        worded = [row for row in lines.texts if self.says.get(row) == "cost"]
        if lines.owner is not None and not numeric and not worded and self.chores:
            raise InputError(
                f"{self.table.place(lines.owner, None)} says who does each chore, but no column holds costs; "
                "add one. To judge this rota, give it to certify after a file of the costs"
            )
        free = [row for row in self.labels if row not in self.given]
        if len(free) == 1 and lines.count is None:
            return free
        costs = [row for row in numeric if self.says.get(row) != "label"]
        if len(costs) == 1 and self.says.get(costs[0], "cost") == "cost":
            return costs
        if not numeric:
            if worded:
                return worded[:1]  # whose first word is then refused
            raise InputError(f"{self.table.place(None, 0)}: no column holds costs; add one, headed cost")
        if not costs:
            raise InputError(
                f"{self.table.place(None, 0)}: no column holds costs, as {self._listed(numeric)} only "
                "describe the chores; add one"
                + ", or name it with --cost"
                * bool(self._worth_offering(numeric))
            )
        raise self._unsettled(numeric, others, "give --transpose")

    def _check_marks(self, numeric: Sequence[int], others: Sequence[int]) -> None:
        """Beside a column of minutes, ticks may say who does a chore, who can or who cannot."""
        costs = [row for row in numeric if self.says.get(row) == "cost"]
        if not costs or not others or self.options.transpose or self.options.values:
            return
        if all(str(cell).lower() in MARKS for row in others for cell in self._cells(row)):
            raise InputError(
                f"{self.table.place(None, 0)}: {self._listed(others)} hold marks, not costs; give "
                f"{self._option('cost', costs[0])} and --agents, and name people in a column headed cannot "
                "or assigned to. If the marks are costs, give --transpose"
            )

    def _check_named(self, others: Sequence[int]) -> None:
        """Beside the people who are named, another line of numbers may be anything."""
        strangers = [row for row in others if not has_given_name(self.labels[row])]
        if self.options.names and 0 < len(strangers) < len(others):
            label = self.labels[strangers[0]]
            raise InputError(
                f"{self.table.place(strangers[0], 0)}: {shown(label)} is not among the people named; name "
                f"her too, or give {column_option(label, 'skip')} or another role"
            )

    def _are_people(self, rows: Sequence[int], lines: Lines, has_traits: bool) -> bool:
        if not self.turned or self.options.transpose or any(map(self._is_person, rows)):
            return True
        named = self.options.names + ([] if lines.owner is None else self._cells(lines.owner))
        labels = {folded(str(self.labels[row])) for row in rows}
        return (has_traits and len(rows) > 1) or any(folded(str(name)) in labels for name in named)

    def _unsettled(self, numeric: Sequence[int], others: Sequence[int], if_people: str) -> InputError:
        def unlikeliness(row: int) -> tuple[bool, bool, bool]:
            return self.says.get(row) != "cost", row in self.says, "setup" in tokens(self.labels[row])

        offered, choices = self._worth_offering(numeric), ["add a column of costs"]
        likely = min(offered, key=unlikeliness, default=None)
        if likely is not None:
            choices = [f"pick the one that holds the costs, as in {self._option('cost', likely)}"]
        rates = [row for row in offered if row != likely and self._may_count(row)]
        if rates:
            choices.append(f"add {self._option('count', rates[0])} if that says how many times each is done")
        people = [row for row in others if row in offered]
        if len(people) == len(others) > 1:
            choices.append(f"or {if_people} if {self._listed(others)} are the agents")
        verb = "may describe" if others else "describe" if len(numeric) > 1 else "describes"
        return InputError(
            f"{self.table.place(None, 0)}: {self._listed(numeric)} {verb} the chores, and name no agent; "
            + "; ".join(choices)
        )

    def _numbers(self, row: int) -> list[str]:
        cells = filter(is_number, self._cells(row))
        return [
            value_key(min(readings(cell).values(), default=cell) if type(cell) is str else cell)
            for cell in cells
        ]

    def _worth_offering(self, rows: Sequence[int]) -> list[int]:
        """Not a line of zeros, of words, or of numbers that only count the rows."""
        worth = []
        for row in rows:
            numbers = self._numbers(row)
            wholes = [int(number) for number in numbers if number.isdecimal() and len(number) < 20]
            is_serial = len(wholes) == len(numbers) and all(b == a + 1 for a, b in pairwise(wholes))
            is_short = len(numbers) < TELLING_LENGTH and self.says.get(row) != "label"
            if set(numbers) - {"0"} and (not is_serial or is_short or self.says.get(row) == "cost"):
                worth.append(row)
        return worth

    def _may_count(self, row: int) -> bool:
        is_whole = all(number.isdecimal() for number in self._numbers(row))
        return self.says.get(row) in ("rate", "count") and is_whole

    def _passes_over_owners(self, row: int) -> bool:
        """With --cost, owners count only if they can be found in the team, and leave something to divide."""
        if "assigned" in self.given.values():
            return True
        is_full = all(self.table.rows[row][at] is not None for at in self.chores)
        return len(self.costs) == 1 and (is_full or not self.options.names)

    def announce(self, lines: Lines, used: Container[int]) -> None:
        """Says which lines are left out. Those in `used` have found a role since."""
        unused = [row for row in lines.unused if row not in used]
        texts = [row for row in lines.texts if row not in lines.agents and row not in used]
        is_counted = lines.count is not None or "count" in self.given.values()
        why = "as only --cost counts" if self.costs else "as it describes the chores"
        rates = [row for row in self._worth_offering(unused) if self._may_count(row) and not is_counted]
        if rates:
            why += f" (give {self._option('count', rates[0])} if that is how many times each is done)"
        elif any(map(self._is_person, lines.agents)) and not (self.costs or self.options.names):
            why += " (if it is an agent, name all of them with --agents)" * (
                "cost" in map(self.says.get, unused)
            )
        left_out(self.table, unused, why)
        how_often = not is_counted and not {"rate", "count"}.isdisjoint(map(self.says.get, texts))
        once = " (so each chore is done once; for more, add a column of numbers headed times)" * how_often
        left_out(self.table, texts, f"as it holds no costs{once}")
        only = lines.agents[0]
        if not self.costs and self.says.get(only, "cost") != "cost" and not is_total(self.labels[only]):
            notice(f"{shown(self.labels[only])} is read as the cost of each chore, as nothing else can be")

    def _listed(self, rows: Sequence[int]) -> str:
        return ", ".join(shown(self.labels[row]) for row in rows[:6]) + (", ..." if rows[6:] else "")

    def _option(self, option: str, row: int) -> str:
        return f"--{option} {quoted(cell_text(self.labels[row]), 'COLUMN')}"
