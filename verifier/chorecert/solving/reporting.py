"""Turns a claim that the checker has accepted into a result."""

from collections.abc import Sequence
from typing import Any, TypeVar

from chorecert import kinds
from chorecert.results.certificate import Certificate
from chorecert.results.figures import limit_of
from chorecert.results.types import AllocationResult, Bundles, Interval, Status, Violation
from chorecert.solving.certificates import by_name
from chorecert.solving.ledger import Ledger, bundle_of
from chorecert_certificates.claims import Claim
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion, rival_share, worst_ratio
from chorecert_certificates.restrictions import Rule

A = TypeVar("A", bound=AllocationResult)
MAX_PADDING = 1000  # d may be far above the number of items


def named_partition(ledger: Ledger, agent: int, d: int) -> Bundles | None:
    """The partition behind her share. A team's bundles stand in the agents' order.

    Empty bundles fill it up to d, as far as the 1,000th.
    """
    partition = ledger.partition(*ledger.share_key(agent, d))
    if partition is None:
        return None
    bundles = _named(ledger.instance, [bundle_of(layout) for layout in partition])
    return bundles + [[] for _ in range(min(d, MAX_PADDING) - len(bundles))]


def empty_result(kind: type[A], instance: Instance, notion: Notion, **more: Any) -> A:
    shares = {agent.name: Interval() for agent in instance.agents}
    return kind(status="undecided", shares=shares, **_about(instance, notion), **more)


def allocation_result(
    kind: type[A], status: Status, ledger: Ledger, certified: tuple[Claim, Certificate], **more: Any
) -> A:
    claim, certificate = certified
    instance, notion = ledger.instance, claim.notion
    names = [agent.name for agent in instance.agents]
    packings, ratios, burdens = {}, {}, {}
    is_allowed = claim.kind != "disallowed"
    for agent, bundle in enumerate(claim.bundles if is_allowed else ()):
        layouts = ledger.partition(agent, bundle)
        if layouts is not None:
            layout = [sorted(part) for part in layouts[0]] if layouts else []
            is_bins = kinds.counts_bins(instance.agents[agent])
            packings[names[agent]] = _named(instance, [part for part in layout if part or not is_bins])
        burden = notion.burden(ledger, agent, bundle)
        burdens[names[agent]] = Interval(*burden)
        ratios[names[agent]] = Interval(*worst_ratio([burden], [claim.shares[agent]]))
    better = claim.improvement or []
    return kind(
        status=status,
        allocation=by_name(instance, claim.bundles) if claim.bundles else None,
        packings=packings,
        costs={names[agent]: Interval(*span) for agent, span in claim.costs.items()},
        shares={names[agent]: Interval(*span) for agent, span in claim.shares.items()},
        limits={
            names[agent]: limit_of(claim.targets, span)
            for agent, span in claim.shares.items()
            if claim.targets
        },
        ratios=ratios,
        burdens=burdens if notion.removes else {},
        ratio=None if claim.ratio is None else Interval(*claim.ratio),
        violations=tuple(_violation(ledger, claim, agent) for agent in claim.wronged),
        efficient=claim.efficient,
        improvement=by_name(instance, better) if better else None,
        improved_costs={names[at]: Interval(*ledger.span(at, bundle)) for at, bundle in enumerate(better)},
        certificate=certificate,
        **_about(instance, notion),
        **({} if is_allowed else _breaches(instance, claim.bundles)),
        **more,
    )


def _breaches(instance: Instance, bundles: Sequence[Sequence[int]]) -> dict[str, Any]:
    barred: dict[str, list[str]] = {}
    broken: dict[tuple[str, str], None] = {}  # The inequalities of one rule share its name.
    for agent, breach in instance.breaches(bundles):
        name = instance.agents[agent].name
        if isinstance(breach, Rule):
            broken[breach.name, name] = None
        else:
            barred.setdefault(name, []).append(instance.items[breach])
    return {"barred": barred, "broken": [{"rule": rule, "agent": agent} for rule, agent in broken]}


def _violation(ledger: Ledger, claim: Claim, agent: int) -> Violation:
    notion, agents = claim.notion, ledger.instance.agents
    envies = None
    if notion.is_envy:
        others = (other for other in range(len(agents)) if other != agent)
        rival = min(others, key=lambda other: rival_share(ledger, agent, other, claim.bundles[other]).upper)
        envies = agents[rival].name
    return Violation(
        agent=agents[agent].name,
        cost=Interval(*claim.costs[agent]),
        burden=Interval(*notion.burden(ledger, agent, claim.bundles[agent])),
        share=Interval(*claim.shares[agent]),
        partition=named_partition(ledger, agent, notion.d) if notion.name == "mms" else None,
        envies=envies,
    )


def _about(instance: Instance, notion: Notion) -> dict[str, Any]:
    return {
        "notion": notion.name,
        "d": notion.d if notion.name == "mms" else None,
        "kinds": {agent.name: agent.kind for agent in instance.agents},
    }


def _named(instance: Instance, bundles: Sequence[Sequence[int]]) -> Bundles:
    return [[instance.items[item] for item in bundle] for bundle in bundles]
