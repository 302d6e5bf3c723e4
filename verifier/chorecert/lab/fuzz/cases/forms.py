"""All that the fuzzer knows of each kind of cost: what a sketch's numbers mean, and how they are drawn.

| Form               | Rows                        | Extras             |
| additive           | the sizes                   |                    |
| bin-packing        | the sizes                   | the capacity       |
| job-scheduling     | the sizes                   | the speeds         |
| unrelated-machines | a machine's times each      |                    |
| coverage           | a group's items each, as 1s | a weight for a row |
| a table's formula  | see formulas.py             | one for a row      |
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from chorecert.formats.names import default_names
from chorecert.lab.fuzz.cases.formulas import FORMULAS, Rows
from chorecert.lab.fuzz.cases.numbers import Numbers
from chorecert_certificates.costs import KINDS

Amounts = Callable[[Iterable[int]], Sequence[Fraction | int]]  # puts numbers over the agent's denominator


class Form(NamedTuple):
    kind: str
    draw: Callable[[Numbers], tuple[Rows, Sequence[int]]]
    fields: Callable[[Rows, Sequence[int], Amounts], dict[str, Any]]  # of the agent, in JSON
    extras: Literal["capacity", "speeds", "weights"] | None = None
    has_many_rows: bool = False
    rows_are_groups: bool = False  # Its cells are 0 or 1, and a weight may be 0.


def _groups(rows: Rows, extras: Sequence[int], amounts: Amounts) -> dict[str, Any]:
    names, weights = default_names("g", len(rows)), amounts(extras)
    columns = zip(*rows, strict=True)
    return {
        "groups": [[names[at] for at, cell in enumerate(column) if cell] for column in columns],
        "weights": {names[at]: weights[at] for at, row in enumerate(rows) if any(row)},
    }


def _listed(formula: str, rows: Rows, extras: Sequence[int], amounts: Amounts) -> dict[str, Any]:
    return {"costs": amounts(FORMULAS[formula](rows, extras))}


FORMS = {
    form.kind: form
    for form in (
        Form(
            "additive",
            lambda numbers: ([numbers.sizes([1])], ()),
            lambda rows, _, amounts: {"sizes": amounts(rows[0])},
        ),
        Form(
            "bin-packing",
            Numbers.bins,
            lambda rows, extras, amounts: {"sizes": amounts(rows[0]), "capacity": amounts(extras)[0]},
            "capacity",
        ),
        Form(
            "job-scheduling",
            Numbers.jobs,
            lambda rows, extras, amounts: {"sizes": amounts(rows[0]), "speeds": extras},
            "speeds",
        ),
        Form(
            "unrelated-machines",
            lambda numbers: (numbers.times(), ()),
            lambda rows, _, amounts: {"times": [*map(amounts, rows)]},
            has_many_rows=True,
        ),
        Form("coverage", Numbers.weighted_groups, _groups, "weights", True, True),
    )
} | {name: Form("table", Numbers.terms, partial(_listed, name), "weights", True) for name in FORMULAS}

# What `--kind` takes for tables, each with its formulas. A class's last formula is in no narrower one.
CLASSES = {"table": [*FORMULAS][:5], "submodular": [*FORMULAS][:2], "monotone": [*FORMULAS]}
ALL_KINDS = tuple(dict.fromkeys([*KINDS, *CLASSES]))
