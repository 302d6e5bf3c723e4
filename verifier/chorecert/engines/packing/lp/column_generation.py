"""Column generation: solves the configuration LP, for a problem and for what is left of it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.lp.master import TOLERANCE, Master, Optimum
from chorecert.engines.packing.lp.pricing import Priced, Pricer
from chorecert.engines.packing.problem import Pattern, Problem
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import COLUMN_GENERATION


class Verdict(NamedTuple):
    fits: bool  # fractionally, as far as floats can tell
    best: Priced  # the weights that came nearest to refuting it


def as_floats(weights: Sequence[int]) -> Floats:
    """Scales whole numbers of any length to floats of at most 1."""
    heaviest = max(weights) or 1
    return np.array([weight / heaviest for weight in weights])


class ColumnGeneration:
    """Stabilised by Wentges's smoothing: it prices between the duals and the best weights so far."""

    def __init__(self, problem: Problem, context: Context, seeds: Iterable[Pattern], centre: Floats) -> None:
        self.master = Master(len(problem.demands), len(problem.counts), context)
        self.pricer, self.centre = Pricer(problem, context), centre
        self.master.add([each for each in seeds if problem.admits(each)])

    def solve(self, problem: Problem, *, to_optimum: bool = False) -> Search[Verdict]:
        master, number = self.master, sum(problem.counts)
        master.pose(problem.demands, problem.counts)
        best = yield from self.pricer.price(problem, self.centre, with_patterns=False)
        self._centre_on(best, number)
        while True:
            optimum = yield from master.solve()
            if optimum is None:
                return Verdict(False, best)
            fits, smoothing = optimum.excess <= TOLERANCE, COLUMN_GENERATION.smoothing
            fresh: list[Pattern] = []
            while not fresh:
                if _settled(best.excess(number), optimum.excess, to_optimum):
                    return Verdict(fits, best)
                weights = smoothing * self.centre + (1 - smoothing) * optimum.weights
                priced = yield from self.pricer.price(problem, weights, with_patterns=True)
                if priced.excess(number) > best.excess(number):
                    best = priced
                    self._centre_on(best, number)
                fresh = self._improving(priced.patterns, optimum)
                if not fresh and not smoothing and not self.pricer.refine():
                    return Verdict(fits, best)
                smoothing = 0
            master.trim()
            master.add(fresh)

    def _centre_on(self, priced: Priced, containers: int) -> None:
        """Makes these weights the stability centre, scaled so that the mean container holds 1."""
        self.centre = np.array(priced.weights) * (containers / max(priced.held, 1))

    def _improving(self, patterns: list[Pattern], optimum: Optimum) -> list[Pattern]:
        weight_of = optimum.weights.tolist().__getitem__
        return [
            (kind, types)
            for kind, types in patterns
            if sum(map(weight_of, types)) > optimum.holds[kind] + 1e-8
            and (kind, types) not in self.master.known
        ]


def _settled(least: float, most: float, to_optimum: bool) -> bool:
    """Tells whether bounds on the LP's excess are close enough: mostly its sign and rough size will do."""
    if most - least < TOLERANCE or least > max(TOLERANCE, most / 2):
        return True
    return not to_optimum and most <= min(TOLERANCE, least / 2 + COLUMN_GENERATION.negligible_gap)
