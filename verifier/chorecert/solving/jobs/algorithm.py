from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from chorecert.algorithms.base import Algorithm, KnownShare
from chorecert.algorithms.registry import ALGORITHMS, choose
from chorecert.engines import make_engine
from chorecert.engines.base import Search, within
from chorecert.errors import InternalError
from chorecert.results.types import AllocationResult
from chorecert.solving.job import Settings
from chorecert.solving.jobs.allocation import AllocationJob
from chorecert.solving.judge import judge, share_keys, tighten_figures, verdict
from chorecert.solving.ledger import TOO_LARGE, Ledger
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.errors import LimitError
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion
from chorecert_certificates.wording import in_words


class AlgorithmJob(AllocationJob):
    """Runs a built-in algorithm, and certifies its own guarantee."""

    def __init__(self, instance: Instance, settings: Settings, name: str, efficient: bool = False) -> None:
        algorithm = choose(name, instance)
        self.name, self.guarantees = name, algorithm.guarantees(instance)
        super().__init__(instance, settings, self.guarantees[0], efficient)
        self.hopes = algorithm.hopes(instance)
        self.bundles: list[Bundle] | None = None

    def search(self) -> Search[None]:
        ledger, algorithm = self.ledger, ALGORITHMS[self.name]
        if algorithm.needs_shares:
            keys = share_keys(ledger, Notion("mms", len(self.instance.agents)))
            for key in keys if self.settings.engine != "auto" else ():
                ledger.borrow(key, make_engine("auto", self.settings.seed))
            yield from ledger.tighten(keys, EFFORT.brief_ticks)
        layouts = yield from divide_by(ledger, algorithm)
        self.bundles = bundles = ledger.add_layouts(layouts)
        ledger.changes += 1
        yield
        for guarantee in self.guarantees:
            if (yield from judge(ledger, guarantee, bundles)):
                raise InternalError(f"the algorithm {self.name} broke its guarantee")
        for hope in self.hopes:
            with suppress(*TOO_LARGE):
                yield from within(EFFORT.long_ticks * len(bundles), judge(ledger, hope, bundles))
        yield from tighten_figures(ledger, self.notion, bundles)
        while bundles:
            self.bundles = bundles  # Nobody pays more after an improvement, so the guarantee holds.
            bundles = yield from self.find_improvement(bundles)

    def result(self) -> AllocationResult:
        if self.bundles is None:
            return self.nothing()
        bundles, agents = self.bundles, range(len(self.bundles))
        met = [hope for hope in self.hopes if all(verdict(self.ledger, hope, bundles, at) for at in agents)]
        result = self.verdict([*self.guarantees, *met], bundles, algorithm=self.name)
        guarantee = " and ".join(in_words(each, len(bundles)) for each in self.guarantees)
        return replace(result, guarantee=guarantee) if result else result


def divide_by(ledger: Ledger, algorithm: Algorithm) -> Search[list[Layout]]:
    """The algorithm's layouts, once the shares are tight enough for it."""
    keys, ticks = share_keys(ledger, Notion("mms", len(ledger.instance.agents))), 1
    while True:
        layouts = yield from try_dividing(ledger, algorithm)
        if layouts is not None:
            return layouts
        if all(map(ledger.is_exact, keys)):
            raise InternalError(f"the algorithm {algorithm.name} failed with exact shares")
        if not [key for key in keys if ledger.step(key)]:
            raise LimitError("the shares need a proof that passes the checker's limits")
        ticks *= 2
        yield from ledger.tighten(keys, ticks)


def try_dividing(ledger: Ledger, algorithm: Algorithm) -> Search[list[Layout] | None]:
    """The algorithm's layouts, or None if it needs tighter shares. Its lower bounds go into the ledger."""
    division = algorithm.divide(ledger.instance, _known_shares(ledger) if algorithm.needs_shares else [])
    if division is None:
        return None
    for agent, d, floor in division.floors:
        ledger.add(agent, ledger.instance.everything, d, floor)
        yield
    return list(division.layouts)


def _known_shares(ledger: Ledger) -> list[KnownShare]:
    everything, n = ledger.instance.everything, len(ledger.instance.agents)
    ledger.start(ledger.key(agent, everything, n) for agent in range(n))
    spans = [ledger.span(agent, everything, n) for agent in range(n)]
    return [
        KnownShare(Fraction(lower), Fraction(upper), ledger.partition(agent, everything, n) or [])
        for agent, (lower, upper) in enumerate(spans)
    ]
