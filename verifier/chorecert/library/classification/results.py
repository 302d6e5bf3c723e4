"""What `classify` finds, and its table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from chorecert.results.figures import number
from chorecert.results.tabulation import MAX_AGENTS_SHOWN, STOPS, Table, printable, tabulate
from chorecert.results.types import Result

CLASSES = ("additive", "submodular", "subadditive")  # each lies within the next
WORDS = {True: "yes", False: "no", None: "undecided"}
MAX_ITEMS_NAMED = 40


@dataclass(frozen=True, kw_only=True)
class Counterexample:
    """Two sets of items, with the exact costs of each, of their union and of their intersection."""

    sets: tuple[list[str], list[str]]
    costs: tuple[Fraction, Fraction]
    union: Fraction
    intersection: Fraction

    def breaks(self, name: str) -> bool:
        apart, together = sum(self.costs), self.union + self.intersection
        if name == "additive":
            return apart != together
        return apart < (together if name == "submodular" else self.union)

    def to_json(self) -> dict[str, Any]:
        figures = {"union": str(self.union), "intersection": str(self.intersection)}
        return {"sets": [*self.sets], "costs": [*map(str, self.costs)]} | figures


@dataclass(frozen=True, kw_only=True)
class CostClass:
    """None stands for undecided. Each False has its entry in `counterexamples`."""

    additive: bool | None = None
    submodular: bool | None = None
    subadditive: bool | None = None
    counterexamples: Mapping[str, Counterexample] = field(default_factory=dict)

    @property
    def answers(self) -> dict[str, bool | None]:
        return {name: getattr(self, name) for name in CLASSES}

    def to_json(self) -> dict[str, Any]:
        shown = {name: each.to_json() for name, each in self.counterexamples.items()}
        return {**self.answers, "counterexamples": shown}


@dataclass(frozen=True, kw_only=True)
class ClassesResult(Result):
    """Each agent's class of cost. It holds when nothing is left undecided."""

    classes: Mapping[str, CostClass]

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"classes": {name: each.to_json() for name, each in self.classes.items()}}


@tabulate.register
def classes_table(result: ClassesResult) -> Table:
    shown = [(printable(name), each) for name, each in result.classes.items()][:MAX_AGENTS_SHOWN]
    rows = [[name, *(WORDS[answer] for answer in each.answers.values())] for name, each in shown]
    notes = [
        f"{name} is not {broken}: {_reason(example)}."
        for name, each in shown
        for broken, example in each.counterexamples.items()
    ]
    if len(shown) < len(result.classes):
        notes.append("Not every agent is shown; --json has them all.")
    if result.stopped:
        notes.append(STOPS[result.stopped])
    elif not result:
        notes.append(
            "Undecided: there are too many items to try all sets, and those tried say nothing against it."
        )
    return Table(["Agent", *map(str.capitalize, CLASSES)], rows, notes)


def _reason(example: Counterexample) -> str:
    one, other = (
        f"{{{', '.join(map(printable, items))}}}"
        if len(items) <= MAX_ITEMS_NAMED
        else f"a set of {len(items):,}"
        for items in example.sets
    )
    costs = f"{one} costs {number(example.costs[0])} and {other} costs {number(example.costs[1])}"
    common = f" and their intersection {number(example.intersection)}" if example.intersection else ""
    return f"{costs}, but their union costs {number(example.union)}{common}"
