"""Pattern enumeration by reduced cost: the pool holds every pattern that a weighting does not rule out.

A set of patterns is an integer with one bit for each, so a case of the search is updated in a few operations.
"""

from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from chorecert.engines.base import Proof, Search
from chorecert.engines.packing.problem import Pattern, Problem, Solution, Weighting, dot
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STATES, TrialBudget, knapsack_states
from chorecert.engines.packing.work import Context
from chorecert_certificates.errors import LimitError
from chorecert_certificates.limits import words
from chorecert_certificates.rules.knapsack import heavy_patterns

WeightedPattern = tuple[int, Pattern]


@dataclass
class Case:
    """A node of the search tree: the items and containers that are left."""

    demands: list[int]
    counts: list[int]
    alive: int  # the patterns that a packing of what is left may still use
    assumed: int = -1  # the pattern that was fixed last


class Pool:
    def __init__(self, whole: Problem, weighting: Weighting) -> None:
        """Starts an empty pool. Its proofs name only the items that are in demand."""
        self.weighting = weighting
        self.types = [t for t, demand in enumerate(whole.demands) if demand]
        self.partial = len(self.types) < len(whole.demands)
        self.problem = whole.only(self.types) if self.partial else whole
        self.weights, self.holds = [weighting.weights[t] for t in self.types], weighting.holds(whole)
        self.slack = dot(self.problem.counts, self.holds) - dot(self.problem.demands, self.weights)

    def stock(self, weighed: list[WeightedPattern], steps: int) -> None:
        """Stores the enumerated patterns, by kind and heaviest first, and indexes them by type."""
        problem = self.problem
        self.steps = steps  # what it costs the checker to list the pool
        self.digits = words(max(self.weights))
        self.length = 1 + max([len(types) for _, (_, types) in weighed], default=0) // 8
        weighed.sort(key=lambda each: (each[1][0], -each[0], -len(each[1][1])))
        self.negated_weights = [-weight for weight, _ in weighed]
        self.patterns = [pattern for _, pattern in weighed]
        kinds = [kind for kind, _ in self.patterns]
        self.ends = [bisect_right(kinds, kind) for kind in range(len(problem.counts))]
        self.of_kind = [(1 << end) - (1 << start) for start, end in pairwise([0, *self.ends])]
        holders: list[list[list[int]]] = [[[]] for _ in problem.demands]
        for at, (_, types) in enumerate(self.patterns):
            last = copy = -1
            for t in types:
                last, copy = t, copy + 1 if t == last else 0
                if copy == len(holders[t]):
                    holders[t].append([])
                holders[t][copy].append(at)
        self.exceeding = [list(map(bits, each)) for each in holders]  # [t][n]: with more than n of type t

    def root(self) -> Case:
        return Case(list(self.problem.demands), list(self.problem.counts), (1 << len(self.patterns)) - 1)

    def assume(self, case: Case, at: int) -> Case:
        """Returns the case in which one container takes this pattern."""
        kind, types = self.patterns[at]
        demands, counts = case.demands.copy(), case.counts.copy()
        counts[kind] -= 1
        dead = 0 if counts[kind] else self.of_kind[kind]
        for t in types:
            demands[t] -= 1
            if demands[t] < len(self.exceeding[t]):
                dead |= self.exceeding[t][demands[t]]
        return Case(demands, counts, self._heavy(demands, counts, case.alive & ~dead), at)

    def _heavy(self, demands: list[int], counts: list[int], alive: int) -> int:
        """Keeps the patterns that waste no more weight than all the containers can spare."""
        slack, heaviest = -dot(demands, self.weights), []
        for kind, count in enumerate(counts):
            mine = alive & self.of_kind[kind]
            if mine:
                first = lowest(mine)
                heaviest.append((kind, first))
                slack -= count * self.negated_weights[first]
        if slack < 0:
            return 0
        kept = 0
        for kind, first in heaviest:
            lightest = self.negated_weights[first] + slack
            end = bisect_right(self.negated_weights, lightest, first, self.ends[kind])
            kept |= (1 << end) - (1 << first)
        return alive & kept

    def step_cost(self, case: Case) -> int:
        """What the checker counts for a step in this case."""
        return (case.alive.bit_count() * self.length + len(case.demands) // 16 + 10) * self.digits

    def is_listed_within(self, steps: int) -> bool:
        """Tells whether an upper bound on the checker's work to enumerate the pool is within the steps."""
        problem, states = self.problem, knapsack_states(self.problem, self.holds)
        digits = words(max(max(each.sizes) for each in problem.knapsacks) ** 2 * max(self.weights))
        path = (sum(problem.demands) + len(problem.demands)) * (digits + self.length // 2) + 1
        paths = len(self.patterns) + len(self.holds) + sum(each.capacity for each in problem.knapsacks)
        held = len(self.patterns) * (digits + 8 * self.length)
        return max(states, held) <= MAX_KNAPSACK_STATES and 2 * states + paths * path <= steps

    def solution(self, cases: Sequence[Case]) -> Solution:
        """The patterns that the cases assume, with types numbered as in the whole problem."""
        patterns = (self.patterns[case.assumed] for case in cases)
        return [(kind, tuple(self.types[t] for t in types)) for kind, types in patterns]

    def proof(self, steps: list[object]) -> Proof:
        proof: Proof = {"rule": "branch", "weights": self.weights, "holds": self.holds, "steps": steps}
        if self.partial:
            proof["items"] = sorted(item for items in self.problem.members for item in items)
        return proof

    def options(self, case: Case) -> int | None:
        """Returns the patterns of the type that has fewest, or None if no item is left."""
        alive, fewest, chosen = case.alive, len(self.patterns) + 1, None
        for demand, exceeding in zip(case.demands, self.exceeding, strict=True):
            if demand:
                options = alive & exceeding[0]
                number = options.bit_count()
                if not number:
                    return options
                if number < fewest:
                    fewest, chosen = number, options
        return chosen


def list_pool(whole: Problem, weighting: Weighting, context: Context, steps: int) -> Search[Pool | None]:
    """Enumerates the pool with the checker's own code. Returns None if that takes more than the steps."""
    pool, budget = Pool(whole, weighting), TrialBudget(steps)
    problem, weights = pool.problem, pool.weights
    weighed: list[WeightedPattern] = []
    counted = held = 0
    complete, digits = False, words(max(weights))
    with suppress(LimitError):
        for kind in problem.kinds:
            knapsack, least = problem.knapsacks[kind], pool.holds[kind] - pool.slack
            for weight, numbers in heavy_patterns(knapsack, problem.demands, weights, least, budget):
                types = tuple([t for t, n in numbers for _ in range(n)])
                weighed.append((weight, (kind, types)))
                held += digits + len(types)
                budget.spend(digits + len(types), held)
                if budget.spent > counted + 2000:
                    yield from context.spend((budget.spent - counted) // 2)
                    counted = budget.spent
        complete = True
    yield from context.spend((budget.spent - counted) // 2)
    if not complete:
        return None
    pool.stock(weighed, budget.spent)
    return pool


def bits(places: Sequence[int]) -> int:
    """Returns the bit mask that has these places set."""
    if len(places) < 64:
        return sum(1 << at for at in places)
    octets = bytearray(max(places) // 8 + 1)
    for at in places:
        octets[at >> 3] |= 1 << (at & 7)
    return int.from_bytes(octets, "little")


def lowest(members: int) -> int:
    return (members & -members).bit_length() - 1
