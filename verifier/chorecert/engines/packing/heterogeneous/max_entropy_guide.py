"""Guides branch and bound with the maximum-entropy fractional packing over the pool.

A container takes each pattern with odds exp(its weight), and Newton's method moves the weights until each
item is taken as often as it is in demand. If no weights do that, they grow into a refutation. On
heterogeneous machines a container's patterns use few items, so this is far quicker than the simplex method.
"""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.guide import as_bits, as_mask
from chorecert.engines.packing.lp.knapsacks import Floats, Indices
from chorecert.engines.packing.pool import Case, Pool
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING

MAX_TYPES, MAX_CELLS = 1200, 10_000_000
SCALE = 10**5  # the greatest weight in a step


class Block(NamedTuple):
    """Patterns of one kind of container."""

    kind: int
    places: Indices  # in the pool
    types: Indices  # that they draw on
    numbers: Floats  # a row for each pattern, and a column for each of those types
    pairs: Indices  # where each pair of those types stands in a flattened matrix of all types


class Fit(NamedTuple):
    weights: Floats
    entropy: float  # No fractional packing has more.
    slack: float
    losses: Floats  # by how much each pattern is lighter than the heaviest of its kind
    chances: Floats


def suits_entropy(pool: Pool) -> bool:
    """Tells whether the pool is small enough for the guide's dense matrices."""
    cells = 0
    for start, end in pairwise([0, *pool.ends]):
        used = {t for _, types in pool.patterns[start:end] for t in types}
        cells += (end - start) * len(used)
    return len(pool.weights) <= MAX_TYPES and cells <= MAX_CELLS


class MaxEntropyGuide:
    learns = False

    def __init__(self, pool: Pool, context: Context) -> None:
        self.size, self.context, self.blocks = len(pool.patterns), context, []
        for kind, (start, end) in enumerate(pairwise([0, *pool.ends])):
            patterns = [types for _, types in pool.patterns[start:end]]
            types, columns = np.unique(np.fromiter(chain(*patterns), np.intp), return_inverse=True)
            numbers = np.zeros((end - start, len(types)))
            np.add.at(numbers, (np.arange(end - start).repeat(list(map(len, patterns))), columns), 1)
            pairs = (types[:, None] * len(pool.weights) + types).ravel()
            self.blocks.append(Block(kind, np.arange(start, end), types, numbers, pairs))
        # At first the pool's own weights, in a unit of which each container may waste about one.
        containers, unit = sum(pool.problem.counts), max(pool.slack, max(pool.weights) // 1000, 1)
        self.starts = {containers: np.array([weight * containers / unit for weight in pool.weights])}
        self.choice: int | None = None

    def blame(self, case: Case) -> None:
        pass

    def choose(self, case: Case) -> int | None:
        return self.choice

    def advise(self, case: Case) -> Search[tuple[list[int], int]]:
        """Returns weights for the case, and the patterns that they do not rule out."""
        alive, blocks, self.choice = as_mask(case.alive, self.size), [], None
        for block in self.blocks:
            mine = alive[block.places]
            if mine.any():
                blocks.append(block._replace(places=block.places[mine], numbers=block.numbers[mine]))
        if not blocks:
            return [], 0
        # Each case starts from the weights of the one that it lies in, which has more containers left.
        left, distribution = sum(case.counts), CaseDistribution(blocks, case)
        self.starts = {number: weights for number, weights in self.starts.items() if number >= left}
        fit = yield from distribution.balance(self.starts[min(self.starts)], self.context)
        self.starts[left] = fit.weights
        # This is the checker's step `weights`. Every sum is a whole number well below 2^53, so it is exact.
        weights = fit.weights * (distribution.demands > 0)
        whole = distribution.fit(np.rint(weights * SCALE / max(weights.max(), 1e-9)))
        places = np.concatenate([block.places for block in blocks])
        alive[places] = kept = whole.losses <= whole.slack
        if kept.any():
            chances = fit.chances * kept + BRANCHING.min_probability * kept
            self.choice = int(places[distribution.decisive(chances)])
        yield from self.context.spend(distribution.work + self.size // 50)
        return whole.weights.astype(int).tolist(), as_bits(alive)


class CaseDistribution:
    """A probability distribution over the patterns that one case still allows."""

    def __init__(self, blocks: Sequence[Block], case: Case) -> None:
        self.blocks, self.demands = blocks, np.array(case.demands, float)
        self.counts = np.array([case.counts[block.kind] for block in blocks])
        self.lengths = np.array([len(block.places) for block in blocks])
        self.firsts = self.lengths.cumsum() - self.lengths
        self.pairs = np.concatenate([block.pairs for block in blocks])
        self.work = 100 + 12 * len(blocks) + sum(block.numbers.size for block in blocks) // 600

    def fit(self, weights: Floats) -> Fit:
        weighed = np.concatenate([block.numbers @ weights[block.types] for block in self.blocks])
        holds = np.maximum.reduceat(weighed, self.firsts)
        losses, slack = holds.repeat(self.lengths) - weighed, self.counts @ holds - weights @ self.demands
        odds = np.exp(-losses.clip(None, 50))
        sums = np.add.reduceat(odds, self.firsts)
        entropy = slack + self.counts @ np.log(sums)
        return Fit(weights, entropy, slack, losses, odds / sums.repeat(self.lengths))

    def balance(self, weights: Floats, context: Context) -> Search[Fit]:
        """Fits the weights by the Levenberg-Marquardt method. It stops early at weights that refute."""
        fit, damping = self.fit(weights), 0.02
        for _ in range(BRANCHING.newton_rounds):
            if fit.slack < -0.01:
                break
            surplus, covariance = self._moments(fit.chances)
            free = np.flatnonzero(np.maximum(covariance.diagonal(), abs(surplus)) > BRANCHING.min_variance)
            matrix, step = covariance[free][:, free], np.zeros(len(surplus))
            matrix[np.diag_indices(len(free))] += damping * abs(surplus).max() + 1e-4
            step[free] = np.linalg.solve(matrix, -surplus[free])
            yield from context.spend(self.work + covariance.size // 400 + len(free) ** 3 // 20_000)
            for backtracks in range(BRANCHING.line_search_steps):
                tried = self.fit((fit.weights + step / 3**backtracks).clip(0))
                if tried.entropy < fit.entropy:
                    break
            else:
                break
            fit, damping = tried, damping * 3 if backtracks else damping / 3
            if -surplus @ step < BRANCHING.min_progress * max(fit.entropy, 1):
                break
        return fit

    def _moments(self, chances: Floats) -> tuple[Floats, Floats]:
        """Returns the gradient and Hessian: each type's expected surplus, and the covariance of that."""
        surplus, covariances, size = -self.demands, [], len(self.demands)
        for block, count, first in zip(self.blocks, self.counts, self.firsts, strict=True):
            mine = chances[first : first + len(block.places)]
            likely = mine > BRANCHING.min_probability
            mine, numbers = mine[likely], block.numbers[likely]
            mean = mine @ numbers
            surplus[block.types] += count * mean
            numbers -= mean
            covariances.append(((numbers.T * (count * mine)) @ numbers).ravel())
        sums = np.bincount(self.pairs, np.concatenate(covariances), size * size)
        return surplus, np.asarray(sums, float).reshape(size, size)

    def decisive(self, chances: Floats) -> int:
        """Picks a kind's likeliest pattern whose probability is nearest 1/2, so that both branches shrink."""
        tops = np.maximum.reduceat(chances, self.firsts)
        at = (tops * (1.001 - tops)).argmax()
        return int(self.firsts[at] + chances[self.firsts[at] :][: self.lengths[at]].argmax())
