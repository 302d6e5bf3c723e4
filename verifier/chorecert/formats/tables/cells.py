"""The numbers of a table, and the columns that give an agent her kind and her terms."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from chorecert.formats.absences import Absence
from chorecert.formats.copies import as_count
from chorecert.formats.costs import TABLE_KINDS, as_kind, implied_kind
from chorecert.formats.matrix import means_cannot
from chorecert.formats.meanings import value_key
from chorecert.formats.names import PADDING, check_distinct, folded, tidy
from chorecert.formats.notation import Notation, readings
from chorecert.formats.options import Options
from chorecert.formats.tables.advice import quoted
from chorecert.formats.tables.contents import DASHES, is_nobody
from chorecert.formats.tables.grid import NAMELESS, Unusable, cell_text
from chorecert.formats.tables.lines import Lines
from chorecert.formats.team import as_entitlement, is_percentage
from chorecert.formats.terms import Bound
from chorecert_certificates import fields
from chorecert_certificates.costs import KINDS
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

WITH_UNIT = re.compile(r"[$€£] ?\d[\d.,]*|\d+(:\d\d){1,2}|\d[\d.,]* ?([$€£]|[a-z]{1,7}\.?( ?\d+ ?m\w*)?)")
NAMED_SPEED = re.compile(r"([^\W\d][^:=;,|]{0,80}+)[:=]\s*+(\d*+[.,/]?\d*+)[\s;,|]*+")  # fast: 2
OPTIONAL = ("carried", "at-most", "at-least")  # A dash or "none" is no figure.
TRAITS = ("kind", "capacity", "speeds", "entitlement", *OPTIONAL)
MOST_WORDS = 12  # More different words than this are no codes for costs.


class WordsError(InputError):
    """The costs are words, and no option says what they mean."""

    def __init__(self, message: str, words: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.words = words


class Cells:
    """Reads the body of a table that has a row for each agent and a column for each chore."""

    def __init__(self, lines: Lines, options: Options) -> None:
        self.table, self.agents, self.meanings = lines.table, lines.agents, options.values
        self.about_agents = lines.about_agents
        self.trait_columns = {trait: some[0] for trait, some in lines.about_agents.items() if trait in TRAITS}
        numeric = [at for trait, at in self.trait_columns.items() if trait not in ("kind", "speeds")]
        columns = [*lines.chores, *numeric]
        rows = map(self.table.rows.__getitem__, self.agents)
        texts = {cell for row in rows for at in columns if type(cell := row[at]) is str}
        self.notation = Notation(texts, options.decimal, self.table.separator)
        self.words: dict[str, tuple[int, int]] = {}  # among the costs, each with its first cell

    def meaning(self, row: int, column: int) -> Fraction | str | None:
        """What --values says of a cell. A dash is an empty cell, unless it has a meaning of its own."""
        key = value_key(self.table.rows[row][column])
        return self.meanings.get(key, self.meanings.get("") if key in DASHES else None)

    def costs(self, row: int, columns: Sequence[int], owners: Mapping[int, Any]) -> list[Any]:
        cells = self.table.rows[row]
        known = {} if self.meanings else self.notation.known
        return [
            known[cell] if type(cell := cells[at]) is str and cell in known else self._cost(row, at, owners)
            for at in columns
        ]

    def check_words(self) -> None:
        """Once the costs are read: refuse the words among them that have no meaning."""
        unknown = [word for word in self.words if not means_cannot(word)]
        if not unknown:
            return
        words = list({value_key(word): word for word in self.words if word != "x"}.values())
        fault = f"{self.table.place(*self.words[unknown[0]])}: {shown(unknown[0])} is not a finite number"
        if len(words) > MOST_WORDS:
            raise InputError(
                f"{fault}; write a cost there, or give its row or column another role with --column"
            )
        listed = f", and the costs hold the words {', '.join(map(shown, words))}" if len(words) > 1 else ""
        example = quoted(",".join(f"{word}=COST" for word in words), "WORD=COST")
        mend = "add what it means to" if self.meanings else "write a number, or say what each word means with"
        raise WordsError(
            f"{fault}{listed}; {mend} --values {example}, where each COST is a number, x or skip", words
        )

    def _cost(self, row: int, column: int, owners: Mapping[int, Any]) -> Any:
        cells = self.table.rows[row]
        cell, meaning = cells[column], self.meaning(row, column) if self.meanings else None
        if meaning is not None:
            return meaning
        if cell is not None and not (type(cell) is str and cell in DASHES):
            return self._written_cost(row, column)
        if (
            column in owners
            and len(self.agents) > 1
            and folded(str(cells[0])) not in map(folded, owners[column])
        ):
            return "x"  # It is somebody else's, so nobody asked her.
        label = self.table.rows[0][column]
        chore = "this chore" if label is NAMELESS else shown(self.table.name(0, column, "item"))
        if len(self.agents) == 1:
            mend = f"write the cost of {chore} (0 if there is none), or delete it if it is no chore"
            mend += ". --values =skip leaves out all such chores"
        else:
            agent = "this agent" if cells[0] is NAMELESS else shown(self.table.name(row, 0, "agent"))
            mend = f"write what {chore} costs {agent} (0 if nothing), or x if she cannot do it"
            if all(self.table.rows[other][column] is None for other in self.agents[1:]):
                mend += ". If it is a note or another table, delete it"
            else:
                mend += ". --values =x or --values =3 says what all empty cells mean"
        fault = "is empty" if cell is None else "holds only a dash"
        raise InputError(f"{self.table.place(row, column)}: the cell {fault}; {mend}")

    def _written_cost(self, row: int, column: int) -> Any:
        cost = self.number(row, column)
        if type(cost) is str and WITH_UNIT.fullmatch(cost) and not self.meanings:
            raise InputError(
                f"{self.table.place(row, column)}: {shown(cost)} is not a finite number; write every "
                "cost as a plain number in one unit, like 90 for 1:30 or 90 min"
            )
        if type(cost) is bool or (type(cost) is str and not fields.NUMBER.fullmatch(cost)):
            self.words.setdefault(str(cost), (row, column))
        return cost

    def number(self, row: int, column: int) -> Any:
        cell = self.table.rows[row][column]
        if type(cell) is str:
            return self.notation.value(cell, partial(self.table.place, row, column))
        return self._usable(row, column)

    def traits(self, row: int, agent: str) -> dict[str, Any]:
        """The agent's kind with her capacity or speeds, and her terms."""
        readers: dict[str, Callable[[int, int], Any]] = {
            "kind": self._kind,
            "capacity": self.number,
            "speeds": self._speeds,
            "entitlement": self._entitlement,
            "carried": self._carried,
            "at-most": self._bound,
            "at-least": self._bound,
        }
        cells = self.table.rows[row]
        found = {
            trait: readers[trait](row, at)
            for trait, at in self.trait_columns.items()
            if cells[at] is not None and not (trait in OPTIONAL and is_nobody(cells[at]))
        }
        away = [at for at in self.about_agents.get("cannot", ()) if cells[at] is not None]
        if away:
            found["away"] = [
                Absence(self.table.name(row, at, "chore"), self.table.place(row, at)) for at in away
            ]
        if (
            "entitlement" in self.trait_columns
            and "entitlement" not in found
            and self._entitlements_are_large
        ):
            raise InputError(
                f"{self.table.place(row, self.trait_columns['entitlement'])}: the cell is empty; write the "
                f"entitlement of {shown(agent)} on the scale of the others'"
            )
        kind = found.pop("kind", None) or implied_kind(found)
        for trait in ("capacity", "speeds"):
            if (trait in found) != (trait == TABLE_KINDS[kind]):
                mend = (
                    f"takes no {trait}; empty that cell" if trait in found else f"needs her {trait}; add it"
                )
                where = self.table.place(row, self.trait_columns.get(trait))
                raise InputError(f"{where}: the {kind} agent {shown(agent)} {mend}")
        return {"kind": kind, **found}

    def _carried(self, row: int, column: int) -> Fraction:
        return fields.number(self.number(row, column), self.table.place(row, column), signed=True)

    def _bound(self, row: int, column: int) -> Bound:
        where = self.table.place(row, column)
        return Bound(
            as_count(self.number(row, column), where), cell_text(self.table.rows[0][column]) or "limit", where
        )

    def _entitlement(self, row: int, column: int) -> Fraction:
        cell, where = self._usable(row, column), self.table.place(row, column)
        if is_percentage(cell):
            cell = f"{self.notation.value(cell[:-1].rstrip(PADDING), lambda: where)}%"
        elif isinstance(cell, str):
            cell = self.notation.value(cell, lambda: where)
        part = as_entitlement(cell, f"{where}, entitlement")
        if part >= 10 and not is_percentage(cell) and self._has_percentages:
            raise InputError(
                f"{where}: other entitlements are percentages, but not {shown(cell)}; write all alike"
            )
        return part

    @cached_property
    def _has_percentages(self) -> bool:
        return any(map(is_percentage, self.table.below(self.trait_columns["entitlement"])))

    @cached_property
    def _entitlements_are_large(self) -> bool:
        """Beside 0.5 or 50% an empty cell is 1, but not beside 40 hours."""
        column = self.trait_columns["entitlement"]
        filled = (row for row in self.agents if self.table.rows[row][column] is not None)
        return any(self._entitlement(row, column) > 3 for row in filled)

    def _usable(self, row: int, column: int) -> Any:
        if isinstance(cell := self.table.rows[row][column], Unusable):
            raise InputError(f"{self.table.place(row, column)}: {cell.fault}")
        return cell

    def _kind(self, row: int, column: int) -> str:
        kind, where = as_kind(self._usable(row, column)), self.table.place(row, column)
        if isinstance(kind, str) and kind in KINDS and kind not in TABLE_KINDS:
            raise InputError(
                f"{where}: costs of the kind {kind} do not fit a table; write the instance as JSON"
            )
        return fields.known(kind, where, TABLE_KINDS, "kind")

    def _speeds(self, row: int, column: int) -> Any:
        """Speeds stand apart by spaces, semicolons or bars, or by commas that cannot be decimal."""
        cell, where = self._usable(row, column), partial(self.table.place, row, column)
        if not isinstance(cell, str):
            return cell if isinstance(cell, list) else [cell]
        if not NAMED_SPEED.sub("", cell):
            named = NAMED_SPEED.findall(cell)
            names = check_distinct([tidy(name) for name, _ in named], f"{where()}, machines")
            speeds = (self.notation.value(speed.rstrip(","), where) for _, speed in named)
            return dict(zip(names, speeds, strict=True))
        words = re.split(r"\s*+[;|]\s*|,\s+|\s+", cell.strip("[]() "))
        if len(words) == 1 and "," in cell and self._commas_separate(words[0], where()):
            words = words[0].split(",")
        return [self.notation.value(word, where) for word in words]

    def _commas_separate(self, text: str, where: str) -> bool:
        meanings = readings(text)
        if not meanings:
            return True
        if self.notation.mark == "comma":
            return False
        if "point" not in meanings and (self.notation.mark or self.table.separator in ("", ",")):
            return True
        raise InputError(
            f"{where}: {shown(text)} is ambiguous; put a space between speeds, "
            "and write one speed without a comma or give --decimal comma"
        )
