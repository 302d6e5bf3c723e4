"""One agent's jobs, cut up at will among her machines: the linear program of `lp-rounding`.

    minimise    C
    subject to  each job is done in full, on machines where it takes at most the threshold
                each machine's load is at most C

HiGHS only proposes. The floor is worked out again from its prices, in integers.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import NamedTuple

from chorecert import kinds
from chorecert.algorithms.overlays import match
from chorecert.engines.base import Lower
from chorecert.engines.grid import at_least
from chorecert.runtime.highs import model, run
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker

PRICE_UNITS = 2**48
NOISE = 1e-9  # A smaller part of a job is the solver's rounding error.
Parts = list[dict[int, float]]  # for each job, its part on each machine


class Probe(NamedTuple):
    overlay: Layout
    floor: Lower | None
    needs_longer: bool  # The least T is at the next threshold or above.


class Relaxation:
    """Times are whole numbers of one unit, common to all her machines."""

    def __init__(self, agent: Agent, n: int) -> None:
        self.agent, self.n, machines = agent, n, kinds.machines(agent)
        self.units = lcm(*(rate.numerator for _, rate in machines))
        self.paces = [int(self.units / rate) for _, rate in machines]
        rows = (
            [size * pace for size in sizes] for (sizes, _), pace in zip(machines, self.paces, strict=True)
        )
        self.times: list[tuple[int, ...]] = [*zip(*rows, strict=True)]  # by job, then machine
        quickest = [*map(min, self.times)]
        # T lies between these: every job must run somewhere, and each could run where it is quickest.
        self.least = max(quickest, default=0)
        self.most = max(self.least, -(-sum(quickest) // n))
        occurring = sorted({self.least}.union(*self.times))
        self.thresholds = [time for time in occurring if self.least <= time <= self.most]
        self.beyond = next((time for time in occurring if time > self.most), self.most + 1)

    def solve(self, at: int) -> Probe:
        threshold, following = [*self.thresholds, self.beyond][at : at + 2]
        options = [{k: time for k, time in enumerate(times) if time <= threshold} for times in self.times]
        parts, prices = _optimum(options, len(self.paces), self.most or 1)
        # Whatever the prices, a job costs at least its cheapest option, and a machine sells n x T of time.
        weights = [min(prices[k] * time for k, time in each.items()) for each in options]
        bound = Fraction(sum(weights), self.n * sum(prices))
        if bound <= self.least:  # Then the job that takes longest at its quickest says more.
            slowest = [int(min(times) == self.least) for times in self.times]
            floor = self._floor(Fraction(self.least), slowest, [0] * len(prices))
        else:  # Below the following threshold, no job has another option.
            floor = self._floor(min(bound, Fraction(following)), weights, prices)
        return Probe(_rounded(parts, len(prices)), floor, bound > following)

    def _floor(self, time: Fraction, weights: Sequence[int], prices: Sequence[int]) -> Lower | None:
        if not time:
            return None
        limit = Limit(at_least(self.agent, time / self.units), strict=True)
        # A question merges equal machines, and the lowest price serves for all.
        holds: dict[object, int] = {}
        for (each, _), price, pace in zip(self.agent.containers(limit), prices, self.paces, strict=True):
            assert isinstance(each, Knapsack)
            holds[each] = min(held := price * pace * each.capacity, holds.get(each, held))
        packing = Question.of(range(len(weights)), [Taker(self.agent, limit, self.n)], Budget()).packing
        assert packing is not None
        by_type = [weights[members[0]] for members in packing.members]
        return Lower(limit.value, {"rule": "weighting", "weights": by_type, "holds": [*holds.values()]})


def _optimum(options: Sequence[dict[int, int]], machines: int, unit: int) -> tuple[Parts, list[int]]:
    """A vertex of the program, and a price for each machine's time."""
    plainly = [{min(each, key=each.__getitem__): 1.0} for each in options], [1] * machines
    if machines == 1 or not options:
        return plainly
    import highspy

    highs, m, infinity = model(solver="simplex"), len(options), highspy.kHighsInf
    highs.addRows(m + machines, [1] * m + [-infinity] * machines, [1] * m + [0] * machines, 0, [], [], [])
    rows = [row for job, each in enumerate(options) for k in each for row in (job, m + k)]
    values = [value for each in options for time in each.values() for value in (1, time / unit)]
    count = len(rows) // 2
    zeros = [0] * count
    highs.addCols(count, zeros, zeros, [infinity] * count, len(rows), [*range(0, len(rows), 2)], rows, values)
    highs.addCol(1, 0, infinity, machines, [*range(m, m + machines)], [-1] * machines)
    if run(highs) != highspy.HighsModelStatus.kOptimal:
        return plainly
    solution = highs.getSolution()
    columns, starts = solution.col_value, accumulate(map(len, options), initial=0)
    parts = [
        {k: columns[at] for at, k in enumerate(each, start) if columns[at] > NOISE}
        for each, start in zip(options, starts, strict=False)
    ]
    prices = [max(0, round(-dual * PRICE_UNITS)) for dual in solution.row_dual[m:]]
    return parts, prices if any(prices) else plainly[1]


def _rounded(parts: Parts, machines: int) -> Layout:
    """As Lenstra, Shmoys and Tardos do: at a vertex, each job that is cut can have a machine of its own."""
    wishes = [sorted(each, key=each.__getitem__, reverse=True) for each in parts]
    homes = {job: k for k, job in match([each if len(each) > 1 else [] for each in wishes]).items()}
    overlay: list[list[int]] = [[] for _ in range(machines)]
    for job, each in enumerate(wishes):
        overlay[homes.get(job, each[0])].append(job)
    return overlay
