"""Tables whose costs are words, like yes and no. The guesser sees a number in the place of each."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from chorecert.formats.dates import parse_written
from chorecert.formats.meanings import value_key
from chorecert.formats.notation import is_number
from chorecert.formats.tables.grid import SAMPLE, Grid

MOST_CODES = 8  # More different words than this are names or notes.
A_PLAN = (
    "it says who does each chore, so it is a plan, and holds no costs; add a column headed cost, or to judge "
    "this plan, give it to certify after a file of the costs"
)


def code_words(table: Grid) -> set[str]:
    """The words of the columns that share a few among them, or else of a last column that repeats a few."""
    columns = []
    for at in range(min(len(table.column_numbers), SAMPLE)):
        cells = [cell for cell in table.sample(at) if isinstance(cell, str | bool) and not is_number(cell)]
        words = Counter(value_key(cell) for cell in cells if not parse_written(str(cell)))
        columns.append(words if len(words) <= MOST_CODES else Counter())
    seen = Counter(word for words in columns for word in words)
    shared = [words for words in columns if any(seen[word] > 1 for word in words)]
    if not shared and len(columns) > 1 and columns[-1].total() > len(columns[-1]):
        shared = columns[-1:]
    return {word for words in shared for word in words}


def as_numbers(table: Grid, words: Collection[str], start: int = 1) -> Grid:
    """With 1 in the place of each of these words, from the row `start` on."""
    if not words:
        return table
    rows = [
        [cell if cell is None or is_number(cell) or value_key(cell) not in words else 1 for cell in row]
        for row in table.rows[start:]
    ]
    return replace(table, rows=[*table.rows[:start], *rows])
