"""Dates, times and lengths of time, as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from chorecert.formats.details import DAY, YEARS
from chorecert.formats.names import folded
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

ORDERS = ("day-first", "month-first")
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LONGEST = 60  # characters of a date with its time

CLOCK = re.compile(
    r"(?:^|(?<=\d)t|,? (?:at )?)(?P<hour>\d\d?)(?=:| ?[ap]\.?m)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?|utc|gmt|[a-z]{1,3}t)?$",
    re.ASCII,
)
WEEKDAY = re.compile(r"([a-z]{3,9})\.?,? ")
DAYS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})(?:[-/.年] ?)(?P<month>\d\d?|[a-z]{3,9})(?:[-/.月] ?)(?P<day>\d\d?)[.日]?",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<one>\d\d?)(?P<gap>[-/]|\. ?)(?P<other>\d\d?)(?P=gap)(?P<year>\d{4}|\d\d)",
        r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?(?: of)?[-/ ]?"
        r"(?P<month>[a-z]{3,9})\.?,?[-/ ]?(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})\.?[-/ ](?P<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?P<year>\d{4}|\d\d)",
    )
]
LENGTH = re.compile(r"(\d{1,6}(?:\.\d{1,6})?) ?(w(?:eeks?)?|d(?:ays?)?|h(?:ours?|rs?)?|min(?:utes?|s)?|m) ?")
UNITS = {"w": 7 * DAY, "d": DAY, "h": timedelta(hours=1), "m": timedelta(minutes=1)}


class Written(NamedTuple):
    """What a text can mean."""

    days: dict[str, date]  # by the order of day and month; both if it does not matter
    clock: timedelta | None  # since midnight
    zone: str


def parse_written(text: str) -> Written | None:
    """None if it is no date, with or without a time."""
    if len(text) > LONGEST:
        return None
    text = folded(text)
    match = CLOCK.search(text)
    clock = _clock(match) if match else None
    if match and clock is None:
        return None
    days = _days(text[: match.start()] if match else text)
    return Written(days, clock, (match and match["zone"]) or "") if days else None


def parse_clock(text: str) -> timedelta | None:
    """The time since midnight, if the text is a time of day alone."""
    match = CLOCK.match(folded(text[:LONGEST]))
    return _clock(match) if match else None


def _clock(match: re.Match[str]) -> timedelta | None:
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match["half"] == "p")
    clock = timedelta(hours=hour, minutes=minute, seconds=second)
    return clock if minute < 60 and second < 60 and clock <= DAY else None


def _days(text: str) -> dict[str, date]:
    opening = WEEKDAY.match(text)
    weekday = _position(opening[1], WEEKDAYS) if opening else None
    if opening and weekday:
        text = text[opening.end() :]
    match = next(filter(None, (pattern.fullmatch(text) for pattern in DAYS)), None)
    if match is None:
        return {}
    parts = match.groupdict()
    year = int(parts["year"]) + 2000 * (len(parts["year"]) == 2)
    if "one" in parts:
        pairs = [(parts["one"], parts["other"]), (parts["other"], parts["one"])]
    else:
        pairs = [(parts["day"], parts["month"])] * 2
    days = {}
    for order, (day, month) in zip(ORDERS, pairs, strict=True):
        with suppress(ValueError):
            found = date(year, int(month) if month.isdecimal() else _position(month, MONTHS), int(day))
            if year in YEARS and (not weekday or weekday == found.isoweekday()):
                days[order] = found
    return days


def _position(word: str, names: tuple[str, ...]) -> int:
    """From 1, of the name that the word is or shortens; 0 if there is none."""
    return next((at for at, name in enumerate(names, 1) if name.startswith(word)), 0)


class Dates:
    """How one file writes its dates. It is learnt from all of them, since 04/01/2027 has two meanings."""

    def __init__(self, texts: Iterable[str], order: str | None) -> None:
        self._written = {text: parse_written(text) for text in texts}
        self._is_told = order is not None
        dates = [written for written in self._written.values() if written]
        shown_orders = {min(written.days) for written in dates if len(written.days) == 1}
        self.order = order or (min(shown_orders) if len(shown_orders) == 1 else None)
        self._zones = {written.zone for written in dates if written.zone}

    def read(self, text: str, where: str) -> date:
        """A date, or a datetime as the clock on the wall shows it."""
        written = self._written.get(text) or parse_written(text)
        if written is None:
            raise InputError(
                f"{where}: {shown(text)} is not a date; write a real day with its year, like 2027-01-04, "
                "4 Jan 2027 or 2027-01-04 09:30"
            )
        if written.zone and len(self._zones) > 1:
            raise InputError(
                f"{where}: the times are in several zones; write all in local time, with no zone"
            )
        day = self._day(written, text, where)
        return day if written.clock is None else datetime.combine(day, time()) + written.clock

    def _day(self, written: Written, text: str, where: str) -> date:
        if self.order in written.days:
            return written.days[self.order]
        if self._is_told:
            raise InputError(f"{where}: {shown(text)} is no date if {self.order}; mend it, or change --dates")
        if len(set(written.days.values())) == 1:
            return min(written.days.values())
        choices = [f"--dates {order} to read it as {day}" for order, day in written.days.items()]
        raise InputError(
            f"{where}: in {shown(text)} the day and the month could be swapped; give {', or '.join(choices)}"
        )


def parse_length(value: Any, option: str) -> timedelta | None:
    """From text like 7d, 12h or 1h30min, or from Python's timedelta. Only 0 needs no unit."""
    if value is None:
        return None
    if isinstance(value, timedelta) and value >= timedelta():
        return timedelta(days=value.days, seconds=value.seconds)
    text = folded(value) if isinstance(value, str) else "0" if value == 0 else ""
    if text == "0":
        return timedelta()
    if not text or len(text) > LONGEST or LENGTH.sub("", text):
        raise InputError(
            f"{option}: found {shown(value)}; write a length with its unit, like 7d, 12h or 90min"
        )
    seconds = sum(float(number) * UNITS[unit[0]].total_seconds() for number, unit in LENGTH.findall(text))
    return timedelta(seconds=round(seconds))


def length_text(length: timedelta) -> str:
    """As in 7d, 12h or 90min."""
    for unit in ("d", "h"):
        if not length % UNITS[unit]:
            return f"{length // UNITS[unit]}{unit}"
    return f"{length / UNITS['m']:g}min"
