"""Decides whether some allocation is PROP1, PROPX, EF1 or EFX, for any kind of cost."""

from random import Random

from chorecert.engines.base import Proof, Search, first, within
from chorecert.engines.sat.clauses import delaying_limit_errors
from chorecert.solving.estimates import Estimates
from chorecert.solving.judge import judge
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import REFINEMENT
from chorecert.solving.repair import allowed_allocation
from chorecert.solving.violations.constructions import bid_and_take, envy_cycles, round_robin
from chorecert.solving.violations.refinement import refine
from chorecert.solving.violations.refutation import Exhausted, refutation
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion


def search_allocation(ledger: Ledger, notion: Notion, engine_name: str) -> Search[list[Bundle] | Proof]:
    """Bundles that the ledger shows to be fair, or a proof that none are."""
    guesses = _guess(ledger, notion, with_local_search=engine_name == "auto")
    complete = refine(ledger, notion, by_z3=engine_name == "smt")
    # The heuristics first run alone, and for longer on a large instance, where the solver is slow.
    head_start = 5 + len(ledger.instance.agents) * len(ledger.instance.items) // REFINEMENT.cells_per_guess
    answer: list[Bundle] | Exhausted | None = yield from within(head_start, guesses)
    if answer is None:
        answer = yield from first(guesses, delaying_limit_errors(complete))
    assert answer is not None
    if isinstance(answer, Exhausted):  # No guess can succeed now, so the proof has all the time.
        return (yield from refutation(ledger, notion, answer))
    return answer


def _guess(ledger: Ledger, notion: Notion, *, with_local_search: bool) -> Search[list[Bundle] | None]:
    """A fair allocation, by heuristics. If there is none, the local search runs for ever."""
    estimates, starts = Estimates(ledger, notion), []
    for construct in round_robin, bid_and_take, envy_cycles:  # the quickest first
        bundles = yield from construct(estimates)
        bundles = yield from allowed_allocation(ledger, bundles)
        starts.append(bundles)
        if estimates.unfairness(bundles) == 0 and not (yield from judge(ledger, notion, bundles)):
            return bundles
    if not with_local_search or len(estimates.agents) == 1 or not ledger.instance.items:
        return None
    from chorecert.engines.local_search.loop import local_search
    from chorecert.solving.objectives.unfairness import LateAcceptance, Unfairness

    bundles, random = min(starts, key=estimates.unfairness), Random(ledger.engine.seed)
    while True:
        objective = Unfairness(estimates, bundles, random)
        yield from local_search(objective, LateAcceptance())
        bundles = objective.partition.bundles
        if not (yield from judge(ledger, notion, bundles)):
            return bundles
        yield
