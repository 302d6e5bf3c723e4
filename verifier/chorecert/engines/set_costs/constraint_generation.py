"""Constraint generation: decides a subset of the items, and adds those that its packing has no room for."""

from random import Random

from chorecert.engines.base import Fits, Refuted, Search
from chorecert.engines.dominance import through_subset
from chorecert.engines.parameters import COVERAGE
from chorecert.engines.sat.clauses import decide_by_clauses
from chorecert.engines.set_costs.local_search import LocalSearch
from chorecert.engines.set_costs.subsets import FEW, decide_by_subsets
from chorecert_certificates.question import Question


def decide_incrementally(question: Question, seed: int) -> Search[Fits | Refuted]:
    """Decides a question whose items come largest first."""
    subset = set(question.items[: COVERAGE.first_items])
    while True:
        items = [item for item in question.items if item in subset]
        part = question.about(items)
        answer = yield from decide_by_subsets(part) if len(items) <= FEW else decide_by_clauses(part, seed)
        if isinstance(answer, Refuted):
            return Refuted(through_subset(items, question, answer.proof))
        search = LocalSearch(question, Random(seed))
        yield from search.start_from(answer)
        if not search.waiting:
            return search.fits()
        subset.update(search.waiting[: len(items) // 2])
        # Each round looks at every item, so the subset must grow quickly; more so once it is not small.
        growth = COVERAGE.fast_growth if len(items) > COVERAGE.many_items else 1.5
        wanted = int(growth * len(items))
        subset.update([item for item in question.items if item not in subset][: wanted - len(subset)])
        if 3 * len(subset) > 2 * len(question.items) > 2 * FEW:
            subset.update(question.items)
