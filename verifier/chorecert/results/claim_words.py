"""A verified claim as `check` prints it. The checker knows rules only by name, and `carried` not at all."""

from collections.abc import Iterator
from dataclasses import replace

from chorecert.formats.carried import carried_in
from chorecert.results.figures import number
from chorecert.results.high_shares import high_share_warnings
from chorecert.results.rule_words import RuleWords
from chorecert.results.verdicts import MAX_REASONS, indented
from chorecert_certificates.claims import Claim
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.wording import describe


def claim_in_words(claim: Claim, instance: Instance) -> str:
    return "\n".join([describe(*without_hidden_chores(claim, instance)), *_notes(claim, instance)])


def without_hidden_chores(claim: Claim, instance: Instance) -> tuple[Claim, Instance]:
    """Only for describing them: the figures still include what was carried."""
    visible = carried_in(instance).visible
    hidden = frozenset(instance.everything[visible:])
    if not hidden:
        return claim, instance

    def shown(bundles: list[Bundle]) -> list[Bundle]:
        return [tuple(item for item in bundle if item < visible) for bundle in bundles]

    claim = replace(claim, bundles=shown(claim.bundles))
    if claim.improvement is not None:
        claim = replace(claim, improvement=shown(claim.improvement))
    if claim.conflict is not None:
        barred = tuple(items - hidden for items in claim.conflict.barred)
        claim = replace(claim, conflict=claim.conflict._replace(barred=barred))
    agents = [
        agent.but(restrictions=replace(agent.restrictions, barred=agent.barred - hidden))
        for agent in instance.agents
    ]
    return claim, Instance(instance.items[:visible], tuple(agents))


def is_about_meeting_shares(claim: Claim) -> bool:
    """Whether somebody might take comfort from its maximin shares."""
    return claim.notion.name == "mms" and claim.kind in ("shares", "ratio", "best", "fair")


def _notes(claim: Claim, instance: Instance) -> Iterator[str]:
    words = RuleWords(instance, quote=repr)  # As in the claim, no name can pass for part of the sentence.
    if claim.kind == "disallowed":
        breaches = words.breaches(claim.bundles)
        if breaches:
            lines = (words.breach(at, rule, claim.bundles[at]) for at, rule in breaches)
            yield indented("It breaks these rules:", lines, len(breaches), MAX_REASONS)
        return
    rules = words.stated if claim.conflict is None else words.named(claim.conflict.rules)
    if rules:
        yield indented("The rules say:", map(words.rule, rules), len(rules), MAX_REASONS)
    figures = words.carried.figures
    if figures and claim.conflict is None:
        yield words.on_carried(claim.notion.removes)
        yield from (f"  {instance.agents[at].name!r} carried {number(figures[at])}" for at in figures)
    if is_about_meeting_shares(claim):
        yield from high_share_warnings(instance, claim.shares, claim.notion.d, repr)
