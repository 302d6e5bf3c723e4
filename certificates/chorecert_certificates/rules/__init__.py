"""The rules that prove "these items do not fit". docs/certificates.md argues that each is sound."""

from typing import Any

from chorecert_certificates import fields
from chorecert_certificates.errors import require
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question
from chorecert_certificates.rules.branch import check_branch
from chorecert_certificates.rules.clauses import check_clauses
from chorecert_certificates.rules.counting import check_counting
from chorecert_certificates.rules.lemmas import check_lemmas
from chorecert_certificates.rules.weighting import check_weighting


def check_refutation(question: Question, value: object, budget: Budget) -> None:
    proof = dict(fields.record(value, "refutation", ("rule",), None))
    rule = RULES[fields.known(proof.pop("rule"), "refutation", RULES, "rule")]
    if "items" in proof:  # If some of the items do not fit, neither do all: but only with the rules dropped.
        require(rule is not check_lemmas, "lemmas must be about all the items")
        items = fields.wholes(proof.pop("items"), "refutation, items")
        require(len({*items} & {*question.items}) == len(items), "a refutation repeats or adds an item")
        question = question.about(items)
    cells = len(question.items) * len(question.containers)
    budget.spend(cells, cells // 8)
    rule(question, proof, budget)


def check_marginals(question: Question, proof: dict[str, Any], budget: Budget) -> None:
    """Marginals: the items do not fit even if each group is charged to one item alone."""
    fields.record(proof, "refutation", ("refutation",))
    budget.spend(sum(each.extent for each in question.containers))
    wider = question.marginals()
    require(wider.containers != question.containers, "marginals need a coverage cost")
    check_refutation(wider, proof["refutation"], budget)


RULES = {
    "weighting": check_weighting,
    "branch": check_branch,
    "clauses": check_clauses,
    "counting": check_counting,
    "marginals": check_marginals,
    "lemmas": check_lemmas,
}
