"""Finds a packing by belief propagation with reinforcement, on the factor graph of items and containers.

Each item tells its containers how much it needs them, and each container tells its items how likely it is to
have room. Reinforcement biases an item towards its current belief a little more each round, until all settle.
"""

from itertools import cycle

import numpy as np

from chorecert.engines.base import Search
from chorecert.engines.packing.heterogeneous.batched_knapsacks import BatchedKnapsacks, size_matrix
from chorecert.engines.packing.heuristics.placing import empty_bins
from chorecert.engines.packing.heuristics.repacking import Repacking
from chorecert.engines.packing.lp.knapsacks import Floats, Indices
from chorecert.engines.packing.prices import Prices
from chorecert.engines.packing.problem import Problem, Solution
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BELIEFS


def propagate(problem: Problem, prices: Prices, context: Context) -> Search[Solution]:
    """Runs belief propagation again and again until it finds a packing. Every item must fit somewhere."""
    sizes, rooms, units = size_matrix(problem)
    worths = [
        prices[problem.knapsacks[kind].sizes] * unit for kind, unit in zip(problem.kinds, units, strict=True)
    ]
    copies = np.repeat(np.arange(len(rooms)), [problem.counts[kind] for kind in problem.kinds])
    sizes, rooms = sizes[copies], rooms[copies]
    relative = np.array([max(worth / max(worths), 1e-30) for worth in worths])
    multipliers = _initial_multipliers(sizes, rooms, relative[copies])
    yield from context.spend(500 + sizes.size // 2)
    random, types = np.random.default_rng(context.random.getrandbits(64)), problem.types()
    breadths, rates = cycle(BELIEFS.choices_per_item), cycle(BELIEFS.reinforcement_rates)
    while True:
        beliefs = BeliefPropagation(sizes, rooms, multipliers, next(breadths), random)
        yield from context.spend(100 + sizes.size // 20)
        places = yield from beliefs.settle(next(rates), context)
        bins = empty_bins(problem)
        for t, place in zip(types, places.tolist(), strict=True):
            bins[place][1].append(t)
        # Repacking adds the sizes up exactly, and repairs a near miss.
        solution = yield from Repacking(problem, bins, [], context).search(BELIEFS.repair_moves * len(bins))
        if solution:
            return solution


def _initial_multipliers(sizes: Floats, rooms: Floats, prices: Floats) -> Floats:
    """Scales the prices so that items which choose by exp(-cost) use up about the spare room."""
    costs = sizes * prices[:, None]
    least = costs.min(0)
    losses, spare = (costs - least).clip(0, 1e100), prices @ rooms - least.sum()
    scale = 1 / max(least.mean(), 1e-30)
    for _ in range(14):
        chances = np.exp(-scale * losses)
        if ((chances * losses).sum(0) / chances.sum(0)).sum() <= 0.7 * spare:
            break
        scale *= 1.5
    return np.asarray(scale * prices)


class BeliefPropagation:
    """One run. Its arrays have an entry for each choice: an item and a container that it may go into."""

    def __init__(
        self, sizes: Floats, rooms: Floats, multipliers: Floats, breadth: float, random: np.random.Generator
    ) -> None:
        losses = sizes * multipliers[:, None] - BELIEFS.choice_noise * random.gumbel(size=sizes.shape)
        losses -= losses.min(0)
        last = min(int(breadth * sizes.shape[1]), np.isfinite(losses).sum() - 1)
        self.containers, self.items = np.nonzero(losses <= np.partition(losses.ravel(), last)[last])
        self.sizes = sizes[self.containers, self.items]
        self.rooms, self.multipliers = rooms.copy(), multipliers.copy()
        self.places: Indices = losses.argmin(0)  # each item's likeliest container
        self.typical = (self._sums(self.sizes) + 1) / (self._sums(np.ones(len(self.sizes))) + 1)
        # Both are logarithms: what the container says, and what reinforcement has added.
        self.messages = -multipliers[self.containers] * self.sizes
        self.reinforcement = BELIEFS.initial_noise * random.normal(size=len(self.sizes))

    def settle(self, rate: float, context: Context) -> Search[Indices]:
        """Passes messages, and returns each item's container in the round that overflowed least."""
        least, best = np.inf, self.places
        for turn in range(BELIEFS.max_rounds):
            beliefs, needs = self._item_messages()
            overflow = self._overflow()
            if overflow < least:
                least, best = overflow, self.places.copy()
            if not overflow:
                break
            if turn % BELIEFS.pruning_rounds == 0:
                kept = self._prune(beliefs)
                if not kept.any() or self.rooms.min() < 0:
                    break
                beliefs, needs = beliefs[kept], needs[kept]
                knapsacks = BatchedKnapsacks(self.containers, self.sizes, self.rooms)
            self.messages += BELIEFS.damping * (self._container_messages(knapsacks, needs) - self.messages)
            self.reinforcement += rate * np.log(beliefs + 1e-30)
            yield from context.spend(200 + len(beliefs) // 6 + 2 * knapsacks.work)
        return best

    def _sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.containers, values, len(self.rooms)), float)

    def _item_messages(self) -> tuple[Floats, Floats]:
        """Returns each choice's probability, and its log odds without the message of its own container."""
        merits, tops = self.messages + self.reinforcement, np.full(len(self.places), -np.inf)
        np.maximum.at(tops, self.items, merits)
        parts = np.exp(merits - tops[self.items])
        wholes = np.bincount(self.items, parts)[self.items]
        self.places[self.items[parts == 1]] = self.containers[parts == 1]
        return parts / wholes, self.reinforcement - tops[self.items] - np.log((wholes - parts).clip(1e-12))

    def _container_messages(self, knapsacks: BatchedKnapsacks, needs: Floats) -> Floats:
        """Computes the containers' messages. Exponential tilting keeps the odds within a float's range."""
        for _ in range(2):
            chances = self._chances(needs)
            variance = self._sums(chances * (1 - chances) * self.sizes**2) + self.typical**2 / 50
            step = (self._sums(chances * self.sizes) - self.rooms) / variance
            self.multipliers = (self.multipliers + step.clip(-2 / self.typical, 2 / self.typical)).clip(0)
        odds = knapsacks.log_odds(self._chances(needs), self.multipliers).clip(-40)
        return np.asarray((odds - self.multipliers[self.containers] * self.sizes).clip(None, 0))

    def _chances(self, needs: Floats) -> Floats:
        against = self.multipliers[self.containers] * self.sizes - needs
        return np.asarray(1 / (1 + np.exp(against.clip(-25, 25))))

    def _overflow(self) -> float:
        loads = self._sums(self.sizes * (self.places[self.items] == self.containers))
        return float(((loads - self.rooms).clip(0) / self.typical).sum())

    def _prune(self, beliefs: Floats) -> np.typing.NDArray[np.bool_]:
        """Drops the unlikely choices, and fixes each item that has one left. Returns a mask of those kept."""
        likely = beliefs > BELIEFS.min_probability
        certain = likely & (np.bincount(self.items, likely)[self.items] == 1)
        self.rooms -= self._sums(self.sizes * certain)
        kept = likely & ~certain
        self.containers, self.items, self.sizes = self.containers[kept], self.items[kept], self.sizes[kept]
        self.messages, self.reinforcement = self.messages[kept], self.reinforcement[kept]
        return np.asarray(kept)
