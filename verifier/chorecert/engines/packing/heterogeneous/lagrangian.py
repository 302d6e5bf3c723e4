"""Lagrangian relaxation by subgradient steps, which is far quicker than the LP on heterogeneous machines.

Each container takes its heaviest pattern, whatever the others take. An item that nobody took gains weight,
and one that several took loses some. Åblad, Spensieri and Strömberg bound unrelated machines this way.
"""

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.heterogeneous.batched_knapsacks import BatchedKnapsacks, size_matrix
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.problem import Problem
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import LAGRANGIAN


class LagrangianRelaxation:
    def __init__(self, problem: Problem, context: Context) -> None:
        self.problem, self.context = problem, context
        self.sizes, self.rooms, _ = size_matrix(problem)
        self.types = np.array(problem.types())
        self.counts = np.array([problem.counts[kind] for kind in problem.kinds])
        self.breadth = 2  # candidates for each item that a kind has room for

    def improve(self, weights: Floats) -> Search[Floats]:
        """Returns the weights with the least slack. It stops at the first that seem to refute the problem."""
        demands, number = np.array(self.problem.demands), len(self.types)
        rounds = min(LAGRANGIAN.max_rounds, number)
        least, best, velocity = np.inf, weights, np.zeros(len(weights))
        for turn, step in enumerate(np.geomspace(LAGRANGIAN.first_step, LAGRANGIAN.last_step, rounds)):
            weights = weights * number / max(weights @ demands, 1e-30)
            if turn % LAGRANGIAN.core_rounds == 0:
                yield from self._choose(weights, self.breadth)
                if turn:  # The best weights may have seemed so only for want of a candidate.
                    least = max(least, ((yield from self._taken(best)) - demands) @ best)
            surplus = (yield from self._taken(weights)) - demands
            if surplus @ weights < -LAGRANGIAN.margin:  # unless there are too few candidates
                self.breadth += 1
                yield from self._choose(weights, self.breadth)
                surplus = (yield from self._taken(weights)) - demands
            slack = surplus @ weights
            if slack < least:
                least, best = slack, weights
            if least < -LAGRANGIAN.margin:
                break
            velocity = LAGRANGIAN.momentum * velocity + surplus / demands.clip(1)
            weights = (weights - step * velocity).clip(0)
        return best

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
        containers, items = self.containers[taken], self.items[taken]
        yield from self.context.spend(50 + self.knapsacks.work)
        return np.asarray(np.bincount(self.types[items], self.counts[containers], len(weights)), float)
