"""What the words, codes and empty cells of a table mean as costs, as `--values` gives it."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from chorecert.formats.names import folded
from chorecert.formats.values import plain
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

CANNOT, SKIP = "x", "skip"
USAGE = 'write WORD=COST with a number, x or skip for each, as in "yes=1,maybe=3,no=x,=skip"'
WHOLE_DECIMAL = re.compile(r"(-?\d+)[.,]00?")

Meanings = Mapping[str, Fraction | str]  # by `value_key`


def value_key(cell: Any) -> str:
    """The same for Yes and yes, and for 1 and 1.0. That of an empty cell is empty."""
    text = "" if cell is None else folded(str(cell))
    whole = WHOLE_DECIMAL.fullmatch(text)
    return whole[1] if whole else text


def parse_meanings(value: Any) -> Meanings:
    """From text like "yes=1,no=x", or a dictionary."""
    if value is None:
        return {}
    value = plain(value, 1)
    if not value or not isinstance(value, str | dict):
        raise InputError(f"--values: found {shown(value)}; {USAGE}")
    meanings: dict[str, Fraction | str] = {}
    for word, written in _pairs(value) if isinstance(value, str) else value.items():
        meaning = _meaning(written, f"--values, {shown(word)}")
        if meanings.setdefault(value_key(word), meaning) != meaning:
            raise InputError(f"--values: {shown(word)} has two meanings; keep one")
    return meanings


def _pairs(text: str) -> list[tuple[str, str]]:
    """A word may hold commas, as in "Yes, gladly=1"."""
    pairs: list[tuple[str, str]] = []
    pieces = []
    for piece in text.strip().removesuffix(",").split(","):
        pieces.append(piece)
        if "=" in piece:
            word, _, meaning = ",".join(pieces).rpartition("=")
            if pairs and len(pieces) > 1 and pieces[0].isdecimal():
                raise InputError(f"--values: {shown(word)} may end a decimal; write it with a point, as 0.5")
            pairs.append((word, meaning))
            pieces = []
    if pieces:
        raise InputError(f"--values: {shown(','.join(pieces))} has no meaning; {USAGE}")
    return pairs


def _meaning(written: Any, where: str) -> Fraction | str:
    if isinstance(written, str) and folded(written) in (CANNOT, SKIP):
        return folded(written)
    if isinstance(written, str) and not fields.NUMBER.fullmatch(written.strip()):
        raise InputError(f"{where}: {shown(written)} is not a cost; {USAGE}")
    return fields.number(written, where, signed=True)
