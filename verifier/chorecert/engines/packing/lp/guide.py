"""Guides branch and bound with the LP over the patterns that a case still allows."""

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.master import TOLERANCE, Master
from chorecert.engines.packing.pool import Case, Pool
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING

SCALE = 10**6  # the greatest weight in a step


def as_mask(members: int, size: int) -> NDArray[np.bool_]:
    octets = np.frombuffer(members.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(octets, count=size, bitorder="little").astype(bool)


def as_bits(mask: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


class LpGuide:
    learns = True

    def __init__(self, pool: Pool, context: Context) -> None:
        self.pool, self.context = pool, context
        self.master = Master(len(pool.problem.demands), len(pool.problem.counts), context)
        self.master.add(pool.patterns)
        self.blames = np.zeros(len(pool.problem.demands))
        self.kinds = np.array([kind for kind, _ in pool.patterns], int)
        self.lengths = np.array([len(types) for _, types in pool.patterns], int)
        self.amounts = np.zeros(len(pool.patterns))  # in the last optimum
        # One entry for each item in each pattern: the pattern, and the item's type.
        self.owners = np.repeat(np.arange(len(pool.patterns)), self.lengths)
        self.types = np.array([t for _, types in pool.patterns for t in types], int)

    def blame(self, case: Case) -> None:
        """Raises the priority of the items in the pattern that led to this refuted case."""
        self.blames *= BRANCHING.conflict_decay
        self.blames[list(self.pool.patterns[case.assumed][1])] += 1

    def choose(self, case: Case) -> int | None:
        """Picks a fractional pattern to branch on, preferring items with conflicts and few patterns."""
        parts = self.amounts % 1
        split = np.flatnonzero((parts > TOLERANCE) & (parts < 1 - TOLERANCE))
        if not len(split):
            return int(self.amounts.argmax()) if self.amounts.any() else None
        places = [(case.alive & exceeding[0]).bit_count() or 1 for exceeding in self.pool.exceeding]
        merits = parts * np.bincount(self.owners, ((1 + self.blames) / places)[self.types], len(parts))
        return int(max(split, key=lambda at: merits[at] * (1 + self.context.random.random() / 5)))

    def advise(self, case: Case) -> Search[tuple[list[int], int]]:
        """Returns the LP's weights for the case, and the patterns that they do not rule out."""
        size = len(self.pool.patterns)
        alive = as_mask(case.alive, size)
        self.master.allow(alive)
        self.master.pose(case.demands, case.counts)
        optimum = yield from self.master.solve()
        if optimum is None:
            self.amounts = np.zeros(size)
            return [], case.alive
        weights = np.rint(optimum.weights * SCALE / max(1, optimum.weights.max())).astype(np.int64)
        # This is the checker's step `weights`. Every sum is a whole number well below 2^53, so it is exact.
        weighed = np.bincount(self.owners, weights[self.types], size).astype(np.int64)
        holds = np.zeros(len(case.counts), np.int64)
        np.maximum.at(holds, self.kinds[alive], weighed[alive])
        slack = holds @ case.counts - weights @ case.demands
        alive &= holds[self.kinds] - weighed <= slack
        self.amounts = self.master.amounts().clip(0) * alive * (self.lengths > 0)
        yield from self.context.spend(150 + size // 8)
        return weights.tolist(), as_bits(alive)
