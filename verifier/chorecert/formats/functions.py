"""A cost given as a Python function of a set of items. Messages name the sets, as the function saw them."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from chorecert.formats.sources import notice
from chorecert.formats.values import plain
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.limits import MAX_TABLE_ITEMS
from chorecert_certificates.numbers import common_denominator, scaled

CostFunction = Callable[[frozenset[str]], Any]
WHOLE_FLOATS = 2**53  # Below this, floats add whole numbers exactly.
EXACTLY = "return an int or a Fraction"


def tabulated(cost: CostFunction, items: Sequence[str], where: str) -> list[Fraction]:
    """The costs of a `table` agent."""
    if len(items) > MAX_TABLE_ITEMS:
        raise LimitError(
            f"{where}: a cost function is called on every set of items, so it takes up to {MAX_TABLE_ITEMS} "
            f"items, not {len(items):,}; use another kind of cost"
        )
    bundles: list[tuple[str, ...]] = [()]
    for item in items:
        bundles += [(*bundle, item) for bundle in bundles]
    labels = {item: fields.shown(item) for item in items}
    sets = [f"{{{', '.join(map(labels.__getitem__, bundle))}}}" for bundle in bundles]
    values, table = [], []
    for bundle, named in zip(bundles, sets, strict=True):
        place = f"{where}, the cost of {named}"
        values.append(_called(cost, bundle, place))
        table.append(fields.number(plain(values[-1], 0), place))
    if table[0]:
        raise InputError(f"{where}: the function gives the empty set a cost of {values[0]}; make it 0")
    floats = [at for at, value in enumerate(values) if _may_be_rounded(value, table[at])]
    if pair := _falling(scaled(table, common_denominator(table, where))):
        smaller, larger = (f"{sets[at]} costs {values[at]}" for at in pair)
        rounding = f", or if that is a rounding error, {EXACTLY}" * any(at in floats for at in pair)
        raise InputError(f"{where}: {smaller}, but {larger}; make a larger set cost no less{rounding}")
    if floats:
        at = max(floats, key=lambda at: table[at].denominator)
        notice(
            f"{where}: the cost function returns floats, such as {values[at]} for {sets[at]}. Each is taken "
            f"as it prints, so a rounding error can change a verdict; {EXACTLY} to avoid that"
        )
    return table


def _called(cost: CostFunction, bundle: Sequence[str], place: str) -> Any:
    try:
        return cost(frozenset(bundle))
    except Exception as error:
        if not bundle and isinstance(error, ValueError):  # max() of nothing: the empty set costs 0
            return 0
        raise InputError(f"{place}: the function raised {error!r}; make it return a number") from error


def _may_be_rounded(value: object, read: Fraction) -> bool:
    is_float = isinstance(value, Real) and not isinstance(value, Rational)
    return is_float and (read.denominator > 1 or read >= WHOLE_FLOATS)


def _falling(costs: Sequence[int]) -> tuple[int, int] | None:
    """A set, and one with an item more that costs less."""
    bits = [1 << item for item in range(len(costs).bit_length() - 1)]
    pairs = ((at, at | bit) for at, cost in enumerate(costs) for bit in bits if cost > costs[at | bit])
    return next(pairs, None)
