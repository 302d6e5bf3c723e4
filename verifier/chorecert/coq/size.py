"""The size past which a certificate is not sent to Coq. docs/coq.md states it."""

import re

MAX_NUMBERS = 1_000_000  # in Claim.v and Evidence.v together
BYTES_A_NUMBER = 10  # Coq reads this many packed bytes in the time of one numeral.
MAX_WORK = 300_000_000  # in steps of about a microsecond in Coq


class TooLargeError(Exception):
    """Coq would take too long, or too much memory. It says nothing about the claim."""


class Size:
    def __init__(self) -> None:
        self.numbers = self.work = 0

    def add_text(self, text: str) -> None:
        """Coq's time to read a long number grows with the square of its length."""
        self._add_numbers(sum((1 + len(digits) // 10) ** 2 for digits in re.findall(r"\d+", text)))

    def add_bytes(self, data: bytes) -> None:
        self._add_numbers(len(data) // BYTES_A_NUMBER)

    def _add_numbers(self, count: int) -> None:
        self.numbers += count
        if self.numbers > MAX_NUMBERS:
            raise TooLargeError(f"it has over {MAX_NUMBERS:,} numbers")

    def add_work(self, steps: int) -> None:
        self.work += steps
        if self.work > MAX_WORK:
            raise TooLargeError(f"its proof would take over {MAX_WORK:,} steps")
