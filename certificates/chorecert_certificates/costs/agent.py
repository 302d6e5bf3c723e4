"""What every cost kind provides. Items are numbered from 0 in the instance's order."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import count
from math import lcm
from typing import Any, ClassVar, Self

from chorecert_certificates import fields
from chorecert_certificates.containers import Container, Limit
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.limits import MAX_DIGITS, MAX_MACHINES
from chorecert_certificates.restrictions import UNRESTRICTED, Restrictions

Layout = Sequence[Sequence[int]]  # one bundle, split into its bins or machines


@dataclass(frozen=True)
class Agent(ABC):
    """An agent with a monotone cost function that is 0 on the empty set."""

    name: str
    entitlement: Fraction = field(default=Fraction(1), kw_only=True)
    restrictions: Restrictions = field(default=UNRESTRICTED, kw_only=True)
    machine_names: tuple[str, ...] = field(default=(), kw_only=True, compare=False)  # only ever displayed
    kind: ClassVar[str]
    direct: ClassVar[bool] = False  # every layout of a bundle shows its exact cost

    @classmethod
    @abstractmethod
    def parse(cls, data: dict[str, Any], items: Sequence[str], where: str) -> Self: ...

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """Agents of one kind with equal keys have the same cost function."""

    @abstractmethod
    def layout_cost(self, layout: Layout) -> Fraction:
        """The cost of a bundle laid out like this; its true cost is no higher."""

    @abstractmethod
    def containers(self, limit: Limit) -> list[tuple[Container, int]]:
        """Containers with their counts: a bundle fits them exactly when its cost is within the limit."""

    @property
    def barred(self) -> frozenset[int]:
        """The items that she is never given."""
        return self.restrictions.barred

    @property
    def identity(self) -> Hashable:
        """Equal for an agent and her copies, and quick to compare. It may differ between other twins."""
        of_the_cost: Sequence[str] = self.__match_args__[1:]  # the fields that her kind adds
        return self.kind, *(id(getattr(self, name)) for name in of_the_cost)

    def but(self, **changes: object) -> Self:
        """A copy with another name or other terms, which shares her numbers and all that is derived."""
        _ = self.key  # scales her numbers, once, and so meets any limit on them
        vars(other := copy(self)).update(changes)
        return other

    @property
    def where(self) -> str:
        return f"agent {fields.shown(self.name)}"

    def removals(self, bundle: Sequence[int], best: bool) -> Sequence[int]:
        """Items among which is the one whose removal leaves the least cost (if best), or the most."""
        return bundle

    def steps(self, items: Sequence[int]) -> int:
        """The work of `layout_cost` on these items, beyond that of reading them."""
        return 0


@dataclass(frozen=True)
class SizedAgent(Agent):
    """A cost that depends on one size an item, and never rises when an item is swapped for a smaller."""

    sizes: tuple[Fraction, ...]

    @cached_property
    def scale(self) -> int:
        return common_denominator(self.sizes, self.where)

    @cached_property
    def scaled(self) -> tuple[int, ...]:
        return scaled(self.sizes, self.scale)

    def load(self, items: Sequence[int]) -> int:
        return sum(map(self.scaled.__getitem__, items))

    def removals(self, bundle: Sequence[int], best: bool) -> Sequence[int]:
        return [(max if best else min)(bundle, key=self.scaled.__getitem__)]


def common_denominator(numbers: Sequence[Fraction], where: str) -> int:
    if isinstance(numbers, _Numbers):
        return numbers.scale
    common = 1
    for denominator in {number.denominator for number in numbers}:
        if not fields.fits(common := lcm(common, denominator), MAX_DIGITS):
            raise LimitError(
                f"{where}: the numbers' common denominator passes the limit of {MAX_DIGITS} digits; "
                "round them to decimals"
            )
    return common


def scaled(numbers: Sequence[Fraction], scale: int) -> tuple[int, ...]:
    if isinstance(numbers, _Numbers) and numbers.scale == scale:
        return numbers.scaled
    return tuple(top * (scale // bottom) for top, bottom in map(Fraction.as_integer_ratio, numbers))


def per_item(value: object, items: Sequence[str], where: str) -> Sequence[Any]:
    """A list in item order, from such a list or from an object keyed by item."""
    if isinstance(value, dict):
        return [*map(fields.record(value, where, items, what="item").__getitem__, items)]
    return fields.sequence(value, where, len(items), "item")


def item_numbers(value: object, items: Sequence[str], where: str) -> tuple[Fraction, ...]:
    values = per_item(value, items, where)
    # The next two cases are only quicker.
    if (
        (types := set(map(type, values))) == {int}
        and min(values) >= 0
        and fields.fits(max(values), MAX_DIGITS)
    ):
        if _remembered_whole.cache_info().currsize > 2**20:
            _remembered_whole.cache_clear()
        return _Numbers.of(map(_remembered_whole, values), 1, values)
    if types <= {int, str, Decimal, float}:
        with suppress(ValueError, TypeError):
            distinct: dict[Hashable, int] = defaultdict(count().__next__)  # each with its position
            at = [*map(distinct.__getitem__, map(str, values) if float in types else values)]
            exact = [*map(_remembered_number, distinct)]
            whole = [*scaled(exact, scale := common_denominator(exact, where))]
            return _Numbers.of(map(exact.__getitem__, at), scale, map(whole.__getitem__, at))
    pairs = zip(items, values, strict=True)
    return tuple(fields.number(each, f"{where}, item {fields.shown(item)}") for item, each in pairs)


class _Numbers(tuple[Fraction, ...]):
    """Numbers that were scaled as they were read, each distinct one once."""

    scale: int
    scaled: tuple[int, ...]

    @classmethod
    def of(cls, exact: Iterable[Fraction], scale: int, whole: Iterable[int]) -> Self:
        numbers = cls(exact)
        numbers.scale, numbers.scaled = scale, tuple(whole)
        return numbers


_remembered_whole = cache(Fraction)


@lru_cache(maxsize=2**17)
def _remembered_number(value: Hashable) -> Fraction:
    return fields.number(value, "")


def machines(value: object, where: str, each: str) -> Iterable[tuple[int, Any]]:
    """A list with an entry for each machine, numbered from 1."""
    if not (listed := fields.sequence(value, where)):
        raise InputError(f"{where}: there is no machine; give at least one {each}")
    if len(listed) > MAX_MACHINES:
        raise LimitError(f"{where}: they pass the limit of {MAX_MACHINES:,} machines; leave some out")
    return enumerate(listed, 1)
