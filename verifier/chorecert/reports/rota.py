"""An allocation of chores that have dates: the calendar, and each person's duties in order."""

from collections.abc import Sequence
from datetime import date, datetime, time
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from chorecert.formats.details import DAY, Details, details_of
from chorecert.formats.summary import counted
from chorecert.reports.evidence import Evidence
from chorecert.reports.markup import Html, joined, name, tag

MAX_DUTIES = 5000
MAX_KEPT = 6  # columns, beside one duty
# The page is in English, whatever locale the calling program has set.
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class Duty(NamedTuple):
    item: str
    agent: int
    details: Details

    @property
    def first_day(self) -> date | None:
        return self.details.span[0].date() if self.details.span else None

    @property
    def last_day(self) -> date | None:
        """A chore that is over at midnight does not reach into the next day."""
        if self.details.span is None:
            return None
        begins, is_over = self.details.span
        return is_over.date() - DAY if is_over > begins and is_over.time() == time() else is_over.date()


class Rota:
    """It is false unless the claim has an allocation, and some chore has a date."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence, details = evidence, details_of(evidence.instance)
        holders = {item: at for at, bundle in enumerate(evidence.claim.bundles) for item in bundle}
        chores = enumerate(evidence.chores if holders and details else ())
        duties = [Duty(chore, holders[item], details.get(chore, Details())) for item, chore in chores]
        self.duties = sorted(duties, key=lambda duty: duty.details.begins)
        self.dated = [duty for duty in self.duties if duty.details.start]

    def __bool__(self) -> bool:
        return bool(self.dated)

    @cached_property
    def _ends(self) -> tuple[date, date]:
        days = [day for duty in self.dated for day in (duty.first_day, duty.last_day) if day]
        return min(days), max(days)

    def period(self) -> str:
        """Like "from 4 Jan to 4 Apr 2027"."""
        first, last = self._ends
        ending = f"{last.day} {MONTHS[last.month - 1]} {last.year}"
        year = f" {first.year}" if first.year != last.year else ""
        return (
            f"on {ending}"
            if first == last
            else f"from {first.day} {MONTHS[first.month - 1]}{year} to {ending}"
        )

    def calendar(self) -> Html:
        """A row for each day on which chores start. If they all last a week, that is a row a week."""
        rows = []
        for _, group in groupby(self.dated[:MAX_DUTIES], key=lambda duty: duty.first_day):
            rows.append(self._row(list(group)))
        notes = []
        if len(self.dated) > MAX_DUTIES:
            notes.append(f"Only the first {MAX_DUTIES:,} chores are shown, here and below.")
        if len(self.dated) < len(self.duties):
            notes.append(
                f"It leaves out {counted(len(self.duties) - len(self.dated), 'chore')} with no date."
            )
        return joined(
            [tag("div.calendar", joined(rows, "\n")), tag("p.note", " ".join(notes)) if notes else ""]
        )

    def _row(self, duties: Sequence[Duty]) -> Html:
        day, agents = duties[0].first_day, self.evidence.instance.agents
        assert day is not None
        are_alike = not any(duty.details.is_timed or duty.last_day != duties[0].last_day for duty in duties)
        by_chore: dict[tuple[str, str], list[Duty]] = {}
        for duty in duties:
            when = "" if are_alike else self._after_its_first_day(duty)
            by_chore.setdefault((self.evidence.copies.chore_of(duty.item), when), []).append(duty)
        entries = []
        for (chore, when), own in by_chore.items():
            people = []
            for at, turns in groupby(sorted(duty.agent for duty in own)):
                count = len(list(turns))
                link = tag("a", name(agents[at].name), href=f"#duties-{at}")
                people.append(joined([link, f" x {count:,}" if count > 1 else ""]))
            what = tag("span", name(chore), " ", tag("time", when) if when else "")
            entries.append(tag("li", what, " ", tag("b", joined(people, ", "))))
        heading = tag("h3", self._when(duties[0]) if are_alike else self._day(day))
        return tag("div.day" + ".monday" * (day.weekday() == 0), heading, tag("ul", *entries))

    def by_person(self) -> Html:
        by_agent: dict[int, dict[str, Duty]] = {at: {} for at in range(len(self.evidence.instance.agents))}
        for duty in self.duties[:MAX_DUTIES]:
            by_agent[duty.agent][duty.item] = duty
        return tag("div.people", joined((self._card(*each) for each in by_agent.items()), "\n"))

    def _card(self, at: int, duties: dict[str, Duty]) -> Html:
        lines = []
        for chore, items in self.evidence.copies.groups(duties).items():
            duty = duties[items[0]]
            lines.append(tag("li", tag("time", self._when(duty)), " ", tag("span", name(chore), _kept(duty))))
        count = len(self.evidence.named(self.evidence.claim.bundles[at]))
        who = name(self.evidence.instance.agents[at].name)
        heading = tag("h3", who, " ", tag("small", counted(count, "chore") if count else "no chores"))
        return tag("div.person", heading, tag("ul", *lines), id=f"duties-{at}")

    def _when(self, duty: Duty) -> str:
        """Its days and times, from start to end."""
        if duty.first_day is None:
            return "no date"
        rest = self._after_its_first_day(duty).replace("until", "–")
        return f"{self._day(duty.first_day)} {rest}".strip()

    def _after_its_first_day(self, duty: Duty) -> str:
        """Its time of day and its end. An end within a day needs no date."""
        start, end, span = duty.details.start, duty.details.end, duty.details.span
        assert span is not None
        opening = f"{start:%H:%M}" if isinstance(start, datetime) else ""
        if isinstance(end, datetime):
            ending = f"{end:%H:%M}" if end - span[0] < DAY else f"{self._day(end)} {end:%H:%M}"
        elif end is None or end == duty.first_day:
            return opening
        else:
            ending = self._day(end)
        return f"{opening} – {ending}" if opening else f"until {ending}"

    def _day(self, day: date) -> str:
        """With its year, if the rota is long enough to leave that in doubt."""
        first, last = self._ends
        year = f" {day.year}" if (last - first).days >= 365 else ""
        return f"{WEEKDAYS[day.weekday()]}\xa0{day.day}\xa0{MONTHS[day.month - 1]}{year}"


def _kept(duty: Duty) -> str:
    """The kept columns that its name does not already say."""
    said = _words(duty.item)
    kept = [
        (heading, text) for heading, text in duty.details.kept.items() if text and _words(text) not in said
    ]
    pairs = [joined([name(heading), ": ", name(text)]) for heading, text in kept[:MAX_KEPT]]
    return joined([" ", tag("small", joined(pairs, "; "))]) if pairs else ""


def _words(text: str) -> str:
    """With a space on each side of each word, and no colon, which joins the parts of a name."""
    return f" {' '.join(text.replace(':', ' ').split())} "
