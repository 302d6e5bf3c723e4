"""Lowers the worst ratio, by each heuristic in turn."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from chorecert import kinds
from chorecert.engines.auto import AutoEngine
from chorecert.engines.base import Fits, Search, Upper, layouts_of, within
from chorecert.engines.greedy import first_partition
from chorecert.solving.existence import below, halfway
from chorecert.solving.incumbent import Incumbent
from chorecert.solving.judge import POLISH_TICKS, share_keys
from chorecert.solving.ledger import TOO_LARGE, Ledger, bundle_of
from chorecert_certificates.bounds import ZERO, Figure
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import Budget
from chorecert_certificates.notions import Notion, ratio
from chorecert_certificates.question import Question, Taker

FEW_ITEMS = 14  # Up to here the engine does better than a local search.
VAST_CELLS = 2_000_000
MAX_BIDS = 50_000_000
FLUID_ITEMS = 200  # to an agent, from where no packing is tight and plain trades do all that can be done
MAX_ASKED_CELLS = 4000  # agents x items, past which the engine adds little to the local search
EXCHANGE_TICKS, ITEMS_AN_EXCHANGE_TICK = 250, 20
NARROW = Fraction(98, 100)  # In such a gap halving is hard, and a small step is worth every other turn.
SMALLEST_STEP = Fraction(1, 20_000)


class Divider(Incumbent):
    """Its own methods are for MMS and PROP."""

    def __init__(self, ledger: Ledger, notion: Notion, seed: int) -> None:
        super().__init__(ledger, notion)
        self.seed = seed

    @property
    def is_alike(self) -> bool:
        """Then a partition behind the share is the best allocation."""
        twins = self.instance.twins
        return not any(twins) and self.notion.name == "mms" and self.notion.d == len(twins)

    def offer_partition(self) -> None:
        partition = self.ledger.partition(*self.ledger.share_key(0, self.notion.d)) or []
        self.offer([*partition, *[[]] * (len(self.agents) - len(partition))])

    def consider(self, layouts: Sequence[Layout], ticks: int) -> Search[None]:
        """Like `offer`, but first pack the bundles better where that could make them the best."""
        ledger, best, shares = self.ledger, self.ratio, self.shares
        layouts = [*layouts]
        for agent in sorted(self.agents, key=self.ratios_of(layouts).__getitem__, reverse=True):
            bundle = bundle_of(layouts[agent])
            ledger.add(agent, bundle, 1, Upper([layouts[agent]]))
            key = ledger.key(agent, bundle)
            while (
                ratio(ledger.span(*key).lower, shares[agent])
                < best
                <= ratio(ledger.span(*key).upper, shares[agent])
            ):
                if ticks <= 0 or not ledger.step(key):
                    break
                ticks -= 1
                yield
            if ratio(ledger.span(*key).upper, shares[agent]) >= best:
                return
            layouts[agent] = [part for layout in ledger.partition(*key) or [] for part in layout]
        self.offer(layouts)

    @cached_property
    def is_vast(self) -> bool:
        """Then a partition behind each share would take most of the time, and no ratio needs one."""
        instance = self.instance
        cells = len({*instance.twins}) * len(instance.items)
        return cells > VAST_CELLS and not self.is_alike and all(map(kinds.is_packing, instance.agents))

    @cached_property
    def is_vast_sum(self) -> bool:
        """Then the auction does better than the built-in algorithms, and sooner."""
        return self.is_vast and all(agent.direct for agent in self.instance.agents)

    def start(self) -> Search[None]:
        """Cheap bounds on the shares."""
        ledger, quick = self.ledger, AutoEngine(self.seed)
        for key in share_keys(ledger, self.notion):
            if self.is_vast:
                for bound in quick.floor(self.instance.agents[key[0]], key[1], ledger.parts(key[2])):
                    ledger.add(*key, bound)
            else:
                if not isinstance(ledger.engine, AutoEngine):
                    ledger.borrow(key, quick)
                ledger.start([key])
            yield

    def divide(self) -> Search[None]:
        yield from self.start()
        if self.is_alike or not self.instance.items:
            self.offer_partition()
            return
        starts = yield from self._deal()
        yield from self.ledger.tighten(share_keys(self.ledger, self.notion), POLISH_TICKS)
        agents = self.instance.agents
        if not all(map(kinds.is_packing, agents)) or not all(shares := self.shares):
            return
        if self.is_vast_sum and len(self.instance.items) >= FLUID_ITEMS * len(agents):
            return
        if all(kinds.has_one_size(agent) and not agent.barred for agent in agents):
            from chorecert.solving.dividing.filling import fill

            if filled := (yield from fill(self.instance, shares, Fraction(self.ratio) * Fraction(11, 10))):
                self.offer(filled)
                starts.append(filled)
        ticks = EXCHANGE_TICKS + len(self.instance.items) // ITEMS_AN_EXCHANGE_TICK
        if self.is_vast:
            ticks, starts = EXCHANGE_TICKS, [min(starts, key=lambda layouts: max(self.ratios_of(layouts)))]
        for layouts in starts if len(self.instance.items) > FEW_ITEMS else ():
            yield from within(ticks, self._exchange(layouts, shares))

    def _deal(self) -> Search[list[list[Layout]]]:
        """Greedy allocations, which need only a rough idea of the shares."""
        from chorecert.solving.dividing import bidding, marginal, picking

        instance, starts = self.instance, []
        if not all(map(kinds.is_packing, instance.agents)):
            rules = [marginal.assign]
        elif MAX_ASKED_CELLS < len(instance.agents) * len(instance.items) <= MAX_BIDS:
            rules = [picking.pick, bidding.auction]
        else:
            rules = [picking.pick]
        # A share of 0 stands for a tiny one here, so that her costs count for much.
        shares = [share or Fraction(1, 10**9) for share in self.shares]
        for rule in rules:
            starts.append(self.laid_out((yield from rule(instance, shares))))
            self.offer(starts[-1])
        return starts

    def refine(self, ticks: int) -> Search[None]:
        """Bisect on the ratio with the engine. A question that takes a third of the ticks counts as a no."""
        low: Figure = ZERO
        halve = True
        while (high := self.ratio) < inf and low < high * (1 - self.ledger.precision):
            if low < 1 < high:
                goal = Notion(self.notion.name, self.notion.d)
            else:
                goal = below(self.notion, halfway(self.ledger, self.notion, low, high) if halve else high)
            limits = [goal.limit(share) or Limit(ZERO) for share in self.shares]
            if layouts := (yield from within(ticks // 3, layouts_within(self.ledger, limits))):
                self.offer(layouts)
            else:
                low = goal.alpha
            halve = not halve or low < self.ratio * NARROW
            yield

    def _exchange(self, layouts: Sequence[Layout], shares: Sequence[Fraction]) -> Search[None]:
        """Aim a step below the ratio reached; the step grows on success and shrinks on failure."""
        from chorecert.solving.dividing.exchange import Exchange

        reached, step = Fraction(max(self.ratios_of(layouts))), Fraction(1, 256)
        if not reached:
            return
        exchange = Exchange(self.instance, shares, layouts, self.seed)
        while reached:
            goal = reached * (1 - step) if step > SMALLEST_STEP else reached
            limits = [Limit(goal * share, strict=True) for share in shares]
            met = yield from exchange.reach(limits)
            trades = 0 if met else (yield from exchange.trade(1000))
            if not met and trades:
                met = yield from exchange.reach(limits)
            self.offer(layouts := exchange.layouts())
            before, reached = reached, min(reached, Fraction(max(self.ratios_of(layouts))))
            if reached == before and not trades and step <= SMALLEST_STEP:
                return
            step = min(2 * step, Fraction(1, 4)) if met else max(step / 4, SMALLEST_STEP)
            yield

    def laid_out(self, bundles: Sequence[Bundle]) -> list[Layout]:
        pairs = zip(self.instance.agents, bundles, strict=True)
        return [first_partition(agent, bundle, 1)[0] if bundle else [] for agent, bundle in pairs]


def layouts_within(ledger: Ledger, limits: Sequence[Limit]) -> Search[list[Layout] | None]:
    """Ask the engine for an allowed allocation with each cost within its limit."""
    instance = ledger.instance
    try:
        question = Question.of(instance.everything, list(map(Taker.of, instance.agents, limits)), Budget())
        answer = yield from ledger.engine.decide(question)
    except TOO_LARGE:
        return None
    return layouts_of(question, answer) if isinstance(answer, Fits) else None
