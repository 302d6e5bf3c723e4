"""Hands a question's numbers to the SMT encoding."""

from chorecert_certificates.containers import Knapsack
from chorecert_certificates.costs.coverage import Cover
from chorecert_certificates.costs.table import Listing
from chorecert_certificates.errors import LimitError
from chorecert_certificates.question import Question
from chorecert_encodings.untrusted.smt_packing import SmtPacking

MAX_CHOICES = 1_000_000


def formula_of(question: Question, *, native: bool) -> SmtPacking:
    counts = list(question.containers.values())
    if len(question.items) * sum(counts) > MAX_CHOICES:
        raise LimitError(
            f"the formula for {len(question.items):,} items in {sum(counts):,} containers passes the limit "
            f"of {MAX_CHOICES:,} choices; use the engine auto, or a smaller instance"
        )
    formula = SmtPacking(question.items, counts, native=native)
    for container, copies in zip(question.containers, formula.inside, strict=True):
        for names in copies:
            if isinstance(container, Knapsack):
                formula.limit_sum([(container.sizes[j], names[j]) for j in names], container.capacity)
            elif isinstance(container, Cover):
                formula.limit_coverage(names, container.touches, container.weights, container.capacity)
            else:
                assert isinstance(container, Listing)
                formula.limit_to_listed(names, container.holds)
    return formula
