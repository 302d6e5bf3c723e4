"""What a share splits the items into: d bundles that are alike, or one for each agent of a team."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import lcm

from chorecert_certificates.bounds import takers_below
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Bundle, Instance, Seat
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question


@dataclass(frozen=True)
class Team:
    """The k-th bundle is held on the k-th seat's terms. A team's partition may have empty bundles."""

    seats: tuple[Seat, ...]

    @classmethod
    def of(cls, instance: Instance) -> "Team":
        return cls(tuple(Seat(agent.entitlement, agent.restrictions) for agent in instance.agents))

    @cached_property
    def holders(self) -> dict[Seat, list[int]]:
        """The bundles that are held on each set of terms, in the checker's order."""
        holders: dict[Seat, list[int]] = {}
        for at, seat in enumerate(self.seats):
            holders.setdefault(seat, []).append(at)
        return holders

    @cached_property
    def bars(self) -> Counter[int]:
        """To how many seats each item is barred."""
        return Counter(item for seat in self.seats for item in seat.restrictions.barred)

    @cached_property
    def unbarred(self) -> "Team":
        return Team(tuple(Seat(seat.entitlement) for seat in self.seats))

    @cached_property
    def factors(self) -> tuple[list[int], Fraction]:
        return scaled_inverses([seat.entitlement for seat in self.seats])

    def allows(self, partition: Sequence[Layout]) -> bool:
        pairs = zip(self.seats, partition, strict=False)
        return all(seat.restrictions.allows(list(chain(*layout))) for seat, layout in pairs)


Parts = int | Team


def representatives_of(instance: Instance) -> list[int]:
    """For each agent, the first one with the same costs on the same terms."""
    first: dict[tuple[int, Seat], int] = {}
    roles = zip(instance.twins, Team.of(instance).seats, strict=True)
    return [first.setdefault(role, at) for at, role in enumerate(roles)]


def scaled_inverses(rates: Sequence[Fraction]) -> tuple[list[int], Fraction]:
    """Whole numbers and a unit such that 1 / rate = factor x unit."""
    common = lcm(*{rate.numerator for rate in rates})
    return [common // rate.numerator * rate.denominator for rate in rates], Fraction(1, common)


def bundle_factors(parts: Parts, items: int) -> tuple[list[int], Fraction]:
    """The factors of the bundles' entitlements. Of bundles that are alike, no more are needed than items."""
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
    """The checker's question: is her share of the items below this value?"""
    return Question.of(items, takers_below(agent, seats_of(parts), below), Budget())


def arranged(parts: Parts, found: Sequence[Sequence[Layout]]) -> Sequence[Layout]:
    """A partition, from the layouts of each taker of that question."""
    if not isinstance(parts, Team):
        return found[0]
    partition: list[Layout] = [[] for _ in parts.seats]
    for holders, layouts in zip(parts.holders.values(), found, strict=True):
        for at, layout in zip(holders, layouts, strict=False):
            partition[at] = layout
    return partition


def worst_cost(agent: Agent, parts: Parts, partition: Sequence[Layout]) -> Fraction:
    """The upper bound on the share that the partition shows."""
    costs = map(agent.layout_cost, partition)
    if isinstance(parts, Team):
        return max(cost / seat.entitlement for cost, seat in zip(costs, parts.seats, strict=False))
    return max(costs)


def hardest_first(parts: Parts, items: Sequence[int], sizes: Sequence[int] | Mapping[int, int]) -> list[int]:
    """Largest first, but an item counts for more the fewer can take it, and those of one taker lead."""
    if not isinstance(parts, Team) or not parts.bars:
        return sorted(items, key=sizes.__getitem__, reverse=True)
    n, bars = len(parts.seats), parts.bars
    return sorted(items, key=lambda j: (bars[j] == n - 1, sizes[j] * n // (n - bars[j])), reverse=True)
