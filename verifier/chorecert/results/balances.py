"""What each agent has done beyond her part, to carry into the next period."""

from collections.abc import Mapping
from fractions import Fraction

from chorecert import kinds
from chorecert_certificates.bounds import Figure
from chorecert_certificates.instance import Instance


def balances_of(instance: Instance, costs: Mapping[str, Figure]) -> dict[str, Fraction]:
    """Each agent's cost, less her entitlement's part of all costs. Empty unless all have the same sums.

    The costs include what was carried. What was added to that is in proportion to the entitlements, and so
    cancels out.
    """
    agents = instance.agents
    if len(agents) < 2 or len(costs) < len(agents) or any(instance.twins) or not kinds.is_sum(agents[0]):
        return {}
    rate = sum(Fraction(cost) for cost in costs.values()) / instance.total_entitlement
    return {agent.name: Fraction(costs[agent.name]) - rate * agent.entitlement for agent in agents}
