"""Narrows a share with yes/no questions alone, for any engine and any kind of cost."""

from collections.abc import Callable
from fractions import Fraction

from chorecert import kinds
from chorecert.engines import grid
from chorecert.engines.base import Bounds, Fits, Lower, Refuted, Search, Upper, partitions
from chorecert.engines.greedy import first_partition
from chorecert.engines.parts import Parts, arranged, has_rules, seats_of, share_question, worst_cost
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle
from chorecert_certificates.question import Question

Decide = Callable[[Question], Search[Fits | Refuted]]


def ask_below(
    decide: Decide, agent: Agent, items: Bundle, parts: Parts, value: Fraction
) -> Search[Upper | Lower]:
    """Asks whether the share is below this positive value, and returns the answer as a bound."""
    question = share_question(agent, items, parts, value)
    answer = yield from decide(question)
    if isinstance(answer, Fits):
        return Upper(arranged(parts, partitions(question, answer)))
    return Lower(value, answer.proof)


def bisect(decide: Decide, agent: Agent, items: Bundle, parts: Parts) -> Bounds:
    """Implements `Engine.narrow` by bisection, for an engine that only answers yes or no."""
    start = first_partition(agent, items, parts)
    yield Upper(start)
    # One item is the easiest question of all, and its answer makes every ratio finite.
    item = max(items, key=lambda item: kinds.cost_alone(agent, item))
    entitlement = max(seat.entitlement for seat in seats_of(parts) if item not in seat.restrictions.barred)
    lower = kinds.cost_alone(agent, item) / entitlement
    if lower:
        bound = yield from ask_below(
            decide, agent, (item,), parts.without_rules if has_rules(parts) else parts, lower
        )
        assert isinstance(bound, Lower)
        yield Lower(lower, {"items": [item], **bound.proof})
    upper, halve = worst_cost(agent, parts, start), False
    while lower < upper:
        # Halving makes sure of progress; asking just below the best partition can end it with one proof.
        value = min(upper, grid.at_least(agent, (lower + upper) / 2, parts)) if halve else upper
        bound = yield from ask_below(decide, agent, items, parts, value)
        if isinstance(bound, Upper):
            upper = worst_cost(agent, parts, bound.partition)
        else:
            lower = value
        yield bound
        halve = not halve
