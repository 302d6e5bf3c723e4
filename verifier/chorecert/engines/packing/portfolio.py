"""The algorithm portfolio: cheap tests run first, and then the costly methods take turns."""

from collections.abc import Callable

from chorecert.engines.base import Search, within
from chorecert.engines.packing import weightings
from chorecert.engines.packing.branching import Branching
from chorecert.engines.packing.heuristics import placing
from chorecert.engines.packing.heuristics.repacking import repack
from chorecert.engines.packing.pool import list_pool
from chorecert.engines.packing.prices import Prices, balanced_prices, priced_volume
from chorecert.engines.packing.problem import Answer, Problem, Weighting, dot
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STEPS
from chorecert.engines.packing.work import Context, Runner, race
from chorecert_certificates.errors import LimitError
from chorecert_certificates.limits import MAX_TABLE_ITEMS
from chorecert_encodings.cnf import MAX_CLAUSES

BACKTRACK_ITEMS, BACKTRACK_NODES = 16, 300
POOL_ITEMS, SMALL_POOL_ITEMS = 50, 30
LONG_CAPACITY = 200_000  # past which the LP only approximates
MAX_CHOICES = 1_000_000  # items x containers, for belief propagation
FIRST_BELIEFS, FIRST_ODDS = 24, 400  # ticks in which they get longer turns
ODDS_CONTAINERS = 12
CLAUSES_A_BIT = 14  # of a size, in the checker's adders
Fallback = Callable[[], Search[Answer]]


def run_portfolio(problem: Problem, context: Context, fallback: Fallback | None) -> Search[Answer]:
    if not (number := sum(problem.demands)):
        return []
    yield from context.spend(10 + number // 4 + len(problem.demands) * len(problem.counts))
    if weighting := weightings.simple_refutation(problem):
        return weighting
    if number <= BACKTRACK_ITEMS and (
        solution := (yield from placing.backtrack(problem, context, BACKTRACK_NODES))
    ):
        return solution
    if weighting := weightings.dual_feasible_refutation(problem) or weightings.forced_waste_refutation(
        problem
    ):
        return weighting
    core = placing.without_small_items(problem)
    answer = (yield from _search(core, context, fallback)) if any(core.demands) else []
    if isinstance(answer, list):
        answer = placing.completed(problem, answer)
        context.last_packing = [(problem.knapsacks[kind], types) for kind, types in answer]
    return answer


def _search(problem: Problem, context: Context, fallback: Fallback | None) -> Search[Answer]:
    prices = yield from balanced_prices(problem, context)
    volume = weightings.volume(problem) if problem.common_sizes else priced_volume(problem, prices)
    if volume.slack(problem) < 0:
        return volume
    types, number = sum(map(bool, problem.demands)), sum(problem.demands)
    runners: list[Runner[Answer]] = []
    if number <= POOL_ITEMS:
        runners.append(
            Runner(by_branching(problem, volume, context), turn=4 if number <= SMALL_POOL_ITEMS else 1)
        )
    if problem.agreed_sizes:
        # The more items a container takes, the better repacking does, and the worse the LP.
        turn, delay = max(1, min(number // sum(problem.counts) - 2, 8)), 6 + types // 20
    else:
        turn, delay = 1, 6 if number <= POOL_ITEMS else 1
    delay = 0 if context.last_columns else delay  # Importing the libraries takes about 20 ticks.
    runners.append(Runner(repack(problem, prices, context), turn=turn))
    if not problem.common_sizes and number * sum(problem.counts) <= MAX_CHOICES:
        beliefs = _by_belief_propagation(problem, prices, context)  # Early attempts succeed most.
        runners.append(Runner(within(FIRST_BELIEFS, beliefs), turn=6, delay=delay))
        runners.append(Runner(beliefs, turn=max(2, min(number // sum(problem.counts) // 3, 8)), delay=delay))
    if _suits_decimation(problem):
        decimation = _by_decimation(problem, context)
        runners.append(Runner(within(FIRST_ODDS, decimation), turn=16, delay=delay))
        runners.append(Runner(decimation, turn=4, delay=delay))
    runners.append(Runner(_by_lp(problem, volume, context), turn=8, delay=delay))
    if fallback and (wait := _fallback_delay(problem)) is not None:
        runners.append(Runner(_unless_too_large(fallback()), turn=8, delay=wait))
    answer = yield from race(runners)
    assert answer is not None  # Repacking never gives up.
    return answer


def by_branching(problem: Problem, volume: Weighting, context: Context) -> Search[Answer | None]:
    """Enumerates the patterns that waste no more room than there is to spare, and branches on them."""
    allowances = [20_000, 300_000]
    if max(problem.max_capacities.values()) > LONG_CAPACITY:
        allowances.append(MAX_KNAPSACK_STEPS // 2)
    for steps in allowances:
        if pool := (yield from list_pool(problem, volume, context, steps)):
            return (yield from Branching(pool, context, MAX_KNAPSACK_STEPS).plain())
    return None


def _by_lp(problem: Problem, volume: Weighting, context: Context) -> Search[Answer | None]:
    from chorecert.engines.packing.lp_search import by_lp

    return (yield from by_lp(problem, volume, context))


def _by_belief_propagation(problem: Problem, prices: Prices, context: Context) -> Search[Answer | None]:
    from chorecert.engines.packing.heterogeneous.belief_propagation import propagate

    return (yield from propagate(problem, prices, context))


def _suits_decimation(problem: Problem) -> bool:
    """Looks for many equal containers with few items each. With more items, repacking does as well."""
    count, number = sum(problem.counts), sum(problem.demands)
    return len(problem.knapsacks) == 1 and count > ODDS_CONTAINERS and POOL_ITEMS < number <= 8 * count


def _by_decimation(problem: Problem, context: Context) -> Search[Answer | None]:
    from chorecert.engines.packing.max_entropy.decimation import decimate

    def end(left: Problem) -> Search[Answer]:
        return run_portfolio(left, Context(context.random.getrandbits(64)), None)

    return (yield from decimate(problem, context, end))


def _fallback_delay(problem: Problem) -> int | None:
    """Estimates the ticks that the fallback takes to set up; None if the checker would refuse it."""
    demands = [*map(len, problem.members)]
    if (number := sum(demands)) <= MAX_TABLE_ITEMS:
        return 8 + (len(problem.counts) << number) // 2000
    pairs = zip(problem.knapsacks, problem.counts, strict=True)
    clauses = CLAUSES_A_BIT * sum(
        count * dot((size.bit_count() * (size <= each.capacity) for size in each.sizes), demands)
        for each, count in pairs
    )
    return 600 + clauses // 200 if clauses < MAX_CLAUSES else None


def _unless_too_large(search: Search[Answer]) -> Search[Answer | None]:
    try:
        return (yield from search)
    except LimitError:
        return None
