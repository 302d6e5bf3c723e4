"""The objective that fits the items into everybody's bins and machines, when each cost has a limit."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

import numpy as np
from numpy.typing import NDArray

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.engines.parts import representatives_of
from chorecert.solving.incumbent import Incumbent
from chorecert.solving.local_search.loop import Objective, local_search
from chorecert.solving.local_search.neighbourhood import Partition, Step
from chorecert.solving.parameters import LOCAL_SEARCH
from chorecert.solving.sizes import Floats, item_sizes, knapsacks, quotients
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout

TINY = 1e-12  # added to each size, so that no item fits a bin that is closed
MARGIN = 1 - 1e-10  # Rounding must not let an overfull bin pass.


class Overload(Objective):
    """The sum of all loads, plus a penalty on each overload, which grows for as long as that lasts.

    This is guided local search. Its parts are the containers that the worst ratio at the start allows.
    """

    def __init__(self, best: Incumbent, layouts: Sequence[Layout]) -> None:
        self.agents, self.random = best.instance.agents, Random(best.ledger.engine.seed)
        worst = Fraction(max(best.ratios_of(layouts)))
        parts: list[Sequence[int]] = []
        owners, row_of = [], []
        sizes: list[Floats] = []
        rows: dict[tuple[int, int], int] = {}
        self.units, self.parts_of = [], []
        for at, first in enumerate(representatives_of(best.instance)):
            agent, share = self.agents[at], best.shares[at]
            self.units.append(share * kinds.throughput(agent)[1])
            containers = knapsacks(agent, Limit(worst * share))
            self.parts_of.append(range(len(parts), len(parts) + len(containers)))
            filled = filter(None, layouts[at]) if kinds.counts_bins(agent) else iter(layouts[at])
            for container in containers:
                row = rows.setdefault((first, id(container.sizes)), len(rows))
                if row == len(sizes):
                    sizes.append(item_sizes(agent, container.sizes, self.units[at]) + TINY)
                parts.append(next(filled, ()))
                owners.append(at)
                row_of.append(row)
        super().__init__(Partition(best.instance, parts, owners))
        self.sizes, self.row = np.array(sizes), np.array(row_of)
        self.own = np.zeros(len(self.partition.part_of))  # each item's size where it is
        for at, part in enumerate(parts):
            self.own[list(part)] = self.sizes[row_of[at], list(part)]
        self.excess, self.penalty = np.zeros(len(parts)), np.ones(len(parts))
        self._changes = np.zeros(0)

    def reach(self, limits: Sequence[Limit]) -> Search[list[Layout] | None]:
        """Layouts within the limits, if the search finds some. The next call goes on from where it ends."""
        part_of = self.partition.part_of
        self.excess = np.bincount(part_of, self.own).astype(float)
        for agent, limit, unit, parts in zip(self.agents, limits, self.units, self.parts_of, strict=True):
            # Of her bins, the emptiest are closed.
            order = sorted(parts, key=lambda at: -self.excess[at]) if kinds.counts_bins(agent) else parts
            halves = [2 * each.capacity + 1 for each in knapsacks(agent, limit)][: len(order)]
            self.excess[order[: len(halves)]] -= quotients(halves, 2 * unit) * MARGIN
        yield from self.ticks(60 * len(limits))
        yield from local_search(self)
        if self._overloaded().any():
            return None
        contents: list[list[int]] = [[] for _ in self.row]
        for item, part in enumerate(part_of[: self.partition.m].tolist()):
            contents[part].append(item)
        return [contents[parts.start : parts.stop] for parts in self.parts_of]

    def _overloaded(self) -> NDArray[np.bool_]:
        return self.excess > TINY / 2

    def items(self) -> Iterator[int]:
        """In each sweep, those in overloaded containers, and a sample of all, which may make room."""
        m, part_of = self.partition.m, self.partition.part_of
        for _ in range(LOCAL_SEARCH.sweeps_per_target):
            pressing = np.flatnonzero(self._overloaded()[part_of[:m]]).tolist()
            self.random.shuffle(pressing)
            yield from (item for item in pressing if self.excess[part_of[item]] > 0)
            overloaded = self._overloaded()
            if not overloaded.any():
                return
            yield from self.random.sample(range(m), min(m, LOCAL_SEARCH.other_items_per_sweep))
            self.penalty *= np.where(overloaded, LOCAL_SEARCH.penalty_growth, LOCAL_SEARCH.penalty_decay)
            self.penalty.clip(0.01, 1e6, out=self.penalty)

    def partners(self, item: int) -> Iterator[int]:
        part_of, excess, penalty = self.partition.part_of, self.excess, self.penalty
        source, overload = part_of[item], np.maximum(excess, 0)
        self.work += 40 + len(part_of) // 60
        here = np.full(len(part_of), -self.own[item])
        here[: self.partition.m] += self.sizes[self.row[source]]
        there = self.sizes[:, item][self.row][part_of] - self.own
        changes = here + penalty[source] * (np.maximum(excess[source] + here, 0) - overload[source])
        changes += there + penalty[part_of] * (np.maximum(excess[part_of] + there, 0) - overload[part_of])
        changes[part_of == source] = np.inf
        self._changes = changes
        partner = int(changes.argmin())
        while changes[partner] < -TINY:
            yield partner
            changes[partner] = np.inf
            partner = int(changes.argmin())

    def change(self, step: Step) -> Search[float]:
        yield from self.ticks(10)
        return float(self._changes[step.partner])

    def update(self, step: Step) -> None:
        for item, old, new in (step.item, step.source, step.target), (step.partner, step.target, step.source):
            if item < self.partition.m:
                self.excess[old] -= self.own[item]
                self.own[item] = self.sizes[self.row[new], item]
                self.excess[new] += self.own[item]
