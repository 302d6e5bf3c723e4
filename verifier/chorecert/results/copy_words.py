"""Copies of a chore under one name, as in "Dishes x 28"."""

from collections.abc import Iterable
from functools import cached_property

from chorecert.formats.copies import copy_name
from chorecert.formats.details import details_of
from chorecert.formats.handout import Handout
from chorecert_certificates.instance import Instance


class CopyWords:
    """Copies keep their numbers if a cost, a bar, a rule or a date tells them apart."""

    def __init__(self, instance: Instance | None) -> None:
        self.instance = instance

    def names(self, items: Iterable[str]) -> list[str]:
        return list(self.groups(items))

    def chore_of(self, item: str) -> str:
        return self._chores.get(item, item)

    def groups(self, items: Iterable[str]) -> dict[str, list[str]]:
        """The items under each name, in order of the first."""
        by_chore: dict[str, list[str]] = {}
        for item in items:
            by_chore.setdefault(self.chore_of(item), []).append(item)
        return {name + (f" x {len(own):,}" if len(own) > 1 else ""): own for name, own in by_chore.items()}

    @cached_property
    def _chores(self) -> dict[str, str]:
        """The plain name of each copy that needs no number."""
        if self.instance is None:
            return {}
        handout, details = Handout(self.instance), details_of(self.instance)
        chores: dict[str, str] = {}
        taken = {item.rpartition(" x ")[0] for item in self.instance.items}  # as by "Dishes x 2"
        for chore, copies in handout.copies.items():
            items = [self.instance.items[at] for at in copies]
            are_numbered = items == [copy_name(chore, number) for number in range(1, len(items) + 1)]
            if len(items) < 2 or not are_numbered or chore in taken or handout.difference(copies):
                continue
            if all(details.get(item) == details.get(items[0]) for item in items):
                chores |= dict.fromkeys(items, chore)
        return chores
