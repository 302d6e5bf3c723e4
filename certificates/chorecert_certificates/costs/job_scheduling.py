from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from chorecert_certificates import fields
from chorecert_certificates.containers import Container, Knapsack, Limit
from chorecert_certificates.costs.agent import Layout, SizedAgent
from chorecert_certificates.errors import require
from chorecert_certificates.numbers import item_numbers, machines


@dataclass(frozen=True)
class JobScheduling(SizedAgent):
    """A bundle costs its least makespan on machines of the given speeds."""

    speeds: tuple[Fraction, ...]
    kind = "job-scheduling"

    @classmethod
    def parse(cls, data: dict[str, Any], items: Sequence[str], where: str) -> Self:
        fields.record(data, where, ("name", "kind", "sizes", "speeds"))
        listed = machines(data["speeds"], f"{where}, speeds", "speed")
        speeds = tuple(fields.number(speed, f"{where}, speed {at}", positive=True) for at, speed in listed)
        return cls(data["name"], item_numbers(data["sizes"], items, f"{where}, sizes"), speeds)

    @property
    def key(self) -> Hashable:
        return self.scale, self.scaled, self.speeds

    def layout_cost(self, layout: Layout) -> Fraction:
        require(len(layout) <= len(self.speeds), "a layout uses more machines than there are")
        times = (self.load(items) / speed for items, speed in zip(layout, self.speeds, strict=False))
        return max(times, default=Fraction(0)) / self.scale

    def containers(self, limit: Limit) -> list[tuple[Container, int]]:
        return [(Knapsack(self.scaled, limit.whole(speed * self.scale)), 1) for speed in self.speeds]
