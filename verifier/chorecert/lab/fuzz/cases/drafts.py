"""An instance as rows of whole numbers, so that one set of moves and cuts serves every kind of cost."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from chorecert.formats.names import default_names
from chorecert.lab.fuzz.cases.forms import FORMS, Form
from chorecert_certificates.costs import KINDS
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance

Row = tuple[int, ...]


class Sketch(NamedTuple):
    """The numbers of one drawn agent. forms.py turns any such numbers into a cost function."""

    form: str
    rows: tuple[Row, ...]
    extras: Row = ()
    denominator: int = 1  # of her sizes, capacity, times, weights or costs

    @property
    def traits(self) -> Form:
        return FORMS[self.form]

    @property
    def has_capacity(self) -> bool:
        return self.traits.extras == "capacity"

    @property
    def has_speeds(self) -> bool:
        return self.traits.extras == "speeds"

    def edited(
        self, rows: Iterable[Iterable[int]] | None = None, extras: Iterable[int] | None = None
    ) -> "Sketch":
        """Returns a copy with these numbers, each clamped to its allowed range."""
        least = 0 if self.traits.rows_are_groups else 1
        others = self.extras if extras is None else tuple(max(least, extra) for extra in extras)
        most = 1 if self.traits.rows_are_groups else others[0] if self.has_capacity else None
        bounded = tuple(
            tuple(0 if cell < 0 else cell if most is None or cell < most else most for cell in row)
            for row in (self.rows if rows is None else rows)
        )
        return Sketch(self.form, bounded, others, self.denominator)

    def rescaled(self, change: Callable[[int], int]) -> "Sketch":
        """Returns a copy with every size and capacity changed. Speeds and groups stay as they are."""
        rows = None if self.traits.rows_are_groups else (map(change, row) for row in self.rows)
        return self.edited(rows, None if self.has_speeds else map(change, self.extras))

    def without_machine(self, at: int) -> "Sketch":
        """Returns a copy without one of her machines, groups, or rows of a formula."""
        rows = self.rows if self.has_speeds else without(self.rows, at)
        return self._replace(rows=rows, extras=without(self.extras, at))

    @property
    def machines(self) -> int:
        return len(self.extras if self.has_speeds else self.rows)


Draft = tuple[Sketch, ...]


class Case(NamedTuple):
    draft: Draft
    seed: int  # for whatever else is random in the trial


def without(values: tuple[Any, ...], at: int) -> tuple[Any, ...]:
    return values[:at] + values[at + 1 :]


def with_entry(values: tuple[Any, ...], at: int, value: object) -> tuple[Any, ...]:
    return (*values[:at], value, *values[at + 1 :])


def item_count(draft: Draft) -> int:
    return len(draft[0].rows[0])


def each_row(draft: Draft, change: Callable[[Row], Iterable[int]]) -> Draft:
    return tuple(sketch.edited(map(change, sketch.rows)) for sketch in draft)


def to_instance(draft: Draft) -> Instance:
    agents = map(_agent, default_names("a", len(draft)), draft)
    return Instance(tuple(default_names("e", item_count(draft))), tuple(agents))


@lru_cache(maxsize=256)  # Most cases differ from the one before in a single agent.
def _agent(name: str, sketch: Sketch) -> Agent:
    def amounts(values: Iterable[int]) -> list[Fraction] | list[int]:
        denominator = sketch.denominator
        return [*values] if denominator == 1 else [Fraction(value, denominator) for value in values]

    form, items = sketch.traits, default_names("e", len(sketch.rows[0]))
    data = {"name": name, "kind": form.kind, **form.fields(sketch.rows, sketch.extras, amounts)}
    return KINDS[form.kind].parse(data, items, name)
