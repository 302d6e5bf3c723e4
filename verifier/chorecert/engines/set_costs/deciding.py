"""The portfolio for coverage and table costs: local search, an additive relaxation and SAT take turns."""

from functools import partial

from chorecert.engines.base import Fits, Refuted, Search, first
from chorecert.engines.dominance import confirmed, without_dominated
from chorecert.engines.sat.clauses import delaying_limit_errors
from chorecert.engines.set_costs.constraint_generation import decide_incrementally
from chorecert.engines.set_costs.local_search import pack_locally
from chorecert.engines.set_costs.marginals import decide_by_marginals
from chorecert.engines.set_costs.subsets import FEW, decide_by_subsets
from chorecert_certificates.question import Question


def decide(question: Question, seed: int) -> Search[Fits | Refuted]:
    """`Engine.decide` for a question with a coverage or table container."""
    if len(question.items) > FEW:
        return (yield from without_dominated(partial(_race, seed=seed), question))
    answer = yield from decide_by_subsets(question)
    return confirmed(question, answer) if isinstance(answer, Fits) else answer


def _race(question: Question, seed: int) -> Search[Fits | Refuted]:
    if len(question.items) <= FEW:
        return (yield from decide_by_subsets(question))
    searches: list[Search[Fits | Refuted | None]] = [
        pack_locally(question, seed),
        decide_by_marginals(question, seed),
        delaying_limit_errors(decide_incrementally(question, seed)),
    ]
    answer = yield from first(*searches)
    assert answer is not None
    return answer
