"""Decimation: fits the distribution of patterns, samples it, fixes the most needed patterns, and repeats.

Awkward items are thus packed while they still have partners. What is left at the end is small items and most
of the spare room, which the other methods pack easily.
"""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from chorecert.engines.base import Search, within
from chorecert.engines.packing.max_entropy.patterns import LogOdds, PatternDistribution
from chorecert.engines.packing.problem import Answer, Problem, Solution
from chorecert.engines.packing.work import Context

ENDING, ENDING_TICKS = 12, 30  # the containers that are left to the other rungs, and the work that they get
PACE = 0.15  # the part of the containers that a stage fills
DRAWS, MIN_DRAWS = 8, 300  # for each container that a stage fills, and for the stage
THRIFTS = (0.8, 0.0, 0.5)  # in successive starts
SWEEPS = 3  # in a stage of the first start
NOISE = 0.1


class Stage(NamedTuple):
    left: Problem
    fixed: Solution
    logs: LogOdds | None  # those of the stage before


def decimate(
    problem: Problem, context: Context, end: Callable[[Problem], Search[Answer]]
) -> Search[Solution | None]:
    """Restarts with ever closer fits until it finds a packing, or None if there seems to be none.

    There is one kind of container, and every item fits it and has a size. `end` packs the last containers.
    """
    random, logs = np.random.default_rng(context.random.getrandbits(64)), None
    for start in count():
        reserve, sweeps = THRIFTS[start % len(THRIFTS)], SWEEPS * min(1 + start, 4)
        fitted = yield from PatternDistribution(problem, context, reserve).fit(3 * sweeps, logs)
        if not fitted:
            if reserve:
                continue
            return None
        stages = [Stage(problem, [], logs := fitted)]
        for retreat in 2, 4, 2, 0:
            while sum(stages[-1].left.counts) > ENDING and any(stages[-1].left.demands):
                if not (stage := (yield from _advance(stages[-1], reserve, sweeps, random, context))):
                    break
                stages.append(stage)
            else:
                ending = yield from within(ENDING_TICKS * (1 + start // 3), end(stages[-1].left))
                if isinstance(ending, list):
                    return stages[-1].fixed + ending
            del stages[max(1, len(stages) - retreat) :]
    raise AssertionError


def _advance(
    stage: Stage, reserve: float, sweeps: int, random: np.random.Generator, context: Context
) -> Search[Stage | None]:
    distribution, [kind] = PatternDistribution(stage.left, context, reserve), stage.left.kinds
    if not (logs := (yield from distribution.fit(sweeps, stage.logs))):
        return None
    wanted = int(PACE * distribution.count)
    drawn = [*filter(None, dict.fromkeys((yield from distribution.draw(MIN_DRAWS + DRAWS * wanted, random))))]
    needs = [distribution.need(types, logs) for types in drawn] + NOISE * random.normal(size=len(drawn))
    demands, fixed = [*stage.left.demands], Solution()
    for types in map(drawn.__getitem__, np.argsort(-needs)):
        if len(fixed) < wanted and all(demands[t] >= types.count(t) for t in types):
            fixed.append((kind, types))
            for t in types:
                demands[t] -= 1
    yield from context.spend(100 + 10 * len(drawn))
    return Stage(stage.left.without(fixed), stage.fixed + fixed, logs) if fixed else None
