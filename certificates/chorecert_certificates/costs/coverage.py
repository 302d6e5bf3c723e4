from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from chorecert_certificates import fields
from chorecert_certificates.containers import Container, Knapsack, Limit, subset_sums
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.numbers import common_denominator, per_item, scaled
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.packing import limit_coverage
from chorecert_encodings.program import Counts


@dataclass(frozen=True)
class Cover(Container):
    touches: tuple[tuple[int, ...], ...]
    weights: tuple[int, ...]
    capacity: int

    @property
    def extent(self) -> int:
        return len(self.touches) + max(sum(map(len, self.touches)), len(self.weights))

    def constrain(self, cnf: Cnf, inside: Mapping[int, int]) -> None:
        limit_coverage(cnf, inside, self.touches, self.weights, self.capacity)

    def add_rows(self, program: Counts, counts: range) -> None:
        program.limit_coverage(counts, self.touches, self.weights, self.capacity)

    def held(self, items: Sequence[int]) -> list[int]:
        touchers = [0] * len(self.weights)
        for k, item in enumerate(items):
            for group in self.touches[item]:
                touchers[group] |= 1 << k
        weights = [0] * 2 ** len(items)
        for subset, weight in zip(touchers, self.weights, strict=True):
            weights[subset] += weight
        spared = subset_sums(weights)[::-1]  # for each set, the weight of the groups that it does not touch
        return [spared[0] - each <= self.capacity for each in spared]

    def barring(self, items: frozenset[int]) -> Container:
        """Each of the items touches only a new group of its own, which is too heavy."""
        own = {item: (group,) for group, item in enumerate(sorted(items), len(self.weights))}
        touches = tuple(own.get(item, groups) for item, groups in enumerate(self.touches))
        capacity = min(self.capacity, sum(self.weights))  # No set weighs more, and the numbers stay short.
        return Cover(touches, self.weights + (capacity + 1,) * len(own), capacity)

    def marginals(self, items: Sequence[int]) -> Container:
        """Each group is charged to the first item that touches it."""
        first = {group: item for item in reversed(items) for group in self.touches[item]}
        sizes = [0] * len(self.touches)
        for group, item in first.items():
            sizes[item] += self.weights[group]
        return Knapsack(tuple(sizes), self.capacity)


@dataclass(frozen=True)
class Coverage(Agent):
    """A bundle costs the total weight of the groups that its items touch."""

    groups: tuple[tuple[str, ...], ...]
    weights: Mapping[str, Fraction] = field(hash=False)  # of every group, in order of first use
    kind = "coverage"
    direct = True

    @classmethod
    def parse(cls, data: dict[str, Any], items: Sequence[str], where: str) -> Self:
        fields.record(data, where, ("name", "kind", "groups"), ("weights",))
        groups, at = [], f"{where}, groups"
        for item, listed in zip(items, per_item(data["groups"], items, at), strict=True):
            place = f"{at}, item {fields.shown(item)}"
            names = [listed] if isinstance(listed, str) else fields.sequence(listed, place)
            groups.append(tuple(dict.fromkeys(fields.name(name, place) for name in names)))
        weights = dict.fromkeys((name for names in groups for name in names), Fraction(1))
        given = fields.record(data.get("weights", {}), f"{where}, weights", (), weights, "group")
        for name, weight in given.items():
            weights[name] = fields.number(weight, f"{where}, weight of {fields.shown(name)}")
        return cls(data["name"], tuple(groups), weights)

    @cached_property
    def scale(self) -> int:
        return common_denominator([*self.weights.values()], self.where)

    @cached_property
    def scaled(self) -> tuple[int, ...]:
        return scaled([*self.weights.values()], self.scale)

    @cached_property
    def touches(self) -> tuple[tuple[int, ...], ...]:
        """Each item's groups, as positions in `scaled`."""
        position = {name: at for at, name in enumerate(self.weights)}
        return tuple(tuple(position[name] for name in names) for names in self.groups)

    @property
    def key(self) -> Hashable:
        return self.scale, self.scaled, self.touches

    def layout_cost(self, layout: Layout) -> Fraction:
        touched = {group for items in layout for item in items for group in self.touches[item]}
        return Fraction(sum(self.scaled[group] for group in touched), self.scale)

    def steps(self, items: Sequence[int]) -> int:
        return sum(len(self.touches[item]) for item in items) // 8

    def containers(self, limit: Limit) -> list[tuple[Container, int]]:
        return [(Cover(self.touches, self.scaled, limit.whole(self.scale)), 1)]
