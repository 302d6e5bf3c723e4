"""Decides a question from the formula that the checker rebuilds."""

from chorecert.engines.base import Fits, Refuted, Search, T
from chorecert.engines.dominance import chosen
from chorecert.engines.parameters import PORTFOLIO
from chorecert.engines.sat.cadical import Model, solve
from chorecert_certificates.errors import LimitError
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question
from chorecert_encodings.cnf import FormulaTooLargeError


def decide_by_clauses(question: Question, seed: int) -> Search[Fits | Refuted]:
    """Encodes all the items in their given order, and solves the formula with CaDiCaL."""
    try:
        cnf, inside = question.encode(Budget())
    except (FormulaTooLargeError, LimitError):
        raise LimitError(
            f"the formula for {len(question.items):,} items in {sum(question.containers.values()):,} "
            "containers is larger than the checker accepts; use the engine auto, or a smaller instance"
        ) from None
    answer = yield from solve(cnf, seed)
    if not isinstance(answer, Model):
        return Refuted({"rule": "clauses", "steps": answer})
    choices = [
        [[item for item, literal in literals.items() if literal in answer.true] for literals in copies]
        for copies in inside
    ]
    return chosen(question, choices)


def delaying_limit_errors(search: Search[T]) -> Search[T]:
    """Runs a search, but delays an error about its size, so that competing searches may still answer."""
    try:
        return (yield from search)
    except (FormulaTooLargeError, LimitError):
        for _ in range(PORTFOLIO.grace_ticks):
            yield
        raise
