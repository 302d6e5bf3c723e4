"""The methods that start from a relaxation: if it refutes nothing, diving and branching take turns."""

from collections.abc import Sequence
from dataclasses import replace

from chorecert.engines.base import Runner, Search, race, within
from chorecert.engines.packing.branching import Branching
from chorecert.engines.packing.heterogeneous.lagrangian import LagrangianRelaxation
from chorecert.engines.packing.heterogeneous.max_entropy_guide import MaxEntropyGuide, suits_entropy
from chorecert.engines.packing.heuristics import placing
from chorecert.engines.packing.lp.column_generation import ColumnGeneration, as_floats
from chorecert.engines.packing.lp.diving import Diver
from chorecert.engines.packing.lp.enumeration import enumerate_pool
from chorecert.engines.packing.lp.guide import LpGuide
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.lp.pricing import Pricer
from chorecert.engines.packing.lp.rounding import refutation
from chorecert.engines.packing.pool import list_pool
from chorecert.engines.packing.problem import Answer, Pattern, Problem, Solution, Weighting
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STEPS, MAX_PROOF_STEPS
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING
from chorecert_certificates.limits import STEPS_A_VALUE


def by_lp(problem: Problem, volume: Weighting, context: Context) -> Search[Answer | None]:
    centre = as_floats(volume.weights)
    if not problem.agreed_sizes:
        centre = yield from LagrangianRelaxation(problem, context).improve(centre)
        priced = yield from Pricer(problem, context).price(problem, centre, with_patterns=False)
        if priced.refutes:
            return (yield from refutation(problem, priced, context))
        answer = yield from _in_pool(problem, priced.weights, context)
        if answer:
            return answer
        solution = yield from within(
            BRANCHING.partial_pool_ticks, _in_part_of_pool(problem, priced.weights, context)
        )
        if solution:
            return solution
    root = ColumnGeneration(problem, context, _seeds(problem, context), centre)
    fits, priced = yield from root.solve(problem)
    context.last_columns = list(dict.fromkeys(types for _, types in root.master.promising()))
    if priced.refutes:
        return (yield from refutation(problem, priced, context))
    proving = by_guided_branching(problem, context, list(root.master.patterns), root.centre)
    runners: list[Runner[Answer]] = [Runner(proving, turn=4, delay=15)]
    if fits:
        runners.append(Runner(Diver(problem, root, context).search(), turn=2))
    return (yield from race(runners))


def _seeds(problem: Problem, context: Context) -> list[Pattern]:
    seeds = [
        (kind, types)
        for types in context.last_columns
        for kind in problem.kinds
        if problem.load(kind, types) <= problem.knapsacks[kind].capacity
    ]
    if problem.common_sizes:
        bins = placing.empty_bins(problem)
        placing.best_fit(problem, bins, problem.types())
        seeds += placing.solution_of(bins)
    return seeds


def by_guided_branching(
    problem: Problem, context: Context, seeds: Sequence[Pattern], centre: Floats
) -> Search[Answer | None]:
    """Solves the LP to optimality, since the best weights leave the smallest pool, and searches that."""
    _, priced = yield from ColumnGeneration(problem, context, seeds, centre).solve(problem, to_optimum=True)
    if priced.refutes:
        return (yield from refutation(problem, priced, context))
    return (yield from _in_pool(problem, priced.weights, context))


def _in_pool(problem: Problem, weights: Sequence[int], context: Context) -> Search[Answer | None]:
    """Runs branch and bound on the patterns that the weights leave, unless there are too many."""
    pool = yield from enumerate_pool(problem, weights, context, BRANCHING.max_patterns)
    part = problem
    if pool is None and not all(weights):
        # Each weightless item may double the pool, and the others may well be impossible without them.
        demands = [n if weight else 0 for n, weight in zip(problem.demands, weights, strict=True)]
        part = replace(problem, demands=demands)
        pool = yield from enumerate_pool(part, weights, context, BRANCHING.max_patterns)
    if pool is None:
        return None
    guide = MaxEntropyGuide if not problem.agreed_sizes and suits_entropy(pool) else LpGuide
    answer = yield from Branching(pool, context, MAX_PROOF_STEPS).guided(guide(pool, context))
    if isinstance(answer, list):
        return answer if part is problem else None
    if answer is None:
        return None
    # A step has two values or more, and the search has spent what the checker allows for one of them.
    allowed = min(MAX_PROOF_STEPS // 2, MAX_KNAPSACK_STEPS // 2 + STEPS_A_VALUE * len(answer["steps"]))
    # The checker lists the pool in its own way. Where the bound on that is too high, only trying tells.
    if pool.is_listed_within(allowed) or (yield from list_pool(part, pool.weighting, context, allowed)):
        return answer
    return None


def _in_part_of_pool(problem: Problem, weights: Sequence[int], context: Context) -> Search[Solution | None]:
    """Looks for a packing among the heavier patterns, as most packings divide the slack evenly."""
    for percent in BRANCHING.partial_pool_percents:
        pool = yield from enumerate_pool(problem, weights, context, BRANCHING.max_patterns, percent)
        if pool and suits_entropy(pool):
            guide = MaxEntropyGuide(pool, context)
            answer = yield from Branching(pool, context, MAX_PROOF_STEPS).guided(guide)
            return answer if isinstance(answer, list) else None
    return None
