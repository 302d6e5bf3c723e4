"""A number for each agent and item: what spreadsheets, arrays and lists of timings all come down to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from statistics import median
from typing import Any, Self

from chorecert.formats.draft import Draft, Pair, Place, nowhere
from chorecert.formats.names import folded
from chorecert.formats.sources import at, notice, placed
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import NUMBER, shown

CANNOT = {"x", "×", "✗", "✘", "✕", "❌", "n/a", "na", "n.a.", "no", "cannot", "can't", "can’t"}
CANNOT |= {sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}


def means_cannot(value: Any) -> bool:
    if not isinstance(value, str | float | Decimal):
        return False
    text = str(value)
    return not text[-1:].isdigit() and folded(text[:20]) in CANNOT


@dataclass(frozen=True)
class Matrix:
    agents: Sequence[str]
    items: Sequence[str]
    rows: Sequence[Sequence[Any]]
    traits: Sequence[dict[str, Any]] = ()  # each agent's other keys, such as her capacity or entitlement
    counts: Mapping[str, int] = field(default_factory=dict)
    owners: Sequence[Pair] = ()
    bars: Sequence[Pair] = ()
    place: Place = nowhere
    rules: Sequence[dict[str, Any]] = ()

    def draft(self) -> Draft:
        matrix = self._as_costs()._with_bars()
        traits = matrix.traits or [{}] * len(self.agents)
        agents = [
            {"name": name, "sizes": row, **own}
            for name, row, own in zip(self.agents, matrix.rows, traits, strict=True)
        ]
        return Draft(self.items, agents, self.counts, self.owners, self.bars, self.place, self.rules)

    def _as_costs(self) -> Self:
        """Numbers that are all zero or negative are utilities, and their opposites are the costs."""
        if not (negative := self._first(-1)):
            return self
        if positive := self._first(1):
            raise InputError(
                f"mixed signs: {self._described(*negative)} is negative, but {self._described(*positive)} "
                "is positive; write all as costs (0 or more), or all as utilities (0 or less)"
            )
        notice(
            "all values are zero or negative, so they are utilities; a utility of -3 is read as a cost of 3"
        )
        return replace(self, rows=[[*map(_unsigned, row)] for row in self.rows])

    def _with_bars(self) -> Self:
        """An x bars the item. Her share looks at every bundle, so she still needs a size for it."""
        barred: dict[int, set[int]] = {}
        for agent, row in enumerate(self.rows):
            for item, value in enumerate(() if set(map(type, row)) == {int} else row):
                if means_cannot(value):
                    barred.setdefault(item, set()).add(agent)
        if not barred:
            return self
        rows = [list(row) for row in self.rows]
        traits = [{**own, "cannot": [*own.get("cannot", ())]} for own in self.traits or [{}] * len(rows)]
        for item, agents in barred.items():
            size = self._median(item, agents)
            for agent in agents:
                rows[agent][item] = size
                traits[agent]["cannot"].append(self.items[item])
        item, agent = min(barred), min(barred[min(barred)])
        more = sum(map(len, barred.values())) - 1
        notice(
            f"{shown(self.agents[agent])} cannot do {shown(self.items[item])}, so her share counts it at the "
            f"median of the others' costs, {float(min(rows[agent][item], 10**300)):g}"
            + (f"; likewise for {more:,} more" if more else "")
        )
        return replace(self, rows=rows, traits=traits)

    def _median(self, item: int, barred: set[int]) -> Fraction:
        sizes = []
        for agent, row in enumerate(self.rows):
            if agent not in barred:
                with placed(self.place(agent, item)):
                    where = f"agent {shown(self.agents[agent])}, item {shown(self.items[item])}"
                    sizes.append(fields.number(row[item], where))
        if not sizes and self.counts.get(self.items[item], 1):
            fix = "let somebody" if self.rows[1:] else f"write a number for {shown(self.rows[0][item])}"
            fault = f"item {shown(self.items[item])}: nobody can do it; {fix}, or drop it"
            raise at(self.place(None, item), InputError(fault))
        return median(sizes or [Fraction(0)])

    def _first(self, sign: int) -> tuple[int, int] | None:
        for agent, row in enumerate(self.rows):
            if sign < 0 and set(map(type, row)) == {int} and min(row) >= 0:
                continue  # only quicker
            for item, value in enumerate(row):
                if _has_sign(value, sign):
                    return agent, item
        return None

    def _described(self, agent: int, item: int) -> str:
        names = f"agent {shown(self.agents[agent])}, item {shown(self.items[item])}"
        place = self.place(agent, item)
        return f"{shown(self.rows[agent][item])} ({place and place + ': '}{names})"


def _has_sign(value: Any, sign: int) -> bool:
    if isinstance(value, int | Fraction):
        return value * sign > 0
    if not isinstance(value, str | float | Decimal):
        return False
    text = str(value).strip()
    if text.startswith("-") != (sign < 0) or not NUMBER.fullmatch(text):
        return False
    return text.lstrip("-+0.")[:1].isdigit()


def _unsigned(value: Any) -> Any:
    if not _has_sign(value, -1):
        return value
    return -value if isinstance(value, int | Fraction) else str(value).strip()[1:]
