"""What the user can say about a source that does not speak for itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from chorecert.formats.dates import ORDERS
from chorecert.formats.limits import MAX_ROWS
from chorecert.formats.meanings import Meanings
from chorecert.formats.roles import Asked
from chorecert.formats.team import Team
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError

PICKING = ("cost", "count", "select", "sheet", "transpose")  # the options that pick or turn the data
FOR_TABLES = ("values", "scores", "apart", "together")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keyword arguments of `load`, parsed. Messages name them as the command line does."""

    agents: Team | None = None
    people: Mapping[str, dict[str, Any]] = field(default_factory=dict)  # each one's terms, from --people
    column: Sequence[Asked] = ()
    in_people: frozenset[Asked] = frozenset()  # those of `column` that the table of people has met
    cost: str | None = None
    count: str | None = None
    values: Meanings = field(default_factory=dict)
    scores: bool = False
    needs: int | None = None
    at_most: int | None = None
    at_least: int | None = None
    apart: Sequence[str] = ()
    together: Sequence[str] = ()
    lasts: timedelta | None = None
    rest: timedelta | None = None
    dates: str | None = None
    select: str | None = None
    sheet: str | None = None
    transpose: bool | None = None
    decimal: str | None = None
    totals: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.transpose is not None and not isinstance(self.transpose, bool):
            raise InputError(f"transpose: found {fields.shown(self.transpose)}; use True, False or None")
        fields.flag(self.scores, "scores")
        if self.decimal is not None:
            fields.known(self.decimal, "--decimal", ("point", "comma"), "decimal mark")
        if self.totals is not None:
            fields.known(self.totals, "--totals", ("drop", "keep"), "choice")
        if self.dates is not None:
            fields.known(self.dates, "--dates", ORDERS, "order")
        for option in ("cost", "count", "select", "sheet", "encoding"):
            if getattr(self, option) is not None:
                fields.name(getattr(self, option), f"--{option}")
        figures = ("--needs", self.needs, 1), ("--at-most", self.at_most, 0), ("--at-least", self.at_least, 0)
        for option, figure, least in figures:
            if figure is not None:
                fields.whole(figure, option, least, MAX_ROWS)
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise InputError("--at-least is above --at-most; swap them, or change one")
        if self.lasts == timedelta():
            raise InputError("--lasts: a chore takes some time; write a length like 7d or 8h")

    @property
    def asked(self) -> list[Asked]:
        """Every role that an option gives."""
        short = [("cost", self.cost), ("count", self.count)]
        short += [("apart", heading) for heading in self.apart]
        short += [("together", heading) for heading in self.together]
        return [*self.column, *(Asked(heading, role, f"--{role}") for role, heading in short if heading)]

    @property
    def names(self) -> list[str]:
        """Of the people, if --agents or --people gives them."""
        return list(self.agents) if isinstance(self.agents, dict) else []

    @property
    def needs_dates(self) -> bool:
        return self.rest is not None or self.lasts is not None

    def refuse(self, form: str, *options: str) -> None:
        """An option that picks or turns the data must not pass unheeded."""
        for option in options:
            if getattr(self, option):
                raise InputError(f"--{option} does not apply to {form}; leave it out")
