"""Turns the LP's weights into a weighting that is exact, and quick for the checker to confirm."""

from chorecert.engines.base import Search
from chorecert.engines.packing.lp.knapsacks import tabled_weighting
from chorecert.engines.packing.lp.pricing import Priced
from chorecert.engines.packing.problem import Problem, Weighting, dot
from chorecert.engines.packing.proof_cost import (
    MAX_KNAPSACK_STATES,
    MAX_KNAPSACK_STEPS,
    TrialBudget,
    knapsack_states,
)
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import COLUMN_GENERATION
from chorecert_certificates.containers import Knapsack
from chorecert_certificates.errors import LimitError
from chorecert_certificates.rules.knapsack import heavy_patterns

HOLDS = (60, 240, 840, 2520, 5040, 10080, 27720)  # with many divisors, since duals are often simple fractions


def refutation(problem: Problem, priced: Priced, context: Context) -> Search[Weighting | None]:
    """Rounds refuting duals as coarsely as still refutes. Returns None if checking would cost too much."""

    def states(weighting: Weighting) -> int:
        return knapsack_states(problem, weighting.holds(problem))

    # The tables go a little beyond the capacities, so that the weighting can refute larger ones too.
    reach = {row: capacity + capacity // 8 for row, capacity in problem.max_capacities.items()}
    fine, _ = yield from tabled_weighting(problem, priced.weights, reach, context)
    if fine.slack(problem) >= 0:
        return None
    best = fine
    heaviest = max(fine.holds(problem))
    width = min(heaviest, max(problem.max_capacities.values()))  # of the checker's table
    for hold in HOLDS:
        if states(fine) <= COLUMN_GENERATION.cheap_states or 2 * hold >= width:
            break
        weights = [(8 * weight * hold + heaviest) // (8 * heaviest) for weight in priced.weights]
        coarse, _ = yield from tabled_weighting(problem, weights, reach, context)
        # A wide margin refutes more capacities, which is worth a little more checking.
        wide = 2 * coarse.slack(problem) * fine.total <= fine.slack(problem) * coarse.total
        if coarse.slack(problem) < 0 and (wide or states(coarse) > COLUMN_GENERATION.cheap_states):
            best = coarse
            break
    return best if states(best) <= MAX_KNAPSACK_STATES else (yield from _if_checkable(problem, best, context))


def _if_checkable(problem: Problem, weighting: Weighting, context: Context) -> Search[Weighting | None]:
    """Runs the checker's knapsacks, and returns the weighting for these capacities if they finish."""
    budget, demands = TrialBudget(MAX_KNAPSACK_STEPS), list(map(len, problem.members))
    holds = dict(zip(problem.knapsacks, weighting.holds(problem), strict=True))
    everything = dot(weighting.weights, demands)
    confirmed: Weighting | None
    try:
        for knapsack in map(problem.knapsacks.__getitem__, problem.kinds):
            next(heavy_patterns(knapsack, demands, weighting.weights, holds[knapsack] + 1, budget), None)
        confirmed = weighting._replace(hold=lambda row, room: holds.get(Knapsack(row, room), everything))
    except LimitError:
        confirmed = None
    yield from context.spend(budget.spent // 3)
    return confirmed
