"""Guided local search's penalties for broken rules. They are in floating point, and decide nothing."""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.local_search.sizes import Floats
from chorecert.engines.parameters import GUIDED
from chorecert_certificates.restrictions import Restrictions

EXACT = 2**40  # Floats add whole numbers up to this without error.
NEVER = -1e30  # the excess of a rule that does not bind the agent

Indices = NDArray[np.intp]


class RulePenalties:
    """The sum, over agents and rules, of a weight times the amount by which her bundle passes the bound.

    The amounts are a sparse matrix: `amounts[k]` is that of `items[k]` in the rule `rules[k]`.
    """

    def __init__(self, restrictions: Sequence[Restrictions], holders: Indices, first_weight: float) -> None:
        """`holders` has the agent who holds each item."""
        distinct = {rule.number: rule for each in restrictions for rule in each.rules}
        position = {number: at for at, number in enumerate(distinct)}
        entries, bounds, largest = [], [], []
        for at, rule in enumerate(distinct.values()):
            greatest = max(1, *(abs(amount) for _, amount in rule.amounts))
            divisor = greatest if greatest > EXACT else 1
            entries += [(item, at, amount / divisor) for item, amount in rule.amounts]
            reach = greatest * (len(rule.amounts) + 1)
            bounds.append(max(-reach, min(rule.at_most, reach)) / divisor)
            largest.append(greatest / divisor)
        items, rules, self.amounts = np.array(sorted(entries)).T
        self.items, self.rules = items.astype(int), rules.astype(int)
        self.starts = np.searchsorted(self.items, np.arange(len(holders) + 1))
        self.excess = np.full((len(restrictions), len(distinct)), NEVER)
        for agent, each in enumerate(restrictions):
            for rule in each.rules:
                self.excess[agent, position[rule.number]] = -bounds[position[rule.number]]
        np.add.at(self.excess, (holders[self.items], self.rules), self.amounts)
        self.least_weights = first_weight / np.array(largest)
        self.weights = np.tile(self.least_weights, (len(restrictions), 1))

    @property
    def are_kept(self) -> bool:
        return not (self.excess > 0).any()

    def changes(self, item: int, holders: Indices) -> Floats:
        """What a swap with each partner would add. `holders` has the agent of each item and dummy."""
        giver, (rules, amounts) = holders[item], self._entries(item)
        # First the item alone changes hands,
        without = self.excess[giver].copy()
        without[rules] -= amounts
        weights = self.weights[giver]
        giving = weights[rules] @ _rise(self.excess[giver, rules], -amounts)
        taking = (self.weights[:, rules] * _rise(self.excess[:, rules], amounts)).sum(axis=1)
        # and then the partner.
        added = np.zeros(len(without))
        added[rules] = amounts
        cells = holders[self.items] * len(without) + self.rules
        hers = weights[self.rules] * _rise(without[self.rules], self.amounts)
        his = self.weights.take(cells) * _rise(self.excess.take(cells) + added[self.rules], -self.amounts)
        changes: Floats = giving + taking[holders] + np.bincount(self.items, hers + his, len(holders))
        changes[holders == giver] = 0
        return changes

    def move(self, item: int, giver: int, taker: int) -> None:
        rules, amounts = self._entries(item)
        self.excess[giver, rules] -= amounts
        self.excess[taker, rules] += amounts

    def is_to_blame(self, item: int, holder: int) -> bool:
        """Whether a rule that she breaks counts the item."""
        rules, amounts = self._entries(item)
        return bool(((self.excess[holder, rules] > 0) & (amounts > 0)).any())

    def wanted_items(self, holders: Indices, random: Random) -> Iterator[int]:
        """For each minimum that is not met, a few items of others that would count towards it."""
        negative = np.flatnonzero(self.amounts < 0)
        for agent, rule in np.argwhere(self.excess > 0) if len(negative) else ():
            items = self.items[negative[self.rules[negative] == rule]]
            others = items[holders[items] != agent].tolist()
            yield from random.sample(others, min(len(others), GUIDED.items_per_minimum))

    def blamed_items(self, holders: Indices) -> Indices:
        blamed = (self.excess[holders[self.items], self.rules] > 0) & (self.amounts > 0)
        return np.unique(self.items[blamed])

    def adjust_weights(self) -> None:
        self.weights *= np.where(self.excess > 0, GUIDED.rule_penalty_growth, GUIDED.penalty_decay)
        self.weights.clip(self.least_weights, 1e9 * self.least_weights, out=self.weights)

    def _entries(self, item: int) -> tuple[Indices, Floats]:
        span = slice(self.starts[item], self.starts[item + 1])
        return self.rules[span], self.amounts[span]


def _rise(excess: Floats, amounts: Floats) -> Floats:
    """By how much the amounts raise the part of the excess that is positive."""
    rise: Floats = np.maximum(excess + amounts, 0.0) - np.maximum(excess, 0.0)
    return rise
