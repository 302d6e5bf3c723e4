"""Quick costs in floating point. They guide the search for an allocation, and decide nothing."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.engines.greedy import first_partition
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import REFINEMENT
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion

HUGE = 1e30  # stands for any greater number
ROUNDING = 1e-13


class Estimates:
    """Each agent's costs as parts of her cost for everything."""

    def __init__(self, ledger: Ledger, notion: Notion) -> None:
        self.instance, self.notion, self._spans = ledger.instance, notion, ledger.spans
        self.agents, self._work = range(len(self.instance.agents)), 0
        self._greedy = lru_cache(REFINEMENT.cached_costs)(self._greedy_cost)
        self._totals = [self._known(agent, self.instance.everything) or 1 for agent in self.agents]
        whole = self.instance.total_entitlement
        self.parts = [max(float(agent.entitlement / whole), 1 / HUGE) for agent in self.instance.agents]
        self._alpha = float(min(notion.alpha, HUGE))
        self._betas = [float(min(notion.beta / total, Fraction(HUGE))) for total in self._totals]

    def ticks(self, work: int = 0) -> Search[None]:
        """The ticks that are due for the work so far."""
        due, self._work = divmod(self._work + work, REFINEMENT.items_per_tick)
        for _ in range(due):
            yield

    def _greedy_cost(self, agent: int, bundle: Bundle) -> Fraction:
        who = self.instance.agents[agent]
        if who.direct or not bundle:
            self._work += len(bundle)
            return who.layout_cost([bundle])
        self._work += 20 * len(bundle) + 100
        return max(map(who.layout_cost, first_partition(who, bundle, 1)))

    def _known(self, agent: int, bundle: Bundle) -> Fraction:
        """The greedy cost, or the ledger's upper bound if that is lower."""
        twin = self.instance.twins[agent]
        span = self._spans.get((twin, bundle, 1))
        cost = self._greedy(twin, bundle)
        return cost if span is None else Fraction(min(cost, span.upper))

    def cost(self, agent: int, bundle: Bundle) -> float:
        self._work += 25
        return float(self._known(agent, bundle) / self._totals[agent])

    @cached_property
    def sizes(self) -> list[list[float]]:
        """For each agent, each item's size as a part of her total. A row adds up to 1, or is all 0."""
        rows: dict[int, list[float]] = {}
        for twin in dict.fromkeys(self.instance.twins):
            who = self.instance.agents[twin]
            bin_ = kinds.bin_of(who)
            row = bin_.sizes if bin_ else [kinds.cost_alone(who, item) for item in self.instance.everything]
            total = sum(row) or 1
            rows[twin] = [float(size / total) for size in row]
        return [rows[twin] for twin in self.instance.twins]

    def burden(self, agent: int, bundle: Bundle) -> float:
        if not bundle:
            return 0.0
        best = self.notion.name in ("prop1", "ef1")
        removals = self.instance.agents[agent].removals(bundle, best)
        rests = (self.cost(agent, tuple(item for item in bundle if item != gone)) for gone in removals)
        return min(rests) if best else max(rests)

    def views(self, bundle: Bundle) -> list[float]:
        """Each agent's cost for the bundle, where envy makes that matter."""
        if self.notion.is_envy:
            return [self.cost(agent, bundle) for agent in self.agents]
        return []

    def excess(self, burdens: Sequence[float], views: Sequence[Sequence[float]]) -> float:
        """The sum of the amounts by which burdens pass their limits; 0 if the allocation looks fair."""
        total, margin = 0.0, -ROUNDING if self.notion.strict else ROUNDING
        self._work += len(burdens) * (len(burdens) if self.notion.is_envy else 1)
        for agent, burden in enumerate(burdens):
            if not burden:
                continue
            part = self.parts[agent]
            shares = [part]
            if self.notion.is_envy:
                shares = [
                    view[agent] * (part / self.parts[at]) for at, view in enumerate(views) if at != agent
                ]
            for share in shares:
                over = burden - self._alpha * share - self._betas[agent]
                if over > margin:
                    total += over + REFINEMENT.violation_penalty
        return total

    def unfairness(self, bundles: Sequence[Bundle]) -> float:
        return self.excess(
            [self.burden(*each) for each in enumerate(bundles)], list(map(self.views, bundles))
        )
