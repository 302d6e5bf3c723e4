from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from chorecert_certificates import fields
from chorecert_certificates.containers import Container, Knapsack, Limit
from chorecert_certificates.costs.agent import Layout, SizedAgent
from chorecert_certificates.errors import InputError, require
from chorecert_certificates.numbers import item_numbers


@dataclass(frozen=True)
class BinPacking(SizedAgent):
    """A bundle costs the fewest bins that hold it."""

    capacity: Fraction
    kind = "bin-packing"

    @classmethod
    def parse(cls, data: dict[str, Any], items: Sequence[str], where: str) -> Self:
        fields.record(data, where, ("name", "kind", "sizes", "capacity"))
        capacity = fields.number(data["capacity"], f"{where}, capacity", positive=True)
        agent = cls(data["name"], item_numbers(data["sizes"], items, f"{where}, sizes"), capacity)
        if (largest := max(agent.scaled, default=0)) > agent.room:
            item = agent.scaled.index(largest)
            raise InputError(
                f"{where}, item {fields.shown(items[item])}: its size {fields.shown(agent.sizes[item])} is "
                f"above the bin's capacity {fields.shown(capacity)}; raise the capacity or split the item"
            )
        return agent

    @cached_property
    def room(self) -> int:
        """The capacity in the units of `scaled`."""
        return Limit(self.capacity).whole(self.scale)

    @property
    def key(self) -> Hashable:
        return self.scaled, self.room

    def layout_cost(self, layout: Layout) -> Fraction:
        require(all(self.load(items) <= self.room for items in layout), "a bin is overfull")
        return Fraction(sum(1 for items in layout if items))

    def containers(self, limit: Limit) -> list[tuple[Container, int]]:
        return [(Knapsack(self.scaled, self.room), limit.whole(1))]
