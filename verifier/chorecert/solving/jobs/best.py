from functools import cached_property
from math import inf

from chorecert.engines.base import Proof, Search
from chorecert.errors import InternalError
from chorecert.results.types import BestResult, Interval
from chorecert.solving.certificates import allocation_claim
from chorecert.solving.existence import find, halfway
from chorecert.solving.incumbent import below
from chorecert.solving.job import Settings
from chorecert.solving.jobs.base import FairnessJob
from chorecert.solving.judge import figure_keys, judge, share_keys, tighten_figures
from chorecert.solving.leximin import improve_leximin, is_small
from chorecert.solving.minimax import Minimax
from chorecert.solving.parameters import EFFORT
from chorecert.solving.repair import allowed_allocation
from chorecert.solving.reporting import allocation_result, empty_result
from chorecert_certificates.bounds import ZERO, Figure
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion


class BestJob(FairnessJob[BestResult]):
    def __init__(self, instance: Instance, settings: Settings, notion: Notion) -> None:
        super().__init__(instance, settings)
        self.notion = notion
        self.floor: Figure = ZERO  # No allocation has a lower ratio.
        self.floor_proof: Proof | None = None

    def search(self) -> Search[None]:
        yield from self._start()
        yield from self._close_the_gap()
        yield from tighten_figures(self.ledger, self.notion, self.best.bundles)
        if not self._starts_at_the_optimum:
            yield from improve_leximin(self.best)

    @cached_property
    def best(self) -> Minimax:
        return Minimax(self.ledger, self.notion)

    @property
    def _starts_at_the_optimum(self) -> bool:
        """Whether the exact leximin search comes first. Under envy it is slow without a good incumbent."""
        return is_small(self.instance) and not self.notion.is_envy

    def _start(self) -> Search[None]:
        """Find a first incumbent. A good one shortens the search, and is a better result at a time limit."""
        ledger, notion = self.ledger, self.notion
        if not notion.is_envy:
            yield from ledger.tighten(share_keys(ledger, notion), EFFORT.brief_ticks)
        bundles = yield from allowed_allocation(ledger)
        self._take(bundles)
        if self._starts_at_the_optimum:
            yield from improve_leximin(self.best)
        elif self.settings.engine == "auto" and not notion.removes:
            yield from self.best.run_heuristics()

    def _close_the_gap(self) -> Search[None]:
        ledger, notion, halvings, pause = self.ledger, self.notion, 0, 1
        if not notion.is_envy:
            yield from ledger.tighten(share_keys(ledger, notion))
        while self.floor < self.best.ratio:
            reached = self.best.ratio
            # Bisection is sure to make progress, but asking for any gain at all may end the search at once.
            goal = below(notion, halfway(ledger, notion, self.floor, reached) if halvings else reached)
            answer = yield from find(ledger, goal, self.settings.engine)
            if isinstance(answer, dict):
                self.floor, self.floor_proof = goal.alpha, answer
                ledger.changes += 1
            elif (yield from judge(ledger, goal, answer)):
                raise InternalError("an allocation that was found to be better is not")
            else:
                self._take(answer)
            if halvings:
                halvings -= 1
            else:  # If that gained under an eighth of the gap, bisect for longer before the next try.
                crept = reached < inf and 8 * (reached - self.best.ratio) < reached - self.floor
                halvings = pause = 3 * pause if crept else 1
            yield

    def _take(self, bundles: list[Bundle]) -> None:
        self.ledger.start(figure_keys(self.ledger, self.notion, bundles))
        if not self.best.take(bundles):
            raise InternalError("an allocation that was found is not allowed")

    def result(self) -> BestResult:
        if not self.best.bundles:
            return self.nothing()
        claim = allocation_claim("best", self.ledger, self.notion, self.best.bundles)
        claim["ratio"]["lower"] = str(self.floor)
        certified = self.certifier.certify(claim, self.floor_proof)
        done = self.floor == self.best.ratio
        return allocation_result(BestResult, "holds" if done else "undecided", self.ledger, certified)

    def nothing(self) -> BestResult:
        return empty_result(BestResult, self.instance, self.notion, ratio=Interval())
