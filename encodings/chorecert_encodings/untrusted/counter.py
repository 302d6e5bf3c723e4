"""Sinz's sequential counter."""

from collections.abc import Sequence
from itertools import pairwise

from chorecert_encodings.cnf import FALSE, TRUE, Cnf


def count_true(cnf: Cnf, literals: Sequence[int]) -> list[int]:
    """For each k from 0 to one past their number, a literal that says that at least k of them are true."""
    at_least = [TRUE, literals[0], FALSE]
    for literal in literals[1:]:
        before, at_least = at_least, [TRUE, *(cnf.fresh() for _ in at_least[1:]), FALSE]
        for now, (one_fewer, already) in zip(at_least[1:], pairwise(before), strict=False):
            cnf.add(-already, now)
            cnf.add(-one_fewer, -literal, now)
            cnf.add(-now, one_fewer)
            cnf.add(-now, already, literal)
    return at_least
