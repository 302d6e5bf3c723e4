"""The maximum-entropy distribution over patterns that holds each item as often as a packing does.

A pattern's probability is the product of its items' odds, so one knapsack table sums over all patterns. The
result is the solution of the configuration LP that has the most entropy, found without the simplex method.
"""

from collections import Counter
from math import comb, log
from typing import NamedTuple

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.problem import Problem, dot
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import DECIMATION

MAX_CELLS = 12_000_000


class LogOdds(NamedTuple):
    """The parameters of the distribution, as logarithms."""

    items: Floats  # of one item of each type
    waste: float  # how much they fall as the whole capacity is wasted


class PatternDistribution:
    """For one kind of container. The table has a row for each piece and a column for each load."""

    def __init__(self, problem: Problem, context: Context, reserve: float) -> None:
        """`reserve` is the fraction of a container's spare room that is left to later containers."""
        self.problem, self.context, self.count = problem, context, sum(problem.counts)
        demands = np.array(problem.demands)
        wanted = demands * max(DECIMATION.max_pieces / demands.sum(), 3 / self.count)
        self.pieces = np.minimum(np.ceil(wanted).astype(int), demands)
        self.types = np.repeat(np.arange(len(demands)), self.pieces)
        self.items = demands[self.types] / self.pieces[self.types]  # that each piece stands for
        self.row, self.capacity = _coarse(problem, MAX_CELLS // len(self.types))
        self.sizes: list[int] = [self.row[t] for t in self.types]
        volume = dot(self.row, problem.demands)
        self.spare = self.count * self.capacity - volume
        self.waste = (1 - reserve) * self.spare / self.count  # of the mean pattern
        self.wastes = np.arange(min(self.spare, self.capacity) + 1)
        self.chances = self.items * (self.capacity - self.waste) / volume
        self.work = 100 + len(self.types) * (4 + self.capacity // 700)

    def fit(self, sweeps: int, start: LogOdds | None) -> Search[LogOdds | None]:
        """Fits the odds by coordinate descent with Nesterov's momentum; None if nothing seems to fit."""
        if self.spare < 0:
            return None
        self.table = np.empty((len(self.types) + 1, self.capacity + 1))
        # One entry for each piece, and the last for a unit of waste.
        logs = np.append(np.log(self.chances), 1 / (1 + self.waste))
        if start:
            logs = np.append(start.items[self.types] + np.log(self.items), start.waste / self.capacity)
        velocity, run, entropy = np.zeros(len(logs)), 0, self._tabulate(logs)
        for left in reversed(range(sweeps)):
            swept = self._sweep(logs[-1]) if 0 <= entropy < np.inf else None
            if swept is None:
                return None
            step, logs = swept - logs + velocity, swept
            velocity = step * (run / (run + 3) if left else 0)
            logs += velocity
            before, entropy = entropy, self._tabulate(logs)
            run = run + 1 if entropy <= before + 0.01 else 0
            yield from self.context.spend(2 * self.work)
        if not 0 <= entropy < np.inf:
            return None
        sums = np.bincount(self.types, logs[:-1] - np.log(self.items), len(self.pieces))
        return LogOdds(sums / self.pieces.clip(1), logs[-1] * self.capacity)

    @np.errstate(all="ignore")
    def _tabulate(self, logs: Floats) -> float:
        """Row k sums the odds of the ways to go on from each load with piece k and the later ones.

        Returns a bound on the entropy. It is negative only if no pattern is as heavy as the mean one must be.
        """
        table = self.table
        table[-1] = 0
        table[-1, self.capacity - self.wastes] = np.exp(-logs[-1] * self.wastes)
        steps = zip(self.sizes, np.exp(logs[:-1]).tolist(), table, table[1:], strict=False)
        for size, odds, row, after in reversed(list(steps)):
            row[-size:] = after[-size:]
            part = np.multiply(after[size:], odds, out=row[:-size])
            part += after[:-size]
        return float(np.log(table[0, 0]) - logs[:-1] @ self.chances + logs[-1] * self.waste) + 1e-6

    @np.errstate(all="ignore")
    def _sweep(self, price: float) -> Floats | None:
        """Give each piece in turn the odds that make its chance right, and then the waste."""
        loads, logs = np.zeros(self.capacity + 1), []
        loads[0] = 1
        for size, chance, after in zip(self.sizes, self.chances.tolist(), self.table[1:], strict=True):
            lower = loads[:-size]
            odds = chance * loads.dot(after) / (lower.dot(after[size:]) * (1 - chance))
            if not 0 < odds < np.inf:
                return None
            loads[size:] += odds * lower
            logs.append(log(odds))
        ends = loads[self.capacity - self.wastes]
        for _ in range(4 if self.waste else 0):  # Newton's method on the logarithm of the mean waste
            chances = ends * np.exp(-price * self.wastes)
            mean, square = (chances @ self.wastes**power / chances.sum() for power in (1, 2))
            step = np.log(mean / self.waste) * mean / (square - mean**2)
            price += np.nan_to_num(step).clip(-1, 1).clip(-1 / mean, 1 / mean)
        return np.array([*logs, price])

    def draw(self, number: int, random: np.random.Generator) -> Search[list[tuple[int, ...]]]:
        """Samples so many patterns, each as the types of its items."""
        end, sizes = len(self.types), np.array([*self.sizes, 0])
        rows, loads, taken = np.zeros(number, int), np.zeros(number, int), []
        while (rows < end).any():
            # From row to row, a column falls by the odds of the patterns that take the row's piece next.
            marks = self.table[rows, loads] * (1 - random.random(number))
            for stride in reversed(range(end.bit_length())):
                further = np.minimum(rows + (1 << stride), end)
                rows = np.where(self.table[further, loads] >= marks, further, rows)
            taken.append(rows)
            loads, rows = loads + sizes[rows], np.minimum(rows + 1, end)
            yield from self.context.spend(150 + number // 2)
        drawn = np.append(self.types, -1)[np.array(taken).T].tolist()
        return [tuple(t for t in each if t >= 0) for each in drawn]

    def need(self, types: tuple[int, ...], logs: LogOdds) -> float:
        """Returns the log probability, up to a constant, that the pattern's scarcest item is in it."""
        demands = self.problem.demands
        odds = sum(n * logs.items.item(t) + log(comb(demands[t], n)) for t, n in Counter(types).items())
        waste = 1 - sum(map(self.row.__getitem__, types)) / self.capacity
        return float(odds - logs.waste * waste - log(min(map(demands.__getitem__, types))))


def _coarse(problem: Problem, width: int) -> tuple[list[int], int]:
    """Rounds the sizes up and the capacity down to a unit that keeps the table within the width."""
    [kind] = problem.kinds
    sizes, capacity = problem.knapsacks[kind].sizes, problem.knapsacks[kind].capacity
    spare = problem.counts[kind] * capacity - dot(sizes, problem.demands)
    harmless = min(spare // (4 * sum(problem.demands)), capacity // DECIMATION.enough_columns)
    unit = max(1 + capacity // width, harmless)
    return [min(-(-size // unit), capacity // unit) for size in sizes], capacity // unit
