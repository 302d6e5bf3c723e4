"""CSV and TSV, whatever the separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from chorecert.formats.limits import MAX_ROWS, MAX_VALUES
from chorecert.formats.notation import is_number
from chorecert.formats.tables.grid import Sheet, column_letters
from chorecert.formats.tables.guesser.words import names_an_axis
from chorecert_certificates.errors import InputError, LimitError

SEPARATORS = "\t;|,"  # on a tie the comma loses, as it also stands in numbers and names
DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)  # Excel's first line
RULE = re.compile(r"[-:| ]+")  # under the header of a Markdown table
FORMULA = re.compile(r"['\s]*[-=+@＝＋－＠]|'*[\t\r]")


def read_delimited(text: str, spaces_separate: bool = True) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise LimitError(f"it passes the limit of {MAX_ROWS:,} lines for a table; write it as JSON")
    if declared := DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text, spaces_separate)
    if text.count(separator) > MAX_VALUES:
        raise LimitError(f"it passes the limit of {MAX_VALUES:,} cells; split the instance")
    rows = _rows(text, separator)
    if separator == "|":
        rows = (row for row in rows if not RULE.fullmatch("".join(row[1])))
    return Sheet(dict(rows), _locate, separator)


def write_delimited(rows: Iterable[Sequence[str]], separator: str) -> bytes:
    out = io.StringIO(newline="")
    bare = csv.writer(out, delimiter=separator)
    quoted = csv.writer(out, delimiter=separator, quoting=csv.QUOTE_ALL)
    for row in rows:
        (quoted if re.search(r"[\t;|,]|(^|\0)\s", "\0".join(row)) else bare).writerow(map(as_text, row))
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark to see UTF-8


def as_text(name: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it as a formula."""
    return f"'{name}" if FORMULA.match(name) else name


def _rows(text: str, separator: str) -> Iterator[tuple[int, Sequence[str]]]:
    """Each row that is not empty, with the line on which it starts."""
    lines = chain(io.StringIO(text, newline=""), [""])  # an open quote swallows the last, empty line
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line, row = 1, list[str]()
    try:
        for row in reader:
            if any(row):
                start = line
                yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: not a table ({error}); close any open quote") from None
    if any(row):
        raise InputError(f'line {start}: a quote (") is never closed; close it, or get a whole copy')


def _separator(text: str, may_be_space: bool) -> str:
    head = text[:300_000]
    scores = {separator: _score(head, separator) for separator in SEPARATORS if separator in head}
    if any(map(any, scores.values())):
        return max(scores, key=scores.__getitem__)
    return " " if may_be_space and any(_score(head, " ")[:2]) else ","


def _score(text: str, separator: str) -> tuple[bool, int, int]:
    """How much of a table the separator makes: a known header, a header and numbers, rows of one width."""
    rows = []
    with suppress(InputError):
        for _, row in islice(_rows(text, separator), 120):
            if len(row) > 1:
                rows.append(row)
    if not rows:
        return False, 0, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    starts = [row[:10] for row in rows if len(row) == width]
    headed = any(names_an_axis(cell) for row in starts for cell in row)
    numbered = sum(any(is_number(cell.strip()) for cell in row) for row in starts)
    return headed, numbered and min(numbered + 1, count), count


def _locate(row: int | None, column: int | None) -> str:
    line = [] if row is None else [f"line {row}"]
    return ", ".join(line if column is None else [*line, f"column {column_letters(column)}"])
