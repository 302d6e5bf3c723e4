"""A chore that is done several times becomes several items: `dishes #1` to `dishes #5`."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from chorecert.formats.limits import MAX_ROWS
from chorecert.formats.names import Names
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError, LimitError


def as_count(value: Any, where: str) -> int:
    try:
        count = fields.number(value, where)
    except LimitError:
        raise
    except InputError:
        count = None
    if count is None or count.denominator != 1:
        raise InputError(
            f"{where}: the count {fields.shown(value)} is not a whole number; use one like 0 or 3"
        )
    if count > MAX_ROWS:
        raise LimitError(f"{where}: the count passes the limit of {MAX_ROWS:,} items; lower it")
    return count.numerator


def check_total(counts: Mapping[str, int], total: int) -> None:
    if total > MAX_ROWS:
        largest = fields.shown(max(counts, key=counts.__getitem__))
        raise LimitError(
            f"the counts come to {total:,} items, past the limit of {MAX_ROWS:,}; lower that of {largest}"
        )


def copy_name(chore: str, number: int) -> str:
    return f"{chore} #{number}"


def plain_name(item: str) -> str:
    """The chore of which an item may be a copy."""
    chore, _, number = item.rpartition(" #")
    return chore if chore and number.isdecimal() else item


class Copies:
    """The items that the chores come to. A chore that is done once keeps its name."""

    def __init__(self, chores: Sequence[str], counts: Mapping[str, int]) -> None:
        self.chores, self.items, self._counts = chores, chores, counts
        self.origins: list[int] | None = None  # the chore of each item, unless they are the same
        if all(count == 1 for count in counts.values()):
            return
        check_total(counts, len(chores) - len(counts) + sum(counts.values()))
        items, self.origins = [], []
        for at, chore in enumerate(chores):
            count = self.count(at)
            items += [chore] if count == 1 else [copy_name(chore, k) for k in range(1, count + 1)]
            self.origins += [at] * count
        self.items = items

    def count(self, chore: int) -> int:
        return self._counts.get(self.chores[chore], 1)

    def origin(self, item: int) -> int:
        return item if self.origins is None else self.origins[item]

    def meant_by(self, spelling: Any, where: str) -> Sequence[int]:
        """The one copy of this name, or every copy of this chore."""
        return self._meanings[self.name_meant_by(spelling, where)]

    def name_meant_by(self, spelling: Any, where: str) -> str:
        return self._names.require(spelling, where, "item")

    @cached_property
    def _meanings(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {chore: [] for chore in self.chores}
        for at in range(len(self.items)):
            found[self.chores[self.origin(at)]].append(at)
        return found | {item: [at] for at, item in enumerate(self.items)}

    @cached_property
    def _names(self) -> Names:
        return Names(self._meanings)
