"""What `check` prints under the checker's own words, which know rules only by name."""

from collections.abc import Iterator

from chorecert.results.high_shares import high_share_warnings
from chorecert.results.rule_words import RuleWords
from chorecert.results.verdicts import MAX_REASONS, indented
from chorecert_certificates.claims import Claim
from chorecert_certificates.instance import Instance

IN_REPORT = "`chorecert report` lists them"


def claim_notes(claim: Claim, instance: Instance) -> Iterator[str]:
    words = RuleWords(instance, quote=repr)  # As in the claim, no name can pass for part of the sentence.
    if claim.kind == "disallowed":
        breaches = words.breaches(claim.bundles)
        lines = (words.breach(at, rule, claim.bundles[at]) for at, rule in breaches)
        if breaches:
            yield indented("It breaks these rules:", lines, len(breaches), MAX_REASONS, IN_REPORT)
        return
    rules = words.stated if claim.conflict is None else words.named(claim.conflict.rules)
    if rules:
        yield indented("The rules say:", map(words.rule, rules), len(rules), MAX_REASONS, IN_REPORT)
    if words.carried.sizes:
        yield "An item '(carried by ...)' is no chore: it stands for what she carried over from before."
    if is_about_meeting_shares(claim):
        yield from high_share_warnings(instance, claim.shares, claim.notion.d, repr)


def is_about_meeting_shares(claim: Claim) -> bool:
    """Whether somebody might take comfort from its maximin shares."""
    return claim.notion.name == "mms" and claim.kind in ("shares", "ratio", "best", "fair")
