"""Judges allocations with the ledger and the judge of `certify`, so the checker verifies every bound."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from chorecert.engines import make_engine
from chorecert.engines.base import Search, finish, within
from chorecert.lab.fuzz.pressure import Pressure, pressure
from chorecert.solving.feasibility import Feasibility
from chorecert.solving.judge import figure_keys, judge, verdict
from chorecert.solving.ledger import TOO_LARGE, Ledger
from chorecert_certificates.bounds import TEAM, Figure, Span
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion, ratio

T = TypeVar("T")
VERDICT_TICKS = 600  # some seconds; after these a case counts as undecided
RATIO_TICKS = 40
MAX_REMEMBERED = 5000


class Verdict(NamedTuple):
    decided: bool
    broken: Notion | None
    ratio: Figure  # The worst ratio is at least this, and equal to it unless the shares are hard.
    pressures: tuple[Pressure, ...]


class Oracle:
    """Judges allocations. It caches bounds, since successive cases have most agents in common."""

    def __init__(self, engine: str = "auto") -> None:
        self.engine = make_engine(engine, 0)
        # By cost function, items and d; a team's share also by its terms.
        self._known: dict[Hashable, Span] = {}

    def ledger(self, instance: Instance) -> Ledger:
        return Ledger(instance, self.engine)

    def finds_allowed_allocation(self, instance: Instance) -> bool:
        if not instance.rules:
            return True
        ledger = self.ledger(instance)
        attempt(Feasibility(ledger).decide(), VERDICT_TICKS)
        return bool(ledger.allowed)

    def judge(self, ledger: Ledger, notions: Sequence[Notion], bundles: Sequence[Bundle]) -> Verdict:
        """Judges an allowed allocation under notions that differ only in alpha and beta."""
        ledger.allowed = bundles
        if len(self._known) > MAX_REMEMBERED:
            self._known.clear()
        agents, seats = ledger.instance.agents, tuple(ledger.instance.seats.items())
        names = {
            key: (agents[key[0]].kind, agents[key[0]].key, *key[1:], key[2] == TEAM and seats)
            for key in figure_keys(ledger, notions[0], bundles)
        }
        for key, name in names.items():
            if span := self._known.get(name):
                ledger.record(key, span)
        judged = _verdict(ledger, notions, bundles)
        self._known |= {name: ledger.span(*key) for key, name in names.items()}
        return judged


def attempt(search: Search[T], ticks: int) -> T | None:
    """The search's answer; None if it needs more ticks, or a larger proof than the checker takes."""
    with suppress(*TOO_LARGE):
        return finish(within(ticks, search))
    return None


def _verdict(ledger: Ledger, notions: Sequence[Notion], bundles: Sequence[Bundle]) -> Verdict:
    decided, broken = True, None
    for notion in notions:
        if (wronged := attempt(judge(ledger, notion, bundles), VERDICT_TICKS)) is None:
            decided = False  # One wronged agent is enough, whatever is open about the others.
            wronged = [at for at in range(len(bundles)) if verdict(ledger, notion, bundles, at) is False]
        if wronged:
            decided, broken = True, notion
            break
    figures = [_figures(ledger, notions[0], bundles, at) for at in range(len(bundles))]
    _settle_worst(ledger, notions[0], bundles, figures)
    pressures = tuple(
        pressure(agent, bundles[at], *figures[at], notions) for at, agent in enumerate(ledger.instance.agents)
    )
    worst = max(ratio(burden.lower, share.upper) for burden, share in figures)
    return Verdict(decided, broken, worst, pressures if decided else ())


def _figures(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle], at: int) -> tuple[Span, Span]:
    return notion.burden(ledger, at, bundles[at]), notion.share(ledger, at, bundles)


def _settle_worst(
    ledger: Ledger, notion: Notion, bundles: Sequence[Bundle], figures: list[tuple[Span, Span]]
) -> None:
    """Make exact the figures of whoever may have the worst ratio. The others' bounds will do."""
    ceilings = [ratio(burden.upper, share.lower) for burden, share in figures]
    worked: set[int] = set()
    while (at := ceilings.index(max(ceilings))) not in worked:
        worked.add(at)
        burden, share = figures[at]
        if ratio(burden.lower, share.upper) < ceilings[at]:
            keys = ledger.keys_read_by(lambda: _figures(ledger, notion, bundles, at))
            attempt(ledger.tighten(keys), RATIO_TICKS)
            burden, share = figures[at] = _figures(ledger, notion, bundles, at)
            ceilings[at] = ratio(burden.upper, share.lower)
