"""The restricted master problem: the configuration LP over a list of patterns, in HiGHS.

    minimise    N z,  where N is the number of containers
    subject to  the patterns cover each type's demand
                the patterns of each kind number at most z x its count

The items fit only if z <= 1. The duals are a weight for each type and a hold for each kind.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from highspy import HighsModelStatus
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.problem import Pattern
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import COLUMN_GENERATION
from chorecert.runtime.highs import model, run

INFINITY = np.inf
TOLERANCE = 1e-6
PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1
OPTIONS: dict[str, int | str] = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": COLUMN_GENERATION.pivots_per_call,
}


class Optimum(NamedTuple):
    excess: float  # how many containers too few there are; negative if some are to spare
    weights: Floats
    holds: Floats


class Master:
    def __init__(self, types: int, kinds: int, context: Context) -> None:
        self.types, self.kinds, self.context = types, kinds, context
        self.patterns: list[Pattern] = []
        self.known: set[Pattern] = set()
        self.demands, self.counts = [-1] * types, [0] * kinds
        self.first = 1 + types  # before the patterns come z and, for each type, a costly way to leave it out
        self.highs = highs = model(**OPTIONS)
        rows = types + kinds
        highs.addRows(rows, np.full(rows, -INFINITY), np.zeros(rows), 0, [], [], [])
        self._add_columns([[], *([t] for t in range(types))])

    def _add_columns(self, columns: Sequence[Sequence[int]]) -> None:
        rows: list[int] = []
        starts, values = [], []
        for column in columns:
            starts.append(len(rows))
            for row, repeats in groupby(column):
                rows.append(row)
                values.append(len(list(repeats)))
        zeros = np.zeros(len(columns))
        self.highs.addCols(len(columns), zeros, zeros, zeros + INFINITY, len(rows), starts, rows, values)

    def add(self, patterns: Sequence[Pattern]) -> None:
        fresh = [each for each in dict.fromkeys(patterns) if each not in self.known]
        self.patterns += fresh
        self.known.update(fresh)
        self._add_columns([(*types, self.types + kind) for kind, types in fresh])

    def trim(self) -> None:
        """Keeps the list short by deleting the half of the patterns with the highest reduced costs."""
        if len(self.patterns) > 100 + COLUMN_GENERATION.columns_per_type * self.types:
            reduced_costs = np.array(self.solution.col_dual)[self.first :]
            places = np.flatnonzero(reduced_costs > max(TOLERANCE, np.median(reduced_costs)))
            self.highs.deleteCols(len(places), places.astype(np.int32) + self.first)
            for at in reversed(places.tolist()):
                self.known.remove(self.patterns.pop(at))

    def allow(self, allowed: NDArray[np.bool_]) -> None:
        """Restricts the LP to the patterns in this mask."""
        places = np.arange(len(allowed)) + self.first
        uppers = np.where(allowed, INFINITY, 0)
        self.highs.changeColsBounds(len(places), places, np.zeros(len(places)), uppers)

    def pose(self, demands: Sequence[int], counts: Sequence[int]) -> None:
        """Sets the demands and counts, and chooses the dual simplex method, which suits new bounds."""
        highs, total = self.highs, sum(counts)
        for t, (before, demand) in enumerate(zip(self.demands, demands, strict=True)):
            if demand != before:
                highs.changeRowBounds(t, demand or -INFINITY, INFINITY)
        costs = np.array([total] + [total + 1] * self.types, float)
        highs.changeColsCost(self.first, np.arange(self.first), costs)
        for kind, (before, count) in enumerate(zip(self.counts, counts, strict=True)):
            if count != before:
                highs.changeCoeff(self.types + kind, 0, -count)
        self.demands, self.counts = list(demands), list(counts)
        highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)

    def solve(self) -> Search[Optimum | None]:
        """Returns the optimum, or None if HiGHS fails."""
        highs = self.highs
        for _ in range(COLUMN_GENERATION.max_calls):
            status = run(highs)
            info = highs.getInfo()
            size = len(self.patterns) + 4 * self.types
            pivots = max(0, info.simplex_iteration_count)
            yield from self.context.spend(200 + size // 2 + pivots * (10 + size // 40))
            if status != HighsModelStatus.kIterationLimit:
                break
        highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        if status != HighsModelStatus.kOptimal:
            return None
        self.solution = highs.getSolution()
        duals = np.array(self.solution.row_dual)
        excess = info.objective_function_value - sum(self.counts)
        return Optimum(excess, duals[: self.types].clip(0), (-duals[self.types :]).clip(0))

    def amounts(self) -> Floats:
        """How much of each pattern the last optimum uses."""
        return np.array(self.solution.col_value)[self.first :]
