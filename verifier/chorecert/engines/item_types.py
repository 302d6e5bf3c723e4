"""Types of item: those that no cost, bar or rule tells apart."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.costs.coverage import Cover
from chorecert_certificates.question import Taker


def types_for(agents: Sequence[Agent], items: Sequence[int]) -> list[list[int]]:
    """Groups the items that none of these agents tells apart, whatever her limit."""
    return item_types([Taker.of(agent, Limit(Fraction(1))) for agent in agents], items)


def item_types(takers: Sequence[Taker], items: Sequence[int]) -> list[list[int]]:
    """Groups the items that no taker's costs, bars or rules tell apart."""
    traits: dict[int, list[Hashable]] = {item: [] for item in items}
    columns: dict[int, Sequence[Hashable]] = {}
    for taker in takers:
        for container, _ in taker.agent.containers(taker.limit):
            if isinstance(container, Knapsack):
                columns[id(container.sizes)] = container.sizes
            elif isinstance(container, Cover):
                columns[id(container.touches)] = container.touches
            else:
                return [[item] for item in items]
    for column in columns.values():
        for item, own in traits.items():
            own.append(column[item])
    for at, taker in enumerate(takers):
        for item in taker.restrictions.barred & traits.keys():
            traits[item].append(("barred", at))
    for number, rule in {rule.number: rule for taker in takers for rule in taker.restrictions.rules}.items():
        for item, amount in rule.amounts:
            if item in traits:
                traits[item].append((number, amount))
    types: dict[Hashable, list[int]] = {}
    for item, own in traits.items():
        types.setdefault(tuple(own), []).append(item)
    return list(types.values())
