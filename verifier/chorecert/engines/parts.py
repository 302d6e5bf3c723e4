"""What a share splits the items into: d interchangeable bundles, or one for each agent of a team."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import lcm
from typing import TypeGuard

from chorecert_certificates.bounds import takers_below
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Bundle, Instance, Seat
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.restrictions import Restrictions


@dataclass(frozen=True)
class Team:
    """The entitlement and restrictions that apply to each bundle. Some bundles may stay empty."""

    seats: tuple[Seat, ...]
    allowed: Sequence[Bundle] = ()  # An allowed allocation. Only a share under rules needs one.

    @classmethod
    def of(cls, instance: Instance, allowed: Sequence[Bundle] = ()) -> "Team":
        return cls(tuple(Seat(agent.entitlement, agent.restrictions) for agent in instance.agents), allowed)

    @cached_property
    def holders(self) -> dict[Seat, list[int]]:
        """The numbers of the bundles of each distinct seat, in the checker's order."""
        holders: dict[Seat, list[int]] = {}
        for at, seat in enumerate(self.seats):
            holders.setdefault(seat, []).append(at)
        return holders

    @cached_property
    def bars(self) -> Counter[int]:
        """For each item, the number of seats that may not have it."""
        return Counter(item for seat in self.seats for item in seat.restrictions.barred)

    @cached_property
    def unbarred(self) -> "Team":
        return Team(tuple(Seat(seat.entitlement) for seat in self.seats))

    @cached_property
    def without_rules(self) -> "Team":
        return Team(
            tuple(
                Seat(entitlement, Restrictions(restrictions.barred))
                for entitlement, restrictions in self.seats
            )
        )

    @cached_property
    def factors(self) -> tuple[list[int], Fraction]:
        return scaled_inverses([seat.entitlement for seat in self.seats])

    def allows(self, partition: Sequence[Layout]) -> bool:
        pairs = zip(self.seats, partition, strict=False)
        return all(seat.restrictions.allows(list(chain(*layout))) for seat, layout in pairs)


Parts = int | Team


def has_rules(parts: Parts) -> TypeGuard[Team]:
    return isinstance(parts, Team) and any(seat.restrictions.rules for seat in parts.seats)


def representatives_of(instance: Instance) -> list[int]:
    """Returns for each agent the first agent with the same costs, entitlement and restrictions."""
    first: dict[tuple[int, Seat], int] = {}
    keys = zip(instance.twins, Team.of(instance).seats, strict=True)
    return [first.setdefault(key, at) for at, key in enumerate(keys)]


def scaled_inverses(rates: Sequence[Fraction]) -> tuple[list[int], Fraction]:
    """Returns a whole factor for each rate, and a unit, such that 1 / rate = factor x unit."""
    common = lcm(*{rate.numerator for rate in rates})
    return [common // rate.numerator * rate.denominator for rate in rates], Fraction(1, common)


def bundle_factors(parts: Parts, items: int) -> tuple[list[int], Fraction]:
    """Returns `scaled_inverses` of the entitlements, with no more interchangeable bundles than items."""
    return parts.factors if isinstance(parts, Team) else ([1] * min(parts, items), Fraction(1))


def bundle_bars(parts: Parts, items: int) -> list[frozenset[int]]:
    if isinstance(parts, Team):
        return [seat.restrictions.barred for seat in parts.seats]
    return [frozenset()] * min(parts, items)


def seats_of(parts: Parts) -> Mapping[Seat, int]:
    if isinstance(parts, Team):
        return {seat: len(holders) for seat, holders in parts.holders.items()}
    return {Seat(): parts}


def share_question(agent: Agent, items: Bundle, parts: Parts, below: Fraction) -> Question:
    """Builds the checker's question whether the agent's share of the items is below this value."""
    if has_rules(parts):  # Then each bundle has a taker of its own.
        takers = [
            Taker(agent, Limit(below * each.entitlement, True), 1, each.restrictions) for each in parts.seats
        ]
    else:
        takers = takers_below(agent, seats_of(parts), below)
    return Question.of(items, takers, Budget())


def arranged(parts: Parts, found: Sequence[Sequence[Layout]]) -> Sequence[Layout]:
    """Puts the layouts of the takers of `share_question` into the order of the partition."""
    if not isinstance(parts, Team):
        return found[0]
    if has_rules(parts):
        return [layouts[0] if layouts else [] for layouts in found]
    partition: list[Layout] = [[] for _ in parts.seats]
    for holders, layouts in zip(parts.holders.values(), found, strict=True):
        for at, layout in zip(holders, layouts, strict=False):
            partition[at] = layout
    return partition


def worst_cost(agent: Agent, parts: Parts, partition: Sequence[Layout]) -> Fraction:
    """Returns the greatest cost of a bundle over its entitlement, which bounds the share from above."""
    costs = map(agent.layout_cost, partition)
    if isinstance(parts, Team):
        return max(cost / seat.entitlement for cost, seat in zip(costs, parts.seats, strict=False))
    return max(costs)


def hardest_first(parts: Parts, items: Sequence[int], sizes: Sequence[int] | Mapping[int, int]) -> list[int]:
    """Sorts the items by size over the number of seats that may have them. Forced items come first."""
    if not isinstance(parts, Team) or not parts.bars:
        return sorted(items, key=sizes.__getitem__, reverse=True)
    n, bars = len(parts.seats), parts.bars
    return sorted(items, key=lambda j: (bars[j] == n - 1, sizes[j] * n // (n - bars[j])), reverse=True)
