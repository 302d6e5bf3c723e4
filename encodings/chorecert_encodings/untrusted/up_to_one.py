"""One agent's condition for PROPX, EF1 or EFX, as clauses. `own` has the variable of each of her items."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from chorecert_encodings.cnf import FALSE, Cnf
from chorecert_encodings.linear import at_most


class Comparison(NamedTuple):
    """Her burden is at most factor x her cost for a rival's bundle (or for everything) + slack."""

    factor: Fraction
    slack: Fraction
    rival: Sequence[int] | None  # for each item, the variable that gives it to the rival


def limit_sum(
    cnf: Cnf, own: Sequence[int], sizes: Sequence[int], comparisons: Sequence[Comparison], drops_most: bool
) -> None:
    """For an additive cost. Her burden leaves out her largest item if `drops_most`, else her smallest."""
    counted, earlier = [], FALSE  # `earlier` is forced true once she has got an item
    for item in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=drops_most):
        counts, seen = cnf.fresh(), cnf.fresh()
        cnf.add(-own[item], -earlier, counts)
        cnf.add(-own[item], seen)
        cnf.add(-earlier, seen)
        counted.append((sizes[item], counts))
        earlier = seen
    for factor, slack, rival in comparisons:
        times, over = factor.as_integer_ratio()
        terms = [(size * over, counts) for size, counts in counted]
        if rival is not None:  # The rival's cost is that of everything, less that of what she does not get.
            terms += [(size * times, -gets) for size, gets in zip(sizes, rival, strict=True)]
        at_most(cnf, terms, floor(times * sum(sizes) + slack * over))


def limit_table(
    cnf: Cnf,
    own: Sequence[int],
    costs: Sequence[Fraction],
    comparisons: Sequence[Comparison],
    drops_most: bool,
) -> None:
    """For a cost listed set by set. Each set that she gets forces her burden up to a level."""
    levels = sorted(set(costs))
    reaches = {level: cnf.fresh() for level in levels}
    for lower, higher in pairwise(levels):
        cnf.add(-reaches[higher], reaches[lower])
    pick = min if drops_most else max
    for subset, cost in enumerate(costs):
        inside = [item for item in range(len(own)) if subset >> item & 1]
        if inside:
            cnf.add(*(-own[item] for item in inside), reaches[pick(costs[subset ^ 1 << j] for j in inside)])
        for factor, slack, rival in comparisons:
            too_high = bisect_right(levels, factor * cost + slack)
            if too_high < len(levels) and (rival is not None or len(inside) == len(own)):
                gets_more = (gets for item, gets in enumerate(rival or ()) if item not in inside)
                cnf.add(-reaches[levels[too_high]], *gets_more)
