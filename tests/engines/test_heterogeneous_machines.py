"""The methods for containers whose rows of sizes differ, against every subset."""

from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest

from chorecert.engines.base import finish, within
from chorecert.engines.packing import branching
from chorecert.engines.packing.heterogeneous.batched_knapsacks import BatchedKnapsacks
from chorecert.engines.packing.heterogeneous.belief_propagation import propagate
from chorecert.engines.packing.heterogeneous.lagrangian import LagrangianRelaxation
from chorecert.engines.packing.heterogeneous.max_entropy_guide import MaxEntropyGuide
from chorecert.engines.packing.lp.column_generation import as_floats
from chorecert.engines.packing.lp.pricing import Pricer
from chorecert.engines.packing.lp.rounding import refutation
from chorecert.engines.packing.portfolio import run_portfolio
from chorecert.engines.packing.prices import even_prices
from chorecert.engines.packing.problem import Problem, dot
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING
from chorecert_certificates.containers import Knapsack, totals
from chorecert_certificates.question import Question
from packings import guided_outcomes, never, outcomes, past_volume, verified, volume


def heterogeneous():
    return [case for case in past_volume() if not case[1].common_sizes]


def knapsacks_and_subsets(random):
    """Three containers with fifteen choices between them; and each one's subsets that fit."""
    containers = np.sort(random.integers(0, 3, 15))
    sizes, rooms = random.integers(0, 20, 15).astype(float), random.integers(0, 32, 3).astype(float)
    subsets = []
    for container, room in enumerate(rooms):
        mine = containers == container
        every = np.array([*product([0, 1], repeat=mine.sum())])
        subsets.append((mine, every[every @ sizes[mine] <= room]))
    return BatchedKnapsacks(containers, sizes, rooms), sizes, rooms, subsets


@pytest.mark.parametrize("seed", range(20))
def test_each_knapsack_takes_its_heaviest_pattern(seed):
    knapsacks, sizes, rooms, subsets = knapsacks_and_subsets(random := np.random.default_rng(seed))
    weights = random.integers(0, 50, len(sizes)).astype(float)
    taken = knapsacks.heaviest(weights)
    for (mine, fitting), room in zip(subsets, rooms, strict=True):
        assert sizes[mine & taken].sum() <= room
        assert weights[mine & taken].sum() == (fitting @ weights[mine]).max()


@pytest.mark.parametrize("seed", range(20))
def test_a_knapsack_s_odds_are_those_of_its_subsets(seed):
    knapsacks, sizes, rooms, subsets = knapsacks_and_subsets(random := np.random.default_rng(seed))
    chances, prices = random.uniform(0.1, 0.9, len(sizes)), random.uniform(0, 0.3, 3)
    odds = np.exp(knapsacks.log_odds(chances, prices))
    for (mine, fitting), room, price in zip(subsets, rooms, prices, strict=True):
        worths = np.where(fitting, chances[mine], 1 - chances[mine]).prod(1)
        worths *= np.exp(-price * (room - fitting @ sizes[mine]))
        taking, leaving = worths @ fitting / chances[mine], worths @ (1 - fitting) / (1 - chances[mine])
        assert odds[mine] == pytest.approx(taking / leaving)


def test_belief_propagation_finds_nearly_every_packing_and_no_false_one():
    chosen = [case for case in heterogeneous() if case[2]] + [
        case for case in heterogeneous() if not case[2]
    ][:2]
    counted = outcomes(lambda p: finish(within(25, propagate(p, even_prices(p), Context(0)))), chosen)
    assert counted["packing"] > 50 and counted["missed"] <= counted["packing"] // 10


def test_lagrangian_relaxation_refutes_what_volume_does_not():
    def by_multipliers(problem):
        multipliers = LagrangianRelaxation(problem, context := Context(0))
        weights = finish(multipliers.improve(as_floats(volume(problem).weights)))
        priced = finish(Pricer(problem, context).price(problem, weights, with_patterns=False))
        return finish(refutation(problem, priced, context)) if priced.refutes else None

    assert outcomes(by_multipliers, heterogeneous())["weighting"] >= 10


def test_branching_guided_by_entropy_decides_everything(monkeypatch):
    monkeypatch.setattr(branching, "BRANCHING", replace(BRANCHING, unguided_steps=1))
    counted, steps = guided_outcomes(MaxEntropyGuide)
    assert set(counted) == {"packing", "branch"}
    assert sum("weights" in step for step in steps) > 5


def test_pricing_passes_over_no_item_of_a_heaviest_pattern():
    random = np.random.default_rng(0)
    for _, problem, _ in heterogeneous():
        weights = random.random(len(problem.demands))
        priced = finish(Pricer(problem, Context(0)).price(problem, weights, with_patterns=False))
        weighed, holds = totals(priced.weights[t] for t in problem.types()), []
        for knapsack in problem.knapsacks:
            loads = totals(knapsack.sizes[t] for t in problem.types())
            holds.append(max(w for load, w in zip(loads, weighed, strict=True) if load <= knapsack.capacity))
        assert priced.held == dot(holds, problem.counts)


def test_the_last_unit_of_a_makespan_on_unrelated_machines_is_settled_both_ways():
    random = Random(0)
    rows = [tuple(random.randint(1, 100) for _ in range(60)) for _ in range(12)]
    answers = []
    while "packing" not in answers:
        question = Question(range(60), {Knapsack(row, 35 + len(answers)): 1 for row in rows})
        problem = Problem.of(question.packing)
        answers.append(
            verified(question, problem, finish(within(100, run_portfolio(problem, Context(0), never))))
        )
    assert len(answers) > 1 and "none" not in answers
