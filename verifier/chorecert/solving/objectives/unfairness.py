"""The objective that looks for an allocation that is fair up to one item."""

from collections import deque
from collections.abc import Iterator, Sequence
from random import Random

from chorecert.engines.base import Search
from chorecert.engines.local_search.loop import Objective
from chorecert.engines.local_search.neighbourhood import Partition, Step
from chorecert.solving.estimates import Estimates
from chorecert.solving.parameters import LOCAL_SEARCH
from chorecert_certificates.instance import Bundle


class Unfairness(Objective):
    """By how much the estimated burdens pass their limits. It needs an item and two agents."""

    def __init__(self, estimates: Estimates, bundles: Sequence[Bundle], random: Random) -> None:
        super().__init__(Partition.of(estimates.instance, bundles))
        self.estimates, self.random = estimates, random
        self.burdens = [estimates.burden(*each) for each in enumerate(bundles)]
        self.views = [estimates.views(bundle) for bundle in bundles]
        self.value = estimates.excess(self.burdens, self.views)
        self._evaluated = self.burdens, self.views, self.value

    def items(self) -> Iterator[int]:
        """Random items, at least one, until the allocation looks fair. That may be never."""
        while True:
            yield self.random.randrange(self.partition.m)
            if not self.value:
                return

    def partners(self, item: int) -> list[int]:
        holder = self.partition.part_of[item]
        taker = self.random.choice([agent for agent in self.estimates.agents if agent != holder])
        bundle = self.partition.bundles[taker]
        if bundle and self.random.random() < LOCAL_SEARCH.swap_chance:
            return [self.random.choice(bundle)]
        return [self.partition.m + taker]

    def change(self, step: Step) -> Search[float]:
        burdens, views = list(self.burdens), list(self.views)
        for agent, bundle in step.bundles.items():
            burdens[agent] = self.estimates.burden(agent, bundle)
            views[agent] = self.estimates.views(bundle)
        value = self.estimates.excess(burdens, views)
        self._evaluated = burdens, views, value
        yield from self.estimates.ticks(60)
        return value - self.value

    def update(self, step: Step) -> None:
        self.burdens, self.views, self.value = self._evaluated


class LateAcceptance:
    """Late acceptance hill climbing: a step may lead to any value no worse than that of some steps ago."""

    def __init__(self) -> None:
        self.value = self.record = 0.0
        self.history = deque([0.0], LOCAL_SEARCH.history_length)
        self.steps_without_record = 0

    def __call__(self, change: float) -> bool:
        self.steps_without_record += 1
        overdue = self.steps_without_record - LOCAL_SEARCH.stagnation_steps
        accepted = change <= 0 or self.value + change <= self.history[0] or overdue > 0
        if accepted:
            self.value += change
        if self.value < self.record - 1e-12 or overdue > 2:
            self.record, self.steps_without_record = self.value, 0
        self.history.append(self.value)
        return accepted
