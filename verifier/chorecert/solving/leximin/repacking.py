"""Lowers one agent at a time, the worst off first, by packing all the items again."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from chorecert import kinds
from chorecert.engines.base import Search, within
from chorecert.engines.local_search.overload import Overload, can_search
from chorecert.engines.parts import representatives_of
from chorecert.solving.incumbent import Incumbent
from chorecert.solving.minimax import layouts_within
from chorecert.solving.parameters import EFFORT, LOCAL_SEARCH, SIZES
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout

Packer = Callable[[Sequence[Limit]], Search[list[Layout] | None]]


def repack(best: Incumbent) -> Search[bool]:
    """Whether it improved the incumbent. For MMS and PROP."""
    agents, before = best.instance.agents, best.bundles
    if not all(best.shares):
        return False
    with_bins = [at for at, agent in enumerate(agents) if kinds.counts_bins(agent)]
    if with_bins and can_search(agents):
        overload = Overload(agents, best.shares, best.ledger.layouts(best.bundles), best.ledger.engine.seed)
        yield from within(LOCAL_SEARCH.repacking_ticks, _lower_each(best, with_bins, overload.reach))

    def ask_engine(limits: Sequence[Limit]) -> Search[list[Layout] | None]:
        return within(LOCAL_SEARCH.question_ticks, layouts_within(best.ledger, limits))

    # Under rules the engine rarely answers within so few ticks.
    if best.cells <= SIZES.engine_cells and not best.instance.rules:
        yield from within(EFFORT.brief_ticks, _lower_each(best, best.agents, ask_engine))
    return best.bundles is not before


def _lower_each(best: Incumbent, agents: Sequence[int], pack: Packer) -> Search[None]:
    """Try to lower each agent's ratio. Nobody else may rise to it, nor rise at all from above it."""
    waiting, representatives = list(agents), representatives_of(best.instance)
    while waiting:
        ratios = best.ratios
        agent = max(waiting, key=ratios.__getitem__)
        goal = Fraction(ratios[agent]) * (1 - best.ledger.precision)
        if not goal:
            return
        limits = [Limit(goal * share, strict=True) for share in best.shares]
        for other, ratio in enumerate(ratios):
            if ratio >= goal and other != agent:
                limits[other] = Limit(Fraction(ratio) * best.shares[other])
        layouts = yield from pack(limits)
        if layouts is None or not best.offer(layouts):
            failed = representatives[agent], ratios[agent]
            waiting = [at for at in waiting if (representatives[at], ratios[at]) != failed]
        for _ in range(1 + len(best.instance.items) // 5000 + len(ratios) // 100):
            yield
