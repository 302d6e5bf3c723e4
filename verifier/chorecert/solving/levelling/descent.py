"""Lowers one agent at a time, the worst first, by packing the items again. That takes many moves at once."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from chorecert import kinds
from chorecert.engines.base import Search, within
from chorecert.engines.parts import representatives_of
from chorecert.solving.dividing.divider import MAX_ASKED_CELLS, layouts_within
from chorecert.solving.dividing.exchange import Exchange
from chorecert.solving.incumbent import Incumbent, worst_first
from chorecert.solving.judge import POLISH_TICKS
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout

Packer = Callable[[Sequence[Limit]], Search[list[Layout] | None]]
FREEING_TICKS = 400
TICKS_A_QUESTION = 30


def descend(best: Incumbent, seed: int) -> Search[bool]:
    """Whether it improved the allocation."""
    instance, before = best.instance, worst_first(best.ratios)
    if not all(best.shares):
        return False
    with_bins = [at for at, agent in enumerate(instance.agents) if kinds.counts_bins(agent)]
    if with_bins and all(map(kinds.is_packing, instance.agents)):
        yield from within(FREEING_TICKS, _lower(best, with_bins, _by_exchange(best, seed)))
    if len(instance.agents) * len(instance.items) <= MAX_ASKED_CELLS:

        def by_engine(limits: Sequence[Limit]) -> Search[list[Layout] | None]:
            return within(TICKS_A_QUESTION, layouts_within(best.ledger, limits))

        yield from within(POLISH_TICKS, _lower(best, best.agents, by_engine))
    return worst_first(best.ratios) < before


def _lower(best: Incumbent, agents: Sequence[int], pack: Packer) -> Search[None]:
    """Those who are worse off keep their ratios, and the others stay below the one that she leaves."""
    instance, waiting, shares, ratios = best.instance, [*agents], best.shares, best.ratios
    roles = representatives_of(instance)
    while waiting and (level := Fraction(ratios[agent := max(waiting, key=ratios.__getitem__)])):
        goal = level * (1 - best.ledger.precision)
        limits = [
            Limit(Fraction(ratio) * share)
            if ratio >= goal and at != agent
            else Limit(goal * share, strict=True)
            for at, (ratio, share) in enumerate(zip(ratios, shares, strict=True))
        ]
        layouts = yield from pack(limits)
        if layouts and best.offer(layouts):
            ratios = best.ratios
        else:
            waiting = [at for at in waiting if (roles[at], ratios[at]) != (roles[agent], level)]
        yield from [None] * (1 + len(instance.items) // 5000 + len(shares) // 100)


def _by_exchange(best: Incumbent, seed: int) -> Packer:
    exchange: Exchange | None = None

    def pack(limits: Sequence[Limit]) -> Search[list[Layout] | None]:
        nonlocal exchange
        exchange = exchange or Exchange(best.instance, best.shares, best.ledger.layouts(best.bundles), seed)
        return exchange.layouts() if (yield from exchange.reach(limits)) else None

    return pack
