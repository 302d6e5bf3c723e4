"""Cells that remember where they came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self

from chorecert.formats.limits import MAX_VALUES
from chorecert.formats.names import PADDING, tidy
from chorecert_certificates.errors import InputError, LimitError

Locate = Callable[[int | None, int | None], str]  # a row, a column or a cell, in the user's terms
SAMPLE = 500  # cells or labels that are looked at to tell what a row or column is


@dataclass(frozen=True)
class Unusable:
    """A cell that is refused only if it is needed: a date may well stand in the title."""

    fault: str
    name: str | None = None  # what it says, if it can serve as a name


NAMELESS = Unusable("it has no name")  # stands for a label that is made up once the layout is known


@dataclass(frozen=True)
class Sheet:
    """Rows as they were stored, by their numbers."""

    rows: dict[int, Sequence[Any]]
    locate: Locate
    separator: str = ""

    def grid(self) -> "Grid":
        """Without stray spaces, empty rows and empty columns. An empty cell is None."""
        rows, used = {}, set[int]()
        for number, row in self.rows.items():
            cells = [(cell.strip(PADDING) or None) if type(cell) is str else cell for cell in row]
            if filled := [column for column, cell in enumerate(cells) if cell is not None]:
                rows[number] = cells
                used.update(filled)
        if len(rows) * len(used) > MAX_VALUES:
            raise LimitError(
                f"{len(rows):,} rows and {len(used):,} columns pass the limit of {MAX_VALUES:,} cells; "
                "delete what is not part of the table"
            )
        columns = sorted(used)
        dense = [[row[at] if at < len(row) else None for at in columns] for row in rows.values()]
        return Grid(dense, list(rows), columns, self.locate, self.separator)


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells, which can be cut and turned."""

    rows: Sequence[Sequence[Any]]
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    locate: Locate
    separator: str = ""

    def place(self, row: int | None, column: int | None) -> str:
        return self.locate(
            None if row is None else self.row_numbers[row],
            None if column is None else self.column_numbers[column],
        )

    def below(self, column: int) -> list[Any]:
        """The filled cells under a column's header."""
        return [row[column] for row in self.rows[1:] if row[column] is not None]

    def sample(self, column: int, most: int = SAMPLE) -> list[Any]:
        """The first of them."""
        cells = (row[column] for row in islice(self.rows, 1, None))
        return list(islice((cell for cell in cells if cell is not None), most))

    def along(self, row: int, columns: Sequence[int]) -> list[Any]:
        """The first filled cells of a row, in these columns."""
        cells = map(self.rows[row].__getitem__, columns)
        return list(islice((cell for cell in cells if cell is not None), SAMPLE))

    def with_rows(self, kept: Iterable[int]) -> Self:
        kept = list(kept)
        return replace(
            self, rows=[self.rows[at] for at in kept], row_numbers=[self.row_numbers[at] for at in kept]
        )

    def with_columns(self, kept: Iterable[int]) -> Self:
        kept = list(kept)
        return replace(
            self,
            rows=[[row[at] for at in kept] for row in self.rows],
            column_numbers=[self.column_numbers[at] for at in kept],
        )

    def starting_at(self, start: int) -> Self:
        """Without the rows above, and without the columns that only they filled."""
        table = self.with_rows(range(start, len(self.rows))) if start else self
        columns = range(len(table.column_numbers))
        used = [at for at in columns if any(row[at] is not None for row in table.rows)]
        return table.with_columns(used) if len(used) < len(columns) else table

    def with_header(self, labels: Sequence[Any]) -> Self:
        return replace(self, rows=[labels, *self.rows], row_numbers=[self.row_numbers[0], *self.row_numbers])

    def with_names(self, corner: Any) -> Self:
        """With a first column of made-up names. `corner` goes in its first row."""
        rows = [[NAMELESS if at else corner, *row] for at, row in enumerate(self.rows)]
        return replace(self, rows=rows, column_numbers=[self.column_numbers[0], *self.column_numbers])

    def renumbered(self) -> Self:
        """So that whatever is cut from it still knows its positions here."""
        rows, columns = range(len(self.rows)), range(len(self.column_numbers))
        return replace(self, row_numbers=rows, column_numbers=columns, locate=self.place)

    def transposed(self) -> Self:
        return replace(
            self,
            rows=list(zip(*self.rows, strict=True)),
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            locate=lambda row, column: self.locate(column, row),
        )

    def name(self, row: int, column: int, what: str) -> str:
        return tidy(cell_name(self.rows[row][column], lambda: self.place(row, column), what))


def cell_text(cell: Any) -> str:
    """What a cell says, whatever it holds. An empty one says nothing."""
    if cell is None or (isinstance(cell, Unusable) and cell.name is None):
        return ""
    return tidy(cell_name(cell, str, ""))


def cell_name(cell: Any, where: Callable[[], str], what: str) -> str:
    if isinstance(cell, Unusable):
        if cell.name is None:
            raise InputError(f"{where()}: {cell.fault}")
        return cell.name
    if cell is None:
        raise InputError(f"{where()}: the {what} has no name; write one, or delete what belongs to it")
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell)


def column_letters(column: int) -> str:
    """A for column 0, AA for column 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
