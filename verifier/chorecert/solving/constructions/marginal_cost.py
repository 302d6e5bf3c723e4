"""Each item goes where it adds least: for coverage and table costs, where items share their cost."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

from chorecert.engines.base import Search
from chorecert.engines.local_search.sizes import item_sizes, quotients, volumes
from chorecert.solving.parameters import CONSTRUCTION
from chorecert_certificates.costs import Coverage, Table
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle, Instance

Extra = Callable[[int], float]  # what an item would add, as a part of her share
Tally = tuple[Extra, Callable[[int], object]]  # and how to add it


def least_marginal_cost(instance: Instance, shares: Sequence[Fraction]) -> Search[list[Bundle]]:
    """Looks for the lowest cap on the agents' ratios at which the greedy rule still places every item."""
    alone = [
        _tally(agent, share, len(instance.items))[0]
        for agent, share in zip(instance.agents, shares, strict=True)
    ]
    order = sorted(instance.everything, key=lambda item: -min(extra(item) for extra in alone))
    best, reached = yield from _assign(instance, shares, order, inf)
    low, high = 0.0, reached
    for _ in range(CONSTRUCTION.marginal_cost_bisections):
        cap = (low + high) / 2
        bundles, ratio = yield from _assign(instance, shares, order, cap)
        if ratio < reached:
            best, reached = bundles, ratio
        low, high = (low, ratio) if ratio <= cap else (cap, min(high, reached))
    return [tuple(sorted(bundle)) for bundle in best]


def _assign(
    instance: Instance, shares: Sequence[Fraction], order: Sequence[int], cap: float
) -> Search[tuple[list[list[int]], float]]:
    tallies = [
        _tally(agent, share, len(instance.items))
        for agent, share in zip(instance.agents, shares, strict=True)
    ]
    loads = [0.0] * len(tallies)
    bundles: list[list[int]] = [[] for _ in tallies]
    for done, item in enumerate(order, 1):
        extras = [extra(item) for extra, _ in tallies]
        offers = enumerate(zip(extras, loads, strict=True))
        *_, agent = min(
            (max(load + extra, cap) if extra else 0, extra, load, at) for at, (extra, load) in offers
        )
        tallies[agent][1](item)
        loads[agent] += extras[agent]
        bundles[agent].append(item)
        if done % (CONSTRUCTION.cells_per_tick // len(tallies) + 1) == 0:
            yield
    return bundles, max(loads)


def _tally(agent: Agent, share: Fraction, m: int) -> Tally:
    least = item_sizes(agent, [0] * m, share).tolist()  # infinite for an item that she cannot do
    if isinstance(agent, Coverage):
        unpaid = quotients(agent.scaled, share * agent.scale).tolist()

        def pay(item: int) -> None:
            for group in agent.touches[item]:
                unpaid[group] = 0.0

        return lambda item: sum(map(unpaid.__getitem__, agent.touches[item]), least[item]), pay
    if isinstance(agent, Table):
        costs, held = agent.scaled, 0
        unit = max(int(share * agent.scale), costs[-1] >> 60, 1)

        def hold(item: int) -> None:
            nonlocal held
            held |= 1 << item

        return lambda item: least[item] + (costs[held | 1 << item] - costs[held]) / unit, hold
    return volumes(agent, share).tolist().__getitem__, lambda item: None
