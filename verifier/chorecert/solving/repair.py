"""Finds an allowed allocation to start from. Only this module looks at why an allocation is not allowed."""

from collections.abc import Sequence

from chorecert.engines.base import Search
from chorecert.solving.ledger import Ledger
from chorecert_certificates.instance import Bundle, Instance


def allowed_allocation(ledger: Ledger, near: Sequence[Bundle] | None = None) -> Search[list[Bundle]]:
    """An allowed allocation that differs little from `near`, and not at all if that one is allowed.

    It takes no account of costs. A barred item passes to whoever can do it and has the fewest items.
    """
    instance, agents = ledger.instance, ledger.instance.agents
    if near is None:
        near = [instance.everything[agent :: len(agents)] for agent in range(len(agents))]
    bundles = [set(bundle) for bundle in near]
    for holder, item in instance.breaches(near):
        able = (at for at, agent in enumerate(agents) if item not in agent.barred)
        taker = min(able, key=lambda at: (len(bundles[at]) + 1) / agents[at].entitlement)
        bundles[taker].add(item)
        bundles[holder].remove(item)
    yield
    return [tuple(sorted(bundle)) for bundle in bundles]


def barred_by_name(instance: Instance, bundles: Sequence[Bundle]) -> dict[str, list[str]]:
    """For each agent who holds items that she cannot do, the names of those."""
    barred: dict[str, list[str]] = {}
    for agent, item in instance.breaches(bundles):
        barred.setdefault(instance.agents[agent].name, []).append(instance.items[item])
    return barred
