"""Every instance of a shape, as Z3's unknowns: the sizes, the speeds and the partitions behind the shares."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import z3

Term = Any  # of Z3


class UnknownAgent:
    """Her sizes are scaled so that the items fit `parts` copies of her machines in time 1."""

    def __init__(self, items: int, machines: int, parts: int, *, one_size: bool, has_speeds: bool) -> None:
        self.constraints: list[Term] = []
        add = self.constraints.extend
        if one_size:  # Agents who rank the items alike are the hardest to satisfy.
            self.sizes = [[z3.FreshReal() for _ in range(items)]] * machines
            add(larger >= smaller for larger, smaller in pairwise(self.sizes[0]))
        else:
            self.sizes = [[z3.FreshReal() for _ in range(items)] for _ in range(machines)]
        add(size >= 0 for row in self.sizes for size in row)
        self.speeds = [z3.FreshReal() if at and has_speeds else z3.RealVal(1) for at in range(machines)]
        add([*(faster >= slower for faster, slower in pairwise(self.speeds)), self.speeds[-1] > 0])
        inside = [[[z3.FreshBool() for _ in range(items)] for _ in range(parts)] for _ in range(machines)]
        add(z3.Or([copy[item] for copies in inside for copy in copies]) for item in range(items))
        for row, speed, copies in zip(self.sizes, self.speeds, inside, strict=True):
            for copy in copies:
                add([z3.Sum([z3.If(has, size, 0) for has, size in zip(copy, row, strict=True)]) <= speed])
            for earlier, later in pairwise(copies):  # A machine's copies are ordered by their first items.
                add(z3.Implies(later[item], z3.Or(earlier[:item])) for item in range(items))

    def overloads(self, machine: int, items: Sequence[int], limit: Fraction) -> Term:
        """Says that the machine takes longer than the limit for the items."""
        load = z3.Sum([self.sizes[machine][item] for item in items])
        return load > z3.RealVal(str(limit)) * self.speeds[machine]

    def values(self, model: z3.ModelRef) -> tuple[list[list[Fraction]], list[Fraction]]:
        """Her sizes on each machine, and her speeds."""
        rows = [*self.sizes, self.speeds]
        *sizes, speeds = ([model.eval(term, True).as_fraction() for term in row] for row in rows)
        return sizes, speeds
