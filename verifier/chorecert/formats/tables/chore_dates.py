"""The start, the end and the kept columns of each chore in a table."""

from collections.abc import Sequence
from datetime import date, datetime, time

from chorecert.formats.dates import Dates, parse_clock, parse_written
from chorecert.formats.details import DAY, Details, date_text, first_moment
from chorecert.formats.options import Options
from chorecert.formats.sources import doubt, notice
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.chore_rules import Entries
from chorecert.formats.tables.contents import DASHES
from chorecert.formats.tables.grid import SAMPLE, cell_text
from chorecert.formats.tables.lines import Lines
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown


def chore_details(lines: Lines, listed: Entries, options: Options) -> dict[str, Details]:
    if not any(map(lines.rows, ("start", "end", "keep"))):
        return {}
    table, entries = lines.table, list(listed())
    reader = _Times(lines, [entry.column for entry in entries], options)
    try:
        times = {entry.column: reader.of(entry.column) for entry in entries}
    except InputError as error:
        is_asked = any(asked.role in ("start", "end") for asked in options.column)
        if is_asked or options.needs_dates or options.dates:
            raise
        notice(f"no dates are read, because of {error}")  # Only a heading gave them, and nothing needs them.
        times = {}
    kept = {cell_text(table.rows[row][0]) or table.place(row, None): row for row in lines.rows("keep")}
    details: dict[str, Details] = {}
    undated = []
    for entry in entries:
        start, end = times.get(entry.column, (None, None))
        texts = {heading: cell_text(table.rows[row][entry.column]) for heading, row in kept.items()}
        if start or texts:
            details |= dict.fromkeys(entry.items, Details(start, end, texts))
        if start is None:
            undated.append(entry.name)
    if undated and times and lines.rows("start"):
        more = f" and {len(undated) - 1:,} more" if undated[1:] else ""
        tell = doubt if options.rest is not None or options.people else notice
        tell(f"no rest and no leave by date applies to a chore with no start: {shown(undated[0])}{more}")
    return details


def how_to_date(lines: Lines) -> str:
    """The mend for a table whose chores have no dates. It offers only a column that holds some."""
    for row in lines.table.rows[:SAMPLE]:
        cells = [cell_text(row[at]) for at in lines.chores[:20] if row[at] is not None]
        if cells and all(map(parse_written, cells)) and lines.layout != "agent":
            return f"give {column_option(row[0], 'start')}"
    return "add a column of dates like 2027-01-04, headed Start"


class _Times:
    """A date and a time of day may stand in two columns with one role."""

    def __init__(self, lines: Lines, columns: Sequence[int], options: Options) -> None:
        self.lines, self.table = lines, lines.table
        self.texts = {(role, at): self._text(role, at) for role in ("start", "end") for at in columns}
        self.dates = Dates(set(self.texts.values()), options.dates)
        texts = set(self.texts.values())
        clocks = [written.clock for written in map(parse_written, texts) if written]
        self.has_times = any(clocks) or any(map(parse_clock, texts))  # other than midnight

    def of(self, column: int) -> tuple[date | None, date | None]:
        start = self._read("start", column)
        text, where = self.texts["end", column], self._place("end", column)
        if not text:
            return start, None
        if start is None:
            raise InputError(
                f"{where}: the chore has an end but no start; give it one, in a column with the role start"
            )
        clock = parse_clock(text)
        if clock is None:
            end = self._read("end", column)
        else:
            end = datetime.combine(start, time()) + clock
            end += DAY * (end <= first_moment(start))  # A night shift ends on the next day.
        begins, is_over = Details(start, end).span or (datetime.min, datetime.min)
        if is_over < begins or (is_over == begins and not isinstance(end, datetime)):
            raise InputError(
                f"{where}: {shown(text)} is before the start, {date_text(start)}; correct one of them"
            )
        return start, end

    def _text(self, role: str, column: int) -> str:
        rows = [row for row in self.lines.rows(role) if self.table.rows[row][column] is not None]
        texts = [self.table.name(row, column, role) for row in rows]
        texts = [text for text in texts if text not in DASHES]
        return " ".join(sorted(texts, key=lambda text: parse_clock(text) is not None))

    def _place(self, role: str, column: int) -> str:
        return self.table.place(self.lines.row(role), column)

    def _read(self, role: str, column: int) -> date | None:
        text, where = self.texts[role, column], self._place(role, column)
        if not text:
            return None
        if parse_clock(text) is not None:
            raise InputError(
                f"{where}: {shown(text)} has no date; give the column of dates the role start too"
            )
        when = self.dates.read(text, where)
        # A workbook or a frame stores a day as its midnight, so only the other cells tell which is meant.
        is_stored = not isinstance(self.table.rows[self.lines.rows(role)[0]][column], str)
        if not is_stored and (role == "end" or self.lines.rows("end")):
            return when
        if self.has_times:
            return first_moment(when) if is_stored else when
        return when.date() if isinstance(when, datetime) else when
