"""How near an agent is to being wronged. It only steers the search, so floats will do."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from chorecert import kinds
from chorecert_certificates.bounds import Span
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion, ratio

MAX_HEIGHT = 10**6
MAX_BREADTH = 5


class Pressure(NamedTuple):
    height: float  # her burden over the most that she may bear
    breadth: int  # her burden, in multiples of her costliest item
    bundle: Bundle


def pressure(agent: Agent, bundle: Bundle, burden: Span, share: Span, notions: Sequence[Notion]) -> Pressure:
    limits = [limit.value for notion in notions if (limit := notion.limit(share.lower))]
    if not limits or not burden.upper:
        return Pressure(0.0, 0, bundle)
    height = float(min(ratio(burden.upper, min(limits)), MAX_HEIGHT))
    costliest = max(kinds.cost_alone(agent, item) for item in bundle)
    breadth = round(min(ratio(burden.upper, costliest), MAX_BREADTH))
    if kinds.counts_bins(agent):
        height *= 1 - _emptiness(agent, bundle, int(min(burden.upper, len(bundle))))
    return Pressure(height, breadth, bundle)


def _emptiness(agent: Agent, bundle: Bundle, bins: int) -> float:
    """Measures the free room in her bins, which guides the search where their number does not change."""
    [(one, _)] = agent.containers(Limit(Fraction(bins)))
    assert isinstance(one, Knapsack)
    if not one.capacity:
        return 0
    return max(0, 1 - sum(one.sizes[item] for item in bundle) / (bins * one.capacity)) / bins / 2
