"""Excel workbooks, through openpyxl."""

import datetime
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from chorecert.formats.limits import MAX_WORKBOOK_CELLS
from chorecert.formats.names import Names
from chorecert.formats.tables.archive import checked_archive
from chorecert.formats.tables.grid import Sheet, Unusable, column_letters
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.fields import shown

EXCEL_ROWS, EXCEL_CHARACTERS = 1_048_576, 32_767
ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")  # how the format stores a character that XML cannot
TO_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})|^\\s+$")
UNSAVED = Unusable("the formula has no saved value; open the workbook in a spreadsheet program and save it")


def read_workbook(content: bytes, title: str | None, is_wanted: Callable[[Sheet], bool], mend: str) -> Sheet:
    """The sheet of that title, or else the one visible sheet that is wanted. `mend` is for a tie."""
    with _refusals():
        book = _Workbook(content)
        states = {sheet.title: sheet.sheet_state for sheet in book.formulas.worksheets}
        if title is not None:
            return book.sheet(Names(states).require(title, "--sheet", "sheet"))
        sheets = {title: book.sheet(title) for title, state in states.items() if state == "visible"}
    sheets = {title: sheet for title, sheet in sheets.items() if sheet.rows}
    if not sheets:
        raise InputError("its visible sheets are empty; save or export it again")
    if len(sheets) > 1:
        sheets = {title: sheet for title, sheet in sheets.items() if is_wanted(sheet)} or sheets
    if len(sheets) > 1:
        raise InputError(f"it has several sheets ({', '.join(map(shown, list(sheets)[:8]))}); {mend}")
    return next(iter(sheets.values()))


def write_workbook(rows: Sequence[Sequence[str | Decimal | datetime.date | None]], title: str) -> bytes:
    """One sheet in which every string is text, never a formula."""
    import openpyxl

    if len(rows) > EXCEL_ROWS:
        raise LimitError(f"a sheet holds up to {EXCEL_ROWS:,} rows; save it as CSV or JSON")
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = title, "A2"
    for number, row in enumerate(rows, 1):
        for column, name in enumerate(row, 1):
            if not isinstance(name, str):
                sheet.cell(number, column, name)
                continue
            text = TO_ESCAPE.sub(lambda found: "".join(f"_x{ord(each):04X}_" for each in found[0]), name)
            if len(text) > EXCEL_CHARACTERS:
                raise LimitError(f"a cell holds up to {EXCEL_CHARACTERS:,} characters; save it as JSON")
            cell = sheet.cell(number, column, text)
            cell.data_type, cell.number_format = "s", "@"  # "@" keeps it text when it is edited
    for column, names in enumerate(zip(*rows, strict=True)):
        sheet.column_dimensions[column_letters(column)].width = min(max(map(len, map(str, names))) + 4, 60)
    book.save(out := io.BytesIO())
    return out.getvalue()


class _Workbook:
    """openpyxl shows a cell's formula or its saved value, never both, so there are two views."""

    def __init__(self, content: bytes) -> None:
        self.content, main_part = checked_archive(content)
        self.cells_left = MAX_WORKBOOK_CELLS
        # Libraries that cannot calculate save 0 as each formula's value, and ask for a calculation.
        self.uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', main_part))
        self.formulas = self._view(data_only=False)

    @cached_property
    def values(self) -> Any:
        return self._view(data_only=True)

    def _view(self, data_only: bool) -> Any:
        import openpyxl

        stream = io.BytesIO(self.content)
        return openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def sheet(self, title: str) -> Sheet:
        rows: dict[int, Any] = {}
        formulas: dict[int, list[int]] = {}
        for number, cells in _stored_rows(self.formulas[title]):
            self.cells_left -= len(cells)
            if self.cells_left < 0:
                raise LimitError(
                    f"sheet {shown(title)}, row {number}: the workbook passes the limit of "
                    f"{MAX_WORKBOOK_CELLS:,} cells; copy the table alone to a new one"
                )
            if filled := [(at, cell) for at, cell in enumerate(cells) if cell.value is not None]:
                rows[number] = [None] * (filled[-1][0] + 1)
                for at, cell in filled:
                    if cell.data_type == "f":
                        formulas.setdefault(number, []).append(at)
                    else:
                        rows[number][at] = _value(cell)
        for number, cells in _stored_rows(self.values[title]) if formulas else ():
            for at in formulas.get(number, ()):
                rows[number][at] = self._saved_value(cells[at])
        return Sheet(rows, partial(_locate, title))

    def _saved_value(self, cell: Any) -> Any:
        if cell.value is None:
            return None if cell.data_type == "str" else UNSAVED
        return UNSAVED if self.uncalculated and cell.value == 0 else _value(cell)


def _stored_rows(sheet: Any) -> Iterable[tuple[int, Sequence[Any]]]:
    sheet.reset_dimensions()  # the declared size may be wrong, or the whole sheet
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > EXCEL_ROWS:
            raise LimitError(f"sheet {shown(sheet.title)} passes the limit of {EXCEL_ROWS:,} rows; use CSV")
        if cells:
            yield number, cells


def _value(cell: Any) -> Any:
    value = cell.value
    if cell.data_type == "e":
        return Unusable(f"the cell holds the error {shown(value)}; mend its formula, or type a value")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        text = str(value).removesuffix(" 00:00:00")
        return Unusable(
            f"the cell holds a date or time ({text}); format it as a number and type it again", text
        )
    return _unescaped(value) if isinstance(value, str) and "_x" in value else value


def _unescaped(text: str) -> str:
    """The escapes are units of UTF-16, so an emoji takes two."""
    units = ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _locate(title: str, row: int | None, column: int | None) -> str:
    letters = "" if column is None else column_letters(column)
    part = f"column {letters}" if row is None else f"cell {letters}{row}" if letters else f"row {row}"
    return f"sheet {shown(title)}, {part}"


@contextmanager
def _refusals() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that it skips
        try:
            yield
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:  # openpyxl has no error of its own for a damaged file
            raise InputError(
                f"the workbook is damaged or cut off ({shown(str(error))}); save it again as .xlsx or CSV"
            ) from None
