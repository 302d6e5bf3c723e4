"""Finds an allowed allocation near one that a heuristic has made."""

from collections.abc import Sequence
from fractions import Fraction

from chorecert.engines.base import Search, within
from chorecert.solving.ledger import Ledger, bundle_of
from chorecert.solving.parameters import EFFORT, LOCAL_SEARCH
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.question import Taker


def allowed_allocation(ledger: Ledger, near: Sequence[Bundle] | None = None) -> Search[list[Bundle]]:
    """An allowed allocation that differs little from `near`, and not at all if that one is allowed.

    It takes no account of costs. If no repair is found soon, it is the one that the ledger has.
    """
    instance, n = ledger.instance, len(ledger.instance.agents)
    if near is None:
        near = ledger.allowed or [instance.everything[agent::n] for agent in range(n)]
    bundles = _without_barred_items(instance, near)
    yield
    if not instance.rules or not instance.breaches(bundles):
        return bundles
    ticks = EFFORT.brief_ticks + len(instance.items) // LOCAL_SEARCH.items_per_overload_tick
    repaired = yield from within(ticks, _keeping_the_rules(instance, bundles, ledger.engine.seed))
    return repaired or list(ledger.allowed)


def _without_barred_items(instance: Instance, near: Sequence[Bundle]) -> list[Bundle]:
    """A barred item passes to whoever can do it and has the fewest items."""
    agents, bundles = instance.agents, [set(bundle) for bundle in near]
    for holder, bundle in enumerate(near):
        for item in sorted(agents[holder].barred.intersection(bundle)):
            able = (at for at, agent in enumerate(agents) if item not in agent.barred)
            taker = min(able, key=lambda at: (len(bundles[at]) + 1) / agents[at].entitlement)
            bundles[taker].add(item)
            bundles[holder].remove(item)
    return [tuple(sorted(bundle)) for bundle in bundles]


def _keeping_the_rules(instance: Instance, bundles: Sequence[Bundle], seed: int) -> Search[list[Bundle]]:
    """Empty if the local search finds none."""
    from chorecert.engines.local_search.overload import Overload, can_search

    takers = [Taker.at_any_cost(len(instance.items), agent.restrictions) for agent in instance.agents]
    agents = [taker.agent.but(restrictions=taker.restrictions) for taker in takers]
    if not can_search(agents):
        return []
    overload = Overload(agents, [Fraction(1)] * len(agents), [[bundle] for bundle in bundles], seed)
    layouts = yield from overload.reach([taker.limit for taker in takers])
    return [bundle_of(layout) for layout in layouts or ()]
