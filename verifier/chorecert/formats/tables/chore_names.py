"""The names of the chores, in a table that has a column for each."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from chorecert.formats.tables.grid import NAMELESS, Grid, cell_text
from chorecert.formats.tables.lines import Lines

FORM_ROW = re.compile(r"(.*\S) \[([^][]+)\]", re.DOTALL)  # How much do you mind each job? [Dishes]


def chore_names(lines: Lines, chores: Sequence[int]) -> list[str]:
    """Several columns of names join. Chores of one name are told apart by a prefix, as in "Hall: dust"."""
    table, header = lines.table, lines.table.rows[0]
    joined = lines.rows("name")
    if len(joined) > 1:
        parts = [labels_along(table, row) for row in joined]
        names = [
            ": ".join(filter(None, (part[at] for part in parts))) or table.name(0, at, "item")
            for at in chores
        ]
    else:
        names = [
            f"e{k}" if header[at] is NAMELESS else table.name(0, at, "item") for k, at in enumerate(chores, 1)
        ]
        short = form_rows(names) if lines.layout == "agent" else {}
        names = [short.get(name, name) for name in names] if short else names
    for labels in prefix_labels(lines):
        names = told_apart(names, [labels[at] for at in chores])
    return names


def prefix_labels(lines: Lines) -> list[list[str]]:
    sections = [section_labels(lines.table, lines.sections)] if lines.sections else []
    return sections + [labels_along(lines.table, row) for row in lines.rows("prefix")]


def told_apart(names: Sequence[str], labels: Sequence[str]) -> list[str]:
    """With its label in front of each name that has several."""
    seen: dict[str, set[str]] = {}
    for name, label in zip(names, labels, strict=True):
        seen.setdefault(name, set()).add(label)
    pairs = zip(names, labels, strict=True)
    return [f"{label}: {name}" if label and len(seen[name]) > 1 else name for name, label in pairs]


def labels_along(table: Grid, row: int) -> list[str]:
    """An empty cell goes on with the text before it, if that is in front of the names or stands alone."""
    cells = table.rows[row]
    alone = any(cell is not None and name is None for cell, name in zip(cells, table.rows[0], strict=True))
    goes_on = alone or table.row_numbers[row] < table.row_numbers[0]
    labels = [""]
    for at in range(1, len(cells)):
        labels.append(table.name(row, at, "group") if cells[at] is not None else labels[-1] * goes_on)
    return labels


def section_labels(table: Grid, sections: Collection[int]) -> list[str]:
    """The heading above each column."""
    labels, starts = [""], set(sections)
    for at in range(1, len(table.column_numbers)):
        labels.append(table.name(0, at, "heading").rstrip(":") if at in starts else labels[-1])
    return labels


def form_rows(labels: Sequence[Any]) -> dict[str, str]:
    """A form's grid repeats its question before each chore. These are such labels, with their chores."""
    texts = [cell_text(label) for label in labels if type(label) is str and label.endswith("]")]
    matches = [match for match in map(FORM_ROW.fullmatch, texts) if match]
    questions = {match[1] for match in matches}
    chores = {match[0]: match[2] for match in matches}
    are_questions = all("?" in question or question.count(" ") >= 3 for question in questions)
    is_clear = len(set(chores.values())) == len(chores) and set(chores.values()).isdisjoint(map(str, labels))
    return chores if len(chores) > len(questions) and are_questions and is_clear else {}
