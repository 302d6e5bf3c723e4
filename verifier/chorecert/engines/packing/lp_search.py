"""The methods that start from a relaxation: if it refutes nothing, diving and branching take turns."""

from collections.abc import Sequence

from chorecert.engines.base import Runner, Search, race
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
from chorecert.engines.packing.problem import Answer, Pattern, Problem, Weighting
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STEPS, MAX_PROOF_STEPS
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING
from chorecert_certificates.limits import STEPS_A_VALUE


def by_lp(problem: Problem, volume: Weighting, context: Context) -> Search[Answer | None]:
    """Starts from the volume bound's weights. Where sizes differ, Lagrangian relaxation improves them."""
    centre = as_floats(volume.weights)
    if not problem.agreed_sizes:
        centre = yield from LagrangianRelaxation(problem, context).improve(centre)
        priced = yield from Pricer(problem, context).price(problem, centre, with_patterns=False)
        if priced.refutes:
            return (yield from refutation(problem, priced, context))
        answer = yield from _in_pool(problem, priced.weights, context)
        if answer:
            return answer
    root = ColumnGeneration(problem, context, _seeds(problem), centre)
    fits, priced = yield from root.solve(problem)
    if priced.refutes:
        return (yield from refutation(problem, priced, context))
    proving = by_guided_branching(problem, context, list(root.master.patterns), root.centre)
    runners: list[Runner[Answer]] = [Runner(proving, turn=4, delay=15)]
    if fits:
        runners.append(Runner(Diver(problem, root, context).search(), turn=2))
    return (yield from race(runners))


def _seeds(problem: Problem) -> list[Pattern]:
    """Returns the LP's first columns: the bins of best fit decreasing, where sizes are common."""
    bins = placing.empty_bins(problem)
    if problem.common_sizes:
        placing.best_fit(problem, bins, problem.types())
    return placing.solution_of(bins)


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
    if pool is None:
        return None
    guide = MaxEntropyGuide if not problem.agreed_sizes and suits_entropy(pool) else LpGuide
    answer = yield from Branching(pool, context, MAX_PROOF_STEPS).guided(guide(pool, context))
    if not isinstance(answer, dict):
        return answer
    # A step has two values or more, and the search has spent what the checker allows for one of them.
    allowed = min(MAX_PROOF_STEPS // 2, MAX_KNAPSACK_STEPS // 2 + STEPS_A_VALUE * len(answer["steps"]))
    # The checker lists the pool in its own way. Where the bound on that is too high, only trying tells.
    if pool.is_listed_within(allowed) or (yield from list_pool(problem, pool.weighting, context, allowed)):
        return answer
    return None
