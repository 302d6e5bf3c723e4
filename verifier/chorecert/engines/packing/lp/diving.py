"""The diving heuristic: fixes the patterns that the LP uses most, solves it again, and so on."""

from collections import Counter

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.column_generation import ColumnGeneration
from chorecert.engines.packing.lp.master import TOLERANCE
from chorecert.engines.packing.problem import Pattern, Problem, Solution
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import COLUMN_GENERATION


class Diver:
    """Repeats dives, as in squeaky wheel optimisation: items that one dive leaves go first in the next."""

    def __init__(self, problem: Problem, root: ColumnGeneration, context: Context) -> None:
        self.problem, self.root, self.context = problem, root, context

    def search(self) -> Search[Solution | None]:
        """Dives again and again from the root, whose LP is solved, until a dive packs every item."""
        problem, relaxation, cautious = self.problem, self.root, 0
        columns, centre = list(relaxation.master.patterns), relaxation.centre
        while True:
            fixed = yield from self._dive(relaxation, problem, cautious)
            if not any(problem.without(fixed).demands):
                return fixed
            seeds = columns + relaxation.master.patterns + fixed
            relaxation = ColumnGeneration(problem, self.context, seeds, centre)
            cautious = COLUMN_GENERATION.cautious_steps
            if not (yield from relaxation.solve(problem)).fits:
                return None

    def _dive(self, relaxation: ColumnGeneration, left: Problem, cautious: int) -> Search[Solution]:
        """Fixes patterns until no item is left or the LP is infeasible, and returns them."""
        fixed: Solution = []
        while True:
            used = self._ranked(relaxation, left)
            fractional = [pattern for amount, pattern in used if TOLERANCE < amount % 1 < 1 - TOLERANCE]
            if len(fixed) >= cautious or not fractional:
                for amount, pattern in used:
                    for _ in range(int(amount + TOLERANCE)):
                        part = _usable(pattern, left)
                        if part:
                            fixed.append(part)
                            left = left.without([part])
            yield from self.context.spend(100 + 10 * len(used))
            if not any(left.demands):
                return fixed
            usable = [_usable(pattern, left) for pattern in fractional]
            for part in [part for part in usable if part][: COLUMN_GENERATION.dive_tries]:
                rest = left.without([part])
                if not any(rest.demands):
                    return [*fixed, part]
                if rest.kinds and (yield from relaxation.solve(rest)).fits:
                    fixed.append(part)
                    left = rest
                    break
            else:
                return fixed

    def _ranked(self, relaxation: ColumnGeneration, left: Problem) -> list[tuple[float, Pattern]]:
        """The patterns in use, with their amounts. Those of large items come first."""
        amounts, ranked = relaxation.master.amounts(), []
        for at in np.flatnonzero(amounts > TOLERANCE).tolist():
            kind, types = pattern = relaxation.master.patterns[at]
            knapsack = left.knapsacks[kind]
            parts = [knapsack.sizes[t] / (knapsack.capacity or 1) for t in types if left.demands[t]]
            largeness = sum(part**2 for part in parts)
            merit = amounts[at] * largeness * (1 + self.context.random.random() / 10)
            ranked.append((merit, float(amounts[at]), pattern))
        return [(amount, pattern) for _, amount, pattern in sorted(ranked, reverse=True)]


def _usable(pattern: Pattern, left: Problem) -> Pattern | None:
    """The pattern without the items that are already packed."""
    kind, types = pattern
    kept = tuple(t for t, number in Counter(types).items() for _ in range(min(number, left.demands[t])))
    return (kind, kept) if kept and left.counts[kind] else None
