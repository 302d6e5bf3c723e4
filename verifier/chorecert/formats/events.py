"""A schedule as iCalendar (RFC 5545): an event a chore."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from uuid import UUID, uuid5

from icalendar import Calendar, Event

from chorecert.formats.details import Details, date_text
from chorecert.version import __version__

NAMESPACE = UUID("6b0f3c1e-52d7-4f0a-9c58-1d6a7e0b94c3")  # Calendars know events by UIDs made from this.
FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")


def write_calendar(duties: Iterable[tuple[str, str, Details]]) -> bytes:
    """From each dated chore's agent, name and details. Times have no zone, so they show as written."""
    calendar, now = Calendar(), datetime.now(UTC)
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//chorecert//chorecert {__version__}//EN")
    for agent, item, details in duties:
        calendar.add_component(_event(agent, item, details, now))
    content: bytes = calendar.to_ical()
    return content


def _event(agent: str, item: str, details: Details, now: datetime) -> Event:
    assert details.start is not None and details.span is not None
    event = Event()
    # Not the agent, so that a repair updates the event. With the start, since next period reuses the names.
    event.add("uid", str(uuid5(NAMESPACE, f"{date_text(details.start)}/{item}")))
    event.add("dtstamp", now)
    # A calendar replaces an event only with a later revision of it.
    event.add("sequence", max(0, int((now - FIRST_REVISION).total_seconds())))
    event.add("summary", _text(f"{agent}: {item}"))
    begins, is_over = details.span
    event.add("dtstart", begins if details.is_timed else begins.date())
    if is_over > begins:
        event.add("dtend", is_over if details.is_timed else is_over.date())
    kept = [f"{heading}: {text}" for heading, text in details.kept.items() if text]
    if kept:
        event.add("description", _text("\n".join(kept)))
    return event


def _text(text: str) -> str:
    """With control characters, which the format forbids, spelt out."""
    spelt = CONTROL.sub(lambda found: repr(found[0])[1:-1], text.replace("\r\n", "\n"))
    return spelt.replace(
        "\\N", "\\\u2060N"
    )  # Without this invisible joiner, icalendar makes it a line break.
