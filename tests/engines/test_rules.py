"""Each method for questions with rules, alone and against brute force."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

import chorecert
from brute_force import Truth
from checker.drawing import add_rules, add_terms, random_instance
from chorecert.engines.base import Fits, finish
from chorecert.engines.local_search.penalties import RulePenalties
from chorecert.engines.parameters import RuleParameters
from chorecert.engines.rules.branching import decide_by_branching, refute_by_totals
from chorecert.engines.rules.diagrams import decide_by_diagrams
from chorecert.engines.rules.floating import find_by_mip
from chorecert.engines.rules.lemmas import proved
from chorecert.engines.rules.model import Model
from chorecert_certificates.containers import Limit
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules import check_refutation

METHODS = {
    "diagrams": lambda question: decide_by_diagrams(Model(question), 0),
    "branching": lambda question: decide_by_branching(Model(question), 0),
    "cuts": lambda question: find_by_mip(Model(question), 0, 1),
    "totals": lambda question: refute_by_totals(question, 0),
}


def drawn(seed):
    """An instance with rules, and the question whether all costs can be within some limit."""
    random = Random(seed)
    data = random_instance(random.randint(2, 3), random.randint(2, 6), random)
    if seed % 3 == 0:
        data["agents"][1:] = [data["agents"][0] | {"name": agent["name"]} for agent in data["agents"][1:]]
    elif seed % 3 == 1:
        add_terms(data, random)
    data = add_rules(data, random)
    instance, limit = chorecert.load(data), Fraction(random.randint(1, 12))
    takers = [Taker.of(agent, Limit(limit)) for agent in instance.agents]
    return data, instance, limit, Question.of(instance.everything, takers, Budget())


def answers_of(method):
    """Holds each answer to the truth, and counts the packings, refutations and attempts given up."""
    counts = {"fits": 0, "refuted": 0, "none": 0}
    for seed in range(80):
        data, _, limit, question = drawn(seed)
        if not question.has_rules:
            continue
        truth, answer = Truth(data), finish(METHODS[method](question))
        fits = any(all(truth.cost(*each) <= limit for each in plan.items()) for plan in truth.allocations())
        if answer is None:
            assert not fits or method == "totals"
            counts["none"] += 1
        elif isinstance(answer, Fits):
            assert fits
            counts["fits"] += 1
        else:
            assert not fits
            check_refutation(question, finish(proved(answer, 0)).proof, Budget())
            counts["refuted"] += 1
    return {outcome for outcome, count in counts.items() if count}


@pytest.mark.parametrize(
    ("method", "outcomes"),
    [
        ("diagrams", {"fits", "refuted"}),
        ("branching", {"fits", "refuted"}),
        ("cuts", {"fits", "none"}),
        ("totals", {"refuted", "none"}),
    ],
)
def test_a_method_agrees_with_brute_force(method, outcomes):
    assert answers_of(method) == outcomes


def test_a_row_that_is_too_large_for_a_diagram_is_still_kept(monkeypatch):
    monkeypatch.setattr("chorecert.engines.rules.diagrams.RULES", RuleParameters(diagram_edges=3))
    assert answers_of("diagrams") == {"fits", "refuted"}


@pytest.mark.parametrize("seed", range(20))
def test_the_change_in_penalty_is_that_of_making_the_swap(seed):
    _, instance, _, _ = drawn(seed)
    restrictions, m, n = (
        [agent.restrictions for agent in instance.agents],
        len(instance.items),
        len(instance.agents),
    )
    holders = np.array([*Random(seed).choices(range(n), k=m), *range(n)])

    def penalty(holders):
        total = 0
        for agent, each in enumerate(restrictions):
            for rule in each.rules:
                load = sum(amount for item, amount in rule.amounts if holders[item] == agent)
                total += max(0, load - rule.at_most) / max(1, *(abs(amount) for _, amount in rule.amounts))
        return total

    changes = RulePenalties(restrictions, holders[:m], 1).changes(0, holders)
    for partner in range(1, m + n):
        swapped = holders.copy()
        swapped[[0, partner]] = holders[[partner, 0]]
        assert changes[partner] == pytest.approx(penalty(swapped) - penalty(holders))
