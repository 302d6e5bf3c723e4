"""Writes lists of numbers as the blocks of bytes that Packed.v reads."""

from collections.abc import Iterable, Sequence

from chorecert.coq.terms import listed
from chorecert_certificates.errors import require

BLOCK_BYTES = 16
BASE = 128


def with_sign(numbers: Iterable[int]) -> list[int]:
    """A positive code for each number of either sign."""
    return [2 * number if number > 0 else 1 - 2 * number for number in numbers]


def from_zero(numbers: Iterable[int]) -> list[int]:
    """A positive code for each number from 0."""
    return [number + 1 for number in numbers]


def pack(lists: Iterable[Sequence[int]]) -> bytes:
    """Lists of positive numbers, padded to whole blocks."""
    data = bytearray()
    for numbers in lists:
        require(min(numbers, default=1) > 0, "a hint, row or multiplier is too small")
        for number in numbers:
            data += _digits(number)
        data.append(0)
    return bytes(data) + bytes([BASE]) * (-len(data) % BLOCK_BYTES)


def _digits(number: int) -> bytes:
    number, last = divmod(number, BASE)
    digits = [last]
    while number:
        number, digit = divmod(number, BASE)
        digits.append(BASE + digit)
    return bytes(reversed(digits))


def blocks(data: bytes) -> str:
    pieces = (data[at : at + BLOCK_BYTES] for at in range(0, len(data), BLOCK_BYTES))
    return listed("Block x" + piece.hex(" ").replace(" ", " x") for piece in pieces)
