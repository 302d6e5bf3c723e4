"""Answers straight from the definitions. It reads the agents' fields, and uses no solver and no checker."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import reduce
from itertools import product
from math import inf

from chorecert.lab.fuzz.selftest.kinds import cost_table
from chorecert.lab.fuzz.selftest.masks import Costs, Masks, members, split
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance

Figure = Fraction | float


class BruteForce:
    """The true answers for one instance and notion. An allocation is a bit mask for each agent."""

    def __init__(self, instance: Instance, notion: str, d: int) -> None:
        self.notion, self.n, self.m = notion, len(instance.agents), len(instance.items)
        self.costs = [cost_table(agent, self.m) for agent in instance.agents]
        self.entitlements = [agent.entitlement for agent in instance.agents]
        self.barred = [sum(1 << item for item in agent.barred) for agent in instance.agents]
        self.broken = [_broken_rules(agent, self.m) for agent in instance.agents]
        self.mms = [self._mms(agent, d) for agent in range(self.n) if notion == "mms"]

    def _mms(self, agent: int, d: int) -> Figure:
        costs = self.costs[agent]
        if d != self.n:  # Then all agents are on the same terms.
            return reduce(split, [costs] * min(d, self.m + 1))[-1]
        holders = [self._per_entitlement(costs, holder) for holder in range(self.n)]
        return self.entitlements[agent] * reduce(split, holders)[-1]

    def _per_entitlement(self, costs: Costs, holder: int) -> list[Figure]:
        weight = self.entitlements[holder]
        return [cost / weight if self._may_have(holder, bundle) else inf for bundle, cost in enumerate(costs)]

    def _may_have(self, agent: int, bundle: int) -> bool:
        return not bundle & self.barred[agent] and not self.broken[agent][bundle]

    def can_keep(self, rules: Collection[str], barred: Masks) -> bool:
        """Whether some allocation keeps the rules with these names, and these bars."""
        faults = []
        for broken, bars in zip(self.broken, barred, strict=True):
            faults.append([bool(bundle & bars or names & set(rules)) for bundle, names in enumerate(broken)])
        return not reduce(split, faults)[-1]

    def burden(self, agent: int, bundle: int) -> Fraction:
        costs = self.costs[agent]
        if self.notion in ("mms", "prop") or not bundle:
            return costs[bundle]
        rests = [costs[bundle ^ 1 << item] for item in members(bundle)]
        return min(rests) if self.notion in ("prop1", "ef1") else max(rests)

    def share(self, agent: int, bundles: Masks) -> Figure:
        costs, w = self.costs[agent], self.entitlements
        if self.notion in ("ef1", "efx"):
            others = (costs[bundle] * w[agent] / w[at] for at, bundle in enumerate(bundles) if at != agent)
            return min(others, default=inf)
        return self.mms[agent] if self.notion == "mms" else costs[-1] * w[agent] / sum(w)

    def wronged(self, bundles: Masks, alpha: Figure, beta: Fraction) -> list[int]:
        pairs = enumerate(self._figures(bundles))
        return [agent for agent, (burden, share) in pairs if share != inf and burden > alpha * share + beta]

    def ratios(self, bundles: Masks) -> list[Figure]:
        """From the worst down, so that such lists compare in the leximin order."""
        return sorted((_ratio(*each) for each in self._figures(bundles)), reverse=True)

    def ratio(self, bundles: Masks) -> Figure:
        return self.ratios(bundles)[0]

    def allows(self, bundles: Masks) -> bool:
        return all(self._may_have(agent, bundle) for agent, bundle in enumerate(bundles))

    def breaches(self, bundles: Masks) -> list[tuple[int, str]]:
        """Each agent with the name of each rule that she breaks."""
        return sorted((at, name) for at, bundle in enumerate(bundles) for name in self.broken[at][bundle])

    def improves(self, better: Masks, bundles: Masks) -> bool:
        changes = [
            costs[new] - costs[old] for costs, new, old in zip(self.costs, better, bundles, strict=True)
        ]
        return self.allows(better) and max(changes) <= 0 and min(changes) < 0

    def allocations(self) -> Iterator[Masks]:
        """Yields every allowed allocation."""
        for owners in product(range(self.n), repeat=self.m):
            bundles = [0] * self.n
            for item, owner in enumerate(owners):
                bundles[owner] |= 1 << item
            if self.allows(bundles):
                yield bundles

    def _figures(self, bundles: Masks) -> list[tuple[Fraction, Figure]]:
        return [
            (self.burden(agent, bundle), self.share(agent, bundles)) for agent, bundle in enumerate(bundles)
        ]


def _broken_rules(agent: Agent, m: int) -> list[set[str]]:
    """For each bundle, the names of her rules that it breaks."""
    broken: list[set[str]] = [set() for _ in range(2**m)]
    for rule in agent.restrictions.rules:
        for bundle, names in enumerate(broken):
            if sum(amount for item, amount in rule.amounts if bundle >> item & 1) > rule.at_most:
                names.add(rule.name)
    return broken


def _ratio(burden: Fraction, share: Figure) -> Figure:
    if not burden or share == inf:
        return Fraction(0)
    return burden / share if share else inf
