"""Narrows a share under rules. The share with the rules dropped bounds it from below, and often meets it."""

from collections import deque
from fractions import Fraction

from chorecert.engines import grid
from chorecert.engines.base import Bounds, Lower, Upper
from chorecert.engines.bisection import Decide, ask_below
from chorecert.engines.greedy import first_partition
from chorecert.engines.parameters import RULES
from chorecert.engines.parts import Team, worst_cost
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle


class RulesNarrowing:
    def __init__(self, decide: Decide, agent: Agent, items: Bundle, team: Team, seed: int) -> None:
        self.decide, self.agent, self.items, self.team, self.seed = decide, agent, items, team, seed
        self.partition = first_partition(agent, items, team)
        self.lower, self.upper = Fraction(0), worst_cost(agent, team, self.partition)

    def bounds(self, relaxed: Bounds) -> Bounds:
        """`relaxed` narrows the share without the rules. After a head start, it takes turns with the rest."""
        yield Upper(self.partition)
        searches, ticks = deque([relaxed, self._keep_the_rules()]), 0
        while searches and self.lower < self.upper:
            for bound in searches[0]:
                if bound is None:
                    yield None
                    ticks += 1
                    if ticks >= RULES.relaxed_head_start:
                        searches.rotate(-1)
                    break
                if self._is_news(bound):
                    yield bound
            else:
                searches.popleft()
                yield None

    def _is_news(self, bound: Upper | Lower) -> bool:
        """Takes note of the bound, if it holds under the rules and is the tightest so far."""
        if isinstance(bound, Lower):
            before, self.lower = self.lower, max(self.lower, bound.value)
            return self.lower > before
        cost = worst_cost(self.agent, self.team, bound.partition)
        if cost >= self.upper or not self.team.allows(bound.partition):
            return False
        self.upper, self.partition = cost, bound.partition
        return True

    def _keep_the_rules(self) -> Bounds:
        if len(self.team.seats) * len(self.items) > RULES.small_cells:
            yield from self._search_locally()
        yield from self._bisect()

    def _search_locally(self) -> Bounds:
        from chorecert.engines.local_search.overload import Overload, can_search

        seats = self.team.seats
        holders = [self.agent.but(restrictions=seat.restrictions) for seat in seats]
        if can_search(holders):
            overload = Overload(holders, [seat.entitlement for seat in seats], self.partition, self.seed)
            for layouts in overload.ever_better(self.lower):
                yield None if layouts is None else Upper(layouts)

    def _bisect(self) -> Bounds:
        """Halving makes sure of progress; asking just below the best partition can end it with one proof."""
        halve = False
        while self.lower < self.upper:
            middle = grid.at_least(self.agent, (self.lower + self.upper) / 2, self.team)
            yield from self._ask_below(min(middle, self.upper) if halve else self.upper)
            halve = not halve

    def _ask_below(self, value: Fraction) -> Bounds:
        """It stops early if the other search settles the question."""
        search = ask_below(self.decide, self.agent, self.items, self.team, value)
        while self.lower < value <= self.upper:
            try:
                yield next(search)
            except StopIteration as end:
                yield end.value
                return
