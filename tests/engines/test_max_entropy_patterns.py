"""The methods for equal containers that must be filled almost exactly, against every subset."""

from collections import Counter
from itertools import compress, pairwise, product
from random import Random

import numpy as np
import pytest

from chorecert.engines.base import finish, within
from chorecert.engines.packing.max_entropy.decimation import decimate
from chorecert.engines.packing.max_entropy.patterns import PatternDistribution
from chorecert.engines.packing.portfolio import run_portfolio
from chorecert.engines.packing.problem import Problem
from chorecert.engines.packing.weightings import dual_feasible_refutation, forced_waste_refutation
from chorecert.engines.packing.work import Context
from chorecert_certificates.containers import Knapsack, totals
from chorecert_certificates.question import Question
from packings import fits, verified, volume


def posed(sizes, capacity, count):
    question = Question(range(len(sizes)), {Knapsack(tuple(sizes), capacity): count})
    return question, Problem.of(question.packing)


def planted(random, count, capacity):
    """Each container is cut into three or four items."""
    cuts = ([0, *sorted(random.sample(range(1, capacity), 2 + k % 2)), capacity] for k in range(count))
    return [high - low for each in cuts for low, high in pairwise(each)]


def decimated(problem, ticks):
    return finish(
        within(ticks, decimate(problem, Context(0), lambda left: run_portfolio(left, Context(0), None)))
    )


@pytest.mark.parametrize("spare", [0, 2])
def test_the_odds_give_each_item_its_chance_and_draws_follow_them(spare):
    sizes, capacity = [*range(12, 0, -1)], 26 + spare
    odds = PatternDistribution(posed(sizes, capacity, 3)[1], Context(0), 0)
    logs = finish(odds.fit(200, None))
    subsets = np.array([*product([0, 1], repeat=len(sizes))])
    wastes = capacity - subsets @ sizes
    chances = np.exp(subsets @ logs.items - logs.waste * wastes / capacity)
    chances *= (wastes >= 0) & (wastes <= 3 * spare)
    chances /= chances.sum()
    assert chances @ subsets == pytest.approx(1 / 3, abs=1e-3)
    drawn = Counter(finish(odds.draw(20_000, np.random.default_rng(0))))
    for subset, chance in zip(subsets, chances, strict=True):
        expected = 20_000 * chance
        assert abs(drawn[tuple(compress(range(len(sizes)), subset))] - expected) <= 6 * expected**0.5


@pytest.mark.parametrize(("count", "capacity", "spare"), [(30, 1000, 0), (200, 150, 0), (20, 10**400, 50)])
def test_decimation_finds_a_planted_packing(count, capacity, spare):
    unit = max(1, capacity // 1000)
    sizes = [size * unit + bool(spare) for size in planted(Random(1), count, capacity // unit)]
    question, problem = posed(sizes, capacity + spare * unit, count)
    assert verified(question, problem, decimated(problem, 300)) == "packing"


def test_decimation_gives_up_where_no_pattern_is_full_enough():
    assert finish(decimate(posed([30] * 60, 100, 19)[1], Context(0), None)) is None


def test_forced_waste_refutes_only_what_does_not_fit_and_holds_for_larger_containers():
    random, new = Random(2), 0
    for _ in range(600):
        count = random.randint(2, 3)
        sizes = [random.randint(45, 80) for _ in range(count)] + [random.randint(8, 40) for _ in range(4)]
        capacity = -(-sum(sizes) // count) + random.randint(0, 3)
        question, problem = posed(sizes, capacity, count)
        if weighting := forced_waste_refutation(problem):
            assert verified(question, problem, weighting) == "weighting" and not fits(question)
            new += volume(problem).slack(problem) >= 0 and not dual_feasible_refutation(problem)
            row = problem.knapsacks[0].sizes
            loads, weighed = (totals(each[t] for t in problem.types()) for each in (row, weighting.weights))
            for room in range(capacity, capacity * 5 // 4):
                most = max(weight for load, weight in zip(loads, weighed, strict=True) if load <= room)
                assert weighting.hold(row, room) >= most
    assert new > 30
