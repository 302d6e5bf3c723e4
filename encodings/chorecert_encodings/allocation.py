"""The formula for "some allocation avoids these violations"."""

from collections.abc import Collection, Sequence
from itertools import combinations

from chorecert_encodings.cnf import Cnf


def encode_allocation(agents: int, items: int) -> tuple[Cnf, list[list[int]]]:
    """Returns a formula that gives each item to exactly one agent, and its variables gets[agent][item]."""
    cnf = Cnf()
    gets = [[cnf.fresh() for _ in range(items)] for _ in range(agents)]
    for owners in zip(*gets, strict=True):
        cnf.add(*owners)
        for one, other in combinations(owners, 2):
            cnf.add(-one, -other)
    return cnf, gets


def violation_clause(
    own: Sequence[int], bundle: Sequence[int], rival: Sequence[int] = (), within: Collection[int] = ()
) -> list[int]:
    """An agent lacks an item of the bundle, or her rival gets an item that is not `within`.

    `own` and `rival` are their rows of `gets`.
    """
    lacks = [-own[item] for item in bundle]
    return lacks + [gets for item, gets in enumerate(rival) if item not in within]
