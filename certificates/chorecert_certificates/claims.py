"""Claims: what a certificate says, and what must be proved for each kind."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from chorecert_certificates import fields
from chorecert_certificates.bounds import Bounds, Span
from chorecert_certificates.conflict import Conflict, parse_conflict
from chorecert_certificates.efficiency import check_efficient, check_improvement
from chorecert_certificates.errors import InputError, require
from chorecert_certificates.impossibility import check_impossible
from chorecert_certificates.instance import Bundle, Instance, parse_allocation
from chorecert_certificates.limits import MAX_D, MAX_DERIVED_DIGITS
from chorecert_certificates.notions import NOTIONS, Notion, worst_ratio
from chorecert_certificates.restrictions import Breach, Rule
from chorecert_certificates.rules import check_refutation

MAX_TARGETS = 4
FIGURES = ("allocation", "costs", "ratio")
KEYS = {  # besides kind, notion, shares, and d for MMS
    "shares": (),
    "ratio": FIGURES,
    "best": FIGURES,
    "fair": (*FIGURES, "targets"),
    "unfair": (*FIGURES, "targets", "wronged"),
    "impossible": ("targets",),
    "disallowed": ("allocation",),
    "conflict": ("rules", "cannot"),
}


@dataclass(frozen=True)
class Claim:
    """Agents are positions in the instance. What its kind does not have is empty, or None."""

    kind: str
    notion: Notion
    targets: list[Notion]  # the notion, with each alpha and beta
    shares: dict[int, Span]
    bundles: list[Bundle]
    costs: dict[int, Span]
    ratio: Span | None
    wronged: list[int]
    efficient: bool | None = None
    improvement: list[Bundle] | None = None  # exactly if it is not efficient
    conflict: Conflict | None = None


def parse_claim(value: object, instance: Instance) -> Claim:
    data = fields.record(value, "claim", ("kind", "notion"), None)
    kind = fields.known(data["kind"], "claim", KEYS, "kind")
    name = fields.known(data["notion"], "claim", NOTIONS, "notion")
    measured = "ratio" in KEYS[kind]
    efficient = (
        fields.flag(data["efficient"], "claim, efficient") if measured and "efficient" in data else None
    )
    more = {"d": name == "mms", "efficient": efficient is not None, "improvement": efficient is False}
    fields.record(data, "claim", ("kind", "notion", "shares", *KEYS[kind], *filter(more.get, more)))
    d = fields.whole(data.get("d", 1), "claim, d", 1, MAX_D)
    if name == "mms":
        check_d(instance, d, "claim, d")
    targets = []
    for entry in fields.sequence(data.get("targets", ()), "claim, targets"):
        target = fields.record(entry, "claim, targets", ("alpha", "beta"))
        alpha, beta = (fields.number(target[key], f"claim, {key}") for key in ("alpha", "beta"))
        targets.append(Notion(name, d, alpha, beta))
    if "targets" in data and not 1 <= len(targets) <= (MAX_TARGETS if kind == "fair" else 1):
        raise InputError(f"claim, targets: give one, or up to {MAX_TARGETS} if the kind is fair")
    wronged = fields.sequence(data.get("wronged", ()), "claim, wronged")

    def bundles(key: str) -> list[Bundle]:
        return parse_allocation(data[key], instance, f"claim, {key}") if key in data else []

    def spans(key: str) -> dict[int, Span]:
        where, names = f"claim, {key}", instance.positions
        listed = fields.record(data.get(key, {}), where, names if measured else (), names, "agent")
        return {names[agent]: _span(span, where) for agent, span in listed.items()}

    return Claim(
        kind,
        targets[0] if targets else Notion(name, d),
        targets,
        spans("shares"),
        bundles("allocation"),
        spans("costs"),
        _span(data["ratio"], "claim, ratio") if measured else None,
        [*dict.fromkeys(instance.position(each, "claim, wronged") for each in wronged)],
        efficient,
        bundles("improvement") or None,
        parse_conflict(data, instance) if kind == "conflict" else None,
    )


def check_d(instance: Instance, d: int, where: str) -> None:
    if not instance.is_symmetric and d != (n := len(instance.agents)):
        raise InputError(
            f"{where}: found {d}, but with unequal entitlements, barred items or rules a share's partition "
            f"has one bundle for each agent; use {n}"
        )


def _span(value: object, where: str) -> Span:
    data = fields.record(value, where, ("lower", "upper"))
    ends = data["lower"], data["upper"]
    return Span(*(inf if end == "inf" else fields.number(end, where, MAX_DERIVED_DIGITS) for end in ends))


def check_claim(claim: Claim, bounds: Bounds, refutation: object, efficiency: object = None) -> None:
    notion, names = claim.notion, [fields.shown(agent.name) for agent in bounds.instance.agents]
    require(claim.bundles or not (notion.is_envy and claim.shares), "a share for envy needs an allocation")
    require(claim.shares or claim.kind != "shares", "the claim names no share")
    breaches = bounds.instance.breaches(claim.bundles) if claim.bundles else []
    for agent, breach in breaches[:1]:
        why = f"{names[agent]} {breach_in_words(bounds.instance, breach, fields.shown)}"
        require(claim.kind == "disallowed", f"the allocation is not allowed: {why}")
    require(breaches or claim.kind != "disallowed", "the allocation is allowed")
    require(not claim.shares or claim.kind != "disallowed", "an allocation that is not allowed has no shares")
    require(not claim.shares or claim.kind != "conflict", "a conflict has no shares")
    shares = {agent: notion.share(bounds, agent, claim.bundles) for agent in sorted(claim.shares)}
    for agent, share in shares.items():
        _implies(share, claim.shares[agent], f"the share of {names[agent]}")
    needs_refutation = claim.kind in ("impossible", "conflict")
    if claim.ratio is not None:
        burdens = [notion.burden(bounds, agent, bundle) for agent, bundle in enumerate(claim.bundles)]
        for agent, bundle in enumerate(claim.bundles):
            _implies(bounds.span(agent, bundle), claim.costs[agent], f"the cost of {names[agent]}")
            fair = all(each.admits(burdens[agent].upper, shares[agent].lower) for each in claim.targets)
            require(fair or claim.kind != "fair", f"the allocation is not proved fair to {names[agent]}")
        require(claim.wronged or claim.kind != "unfair", "the claim names no wronged agent")
        for agent in claim.wronged:
            wronged = not notion.admits(burdens[agent].lower, shares[agent].upper)
            require(wronged, f"{names[agent]} is not proved to be wronged")
        reached = worst_ratio(burdens, [*shares.values()])
        if claim.kind == "best" and claim.ratio.lower > 0:  # The refutation speaks for every allocation.
            needs_refutation, notion = True, replace(notion, alpha=claim.ratio.lower, strict=True)
            reached = Span(claim.ratio.lower, reached.upper)
        _implies(reached, claim.ratio, "the ratio")
    require(needs_refutation == (refutation is not None), "a refutation is missing, or has no use")
    if claim.conflict is not None:
        check_refutation(claim.conflict.question(bounds.instance, bounds.budget), refutation, bounds.budget)
    elif needs_refutation:
        check_impossible(bounds, notion, refutation)
    require(
        bool(claim.efficient) == (efficiency is not None), "a proof of efficiency is missing, or has no use"
    )
    if claim.efficient:
        check_efficient(bounds, [claim.costs[agent].upper for agent in range(len(names))], efficiency)
    if claim.improvement is not None:
        check_improvement(bounds, claim.bundles, claim.improvement)


def breach_in_words(instance: Instance, breach: Breach, quote: Callable[[str], str]) -> str:
    if isinstance(breach, Rule):
        return f"breaks the rule {quote(breach.name)}"
    return f"cannot do {quote(instance.items[breach])}"


def _implies(proved: Span, claimed: Span, what: str) -> None:
    require(claimed.lower <= proved.lower, f"the lower bound on {what} is not proved")
    require(proved.upper <= claimed.upper, f"the upper bound on {what} is not proved")
