"""When each chore is done, and the columns that are kept with it.

No cost, rule or proof depends on these details, so a certificate does not hold them.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

from chorecert.formats.copies import Copies
from chorecert.formats.values import plain
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance

DAY = timedelta(days=1)
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?", re.ASCII)
YEARS = range(1000, 9999)  # so that the day after any date is a date


@dataclass(frozen=True)
class Details:
    """Of one chore. `start` and `end` are dates, or datetimes in local time with no zone.

    An `end` date is included. With no `end`, a date is one whole day and a time has no length.
    """

    start: date | None = None
    end: date | None = None
    kept: Mapping[str, str] = field(default_factory=dict)  # the text under each heading

    @property
    def is_timed(self) -> bool:
        return isinstance(self.start, datetime) or isinstance(self.end, datetime)

    @property
    def last(self) -> date | None:
        """Its end, which for one whole day is that day."""
        return self.end or (None if self.is_timed else self.start)

    @property
    def begins(self) -> datetime:
        """For putting chores in order: one that has no date comes last."""
        return datetime.max if self.start is None else first_moment(self.start)

    @property
    def span(self) -> tuple[datetime, datetime] | None:
        """The moment at which it begins and that at which it is over, if it has a start."""
        if self.start is None:
            return None
        last = self.end or self.start
        return first_moment(self.start), last if isinstance(last, datetime) else first_moment(last) + DAY


@dataclass(frozen=True)
class DetailedInstance(Instance):
    details: Mapping[str, Details] = field(hash=False, repr=False)  # by item; some may have none


def details_of(instance: Instance) -> Mapping[str, Details]:
    """The details of each item that has some."""
    return instance.details if isinstance(instance, DetailedInstance) else {}


def with_details(instance: Instance, details: Mapping[str, Details]) -> Instance:
    return DetailedInstance(instance.items, instance.agents, details) if details else instance


def details_by_item(details: Mapping[str, Details], copies: Copies) -> dict[str, Details]:
    """From details by chore or by copy. A plain name means every copy that has none of its own."""
    found: dict[int, Details] = {}
    for name, own in details.items():
        _check_dates(own, f"details, item {shown(name)}")
        for item in copies.meant_by(name, "details"):
            if item not in found or copies.items[item] == copies.name_meant_by(name, "details"):
                found[item] = own
    return {copies.items[item]: found[item] for item in sorted(found) if found[item] != Details()}


def first_moment(when: date) -> datetime:
    return when if isinstance(when, datetime) else datetime.combine(when, time())


def date_text(when: date) -> str:
    """As in 2027-01-04 or 2027-01-04 09:30, which spreadsheets read as a date or a time."""
    if not isinstance(when, datetime):
        return when.isoformat()
    return when.isoformat(" ", "seconds" if when.second else "minutes")


def as_date(value: Any, where: str) -> date:
    """From Python's date or datetime, or from text as `date_text` writes it."""
    text = value.isoformat() if isinstance(value, date) else value
    with suppress(ValueError):
        if isinstance(text, str) and ISO_DATE.fullmatch(text):
            return date.fromisoformat(text)
        if isinstance(text, str) and ISO_TIME.fullmatch(text):
            return datetime.fromisoformat(text)
    raise InputError(
        f"{where}: {shown(text)} is not a date; write one like 2027-01-04, or a local time like "
        "2027-01-04 09:30"
    )


def read_details(value: Any) -> dict[str, Details]:
    """From the `details` of a JSON instance."""
    found = {}
    for name, entry in fields.record(plain(value), "details", (), None).items():
        where = f"details, item {shown(name)}"
        fields.record(entry, where, (), ("start", "end", "keep"))
        dates = {key: as_date(entry[key], f"{where}, {key}") for key in ("start", "end") if key in entry}
        kept = {}
        for heading, cell in fields.record(entry.get("keep", {}), f"{where}, keep", (), None).items():
            text = cell if cell == "" else fields.name(cell, f"{where}, keep, {shown(heading)}")
            kept[fields.name(heading, f"{where}, keep")] = text
        found[name] = Details(dates.get("start"), dates.get("end"), kept)
    return found


def details_to_json(details: Details) -> dict[str, Any]:
    dates = {"start": details.start, "end": details.end}
    entry: dict[str, Any] = {key: date_text(when) for key, when in dates.items() if when is not None}
    return entry | ({"keep": dict(details.kept)} if details.kept else {})


def _check_dates(details: Details, where: str) -> None:
    for when in filter(None, (details.start, details.end)):
        if when.year not in YEARS:
            raise InputError(f"{where}: the year of {date_text(when)} is out of range; correct it")
    if details.end is None:
        return
    if details.start is None or details.span is None:
        raise InputError(f"{where}: it has an end but no start; give it a start")
    begins, is_over = details.span
    if is_over < begins or (is_over == begins and not isinstance(details.end, datetime)):
        raise InputError(
            f"{where}: it ends on {date_text(details.end)}, before its start on {date_text(details.start)}; "
            "correct one of them"
        )
