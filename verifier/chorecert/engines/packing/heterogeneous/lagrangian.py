"""Lagrangian relaxation by subgradient steps, which is far quicker than the LP on heterogeneous machines.

Each container takes its heaviest pattern, whatever the others take. An item that nobody took gains weight,
and one that several took loses some. Åblad, Spensieri and Strömberg bound unrelated machines this way.
"""

from collections import deque

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.heterogeneous.batched_knapsacks import BatchedKnapsacks, size_matrix
from chorecert.engines.packing.lp.knapsacks import Floats, Indices
from chorecert.engines.packing.problem import Pattern, Problem
from chorecert.engines.packing.work import Context

MAX_ROUNDS, ROUNDS_AN_ITEM = 400, 1
FIRST_STEP, LAST_STEP = 0.04, 0.0004  # as parts of the mean weight
MOMENTUM = 0.85
CHOOSING_ROUNDS = 25  # after which each container's candidates are chosen anew
MARGIN = 1e-3  # of the mean weight, by which a refutation must hold to survive rounding
KEPT_ROUNDS = 40  # whose patterns start the LP


class LagrangianRelaxation:
    def __init__(self, problem: Problem, context: Context) -> None:
        self.problem, self.context = problem, context
        self.sizes, self.rooms, _ = size_matrix(problem)
        self.types = np.array(problem.types())
        self.counts = np.array([problem.counts[kind] for kind in problem.kinds])
        self.breadth = 2  # candidates for each item that a kind has room for
        self.recent: deque[tuple[Indices, Indices]] = deque(maxlen=KEPT_ROUNDS)  # who took what

    def improve(self, weights: Floats) -> Search[Floats]:
        """Returns the weights with the least slack. It stops at the first that seem to refute the problem."""
        demands, number = np.array(self.problem.demands), len(self.types)
        rounds = min(MAX_ROUNDS, ROUNDS_AN_ITEM * number)
        least, best, velocity = np.inf, weights, np.zeros(len(weights))
        for turn, step in enumerate(np.geomspace(FIRST_STEP, LAST_STEP, rounds)):
            weights = weights * number / max(weights @ demands, 1e-30)
            if turn % CHOOSING_ROUNDS == 0:
                yield from self._choose(weights, self.breadth)
                if turn:  # The best weights may have seemed so only for want of a candidate.
                    least = max(least, ((yield from self._taken(best)) - demands) @ best)
            surplus = (yield from self._taken(weights)) - demands
            if surplus @ weights < -MARGIN:  # unless there are too few candidates
                self.breadth += 1
                yield from self._choose(weights, self.breadth)
                surplus = (yield from self._taken(weights)) - demands
            if (slack := surplus @ weights) < least:
                least, best = slack, weights
            if least < -MARGIN:
                break
            velocity = MOMENTUM * velocity + surplus / demands.clip(1)
            weights = (weights - step * velocity).clip(0)
        return best

    def patterns(self) -> list[Pattern]:
        """Those of the last rounds that really fit."""
        problem, found = self.problem, []
        for kinds, items in self.recent:
            parts = np.split(self.types[items], kinds.searchsorted(range(1, len(self.rooms))))
            found += [
                (kind, tuple(sorted(part.tolist()))) for kind, part in zip(problem.kinds, parts, strict=True)
            ]
        return [
            each
            for each in dict.fromkeys(found)
            if problem.load(*each) <= problem.knapsacks[each[0]].capacity
        ]

    def _choose(self, weights: Floats, breadth: int) -> Search[None]:
        """Restricts each knapsack to its core: the items whose density is near that of the break item."""
        gains = weights[self.types]
        densities = gains / (self.sizes + 1e-9)
        order = np.argsort(-densities, axis=1)
        volumes = np.take_along_axis(self.sizes, order, 1).cumsum(1)
        held = (volumes <= (self.rooms * self.counts)[:, None]).sum(1).clip(0, len(gains) - 1)
        kinds = np.arange(len(held))
        losses = self.sizes * densities[kinds, order[kinds, held], None].clip(1e-30) - gains
        last = (breadth * (held + 3)).clip(0, len(gains) - 1)
        wanted = (losses <= np.sort(losses, axis=1)[kinds, last, None]) | (losses == losses.min(0))
        self.containers, self.items = np.nonzero(wanted & np.isfinite(self.sizes))
        self.knapsacks = BatchedKnapsacks(
            self.containers, self.sizes[self.containers, self.items], self.rooms
        )
        yield from self.context.spend(150 + self.sizes.size // 10)

    def _taken(self, weights: Floats) -> Search[Floats]:
        """Solves the knapsacks, and counts the items of each type that they take."""
        taken = self.knapsacks.heaviest(weights[self.types[self.items]])
        self.recent.append((containers := self.containers[taken], items := self.items[taken]))
        yield from self.context.spend(50 + self.knapsacks.work)
        return np.asarray(np.bincount(self.types[items], self.counts[containers], len(weights)), float)
