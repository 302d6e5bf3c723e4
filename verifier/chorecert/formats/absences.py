"""What a cell like "W3 W4" or "2027-01-04..2027-01-17" says that a person cannot do."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from chorecert.formats.copies import Copies
from chorecert.formats.dates import Dates, parse_written
from chorecert.formats.details import Details, details_by_item
from chorecert.formats.draft import Draft
from chorecert.formats.names import Names, folded, tidy
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

SEPARATOR = re.compile(r"[,;|\n]|\s+")
LONGEST_ENTRY = 24  # words of one name, or of a range of dates
RANGE = re.compile(r"\.{2,3}|…|[–—]| (?:-|to|until) |(?<=\d{4})-(?=\d)")
NOTHING = {"-", "–", "—", "none", "no", "n/a"}


class Absence(NamedTuple):
    text: str
    where: str


def entries(text: str, is_known: Callable[[str], object]) -> Iterator[str]:
    """The entries of a list with commas, semicolons or spaces. The longest known entry is taken first.

    An unknown one runs to the next comma or semicolon.
    """
    gaps = list(SEPARATOR.finditer(text))
    starts, ends = [0, *(gap.end() for gap in gaps)], [*(gap.start() for gap in gaps), len(text)]
    words = [(start, end) for start, end in zip(starts, ends, strict=True) if start < end]
    at = 0
    while at < len(words):
        start = words[at][0]
        longest_first = range(min(at + LONGEST_ENTRY, len(words)) - 1, at - 1, -1)
        last = next((last for last in longest_first if is_known(text[start : words[last][1]])), None)
        if last is None:
            last = at
            while last + 1 < len(words) and not re.search(
                r"[,;|\n]", text[words[last][1] : words[last + 1][0]]
            ):
                last += 1
        yield tidy(text[start : words[last][1]])
        at = last + 1


def _ends(text: str) -> list[str]:
    """The one date, or the two dates of a range; nothing if the text is neither."""
    if parse_written(text):
        return [text]
    for gap in RANGE.finditer(text[:200]):
        ends = [text[: gap.start()].strip(), text[gap.end() :].strip()]
        if all(map(parse_written, ends)):
            return ends
    return []


class Absences:
    """Finds the items that an entry means: a chore, a value of a column that names chores, or dates."""

    def __init__(self, draft: Draft, absences: Sequence[Absence], order: str | None) -> None:
        self.draft, self.copies = draft, Copies(draft.items, draft.counts)
        self.chores = Names([*draft.items, *self.copies.items])
        self.entries = {text: self._entries(text) for text in {absence.text for absence in absences}}
        listed = {entry for found in self.entries.values() for entry in found}
        self.dates = Dates((end for entry in listed for end in _ends(entry)), order)

    def barring(self, agent: dict[str, Any]) -> dict[str, Any]:
        """The agent, with the items of her absences under `cannot`."""
        barred = list(fields.sequence(agent.get("cannot", ()), f"agent {shown(agent['name'])}, cannot"))
        for absence in agent.get("away", ()):
            for entry in self.entries[absence.text]:
                barred += self._items(entry, f"{absence.where}: agent {shown(agent['name'])}, cannot")
        return agent | {"cannot": barred}

    def _entries(self, text: str) -> list[str]:
        if self._named(text):
            return [text]
        is_known = lru_cache(maxsize=1024)(lambda entry: bool(self._named(entry) or _ends(entry)))
        return list(dict.fromkeys(entries(text, is_known)))

    def _named(self, entry: str) -> list[str]:
        """The chore of this name, and the items that have this value."""
        name = self.chores.match(entry)
        chores = [name] if name in self.chores.exact else []
        return chores + self._by_value.get(folded(entry), [])

    @cached_property
    def _by_value(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        kept = [(text, [item]) for item, own in self._details.items() for text in own.kept.values() if text]
        for value, items in (*self.draft.labelled(), *kept):
            found.setdefault(folded(value), []).extend(items)
        return found

    @cached_property
    def _details(self) -> dict[str, Details]:
        return details_by_item(self.draft.details, self.copies)

    def _items(self, entry: str, where: str) -> list[str]:
        named, ends = self._named(entry), _ends(entry)
        if ends and any(own.start for own in self._details.values()):
            return named + self._during(ends, where)
        if named or folded(entry) in NOTHING:
            return named
        if ends:
            raise InputError(
                f"{where}: {shown(entry)} is a date, but no chore has one; {self.draft.how_to_date}"
            )
        mend = self.draft.how_to_label(entry)
        if mend:
            raise InputError(f"{where}: {shown(entry)} names no chore; {mend}")
        if any(own.start for own in self._details.values()) and entry[:1].isdecimal():
            self.dates.read(entry, where)  # whose refusal says how a date is written
        return [fields.known(entry, where, dict.fromkeys([*self._values(), *self.draft.items]), "item")]

    def _values(self) -> Iterator[str]:
        return (value for value, _ in self.draft.labelled())

    def _during(self, ends: Sequence[str], where: str) -> list[str]:
        """The items of which some part lies in these days. The last day is included."""
        first, last = (self.dates.read(text, where) for text in (ends[0], ends[-1]))
        leaves, returns = Details(first, last).span or (datetime.min, datetime.min)
        if returns < leaves or (returns == leaves and not isinstance(last, datetime)):
            raise InputError(f"{where}: {shown('..'.join(ends))} ends before it starts; swap the two")
        returns = max(returns, leaves + timedelta(seconds=1))
        spans = {item: own.span for item, own in self._details.items() if own.span}
        return [
            item
            for item, (begins, is_over) in spans.items()
            if begins < returns and (leaves < is_over or leaves <= begins)
        ]
