"""Names with a cost each, as the costs of one agent."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from chorecert.formats.copies import copy_name
from chorecert.formats.draft import Draft
from chorecert.formats.matrix import Matrix
from chorecert.formats.notation import Notation
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.guesser.totals import check_total
from chorecert.formats.tables.guesser.words import is_total
from chorecert_certificates.fields import shown


def listed(
    names: list[str], costs: list[Any], place: Callable[[int], str], options: Options | None = None
) -> Draft:
    """With `options`, a last entry may be a total."""
    if options and options.totals != "keep" and len(names) > 1 and is_total(names[-1]):
        check_total(names[-1], place(len(names) - 1), options)
        names, costs = names[:-1], costs[:-1]
    return Matrix(
        ["a1"], _numbered(names), [costs], place=lambda agent, item: "" if item is None else place(item)
    ).draft()


def numbers_in(texts: Sequence[str], lines: Sequence[int], options: Options) -> list[Any]:
    notation = Notation(set(texts), options.decimal)
    return [
        notation.value(text, partial("line {}".format, at)) for text, at in zip(texts, lines, strict=True)
    ]


def _numbered(names: Sequence[str]) -> Sequence[str]:
    """A test that ran again keeps each of its times."""
    counts = Counter(names)
    if len(counts) == len(names):
        return names
    name, times = counts.most_common(1)[0]
    notice(
        f"{shown(name)} is listed {times:,} times, so it counts as {times:,} chores, each with its own "
        "time; if the file holds several runs, keep one"
    )
    done: Counter[str] = Counter()
    numbered = []
    for name in names:
        done[name] += 1
        numbered.append(copy_name(name, done[name]) if counts[name] > 1 else name)
    return numbered
