"""The checker builds the formulas that the specification describes. Hints freeze their order."""

from fractions import Fraction
from random import Random

import pytest

from checker import questions, specification
from checker.drawing import add_rules, add_terms, as_inequalities, random_instance
from checker.specification import Formula, question_of, violations_formula
from chorecert_certificates.bounds import Bounds
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.impossibility import encode_violations
from chorecert_certificates.instance import parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.notions import Notion
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.restrictions import Restrictions


def assert_as_specified(question):
    assert [{*clause} for clause in question.encode(Budget())[0].clauses] == Formula(question).clauses


def test_small_questions():
    random = Random(1)
    for _ in range(200):
        assert_as_specified(questions.question(random))


def test_the_containers_of_takers_with_barred_items():
    random = Random(3)
    for _ in range(200):
        data = random_instance(2, 4, random)
        agents, items = parse_instance(data).agents, random.sample(range(4), random.randint(1, 4))
        takers, specified = [], []
        for at in random.choices([0, 1], k=3):
            value, strict = Fraction(random.choice([1, 3, 14, 400]), 2), random.random() < 0.5
            barred, copies = frozenset(random.sample(range(4), random.randint(0, 2))), random.randint(1, 2)
            takers.append(Taker(agents[at], Limit(value, strict), copies, Restrictions(barred)))
            specified.append(specification.Taker(data["agents"][at], value, strict, barred, copies))
        question = Question.of(items, takers, Budget())
        assert [*question.containers.items()] == [*question_of(items, specified).containers.items()]
        assert_as_specified(question)


def test_the_formula_of_violations_with_barred_items_and_rules():
    random = Random(4)
    for _ in range(30):
        data = random_instance(3, 12, random, ["additive"])  # A set of 12 numbers need not be in order.
        data["agents"][0]["sizes"] = [1] * 12
        violations = [{"agent": "A", "gets": [9, 2, 4], "rival": "C", "within": random.sample(range(12), 1)}]
        data = as_inequalities(add_rules(add_terms(data, random), random))
        bounds = Bounds(parse_instance(data), Budget())
        cnf, _ = encode_violations(bounds, Notion("efx", alpha=Fraction(0)), violations)
        assert [{*clause} for clause in cnf.clauses] == violations_formula(data, violations)


def test_diagrams_with_many_shared_nodes():
    random = Random(2)
    for _ in range(20):
        sizes = tuple(random.choices(range(1, 40), k=9))
        assert_as_specified(Question(range(9), {Knapsack(sizes, random.randint(0, sum(sizes))): 1}))


@pytest.mark.parametrize(
    ("sizes", "capacity"),
    [
        ((1,) * 300, 2),
        ((1,) * 301, 2),
        ((1,) * 301, 301),
        ((1000,) * 26, 3936),  # The estimate is exactly 20,000 nodes.
        ((1000,) * 26, 3937),
        (tuple(range(10**6, 10**6 + 3000, 100)), 10**7),
    ],
)
def test_on_both_sides_of_the_switch_to_adders(sizes, capacity):
    assert_as_specified(Question(range(len(sizes)), {Knapsack(sizes, capacity): 1}))
