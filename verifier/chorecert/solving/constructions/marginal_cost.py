"""The greedy rule for coverage and table costs: each item goes where its marginal cost is least."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf

from chorecert.engines.base import Search
from chorecert.engines.local_search.sizes import item_sizes, quotients, volumes
from chorecert.solving.parameters import CONSTRUCTION
from chorecert_certificates.costs import Coverage, Table
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle, Instance


class _Load:
    """An estimate of one agent's ratio, as her bundle grows. It is exact for coverage."""

    def __init__(self, agent: Agent, share: Fraction, m: int) -> None:
        self.ratio = 0.0
        self.touches: Sequence[Iterable[int]] = [()] * m
        self.unpaid: list[float] = []  # each group's weight, or 0 once her bundle touches it
        if isinstance(agent, Coverage):
            self.touches, self.unpaid = agent.touches, quotients(agent.scaled, share * agent.scale).tolist()
            sizes = item_sizes(agent, [0] * m, share)
        elif isinstance(agent, Table):
            sizes = item_sizes(agent, [agent.scaled[1 << item] for item in range(m)], share * agent.scale)
        else:
            sizes = volumes(agent, share)
        self.sizes: list[float] = sizes.tolist()

    def marginal(self, item: int) -> float:
        return sum(map(self.unpaid.__getitem__, self.touches[item]), self.sizes[item])

    def add(self, item: int) -> None:
        self.ratio += self.marginal(item)
        for group in self.touches[item]:
            self.unpaid[group] = 0.0


def least_marginal_cost(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """Bisects for the lowest cap on the agents' ratios at which the greedy rule still places every item."""
    best, reached = yield from _assign(instance, shares, inf)
    low, high = 0.0, reached
    for _ in range(CONSTRUCTION.marginal_cost_bisections):
        cap = (low + high) / 2
        bundles, ratio = yield from _assign(instance, shares, cap)
        if ratio < reached:
            best, reached = bundles, ratio
        low, high = (low, ratio) if ratio <= cap else (cap, min(high, reached))
    return best


def _assign(instance: Instance, shares: Sequence[Fraction], cap: float) -> Search[tuple[list[Bundle], float]]:
    """The bundles and their worst ratio. If nobody can keep to the cap, it is passed by the least amount."""
    loads = [_Load(*each, len(instance.items)) for each in zip(instance.agents, shares, strict=True)]
    order = sorted(instance.everything, key=lambda item: -min(load.marginal(item) for load in loads))
    bundles: list[list[int]] = [[] for _ in loads]
    for done, item in enumerate(order, 1):
        offers = enumerate((load.marginal(item), load.ratio) for load in loads)
        *_, agent = min((max(now + more, cap) if more else 0, more, now, at) for at, (more, now) in offers)
        loads[agent].add(item)
        bundles[agent].append(item)
        if done % (CONSTRUCTION.cells_per_tick // len(loads) + 1) == 0:
            yield
    return [tuple(sorted(bundle)) for bundle in bundles], max(load.ratio for load in loads)
