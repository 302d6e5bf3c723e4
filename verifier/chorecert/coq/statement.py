"""Writes Claim.v: the instance as plain numbers, and the claim as a theorem in the words of Spec.v.

Agents, items, groups and rules appear only by number, so no name can become Coq code.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from chorecert.coq.terms import figure, fraction, fractions, integer, listed, vector, wholes, wrapped
from chorecert_certificates import costs
from chorecert_certificates.bounds import Span
from chorecert_certificates.claims import Claim
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle, Instance

COSTS: dict[type[Agent], Callable[[Any], str]] = {
    costs.Additive: lambda a: f"Additive {fractions(a.sizes)}",
    costs.BinPacking: lambda a: f"BinPacking {fractions(a.sizes)} {fraction(a.capacity)}",
    costs.JobScheduling: lambda a: f"JobScheduling {fractions(a.sizes)} {fractions(a.speeds)}",
    costs.UnrelatedMachines: lambda a: f"UnrelatedMachines {listed(map(fractions, a.times))}",
    costs.Coverage: lambda a: f"Coverage {listed(map(wholes, a.touches))}%N {fractions(a.weights.values())}",
    costs.Table: lambda a: f"Table {fractions(a.costs)}",
}

CLAIM = """\
(** Written by chorecert. Spec.v defines every word of the theorem.
    Agents, items and rules count from 0. *)

From Chorecert Require Import Spec.

{definitions}

Theorem claim :
  {theorem}.
Proof.
  From Chorecert Require Checker Evidence.  (* only now, so that they have no part in the statement *)
  Checker.by_evidence Evidence.proof.
Qed.

Print Assumptions claim.
"""


def cost_terms(instance: Instance) -> list[str]:
    """Each agent's cost function."""
    copies = {agent.identity: agent for agent in instance.agents}
    terms = {identity: COSTS[type(agent)](agent) for identity, agent in copies.items()}
    return [terms[agent.identity] for agent in instance.agents]


def claim_file(instance: Instance, claim: Claim) -> str:
    definitions = "\n\n".join(_definitions(instance, claim))
    return wrapped(CLAIM.format(definitions=definitions, theorem=" /\\\n  ".join(_parts(instance, claim))))


def _definitions(instance: Instance, claim: Claim) -> Iterator[str]:
    terms = cost_terms(instance)
    names = {term: f"cost_{at}" for at, term in enumerate(dict.fromkeys(terms))}
    for term, name in names.items():
        yield f"Definition {name} := {term}."
    team = [
        f"{{| costs := {names[term]}; entitlement := {fraction(agent.entitlement)}; "
        f"cannot := {wholes(sorted(agent.barred))}%N |}}"
        for agent, term in zip(instance.agents, terms, strict=True)
    ]
    for rule, bound in instance.rules.items():
        parts = f"{wholes(bound)}%N {vector(rule.amounts)} {integer(rule.at_most)}"
        yield f"Definition rule_{rule.number} := Rule {parts}."
    agents = listed(team, ";\n   ")
    rules = listed(f"rule_{rule.number}" for rule in instance.rules)
    yield f"Definition chores := Instance {len(instance.items)}\n  {agents}\n  {rules}."
    for name, bundles in ("allocation", claim.bundles), ("improvement", claim.improvement):
        if bundles:
            yield f"Definition {name} := given_to {wholes(_owners(bundles))}%N."


def _owners(bundles: Sequence[Bundle]) -> list[int]:
    return [agent for _, agent in sorted((item, at) for at, bundle in enumerate(bundles) for item in bundle)]


def _parts(instance: Instance, claim: Claim) -> Iterator[str]:
    if claim.notion.name != "mms":
        notion, share = claim.notion.name.upper(), "proportional chores"
    elif instance.is_symmetric:
        notion, share = f"(MMS {claim.notion.d})", f"mms chores {claim.notion.d}"
    else:
        notion, share = "TeamMMS", "team_mms chores"

    yield "well_formed chores"
    if claim.bundles:
        yield f"{'disallowed' if claim.kind == 'disallowed' else 'allowed'} chores allocation"
    for agent, span in sorted(claim.shares.items()):
        if claim.notion.is_envy:
            yield _between(f"share chores {notion} allocation {agent}", span)
        elif notion == "TeamMMS":  # It is infinite if no allocation is allowed.
            yield _between(f"{share} {agent}", span)
        else:
            yield _equal_or_between(f"{share} {agent}", span)
    for agent, span in sorted(claim.costs.items()):
        yield _equal_or_between(f"cost_to chores {agent} (bundle chores allocation {agent})", span)
    if claim.ratio is not None and claim.kind == "best":
        yield f"at_most (ratio chores {notion} allocation) {figure(claim.ratio.upper)}"
        yield f"no_ratio_below chores {notion} {figure(claim.ratio.lower)}"
    elif claim.ratio is not None:
        yield _between(f"ratio chores {notion} allocation", claim.ratio)
    for target in claim.targets:
        goal = f"chores {notion} {figure(target.alpha)} {fraction(target.beta)}"
        if claim.kind == "fair":
            yield f"fair {goal} allocation"
        elif claim.kind == "impossible":
            yield f"no_fair_allocation {goal}"
        elif not claim.wronged:  # "Unfair to nobody" must not become a theorem by saying nothing.
            yield "False"
        yield from (f"~ fair_to {goal} allocation {agent}" for agent in claim.wronged)
    if claim.efficient:
        yield "efficient chores allocation"
    if claim.improvement:
        yield "improves_on chores improvement allocation"
    if claim.conflict is not None:
        names = set(claim.conflict.rules)
        numbers = wholes(rule.number for rule in instance.rules if rule.name in names)
        bars = listed(wholes(sorted(barred)) for barred in claim.conflict.barred)
        yield f"conflict chores {numbers}%N {bars}%N"


def _between(quantity: str, span: Span) -> str:
    return f"between {figure(span.lower)} ({quantity}) {figure(span.upper)}"


def _equal_or_between(quantity: str, span: Span) -> str:
    if span.lower == span.upper and isinstance(span.lower, Fraction):
        return f"{quantity} == {fraction(span.lower)}"
    return _between(quantity, span)
