"""The methods that start from a relaxation: if it refutes nothing, diving and branching take turns."""

from collections.abc import Sequence
from dataclasses import replace

from chorecert.engines.base import Search, within
from chorecert.engines.packing.branching import Branching
from chorecert.engines.packing.heterogeneous.lagrangian import LagrangianRelaxation
from chorecert.engines.packing.heterogeneous.max_entropy_guide import MaxEntropyGuide, suits_entropy
from chorecert.engines.packing.heuristics import placing
from chorecert.engines.packing.lp.column_generation import ColumnGeneration, as_floats
from chorecert.engines.packing.lp.diving import Diver
from chorecert.engines.packing.lp.enumeration import enumerate_pool
from chorecert.engines.packing.lp.guide import LpGuide
from chorecert.engines.packing.lp.knapsacks import Floats
from chorecert.engines.packing.lp.pricing import MAX_CELLS, Priced, Pricer
from chorecert.engines.packing.lp.rounding import refutation
from chorecert.engines.packing.pool import list_pool
from chorecert.engines.packing.problem import Answer, Pattern, Problem, Solution, Weighting
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STEPS, MAX_PROOF_STEPS
from chorecert.engines.packing.work import Context, Runner, race
from chorecert_certificates.limits import STEPS_A_VALUE

MAX_POOL = 30_000
PERCENTS, PART_TICKS = (65, 40), 200  # of the slack, for a part of a pool; and the work that it gets


def by_lp(problem: Problem, volume: Weighting, context: Context) -> Search[Answer | None]:
    seeds, centre = [], as_floats(volume.weights)
    if not problem.agreed_sizes:
        multipliers = LagrangianRelaxation(problem, context)
        centre = yield from multipliers.improve(centre)
        priced = yield from Pricer(problem, context).price(problem, centre, with_patterns=False)
        if priced.refutes:
            return (yield from refutation(problem, priced, context))
        if answer := (yield from _in_pool(problem, priced.weights, context)):
            return answer
        if solution := (yield from within(PART_TICKS, _in_part_of_pool(problem, priced.weights, context))):
            return solution
        seeds = multipliers.patterns()
    root = ColumnGeneration(problem, context, seeds + _seeds(problem, context), centre)
    fits, priced = yield from root.solve(problem)
    context.last_columns = [*dict.fromkeys(types for _, types in root.master.promising())]
    if priced.refutes:
        return (yield from refutation(problem, priced, context))
    proving = by_guided_branching(problem, volume, context, [*root.master.patterns], root.centre)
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
    problem: Problem, volume: Weighting, context: Context, seeds: Sequence[Pattern], centre: Floats
) -> Search[Answer | None]:
    """Solves the LP to optimality, since the best weights leave the smallest pool, and searches that."""
    _, priced = yield from ColumnGeneration(problem, context, seeds, centre).solve(problem, to_optimum=True)
    if priced.refutes:
        return (yield from refutation(problem, priced, context))
    weights = volume.weights if _volume_is_as_good(problem, volume, priced) else priced.weights
    return (yield from _in_pool(problem, weights, context))


def _in_pool(problem: Problem, weights: Sequence[int], context: Context) -> Search[Answer | None]:
    """Runs branch and bound on the patterns that the weights leave, unless there are too many."""
    pool = yield from enumerate_pool(problem, weights, context, MAX_POOL)
    part = problem
    if pool is None and not all(weights):
        # Each weightless item may double the pool, and the others may well be impossible without them.
        part = replace(
            problem, demands=[n if w else 0 for n, w in zip(problem.demands, weights, strict=True)]
        )
        pool = yield from enumerate_pool(part, weights, context, MAX_POOL)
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
    affordable = pool.is_listed_within(allowed) or (
        yield from list_pool(part, pool.weighting, context, allowed)
    )
    return answer if affordable else None


def _in_part_of_pool(problem: Problem, weights: Sequence[int], context: Context) -> Search[Solution | None]:
    """Looks for a packing among the heavier patterns, as most packings divide the slack evenly."""
    for percent in PERCENTS:
        if (
            pool := (yield from enumerate_pool(problem, weights, context, MAX_POOL, percent))
        ) and suits_entropy(pool):
            answer = yield from Branching(pool, context, MAX_PROOF_STEPS).guided(
                MaxEntropyGuide(pool, context)
            )
            return answer if isinstance(answer, list) else None
    return None


def _volume_is_as_good(problem: Problem, volume: Weighting, priced: Priced) -> bool:
    """Tells whether the sizes, which are exact, bound as well as the LP's weights and fit a table."""
    if not problem.common_sizes or max(problem.max_capacities.values()) * len(problem.demands) > MAX_CELLS:
        return False
    return volume.total * priced.held >= priced.total * (volume.total + volume.slack(problem))
