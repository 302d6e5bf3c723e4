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
from chorecert.engines.parameters import DECIMATION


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
        reserve = DECIMATION.reserves[start % len(DECIMATION.reserves)]
        sweeps = DECIMATION.sweeps * min(1 + start, 4)
        fitted = yield from PatternDistribution(problem, context, reserve).fit(3 * sweeps, logs)
        if not fitted:
            if reserve:
                continue
            return None
        logs = fitted
        stages = [Stage(problem, [], logs)]
        for retreat in 2, 4, 2, 0:  # the stages that are undone after each failure
            while sum(stages[-1].left.counts) > DECIMATION.final_containers and any(stages[-1].left.demands):
                stage = yield from _advance(stages[-1], reserve, sweeps, random, context)
                if not stage:
                    break
                stages.append(stage)
            else:
                ending = yield from within(DECIMATION.final_ticks * (1 + start // 3), end(stages[-1].left))
                if isinstance(ending, list):
                    return stages[-1].fixed + ending
            del stages[max(1, len(stages) - retreat) :]
    raise AssertionError


def _advance(
    stage: Stage, reserve: float, sweeps: int, random: np.random.Generator, context: Context
) -> Search[Stage | None]:
    """Fills some more containers. Returns None if what is left seems not to fit."""
    [kind] = stage.left.kinds
    distribution = PatternDistribution(stage.left, context, reserve)
    logs = yield from distribution.fit(sweeps, stage.logs)
    if not logs:
        return None
    wanted = int(DECIMATION.stage_fraction * distribution.count)
    number = DECIMATION.samples_per_stage + DECIMATION.samples_per_container * wanted
    samples = yield from distribution.draw(number, random)
    drawn = [types for types in dict.fromkeys(samples) if types]
    noise = DECIMATION.noise * random.normal(size=len(drawn))
    needs = noise + [distribution.need(types, logs) for types in drawn]
    demands, fixed = list(stage.left.demands), Solution()
    for types in map(drawn.__getitem__, np.argsort(-needs)):
        if len(fixed) < wanted and all(demands[t] >= types.count(t) for t in types):
            fixed.append((kind, types))
            for t in types:
                demands[t] -= 1
    yield from context.spend(100 + 10 * len(drawn))
    return Stage(stage.left.without(fixed), stage.fixed + fixed, logs) if fixed else None
