"""Draws rules for an instance: caps, minimums, ranges, sums and togetherness."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import Any

from chorecert.formats import instance_to_json, load
from chorecert_certificates.instance import Instance

SHAPES = ("count", "count some", "count some", "sum", "together")
BOUNDS = (("at_most",), ("at_least",), ("at_least", "at_most"))
AMOUNTS = (1, 2, 3, 0, 5, -1, Fraction(1, 2), 10**18)


def with_rules(instance: Instance, plans: Sequence[tuple[Sequence[int], Random]]) -> Instance:
    """The instance with a rule for each pair of an owner for each item and a source of randomness.

    The rule is only just kept if the items go to those owners. It draws for the items last and in order, so
    it changes little when the last items are cut.
    """
    if not instance.items:
        return instance
    rules = [_rule(instance, owners, draw) for owners, draw in plans]
    return load(instance_to_json(instance) | {"rules": rules})


def _rule(instance: Instance, owners: Sequence[int], draw: Random) -> dict[str, Any]:
    shape, bounds = draw.choice(SHAPES), draw.choice(BOUNDS)
    agents = range(len(instance.agents))
    if draw.choice([False, False, True]):
        agents = agents[draw.choice([slice(1), slice(-1, None), slice(0, None, 2)])]
    rule: dict[str, Any] = {"agents": [instance.agents[agent].name for agent in agents]}
    amounts: dict[int, int | Fraction] = {}
    for item in instance.everything:
        if shape == "count" or draw.choice([True, False]):
            amounts[item] = draw.choice(AMOUNTS) if shape == "sum" else 1
    amounts = amounts or {0: 1}
    if shape == "together":
        owner = owners[min(amounts)]
        return rule | {
            "items": [instance.items[item] for item in amounts if owners[item] == owner],
            shape: True,
        }
    totals = [sum(amounts[item] for item in amounts if owners[item] == agent) for agent in agents]
    reached = {"at_least": min(totals), "at_most": max(totals)}
    rule["amounts"] = {instance.items[item]: amount for item, amount in amounts.items()}
    return rule | {key: reached[key] for key in bounds}
