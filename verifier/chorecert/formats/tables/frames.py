"""A pandas data frame as a grid whose first row is its header."""

from functools import partial
from typing import Any

from chorecert.formats.limits import MAX_VALUES
from chorecert.formats.names import tidy
from chorecert.formats.notation import is_number
from chorecert.formats.tables.grid import NAMELESS, Grid, Sheet
from chorecert.formats.tables.guesser.words import axis, names_an_axis, role
from chorecert.formats.values import is_unlabelled, plain
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.fields import shown


def frame_sheet(frame: Any) -> Sheet:
    """The frame's cells, after those of its index if that has labels."""
    if frame.size > MAX_VALUES:
        raise LimitError(f"the frame passes the limit of {MAX_VALUES:,} cells; split the instance")
    if frame.columns.nlevels > 1:
        raise InputError("the frame's columns have several levels; keep one, with droplevel()")
    # Column by column, since the whole frame as one array would turn large integers into floats.
    columns = [[plain(label, 0), *_cells(series)] for label, series in frame.items()]
    if _index_has_names(frame):
        levels = map(frame.index.get_level_values, range(frame.index.nlevels))
        columns[:0] = [[plain(level.name, 0), *_cells(level)] for level in levels]
    locate = partial(_locate, frame.index, [column[0] for column in columns])
    return Sheet(dict(enumerate(zip(*columns, strict=True))), locate)


def frame_grid(frame: Any) -> Grid:
    """With a column of names first, which is made up if the frame has none."""
    sheet = frame_sheet(frame)
    rows = [list(row) for row in sheet.rows.values()] or [[] for _ in range(len(frame) + 1)]
    numbers = list(range(len(rows[0])))
    if is_unlabelled(frame.columns) and (count := len(frame.columns)):
        rows[0][-count:] = [NAMELESS] * count
    if not _index_has_names(frame) and not _has_names(rows):
        for row, name in zip(rows, [None, *[NAMELESS] * len(frame)], strict=True):
            row.insert(0, name)
        numbers.insert(0, 0)
    elif _index_has_names(frame) and frame.index.nlevels == 1 and not axis(rows[0][0]):
        rows[0][0] = None  # an index holds names, even if they are numbers
    return Grid(rows, range(len(rows)), numbers, sheet.locate)


def _index_has_names(frame: Any) -> bool:
    """Not if it only numbers the rows, even after they were sorted or filtered."""
    numbers_rows = frame.index.name is None and frame.index.dtype.kind == "i"
    named = any(map(names_an_axis, frame.columns)) or any(dtype.kind == "O" for dtype in frame.dtypes[:1])
    return not (is_unlabelled(frame.index) or (numbers_rows and named))


def _has_names(rows: list[list[Any]]) -> bool:
    if any(map(names_an_axis, rows[0])):
        return True
    first = [row[0] for row in rows[1:] if row and row[0] is not None]
    return bool(first) and not any(map(is_number, first)) and role(rows[0][0]) is None


def _cells(series: Any) -> list[Any]:
    missing = series.isna().tolist()
    kept = iter(plain(series.dropna().to_numpy() if any(missing) else series.to_numpy(), 2))
    cells = [None if gap else next(kept) for gap in missing]
    return [(tidy(cell) or None) if type(cell) is str else cell for cell in cells]


def _locate(index: Any, labels: list[Any], row: int | None, column: int | None) -> str:
    parts = [] if row is None else [f"row {shown(plain(index[row - 1], 0))}" if row else "the header"]
    if column is not None and labels and labels[column] is not None:
        parts.append(f"column {shown(labels[column])}")
    return ", ".join(parts) or "the index"
