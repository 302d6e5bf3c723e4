"""Every encoding against its meaning, under every assignment of its inputs."""

from itertools import combinations_with_replacement, product
from random import Random

import pytest
from pysat.solvers import Minisat22

from checker import questions
from chorecert_certificates.limits import Budget
from chorecert_encodings.cnf import FALSE, TRUE, Cnf
from chorecert_encodings.linear import at_most, by_adders, by_diagram


def solver_for(cnf):
    assert all(0 < abs(literal) <= cnf.variables for clause in cnf.clauses for literal in clause)
    return Minisat22(bootstrap_with=[clause or [FALSE] for clause in cnf.clauses])


def assert_means(cnf, inputs, meaning):
    with solver_for(cnf) as solver:
        for values in product([0, 1], repeat=len(inputs)):
            assumed = [literal if value else -literal for literal, value in zip(inputs, values, strict=True)]
            assert solver.solve(assumed) == meaning(values), values


def assert_encodes(encode, weights, bound):
    cnf = Cnf()
    inputs = [cnf.fresh() * (-1) ** at for at in range(len(weights))]
    encode(cnf, [*zip(weights, inputs, strict=True)], bound)
    assert_means(cnf, inputs, lambda values: questions.dot(weights, values) <= bound)


@pytest.mark.parametrize("encode", [at_most, by_diagram, by_adders])
def test_every_sum_of_up_to_four_weights_up_to_five(encode):
    for n in range(5):
        for weights in combinations_with_replacement(range(6), n):
            for bound in range(sum(weights) + 2):
                assert_encodes(encode, weights, bound)


@pytest.mark.parametrize("encode", [at_most, by_diagram, by_adders])
def test_longer_sums_at_the_edge_of_a_subset(encode):
    random = Random(1)
    for top in [7, 20, 100, 1000, 10**20] * 6:
        weights = [random.randint(1, top) for _ in range(7)]
        assert_encodes(encode, weights, sum(random.sample(weights, 3)) - random.randint(0, 1))


def test_every_sum_of_up_to_three_weights_of_either_sign():
    for n in range(4):
        for weights in combinations_with_replacement(range(-3, 4), n):
            for bound in range(-3 * n - 1, 3 * n + 1):
                assert_encodes(at_most, weights, bound)


@pytest.mark.parametrize(("n", "top"), [(40, 10**9), (1200, 1)])
def test_sums_too_wide_or_too_long_for_a_diagram_stay_small_and_exact(n, top):
    random, cnf = Random(2), Cnf()
    terms = [(random.randint(1, top), cnf.fresh()) for _ in range(n)]
    at_most(cnf, terms, sum(weight for weight, _ in terms[:5]))
    assert len(cnf.clauses) < 20_000
    with solver_for(cnf) as solver:
        for taken in (5, 6):
            assert solver.solve([x if at < taken else -x for at, (_, x) in enumerate(terms)]) == (taken == 5)


def test_constants_are_simplified_away():
    cnf = Cnf()
    x = cnf.fresh()
    cnf.add(x, TRUE)
    cnf.add(FALSE, -x)
    cnf.add(FALSE)
    assert cnf.clauses == [(1,), (-2,), ()]


@pytest.mark.parametrize("make", [questions.knapsack, questions.cover, questions.listing])
def test_a_container_admits_exactly_the_sets_that_it_holds(make):
    random = Random(3)
    for _ in range(60):
        container, cnf = make(random), Cnf()
        inside = {item: cnf.fresh() for item in random.sample(range(questions.M), random.randint(0, 5))}
        container.constrain(cnf, inside)
        held = {
            values[::-1]: questions.holds(
                container, [j for j, v in zip(inside, values[::-1], strict=True) if v]
            )
            for values in product([0, 1], repeat=len(inside))
        }
        assert_means(cnf, [*inside.values()], held.get)
        assert container.held([*inside]) == [*held.values()]


def test_a_question_is_satisfiable_exactly_when_it_fits():
    random, answers = Random(4), []
    for _ in range(600):
        question = questions.question(random)
        with solver_for(question.encode(Budget())[0]) as solver:
            answers.append(solver.solve())
        assert answers[-1] == questions.fits(question), question
    assert 150 < sum(answers) < 450
