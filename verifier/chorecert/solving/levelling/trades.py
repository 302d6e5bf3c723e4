"""Moves an item, or swaps two, between two agents, for as long as that is a gain in the leximin order."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from chorecert import kinds
from chorecert.engines.auto import AutoEngine
from chorecert.engines.base import Search, Upper, layouts_of, within
from chorecert.engines.greedy import first_partition
from chorecert.engines.packing.portfolio import BACKTRACK_ITEMS
from chorecert.solving.existence import below
from chorecert.solving.incumbent import Incumbent
from chorecert.solving.ledger import TOO_LARGE, Unlimited, bundle_of
from chorecert.solving.levelling.prospects import Prospect, Prospects
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import ratio
from chorecert_certificates.question import Question, Taker

WORK_A_TICK = 100_000  # in array cells
PATIENCE = 8  # ticks for packing one bundle
MOST_MISSES = 3  # after a trade, which makes the prospects stale


def try_prospects(best: Incumbent, seed: int) -> Search[None]:
    """For MMS and PROP."""
    trader, traded = _Trader(best, seed), True
    while traded:
        traded = False
        for agent in sorted(best.agents, key=trader.prospects.ratio.__getitem__, reverse=True):
            traded |= yield from trader.relieve(agent)


class _Trader:
    def __init__(self, best: Incumbent, seed: int) -> None:
        self.best, self.ledger, self.agents = best, best.ledger, best.instance.agents
        self.engine, self.shares, self.ratios = AutoEngine(seed), best.shares, best.ratios
        self.prospects = Prospects(best.instance, self.shares)
        for agent, bundle in enumerate(best.bundles):
            self.prospects.give(agent, bundle, self.ratios[agent])
        self._too_costly: set[tuple[int, Bundle, Limit]] = set()
        self._work = 0

    def relieve(self, agent: int) -> Search[bool]:
        """Make trades that lower her ratio. False if there is none."""
        partners, traded, misses = self.prospects.news(agent), False, 0
        yield from self._pace(300 + len(partners) // 4)
        if not partners.any():
            return False
        yield from self._pace(4000 + len(self.best.instance.items) * int(partners.sum()) // len(partners))
        for prospect in self.prospects.of(agent, partners):
            if (yield from self._deal(agent, prospect)):
                traded = True
            elif (misses := misses + traded) == MOST_MISSES:
                break
        return traded

    def _deal(self, agent: int, prospect: Prospect) -> Search[bool]:
        partner, bundles = prospect.partner, self.best.bundles
        yield from self._pace(2000 + 8 * len(bundles[agent]))
        if (limits := self._limits(agent, prospect)) is None:
            return False
        for given, got in self.prospects.trades(agent, prospect):
            hers = yield from self._pack(agent, given, got, limits[0])
            his = None if hers is None else (yield from self._pack(partner, got, given, limits[1]))
            if hers is not None and his is not None:
                yield from self._enter({agent: hers, partner: his})
                return True
        return False

    def _limits(self, agent: int, prospect: Prospect) -> Sequence[Limit | None] | None:
        """On her cost and the partner's, such that a trade within them is a gain."""
        notion, hers, his = self.best.notion, self.ratios[agent], self.ratios[prospect.partner]
        if not hers or (prospect.is_reversal and not 0 < his < hers):
            return None
        if prospect.is_reversal:
            goals = below(notion, his), replace(notion, alpha=hers)
        else:
            goals = below(notion, hers), below(notion, hers) if his < hers else replace(notion, alpha=his)
        return [goals[0].limit(self.shares[agent]), goals[1].limit(self.shares[prospect.partner])]

    def _pack(self, agent: int, given: int, got: int, limit: Limit | None) -> Search[Layout | None]:
        """Her bundle after the trade, laid out within the limit, if a short search does that."""
        who, rest = self.agents[agent], tuple(filter(given.__ne__, self.best.bundles[agent]))
        bundle = rest if got == self.prospects.nothing else tuple(sorted((*rest, got)))
        yield from self._pace(300 + 2 * len(bundle))
        if who.direct or not bundle:
            return [bundle] if limit is None or limit.admits(who.layout_cost([bundle])) else None
        if limit is None:
            return first_partition(who, bundle, 1)[0]
        if bundle is rest:
            return (yield from self._search(agent, bundle, limit))
        # These two rule out many trades at the price of one.
        if not limit.admits(kinds.cost_alone(who, got)):
            return None
        must_fall = not limit.admits(self.ledger.span(agent, self.best.bundles[agent]).upper)
        if must_fall and rest and (yield from self._search(agent, rest, limit)) is None:
            return None
        return (yield from self._search(agent, bundle, limit))

    def _search(self, agent: int, bundle: Bundle, limit: Limit) -> Search[Layout | None]:
        who, key = self.agents[agent], (self.best.instance.twins[agent], bundle, limit)
        if key in self._too_costly:
            return None
        yield from self._pace(1000 + 40 * len(bundle))
        if limit.admits(who.layout_cost(layout := first_partition(who, bundle, 1)[0])):
            return layout
        yield from self._pace(8000 + len(self.best.instance.items))
        try:
            question = Question.of(bundle, [Taker(who, limit)], Unlimited())
            answer = yield from within(PATIENCE, self.engine.pack(question))
        except TOO_LARGE:
            answer = None
        if answer is not None:
            return layouts_of(question, answer)[0]
        self._too_costly.add(key)
        return None

    def _enter(self, layouts: dict[int, Layout]) -> Search[None]:
        ledger, bundles = self.ledger, [*self.best.bundles]
        for agent, layout in layouts.items():
            bundles[agent] = bundle_of(layout)
            ledger.add(agent, bundles[agent], 1, Upper([layout]))
        self.best.take(bundles)
        for agent in layouts:
            if not self.agents[agent].direct:
                yield from self._lower_cost(agent, bundles[agent])
            self.ratios[agent] = ratio(ledger.span(agent, bundles[agent]).upper, self.shares[agent])
            self.prospects.give(agent, bundles[agent], self.ratios[agent])
            yield from self._pace(2000 + 8 * len(bundles[agent]))

    def _lower_cost(self, agent: int, bundle: Bundle) -> Search[None]:
        """A small bundle gets its best layout, but no proof of that, since she may soon trade it again."""
        if len(bundle) > BACKTRACK_ITEMS:
            yield from self.ledger.tighten([self.ledger.key(agent, bundle)], PATIENCE)
            return
        while (cost := Fraction(self.ledger.span(agent, bundle).upper)) and (
            layout := (yield from self._search(agent, bundle, Limit(cost, strict=True)))
        ):
            self.ledger.add(agent, bundle, 1, Upper([layout]))

    def _pace(self, work: int) -> Search[None]:
        due, self._work = divmod(self._work + work, WORK_A_TICK)
        yield from [None] * due
