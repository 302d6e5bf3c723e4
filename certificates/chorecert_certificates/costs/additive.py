from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from chorecert_certificates import fields
from chorecert_certificates.containers import Container, Knapsack, Limit
from chorecert_certificates.costs.agent import Layout, SizedAgent
from chorecert_certificates.numbers import item_numbers


@dataclass(frozen=True)
class Additive(SizedAgent):
    """A bundle costs the sum of its sizes."""

    kind = "additive"
    direct = True

    @classmethod
    def parse(cls, data: dict[str, Any], items: Sequence[str], where: str) -> Self:
        fields.record(data, where, ("name", "kind", "sizes"))
        return cls(data["name"], item_numbers(data["sizes"], items, f"{where}, sizes"))

    @property
    def key(self) -> Hashable:
        return self.scale, self.scaled

    def layout_cost(self, layout: Layout) -> Fraction:
        return Fraction(sum(map(self.load, layout)), self.scale)

    def containers(self, limit: Limit) -> list[tuple[Container, int]]:
        return [(Knapsack(self.scaled, limit.whole(self.scale)), 1)]
