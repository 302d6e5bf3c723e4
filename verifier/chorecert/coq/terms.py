"""Numbers and lists in Coq's syntax. Nothing here takes a user's text."""

from collections.abc import Iterable
from fractions import Fraction
from math import inf

from chorecert_certificates.bounds import Figure

LONGEST_LIST = 400  # Coq's stack overflows on a long list, but not on several that are joined.
WIDTH = 100


def fraction(number: Fraction | int) -> str:
    top, bottom = number.as_integer_ratio()
    return f"{top}" if bottom == 1 else f"({top} # {bottom})"


def figure(number: Figure) -> str:
    return "Infinite" if number == inf else fraction(Fraction(number))


def integer(number: int) -> str:
    return f"{number:d}" if number >= 0 else f"({number:d})"


def listed(terms: Iterable[str], separator: str = "; ") -> str:
    every = [*terms]
    pieces = [separator.join(every[at : at + LONGEST_LIST]) for at in range(0, len(every), LONGEST_LIST)]
    return f"[{''.join(pieces)}]" if len(pieces) < 2 else "([" + "] ++ [".join(pieces) + "])"


def wholes(numbers: Iterable[int]) -> str:
    return listed(map(integer, numbers))


def vector(terms: Iterable[tuple[int, int]]) -> str:
    """Pairs of a key and a whole number of either sign."""
    return listed(f"({key:d}%N, {amount:d})" for key, amount in terms) + "%Z"


def fractions(numbers: Iterable[Fraction]) -> str:
    return listed(map(fraction, numbers))


def wrapped(text: str) -> str:
    """The same text, with long lines broken after a list's entry."""
    lines = []
    for line in text.split("\n"):
        start, indent = 0, ""
        while len(line) - start > WIDTH and (end := line.rfind("; ", start, start + WIDTH)) > 0:
            lines.append(indent + line[start : end + 1])
            start, indent = end + 2, " " * 6
        lines.append(indent + line[start:])
    return "\n".join(lines)
