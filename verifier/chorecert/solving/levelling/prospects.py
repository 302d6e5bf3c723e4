"""Rules out, many at a time, the moves and swaps that cannot help. Floats only guide: `trades` decides.

Each agent has a floor under her ratio that is linear in the item that she gives and the one that she gets.
For a sum it is the ratio itself.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from chorecert import kinds
from chorecert.engines.parts import representatives_of
from chorecert.solving.dividing.marginal import margins
from chorecert.solving.dividing.volumes import HUGE, volumes
from chorecert_certificates.bounds import Figure
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import ratio

Array = NDArray[Any]
NEAR, SLACK = 1e-9, 1e-12  # Ratios that are nearer than the first count as equal. The second covers rounding.
AT_ONCE = 48  # of a partner's items


class Prospect(NamedTuple):
    """Items of a partner that might be taken in return. In a reversal, the partner rises to her old ratio."""

    partner: int
    items: Array
    is_reversal: bool


class Prospects:
    def __init__(self, instance: Instance, shares: Sequence[Fraction]) -> None:
        self.instance, self.shares, n = instance, shares, len(shares)
        self.nothing = m = len(instance.items)  # an item of no size that everybody has, so a move is a swap
        roles = [
            role if kinds.is_packing(instance.agents[at]) else at
            for at, role in enumerate(representatives_of(instance))
        ]
        firsts, self.row = np.unique(roles, return_inverse=True)
        self.adds, steps = np.zeros((len(firsts), m + 1)), np.zeros(len(firsts))
        for at in firsts:
            agent, rates = instance.agents[at], kinds.rates(instance.agents[at])
            steps[self.row[at]] = _float(ratio(1 / rates.pop(), shares[at])) if len(rates) == 1 else 0
            if kinds.is_packing(agent):
                self.adds[self.row[at], :m] = volumes(agent, shares[at])
                self.adds[self.row[at], [*agent.barred]] = np.inf
        self.step = np.maximum(steps, 1e-200)[self.row]  # between the ratios that she can have
        # These three have an entry for each item, and then one for each agent's nothing.
        self.items = np.minimum(np.arange(m + n), m)
        self.owner, self.saves = np.arange(m + n) - m, np.zeros(m + n)
        self.held = [np.zeros(0, int)] * n
        self.floor, self.ratio = np.zeros(n), np.zeros(n)
        self.clock, self.changed, self.seen = 0, np.zeros(n, int), np.zeros(n, int)

    def give(self, at: int, bundle: Bundle, reached: Figure) -> None:
        agent, held, adds = self.instance.agents[at], np.array(bundle, int), self.adds[self.row[at]]
        self.ratio[at] = _float(reached)
        if kinds.is_packing(agent):
            self.saves[held] = adds[held]
            self.floor[at] = adds[held].sum()
        else:
            rests, extras = margins(agent, bundle)
            top, bottom = (self.shares[at] * kinds.rates(agent).pop()).as_integer_ratio()
            self.saves[held] = [self.ratio[at] - _quotient(rest * bottom, top) for rest in rests]
            adds[:-1] = [_quotient(extra * bottom, top) for extra in extras]
            adds[[*agent.barred]] = np.inf
            self.floor[at] = self.ratio[at]
        self.clock += 1
        self.owner[held], self.changed[at] = at, self.clock
        self.held[at] = held[np.argsort(-self.saves[held], kind="stable")]

    def news(self, at: int) -> Array:
        """The other agents with whom she has not been compared as they are now. That counts as done."""
        fresh: Array = np.maximum(self.changed, self.changed[at]) > self.seen[at]
        fresh[at], self.seen[at] = False, self.clock
        if self.instance.agents[at].direct:  # With the same costs, only a gap of two steps can be narrowed.
            fresh &= (self.row != self.row[at]) | (self.ratio < self.ratio[at] - 1.5 * self.step[at])
        fresh &= self.ratio[at] > 0
        return fresh

    def of(self, at: int, partners: Array) -> Iterator[Prospect]:
        """Every trade with one of the partners that lowers her ratio and might be a gain is among these."""
        held, everybody = self.held[at], np.arange(len(partners))
        least = np.minimum.accumulate(self.adds[:, held], axis=1)  # among her items that save the most
        for is_reversal in (False, True):
            goal, cap = self._limits(at, everybody, is_reversal)
            theirs = np.flatnonzero((partners & (goal >= 0))[self.owner])
            owners = self.owner[theirs]
            excess = (self.floor[at] - goal)[owners] + self.adds[self.row[at]][self.items[theirs]]
            enough = np.searchsorted(-self.saves[held], -excess, "right")
            room = (cap - self.floor)[owners] + self.saves[theirs]
            theirs = theirs[(enough > 0) & (least[self.row[owners], enough - 1] <= room)][::-1]
            theirs = theirs[np.argsort(self.owner[theirs], kind="stable")]
            found, starts, counts = np.unique(self.owner[theirs], return_index=True, return_counts=True)
            for k in np.argsort(self.ratio[found], kind="stable"):
                yield Prospect(int(found[k]), theirs[starts[k] : starts[k] + counts[k]], is_reversal)

    def trades(self, at: int, prospect: Prospect) -> Iterator[tuple[int, int]]:
        """The item that she gives and the one that she gets, the most even outcomes first."""
        partner, held = prospect.partner, self.held[at]
        goal, cap = self._limits(at, partner, prospect.is_reversal)
        kept = prospect.items[self.owner[prospect.items] == partner]
        for start in range(0, len(kept), AT_ONCE):
            theirs = kept[start : start + AT_ONCE, None]
            hers = self.floor[at] - self.saves[held] + self.adds[self.row[at], self.items[theirs]]
            his = self.floor[partner] - self.saves[theirs] + self.adds[self.row[partner], held]
            gets, gives = np.nonzero((hers <= goal) & (his <= cap))
            hers, his = hers[gets, gives], his[gets, gives]
            for k in np.argsort(np.maximum(hers, his) + hers + his, kind="stable"):
                yield int(held[gives[k]]), int(self.items[theirs[gets[k], 0]])

    def _limits(self, at: int, partners: Any, is_reversal: bool) -> tuple[Array, Array]:
        """The most that her ratio and each partner's may be afterwards. Hers is negative if none will do."""
        hers, theirs, steps = self.ratio[at], self.ratio[partners], self.step[partners]
        slack, are_lower = SLACK * np.maximum(hers, theirs), theirs < hers * (1 - SLACK)
        if not is_reversal:
            cap = np.where(are_lower, _under(hers, steps), theirs)
            return np.full_like(cap, _under(hers, self.step[at]) + SLACK * hers), cap + slack
        can_rise = are_lower & (theirs > 0) & (_under(hers, steps) + steps >= hers * (1 - 2 * NEAR))
        can_rise &= _under(hers, steps) + steps <= hers * (1 + NEAR)
        return np.where(can_rise, _under(theirs, self.step[at]) + slack, -1), hers + slack


def _under(level: Any, step: Any) -> Array:
    """The greatest multiple of the step that is clearly below the level."""
    under: Array = (np.ceil(level * (1 - NEAR) / step) - 1) * step
    return under


def _float(value: Figure) -> float:
    return float(min(value, HUGE))


def _quotient(cost: int, share: int) -> float:
    return cost / share if cost < HUGE * share else float(cost and HUGE)
