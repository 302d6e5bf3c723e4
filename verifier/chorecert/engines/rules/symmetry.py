"""Chooses the types of item by which bundles that may be exchanged are ordered."""

from chorecert.engines.parameters import RULES
from chorecert_certificates.containers import Knapsack
from chorecert_certificates.question import Taker
from chorecert_encodings.program import Counts


def ordering_types(program: Counts, taker: Taker) -> list[int]:
    """The largest first. Among equals, a clique of items that clash, and then those that clash most with it.

    This is the usual order for graph colouring, since the items of a clique need different agents.
    """
    clashes = _clashes(program, taker)
    knapsacks = [each for each, _ in taker.agent.containers(taker.limit) if isinstance(each, Knapsack)]
    sizes = [knapsacks[0].sizes[items[0]] if knapsacks else 0 for items in program.types]
    starts = sorted(range(len(sizes)), key=lambda t: -clashes[t].bit_count())[: RULES.ordered_types]
    clique = max((_greedy_clique(clashes, start) for start in starts), key=int.bit_count)
    chosen, order, left = 0, list[int](), set(range(len(sizes)))

    def priority(t: int) -> tuple[int, ...]:
        return sizes[t], clique >> t & 1, (clashes[t] & chosen).bit_count(), clashes[t].bit_count(), -t

    while left and len(order) < RULES.ordered_types:
        order.append(max(left, key=priority))
        left.remove(order[-1])
        chosen |= 1 << order[-1]
    return order


def _clashes(program: Counts, taker: Taker) -> list[int]:
    """For each type, a bit for each other type that she cannot have beside it."""
    clashes = [0] * len(program.types)
    for rule in taker.restrictions.rules:
        if all(amount >= 0 for _, amount in rule.amounts):
            types = {program.type_of[item] for item, amount in rule.amounts if 2 * amount > rule.at_most}
            members = sum(1 << t for t in types)
            for t in types:
                clashes[t] |= members ^ 1 << t
    return clashes


def _greedy_clique(clashes: list[int], start: int) -> int:
    clique, candidates = 1 << start, clashes[start]
    while candidates and clique.bit_count() < RULES.ordered_types:
        listed = (t for t in range(candidates.bit_length()) if candidates >> t & 1)
        best = max(listed, key=lambda t: (clashes[t] & candidates).bit_count())
        clique |= 1 << best
        candidates &= clashes[best]
    return clique
