"""Lowers the worst ratio under MMS or PROP: by construction heuristics, local search and the engine."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from chorecert import kinds
from chorecert.engines.auto import AutoEngine
from chorecert.engines.base import Fits, Search, layouts_of, within
from chorecert.engines.greedy import layout_of
from chorecert.solving.existence import halfway
from chorecert.solving.incumbent import Incumbent, below
from chorecert.solving.judge import share_keys
from chorecert.solving.ledger import TOO_LARGE, Ledger
from chorecert.solving.parameters import EFFORT, LOCAL_SEARCH, SIZES
from chorecert.solving.repair import allowed_allocation
from chorecert_certificates.bounds import ZERO, Figure
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import Budget
from chorecert_certificates.notions import Notion
from chorecert_certificates.question import Question, Taker


class Minimax(Incumbent):
    """An incumbent with the methods that lower its worst ratio."""

    @property
    def has_identical_agents(self) -> bool:
        """Whether all have the same share, so that its partition is the best allocation."""
        twins = self.instance.twins
        return not any(twins) and self.notion.name == "mms" and self.notion.d == len(twins)

    @cached_property
    def is_huge(self) -> bool:
        """Whether to skip the shares' upper bounds: they are slow, and the proved ratio needs none."""
        cells = len(set(self.instance.twins)) * len(self.instance.items)
        are_packings = all(map(kinds.is_packing, self.instance.agents))
        return cells > SIZES.huge_cells and are_packings and not self.has_identical_agents

    @cached_property
    def is_huge_and_additive(self) -> bool:
        """Whether list scheduling does better than the built-in algorithms, and sooner."""
        return self.is_huge and all(agent.direct for agent in self.instance.agents)

    def bound_shares(self) -> Search[None]:
        """Give each share its cheap bounds."""
        ledger = self.ledger
        quick = AutoEngine(ledger.engine.seed)
        for key in share_keys(ledger, self.notion):
            if self.is_huge:
                for bound in quick.floor(self.instance.agents[key[0]], key[1], ledger.parts(key[2])):
                    ledger.add(*key, bound)
            else:
                if not isinstance(ledger.engine, AutoEngine):
                    ledger.borrow(key, quick)
                ledger.start([key])
            yield

    def offer_partition(self) -> None:
        """Offer the partition behind the first agent's share."""
        partition = self.ledger.partition(*self.ledger.share_key(0, self.notion.d))
        if partition is not None:
            idle: list[Layout] = [[] for _ in self.agents[len(partition) :]]
            self.offer(list(partition) + idle)

    def offer_near(self, near: Sequence[Bundle] | None) -> Search[list[Layout]]:
        """Offer an allowed allocation near this one, and return its layouts. Then there is an incumbent."""
        bundles = yield from allowed_allocation(self.ledger, near)
        pairs = zip(self.instance.agents, bundles, strict=True)
        layouts = [layout_of(agent, bundle) for agent, bundle in pairs]
        self.offer(layouts)
        return layouts

    def run_heuristics(self) -> Search[None]:
        """Run the construction heuristics and the local search. Then there is an incumbent."""
        agents, m = self.instance.agents, len(self.instance.items)
        yield from self.bound_shares()
        if self.has_identical_agents or not m:
            self.offer_partition()
            if not self.bundles:
                yield from self.offer_near(None)
            return
        start = yield from self._construct()
        yield from self.ledger.tighten(share_keys(self.ledger, self.notion), EFFORT.brief_ticks)
        if not all(map(kinds.is_packing, agents)) or not all(self.shares):
            return
        if self.is_huge_and_additive and m >= SIZES.many_items_each * len(agents):
            return
        if all(map(kinds.has_one_size, agents)) and not self.instance.is_restricted:
            from chorecert.solving.constructions.multifit import multifit

            layouts = yield from multifit(self.instance, self.shares, Fraction(max(self.ratios_of(start))))
            if layouts is not None:
                self.offer(layouts)
                start = layouts
        ticks = LOCAL_SEARCH.ruled_overload_ticks if self.instance.rules else LOCAL_SEARCH.overload_ticks
        more_ticks = 0 if self.is_huge else m // LOCAL_SEARCH.items_per_overload_tick
        yield from within(ticks + more_ticks, self._search_locally(start))

    def _construct(self) -> Search[list[Layout]]:
        """Offer a greedy allocation, which needs only rough shares, and return its layouts."""
        from chorecert.solving.constructions.list_scheduling import list_scheduling
        from chorecert.solving.constructions.marginal_cost import least_marginal_cost

        heuristic = (
            list_scheduling if all(map(kinds.is_packing, self.instance.agents)) else least_marginal_cost
        )
        # A share of 0 stands for a tiny one here, so that her costs count for much.
        shares = [share or Fraction(1, 10**9) for share in self.shares]
        bundles = yield from heuristic(self.instance, shares)
        return (yield from self.offer_near(bundles))

    def _search_locally(self, start: Sequence[Layout]) -> Search[None]:
        from chorecert.engines.local_search.overload import Overload, can_search

        if not can_search(self.instance.agents):
            return
        overload = Overload(self.instance.agents, self.shares, start, self.ledger.engine.seed)
        yield from self._offer_each(overload.ever_better())

    def restart_local_search(self) -> Search[None]:
        """Look for any lower ratio from fresh starts. It does not end unless the costs do not suit it."""
        from chorecert.engines.local_search.restarts import search_with_restarts

        while 0 < self.ratio < inf and all(self.shares):
            takers = list(map(Taker.of, self.instance.agents, self._limits(below(self.notion, self.ratio))))
            question = Question(self.instance.everything, {}, takers)
            fits = yield from search_with_restarts(question, self.ledger.engine.seed)
            if fits is None or not self.offer(fits.layouts):
                return

    def search_neighbourhoods(self) -> Search[None]:
        """Have HiGHS divide the items of a few agents again and again."""
        from chorecert.engines.rules.neighbourhoods import NeighbourhoodSearch

        if all(self.shares):
            start = self.ledger.layouts(self.bundles)
            search = NeighbourhoodSearch(self.instance.agents, self.shares, start, self.ledger.engine.seed)
            yield from self._offer_each(search.ever_better())

    def _limits(self, goal: Notion) -> list[Limit]:
        """What each agent may pay under this goal."""
        return [goal.limit(share) or Limit(ZERO) for share in self.shares]

    def _offer_each(self, found: Iterator[list[Layout] | None]) -> Search[None]:
        for layouts in found:
            if layouts is None:
                yield
            else:
                self.offer(layouts)

    def bisect(self, ticks: int) -> Search[None]:
        """Bisect on the ratio with the engine. A question that takes a third of the ticks counts as a no."""
        low: Figure = ZERO
        while low < self.ratio * (1 - self.ledger.precision) < inf:
            high = self.ratio
            if low < 1 < high:
                goal = Notion(self.notion.name, self.notion.d)
            else:
                goal = below(self.notion, halfway(self.ledger, self.notion, low, high))
            layouts = yield from within(ticks // 3, layouts_within(self.ledger, self._limits(goal)))
            if layouts is None or not self.offer(layouts):
                low = goal.alpha
            yield


def layouts_within(ledger: Ledger, limits: Sequence[Limit]) -> Search[list[Layout] | None]:
    """Ask the engine for an allowed allocation with each cost within its limit."""
    instance = ledger.instance
    try:
        question = Question.of(instance.everything, list(map(Taker.of, instance.agents, limits)), Budget())
        answer = yield from ledger.engine.decide(question)
    except TOO_LARGE:
        return None
    return layouts_of(question, answer) if isinstance(answer, Fits) else None
