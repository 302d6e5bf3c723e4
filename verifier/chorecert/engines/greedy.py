"""Greedy partitions, which give the first upper bound on a share for any kind of cost."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import islice

from chorecert import kinds
from chorecert.engines.packing.start import greedy_partition
from chorecert.engines.parameters import COVERAGE
from chorecert.engines.parts import Parts, Team, bundle_bars, bundle_factors, hardest_first, has_rules
from chorecert_certificates.costs import Coverage, Table
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Bundle


def first_partition(agent: Agent, items: Bundle, parts: Parts) -> Sequence[Layout]:
    """Gives each item, largest first, to the bundle that then costs least. Only a team has empty bundles."""
    if has_rules(parts):  # A greedy rule may break them.
        return [layout_of(agent, bundle) for bundle in parts.allowed]
    if kinds.is_packing(agent):
        return greedy_partition(agent, items, parts)
    if isinstance(agent, Coverage):
        bundles = _greedy_for_coverage(agent, items, parts)
    else:
        assert isinstance(agent, Table)
        bundles = _greedy_for_table(agent, items, parts)
    return [[bundle] for bundle in bundles if bundle or isinstance(parts, Team)]


def layout_of(agent: Agent, bundle: Bundle) -> Layout:
    """Puts one bundle into her bins or onto her machines, greedily."""
    return first_partition(agent, bundle, 1)[0] if bundle else []


def _greedy_for_table(agent: Table, items: Bundle, parts: Parts) -> list[list[int]]:
    factors, bars = bundle_factors(parts, len(items))[0], bundle_bars(parts, len(items))
    costs, subsets = agent.scaled, [0] * len(factors)
    for item in hardest_first(parts, items, {item: costs[1 << item] for item in items}):
        offers = (at for at, barred in enumerate(bars) if item not in barred)
        subsets[min(offers, key=lambda at: costs[subsets[at] | 1 << item] * factors[at])] |= 1 << item
    return [[item for item in items if subset >> item & 1] for subset in subsets]


def _greedy_for_coverage(agent: Coverage, items: Bundle, parts: Parts) -> list[list[int]]:
    factors, bars = bundle_factors(parts, len(items))[0], bundle_bars(parts, len(items))
    weights, touches = agent.scaled, agent.touches
    alone = {item: sum(weights[group] for group in touches[item]) for item in items}
    bundles: list[list[int]] = [[] for _ in factors]
    costs, cheapest = [0] * len(factors), [(0, at) for at in range(len(factors))]
    sharers: list[dict[int, None]] = [{} for _ in weights]  # the bundles that touch each group
    for item in hardest_first(parts, items, alone):
        while cheapest[0][0] != costs[cheapest[0][1]]:
            heappop(cheapest)
        offers = {cheapest[0][1]}
        for group in touches[item]:
            offers.update(islice(reversed(sharers[group]), COVERAGE.greedy_bundles))
        if item in bars[cheapest[0][1]]:
            offers.add(min((cost, at) for at, cost in enumerate(costs) if item not in bars[at])[1])
        extras = {
            at: factors[at] * sum(weights[g] for g in touches[item] if at not in sharers[g])
            for at in sorted(offers)
            if item not in bars[at]
        }
        best = min(extras, key=lambda at: (extras[at] > 0, costs[at] + extras[at]))
        bundles[best].append(item)
        costs[best] += extras[best]
        heappush(cheapest, (costs[best], best))
        for group in touches[item]:
            sharers[group][best] = None
    return bundles
