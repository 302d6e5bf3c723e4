"""Sorts the lines that run along the chores: agents, counts, owners, and what only describes a chore.

The table has a column for each chore here, whichever way the file has it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from shlex import quote
from typing import Any

from chorecert.formats.matrix import means_cannot
from chorecert.formats.names import Names, folded
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.contents import holds_numbers, is_nobody
from chorecert.formats.tables.grid import NAMELESS, SAMPLE, Grid, Unusable
from chorecert.formats.tables.guesser import vocabulary as known
from chorecert.formats.tables.guesser.descriptions import check_one_each, descriptions
from chorecert.formats.tables.guesser.words import (
    heads_names,
    is_person,
    is_total,
    keyword,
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
    texts: list[int] = field(default_factory=list)  # left out, but they may tell two chores of one name apart


def line_named(labels: Sequence[Any], name: str, option: str) -> int:
    """The position of the label that an option names, with or without its unit."""
    texts: dict[str, int] = {
        str(label): at for at, label in reversed(list(enumerate(labels))) if label not in (None, NAMELESS)
    }
    bare = [text for text in texts if keyword(text) == keyword(name)]
    names = Names(sorted(texts, key=texts.__getitem__), {name: bare[0]} if len(bare) == 1 else {})
    return texts[names.require(name, option, "column")]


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
    """`turned` says that the file has a row for each chore. Its columns may then hold anything."""

    def __init__(self, table: Grid, chores: Sequence[int], turned: bool, options: Options) -> None:
        self.table, self.chores, self.turned, self.options = table, chores, turned, options
        self.labels = {row: table.rows[row][0] for row in range(1, len(table.rows))}
        self.says = descriptions(table, chores, turned, options)

    def lines(self, has_traits: bool) -> Lines:
        options, lines = self.options, Lines([])
        asked = {
            option: 1 + line_named(list(self.labels.values()), name, f"--{option}")
            for option, name in (("cost", options.cost), ("count", options.count))
            if name
        }
        if len(set(asked.values())) < len(asked):
            raise InputError("--cost and --count name the same column; give each its own")
        numeric = []
        for row in self.labels:
            if row in asked.values():
                continue
            if (found := self._names_of(row)) and getattr(lines, found) is None:
                setattr(lines, found, row)
            elif self._is_numeric(row):
                numeric.append(row)
            elif any(cell is not None for cell in self.table.rows[row][1:]):
                lines.texts.append(row)
        lines.count = asked.get("count") or self._count(numeric, "cost" in asked)
        numeric = [row for row in numeric if row != lines.count]
        if "cost" in asked:
            lines.agents = [asked["cost"]]
            self._pass_over_owners(lines)
        else:
            lines.agents = self._agents(numeric, lines, has_traits)
            check_one_each(self.table, lines.agents)
        self._announce(lines, sorted(set(numeric) - set(lines.agents)))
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
        named = not known.GIVEN_NAMES.isdisjoint(tokens(label))
        return named or is_person(label) or (isinstance(label, str) and len(label) == 1 and label.isupper())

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
        if self.turned and len(numeric) == 1 and role(self.labels[numeric[0]]) == "owner":
            lines.owner, numeric, others = numeric[0], [], []  # people who go by numbers
        if len(others) == len(numeric) > 0 or (others and self._are_people(others, lines, has_traits)):
            return others
        if lines.owner is not None and not numeric and self.chores:
            raise InputError(
                f"{self.table.place(lines.owner, None)} says who does each chore, but no column holds costs; "
                "add one. To judge this rota, give it to certify after a file of the costs"
            )
        if len(self.labels) == 1 and lines.count is None:
            return list(self.labels)
        costs = [row for row in numeric if self.says.get(row) != "label"]
        if len(costs) == 1 and self.says.get(costs[0], "cost") == "cost":
            return costs
        if not numeric:
            worded = [row for row in lines.texts if self.says.get(row) == "cost"]
            if worded:
                return worded[:1]  # whose first word is then refused
            raise InputError(f"{self.table.place(None, 0)}: no column holds costs; add one, headed cost")
        if not costs:
            raise InputError(
                f"{self.table.place(None, 0)}: no column holds costs, as {self._listed(numeric)} only "
                "describe the chores; add one, or name it with --cost"
            )
        raise self._unsettled(numeric, others, "give --transpose")

    def _check_marks(self, numeric: Sequence[int], others: Sequence[int]) -> None:
        """Beside a column of minutes, ticks may say who does a chore, who can or who cannot."""
        costs = [row for row in numeric if self.says.get(row) == "cost"]
        if not costs or not others or self.options.transpose:
            return
        if all(str(cell).lower() in MARKS for row in others for cell in self._cells(row)):
            raise InputError(
                f"{self.table.place(None, 0)}: {self._listed(others)} hold marks, not costs; give "
                f"{self._option('cost', costs[0])} and --agents, and name people in a column headed cannot "
                "or assigned to. If the marks are costs, give --transpose"
            )

    def _are_people(self, rows: Sequence[int], lines: Lines, has_traits: bool) -> bool:
        if not self.turned or self.options.transpose or any(map(self._is_person, rows)):
            return True
        named = [*self.options.agents] if isinstance(self.options.agents, dict) else []
        named += [] if lines.owner is None else self._cells(lines.owner)
        labels = {folded(str(self.labels[row])) for row in rows}
        return (has_traits and len(rows) > 1) or any(folded(str(name)) in labels for name in named)

    def _unsettled(self, numeric: Sequence[int], others: Sequence[int], if_people: str) -> InputError:
        def doubt(row: int) -> tuple[bool, bool, bool]:
            return self.says.get(row) != "cost", row in self.says, "setup" in tokens(self.labels[row])

        likely = min(numeric, key=doubt)
        choices = [f"pick the one that holds the costs, as in {self._option('cost', likely)}"]
        if rates := [row for row in numeric if self.says.get(row) in ("rate", "count")]:
            choices.append(f"add {self._option('count', rates[0])} if that says how many times each is done")
        if len(others) > 1:
            choices.append(f"or {if_people} if {self._listed(others)} are the agents")
        verb = "may describe" if others else "describe" if len(numeric) > 1 else "describes"
        return InputError(
            f"{self.table.place(None, 0)}: {self._listed(numeric)} {verb} the chores, and name no agent; "
            + "; ".join(choices)
        )

    def _pass_over_owners(self, lines: Lines) -> None:
        """With --cost, owners count only if they can be found in the team, and leave something to divide."""
        if lines.owner is not None:
            cells = self.table.rows[lines.owner]
            if not isinstance(self.options.agents, dict) or all(cells[at] is not None for at in self.chores):
                lines.texts.append(lines.owner)
                lines.owner = None

    def _announce(self, lines: Lines, unused: Sequence[int]) -> None:
        why = "as only --cost counts" if self.options.cost else "as it describes the chores"
        if rates := [row for row in unused if self.says.get(row) == "rate" and lines.count is None]:
            why += f" (give {self._option('count', rates[0])} if that is how many times each is done)"
        elif (
            any(map(self._is_person, lines.agents))
            and not self.options.cost
            and "cost" in map(self.says.get, unused)
        ):
            why += " (if it is an agent, name all of them with --agents)"
        left_out(self.table, unused, why)
        texts = [row for row in lines.texts if row not in lines.agents]
        how_often = lines.count is None and not {"rate", "count"}.isdisjoint(map(self.says.get, texts))
        once = " (so each chore is done once; for more, add a column of numbers headed times)" * how_often
        left_out(self.table, texts, f"as it holds no costs{once}")
        only = lines.agents[0]
        if (
            not self.options.cost
            and self.says.get(only, "cost") != "cost"
            and not is_total(self.labels[only])
        ):
            notice(f"{shown(self.labels[only])} is read as the cost of each chore, as nothing else can be")

    def _listed(self, rows: Sequence[int]) -> str:
        return ", ".join(shown(self.labels[row]) for row in rows[:6]) + (", ..." if rows[6:] else "")

    def _option(self, option: str, row: int) -> str:
        label = str(self.labels[row])
        return f"--{option} {quote(label) if label.isprintable() and len(label) < 80 else 'COLUMN'}"
