"""Pareto efficiency: no allowed allocation costs somebody less and nobody more."""

from collections.abc import Sequence
from fractions import Fraction

from chorecert_certificates import fields
from chorecert_certificates.bounds import Bounds, Figure
from chorecert_certificates.containers import Limit
from chorecert_certificates.errors import require
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules import check_refutation


def check_efficient(bounds: Bounds, uppers: Sequence[Figure], value: object) -> None:
    """`uppers` are proved upper bounds on the agents' costs."""
    instance, costs = bounds.instance, [cost for cost in uppers if isinstance(cost, Fraction)]
    require(len(costs) == len(uppers), "efficiency needs an upper bound on every cost")
    for agent, refutation in enumerate(fields.sequence(value, "efficiency", len(costs), "agent")):
        if not costs[agent]:  # Nothing costs her less than 0.
            require(refutation is None, "a refutation has no use")
            continue
        require(refutation is not None, "a refutation is missing")
        question = Question.of(instance.everything, improving_takers(instance, costs, agent), bounds.budget)
        check_refutation(question, refutation, bounds.budget)


def improving_takers(instance: Instance, costs: Sequence[Fraction], gainer: int) -> list[Taker]:
    """Takers among whom an allowed allocation fits if it costs the gainer less, and nobody more."""
    return [Taker.of(each, Limit(costs[at], strict=at == gainer)) for at, each in enumerate(instance.agents)]


def check_improvement(bounds: Bounds, bundles: Sequence[Bundle], better: Sequence[Bundle]) -> None:
    require(not bounds.instance.breaches(better), "the improvement is not allowed")
    changes = [
        (bounds.span(agent, after).upper, bounds.span(agent, before).lower)
        for agent, (before, after) in enumerate(zip(bundles, better, strict=True))
        if before != after
    ]
    require(all(after <= before for after, before in changes), "the improvement may cost somebody more")
    require(any(after < before for after, before in changes), "the improvement may cost nobody less")
