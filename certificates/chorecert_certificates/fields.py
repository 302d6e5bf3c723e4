"""Typed values out of untyped JSON. `where` names the place for the error message."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.limits import MAX_DERIVED_DIGITS, MAX_DIGITS

LARGEST = 10**MAX_DERIVED_DIGITS
NUMBER = re.compile(r"[-+]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][-+]?(?P<exponent>\d+))?)", re.ASCII)


def shown(value: object) -> str:
    """A value for a message: short, and with control characters escaped."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, int | Fraction) and not fits(value, MAX_DERIVED_DIGITS):
        return "a huge number"
    text = "null" if value is None else str(value) if isinstance(value, Decimal | Fraction) else repr(value)
    return text if len(text) <= 80 else text[:77] + "..."


@cache
def _power_of_ten(digits: int) -> int:
    return int(10**digits)


def fits(value: int | Fraction, digits: int) -> bool:
    return max(abs(value.numerator), value.denominator) < _power_of_ten(digits)


def number(
    value: object, where: str, digits: int = MAX_DIGITS, positive: bool = False, signed: bool = False
) -> Fraction:
    """An exact number, which is negative only if `signed`. A float means its shortest decimal."""
    exact = None
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        exact = Fraction(value)
    elif isinstance(value, str | Decimal | float) and (match := NUMBER.fullmatch(text := str(value).strip())):
        if max(map(len, text.split("/"))) <= digits + 2 and int(match["exponent"] or 0) <= 2 * MAX_DIGITS:
            exact = Fraction(text)
    else:
        raise InputError(f'{where}: {shown(value)} is not a finite number; write one like 4, 0.1 or "7/3"')
    if exact is None or not fits(exact, digits):
        raise LimitError(f"{where}: {shown(value)} passes the limit of {digits} digits; round or rescale it")
    if (exact < 0 and not signed) or (positive and not exact):
        fault = "is negative" if exact else "is not positive"
        raise InputError(f"{where}: {shown(value)} {fault}; use {'more than 0' if positive else '0 or more'}")
    return exact


def whole(value: object, where: str, low: int = 0, high: int = LARGEST) -> int:
    if type(value) is not int or not low <= value <= high:
        top = f"10^{MAX_DERIVED_DIGITS}" if high == LARGEST else high
        bottom = f"-10^{MAX_DERIVED_DIGITS}" if low == -LARGEST else low
        raise InputError(f"{where}: found {shown(value)}; use a whole number from {bottom} to {top}")
    return value


def flag(value: object, where: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{where}: found {shown(value)}; write true or false")
    return value


def wholes(value: object, where: str, low: int = 0, high: int = LARGEST) -> Sequence[int]:
    values = sequence(value, where)
    if set(map(type, values)) == {int} and low <= min(values) and max(values) <= high:
        return values
    return [whole(each, where, low, high) for each in values]


def sequence(value: object, where: str, length: int | None = None, each: str = "") -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{where}: found {shown(value)}; write a list in [...]")
    if length is not None and len(value) != length:
        reason = f", one for each {each}" if each else ""
        raise InputError(f"{where}: found {len(value)} entries; give {length}{reason}")
    return value


def name(value: object, where: str) -> str:
    if not isinstance(value, str) or not value or re.search("[\ud800-\udfff]", value):
        raise InputError(f"{where}: {shown(value)} is not a name; write some Unicode text in quotes")
    return value


def known(value: object, where: str, choices: Collection[str], what: str) -> str:
    if isinstance(value, str) and value in choices:
        return value
    word = value[:80].lower() if isinstance(value, str) else ""
    tried = islice(choices, 4_000_000 // (len(word) + 4) ** 2)  # Long words are slow to compare.
    some = {choice[:80].lower(): choice for choice in tried}
    if near := get_close_matches(word, some, n=1):
        mend = f"did you mean {shown(some[near[0]])}?"
    else:
        listed = ", ".join(map(shown, islice(choices, 8))) + (", ..." if len(choices) > 8 else "")
        mend = f"use one of {listed}" if choices else "remove it"
    raise InputError(f"{where}: unknown {what} {shown(value)}; {mend}")


def record(
    value: object,
    where: str,
    required: Collection[str],
    optional: Collection[str] | None = (),
    what: str = "key",
) -> dict[str, Any]:
    """An object with all the required keys, and no others but the optional ones (any, if None)."""
    if not isinstance(value, dict):
        raise InputError(f"{where}: found {shown(value)}; write an object in {{...}}")
    if optional is not None:
        allowed = dict.fromkeys([*required, *optional])
        for key in value:
            known(key, where, allowed, what)
    for key in required:
        if key not in value:
            raise InputError(f"{where}: the {what} {shown(key)} is missing; add it")
    return value
