"""The leximin optimum for EF1 or EFX on a few items: branch and bound, with one agent's bundle a level."""

from collections.abc import Sequence
from itertools import combinations
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.base import Search
from chorecert.engines.parts import Team, representatives_of
from chorecert.engines.set_families import items_in
from chorecert.solving.leximin.subset_costs import SubsetCosts, subset_costs
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion

Array = NDArray[Any]
FLOAT_BITS = 25  # Quotients of such short numbers are equal as floats only if they are equal.


def least_envy(instance: Instance, notion: Notion, start: Sequence[Bundle]) -> Search[list[Bundle]]:
    """For two agents or more. `start` is allowed, and the better it is, the shorter the search."""
    tables = yield from subset_costs(instance, notion)
    search = _Search(instance, tables, start)
    yield from search.extend(np.array([[(1 << tables[0].items) - 1]]))
    return [items_in(int(subset)) for subset in search.best]


class _Search:
    """A row has the bundles of the first few agents, and then the items that are left, as bit masks."""

    def __init__(self, instance: Instance, tables: Sequence[SubsetCosts], start: Sequence[Bundle]) -> None:
        self.n, self.sets = len(tables), np.arange(1 << tables[0].items)
        factors, _ = Team.of(instance).factors
        self.allowed = np.array([table.allowed for table in tables])
        self.alike = representatives_of(instance)
        largest = max(table.costs[-1] + max(table.carried) for table in tables)
        self.bits = (largest * max(factors)).bit_length()
        exact = np.int64 if self.bits <= FLOAT_BITS else object
        self.burdens = [
            np.array(each.burdens, exact) * factor for each, factor in zip(tables, factors, strict=True)
        ]
        # values[agent][views[agent][holder][set]] is her cost for the set over the holder's entitlement.
        self.values, self.views = [], []
        for table in tables:
            held = np.add.outer(np.array(table.carried, exact), np.array(table.costs, exact))
            seen = held * np.array(factors, exact)[:, None]
            values, ranks = np.unique(seen.ravel(), return_inverse=True)
            self.values.append(values)
            self.views.append(ranks.reshape(self.n, -1))
        parts = [self.sets[self.sets & whole == self.sets] for whole in self.sets]
        self.parts, self.counts = np.concatenate(parts), np.array(list(map(len, parts)))
        self.starts = self.counts.cumsum() - self.counts
        self.ceilings = [self._ceilings(agent) for agent in range(self.n)]
        pairs = combinations(range(tables[0].items), 2)
        self.equal_items = [pair for pair in pairs if self._are_equal(*pair)]
        self.best = np.array([sum(1 << item for item in bundle) for bundle in start]) & self.sets[-1]
        self.record = self._ratios(self.best[None])[0]

    def extend(self, rows: Array) -> Search[None]:
        """Go through the allocations that begin like these rows, where they may beat the record."""
        ratios = self._ratios(rows)
        promising = np.flatnonzero(self._beats_record(ratios))
        waiting = promising[np.lexsort(ratios[promising].T[::-1])]
        if rows.shape[1] == self.n:
            if len(waiting):
                self.best, self.record = rows[waiting[0]], ratios[waiting[0]]
            return
        while len(waiting):
            size = 1 + np.searchsorted(
                self.counts[rows[waiting[: EFFORT.allocations_per_tick], -1]].cumsum(),
                EFFORT.allocations_per_tick,
            )
            batch, waiting = waiting[:size], waiting[size:]
            yield from self.extend(self._children(rows[batch[self._beats_record(ratios[batch])]]))
            yield

    def _children(self, rows: Array) -> Array:
        agent, counts = rows.shape[1] - 1, self.counts[rows[:, -1]]
        offsets = np.repeat(self.starts[rows[:, -1]] - counts.cumsum() + counts, counts)
        taken = self.parts[offsets + np.arange(len(offsets))]
        rows = np.repeat(rows, counts, axis=0)
        left = rows[:, -1] ^ taken
        kept = self.allowed[agent, taken]
        if agent == self.n - 2:
            kept &= self.allowed[-1, left]
        # Equal items are taken in their order, and equal agents stand in the order of their first items.
        for one, other in self.equal_items:
            kept &= left >> one & taken >> other & 1 == 0
        for earlier in range(agent):
            if self.alike[earlier] == self.alike[agent]:
                held = rows[:, earlier]
                kept &= taken & (held & -held) - 1 == 0
        return np.column_stack([rows[kept, :-1], taken[kept], left[kept]])

    def _ratios(self, rows: Array) -> Array:
        """Lower bounds on the agents' ratios, worst first. They are exact where the rows are complete."""
        last = rows.shape[1] - 1
        ratios = np.zeros((len(rows), self.n), float if self.bits <= FLOAT_BITS else object)
        for agent in range(self.n if last == self.n - 1 else last):
            views = [self.views[agent][other][rows[:, other]] for other in range(last) if other != agent]
            if agent < last:
                views.append(self.ceilings[agent][last][rows[:, last]])
            burden, share = self.burdens[agent][rows[:, agent]], self.values[agent][np.minimum.reduce(views)]
            divisor = np.maximum(share, 1)
            quotient = burden / divisor if self.bits <= FLOAT_BITS else (burden << 2 * self.bits) // divisor
            ratios[:, agent] = np.where((share == 0) & (burden > 0), inf, quotient)
        return np.sort(ratios, axis=1)[:, ::-1]

    def _beats_record(self, ratios: Array) -> Array:
        first_difference = (ratios != self.record).argmax(axis=1)
        beats: Array = (ratios < self.record)[np.arange(len(ratios)), first_difference]
        return beats

    def _ceilings(self, agent: int) -> dict[int, Array]:
        """For each k and set, her greatest share if the agents from the k-th on divide that set."""
        ceilings, rests = {self.n - 1: self.views[agent][-1]}, np.repeat(self.sets, self.counts) ^ self.parts
        for k in range(self.n - 2, agent, -1):
            splits = np.minimum(self.views[agent][k][self.parts], ceilings[k + 1][rests])
            ceilings[k] = np.maximum.reduceat(splits, self.starts)
        return ceilings

    def _are_equal(self, one: int, other: int) -> bool:
        both = 1 << one | 1 << other
        with_one = self.sets[self.sets & both == 1 << one]
        tables = list(self.allowed) + [views[0] for views in self.views]
        return all((table[with_one] == table[with_one ^ both]).all() for table in tables)
