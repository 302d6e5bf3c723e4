"""Numbers as people read them. The exact ones are in --json and the certificate."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Context
from fractions import Fraction
from math import ceil, floor, inf
from typing import Self

from chorecert.formats.carried import carried_in
from chorecert.results.types import Interval
from chorecert_certificates.bounds import ZERO, Figure, Span
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion

Ends = Interval | Span
MAX_PLACES = 9
RATIO_PLACES = 3
NEGLIGIBLE = Fraction(1, 10**6)
SHORT_FRACTION = 1000  # Both its terms are below this.


@dataclass(frozen=True)
class Decimals:
    """The one style of a column. A number with more whole digits than `digits` gets an exponent."""

    places: int
    digits: int = 40

    @classmethod
    def fitting(cls, values: Iterable[Figure], exact_places: int = 3, digits: int = 40) -> Self:
        """Exact if that is short. Otherwise two places, or enough for three digits of the smallest."""
        finite = {abs(value) for value in values if isinstance(value, Fraction) and value}
        smallest, denominators = min(finite, default=1), {value.denominator for value in finite}
        rounded = _first_places(2, lambda places: smallest * 10**places >= 100)
        exact = _first_places(0, lambda places: not any(10**places % each for each in denominators))
        is_short = exact <= max(rounded, exact_places)
        return cls(exact if is_short else rounded, digits)

    @classmethod
    def for_ratios(cls, ratios: Iterable[Ends], digits: int = 40) -> Self:
        """With enough places to tell from 1 each exact ratio that is more than negligibly above it."""
        above = [each.upper for each in ratios if 1 + NEGLIGIBLE < each.lower == each.upper < inf]
        return cls(RATIO_PLACES, digits).separating((Fraction(1), ratio) for ratio in above)

    def separating(self, pairs: Iterable[tuple[Figure, Figure]]) -> Self:
        """With more places, where that keeps the two numbers of a pair from looking the same."""
        places = self.places
        for low, high in pairs:
            if low < high < inf:
                more = _first_places(places, lambda at: round(low, at) != round(high, at))  # noqa: B023
                places = more if round(low, more) != round(high, more) else places
        return replace(self, places=places)

    def rounds(self, value: Figure) -> bool:
        if not isinstance(value, Fraction):
            return False
        return bool(value >= 10**self.digits or 10**self.places % value.denominator)

    def number(self, value: Figure, rounding: Callable[[Fraction], int] = round) -> str:
        if not isinstance(value, Fraction):
            return str(value)
        if value < 0:
            return f"-{self.number(-value, lambda scaled: -rounding(-scaled))}"
        if value >= 10**self.digits or (self.places == MAX_PLACES and 0 < value * 10**MAX_PLACES < 1):
            return f"≈{Context(prec=6).divide(value.numerator, value.denominator).normalize():g}"
        whole, rest = divmod(rounding(value * 10**self.places), 10**self.places)
        return f"{whole}.{rest:0{self.places}}" if self.places else str(whole)

    def signed(self, value: Fraction) -> str:
        return ("+" if value > 0 else "") + self.number(value)

    def figure(self, ends: Ends) -> str:
        """One number if both ends round to it. A range is rounded outwards, so it stays true."""
        if (text := self.number(ends.upper)) == self.number(ends.lower):
            return text
        return _range(ends, self.number(ends.lower, floor), self.number(ends.upper, ceil))

    def ratio(self, ends: Ends) -> str:
        """Like `figure`, but what may be above 1 never reads as 1."""
        if (text := self.figure(ends)) != self.number(Fraction(1)) or ends.upper <= 1:
            return text
        bound = number(1 + NEGLIGIBLE) if ends.upper <= 1 + NEGLIGIBLE else self.number(ends.upper, ceil)
        return "just over 1" if ends.lower > 1 else f"at most {bound}"


def styles(columns: Sequence[Sequence[Ends]], exact_places: int = 3, digits: int = 40) -> list[Decimals]:
    """For columns that are compared with each other: one style, but whole numbers stay whole."""
    values = [[end for each in column for end in (each.lower, each.upper)] for column in columns]
    shared = Decimals.fitting((value for column in values for value in column), exact_places, digits)
    return [shared if Decimals.fitting(column).places else Decimals(0, digits) for column in values]


def decimal(value: Figure, digits: int = 40) -> str:
    """A number that stands alone."""
    return Decimals.fitting([value], digits=digits).number(value)


def range_decimal(ends: Ends, digits: int = 40) -> str:
    """A figure that stands alone, with the places to tell its ends apart."""
    pair = ends.lower, ends.upper
    return Decimals.fitting(pair, digits=digits).separating([pair]).figure(ends)


def ratio_decimal(ends: Ends, digits: int = 40) -> str:
    """A ratio that stands alone."""
    text = Decimals.for_ratios([ends], digits).ratio(ends)
    is_exact = ends.lower == ends.upper and not Decimals(RATIO_PLACES, digits).rounds(ends.upper)
    return number(ends.upper) if is_exact else text


def ratio_figure(ends: Ends, digits: int = 40) -> str:
    """A ratio that is the point of a result, with its fraction if that is short."""
    text = ratio_decimal(ends, digits)
    has_fraction = ends.lower == ends.upper and is_short(ends.upper) and text != number(ends.upper)
    return f"{ends.upper} ({text})" if has_fraction else text


def is_short(value: Figure) -> bool:
    return isinstance(value, Fraction) and max(value.as_integer_ratio()) < SHORT_FRACTION


def number(value: Figure) -> str:
    """Exactly: as a decimal if it has a short one, or else as a fraction."""
    if value < 0:
        return f"-{number(-value)}"
    if isinstance(value, Fraction) and value.denominator > 1 and 10**6 % value.denominator == 0:
        whole, rest = divmod(int(value * 10**6), 10**6)
        return f"{whole}.{rest:06}".rstrip("0")
    return str(value)


def figure(ends: Ends) -> str:
    """Exactly."""
    return (
        number(ends.lower)
        if ends.lower == ends.upper
        else _range(ends, *map(number, (ends.lower, ends.upper)))
    )


def cost_parts(instance: Instance, costs: Mapping[str, Ends]) -> dict[str, dict[str, Interval]]:
    """If something was carried, the columns that add up to these agents' costs, by their titles."""
    carried = carried_in(instance)
    if not carried.sizes or not costs:
        return {}
    columns: dict[str, dict[str, Interval]] = {"This time": {}, "Carried": {}, "Added": {}}
    for name, cost in costs.items():
        at = instance.positions[name]
        size, figure = carried.sizes.get(at, ZERO), carried.figures.get(at, ZERO)
        columns["This time"][name] = Interval(max(ZERO, cost.lower - size), cost.upper - size)
        columns["Carried"][name] = Interval(figure, figure)
        columns["Added"][name] = Interval(size - figure, size - figure)
    if not carried.shift:
        del columns["Added"]
    return columns


def limit_of(targets: Sequence[Notion], share: Span) -> Interval:
    """The greatest burden that meets all the targets."""
    ends = ([target.limit(end) for target in targets] for end in share)
    return Interval(*(min(inf if each is None else each.value for each in limits) for limits in ends))


def _range(ends: Ends, lower: str, upper: str) -> str:
    if ends.upper == inf:
        return f"at least {lower}" if ends.lower else "unknown"
    return f"{lower} to {upper}" if ends.lower else f"at most {upper}"


def _first_places(least: int, is_enough: Callable[[int], bool]) -> int:
    return next(filter(is_enough, range(least, MAX_PLACES)), MAX_PLACES)
