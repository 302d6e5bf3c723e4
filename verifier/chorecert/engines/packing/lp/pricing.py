"""The pricing problem: finds the heaviest patterns under the LP's duals, rounded to whole numbers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import LONG, Floats, tabulate
from chorecert.engines.packing.problem import Pattern, Problem, dot
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import COLUMN_GENERATION

MAX_CELLS = 20_000_000  # in the tables of all rows together


class Priced(NamedTuple):
    weights: list[int]
    total: int
    held: int  # by all the containers together
    patterns: list[Pattern]

    @property
    def refutes(self) -> bool:
        return self.total > self.held

    def excess(self, containers: int) -> float:
        """Farley's bound: the LP needs at least so many containers more than there are."""
        return containers * (self.total / max(self.held, 1) - 1)


class Pricer:
    """Solves the pricing knapsacks. For large capacities it rounds coarsely until that finds nothing."""

    def __init__(self, problem: Problem, context: Context) -> None:
        self.context, self.reach = context, problem.max_capacities
        self.widest = MAX_CELLS // len(self.reach) // (1 + sum(map(int.bit_length, problem.demands)))
        if max(self.reach.values()) >= LONG:
            self.widest = min(self.widest // 16, 2 * COLUMN_GENERATION.coarsest_resolution)
        self.parts = {  # of the largest container, that one item takes up
            sizes: np.array([max(size / (reach or 1), 1e-12) if size <= reach else np.inf for size in sizes])
            for sizes, reach in self.reach.items()
        }
        self._choose(min(COLUMN_GENERATION.coarsest_resolution, self.widest))

    def _choose(self, resolution: int) -> None:
        small = max(self.reach.values()) <= min(2 * resolution, self.widest)  # The table is then by size.
        self.resolution = COLUMN_GENERATION.finest_resolution if small else resolution

    def refine(self) -> bool:
        """Rounds more finely from now on. Returns False if that is not possible."""
        before = self.resolution
        if before < COLUMN_GENERATION.finest_resolution:
            self._choose(min(4 * before, self.widest, 64 * COLUMN_GENERATION.coarsest_resolution))
        return self.resolution > before

    def price(self, problem: Problem, weights: Floats, *, with_patterns: bool) -> Search[Priced]:
        """Rounds the weights and solves each kind's knapsack, returning its best patterns if asked to."""
        demands = np.array(problem.demands)
        weights = weights * (demands > 0)
        most = max(_fractional_bound(parts, demands, weights) for parts in self.parts.values())
        scale = self.resolution / max(most, weights.max(), 1e-9)
        rounded = np.rint(weights * scale).astype(np.int64)
        whole: list[int] = rounded.tolist()
        held, patterns = 0, []
        number = 2 + COLUMN_GENERATION.columns_per_round // len(problem.kinds) if with_patterns else 0
        for sizes, reach in problem.max_capacities.items():
            kinds = [kind for kind in problem.kinds if problem.knapsacks[kind].sizes == sizes]
            offered = problem.demands
            if len(kinds) == 1 and not problem.agreed_sizes and reach == self.reach[sizes]:
                offered = (demands * _core_types(self.parts[sizes], demands, rounded)).tolist()
            table = tabulate(sizes, offered, whole, reach)
            work = 40 + len(whole) // 4 + table.work
            for kind in kinds:
                capacity = problem.knapsacks[kind].capacity
                held += problem.counts[kind] * table.hold(capacity)
                for weight, row in table.best_patterns(capacity)[:number] if number else ():
                    patterns.append((kind, table.trace(row, capacity, weight)))
                    work += 4 + 2 * len(patterns[-1][1])
            yield from self.context.spend(work)
        return Priced(whole, dot(whole, problem.demands), held, patterns)


def _core_types(parts: Floats, demands: Floats, weights: NDArray[np.int64]) -> NDArray[np.bool_]:
    """The types that may be in the heaviest pattern. Where rows differ, they are few.

    By the bound of Dembo and Hammer, a pattern with any other is lighter than a greedy one.
    """
    order = np.argsort(-weights / parts, kind="stable")
    volumes = np.cumsum((parts.clip(0, 2) * demands)[order])
    whole = int(volumes.searchsorted(1 - 1e-9))
    if whole == len(order):
        return parts <= 1
    room, rest = 1 - (volumes[whole - 1] if whole else 0), order[whole:]
    density = weights[rest[0]] / parts[rest[0]]
    topping = np.where((parts[rest] < room - 1e-9) & (demands[rest] > 0), weights[rest], 0).max()
    return np.asarray(parts.clip(0, 2) * density - weights <= room * density - topping + 1)


def _fractional_bound(parts: Floats, demands: Floats, weights: Floats) -> float:
    fitting = np.flatnonzero(parts <= 1)
    order = fitting[np.argsort(-weights[fitting] / parts[fitting], kind="stable")]
    if not len(order):
        return 0.0
    volumes, worths = np.cumsum(parts[order] * demands[order]), np.cumsum((weights * demands)[order])
    return float(np.interp(1, np.append(0, volumes), np.append(0, worths)))
