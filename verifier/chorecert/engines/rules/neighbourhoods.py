"""Lowers the worst ratio under rules: rounds the linear relaxation, and then searches large neighbourhoods."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

import numpy as np

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.engines.parameters import RULES
from chorecert.engines.rules.floating import Floating
from chorecert.engines.rules.model import Model
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.question import Question, Taker


def lower_worst_ratio(
    takers: Sequence[Taker], start: Sequence[Layout], seed: int, floor: Fraction = Fraction(0)
) -> Iterator[list[Layout] | None]:
    """Ever better allowed layouts, and ticks between them. A ratio is a cost over its taker's positive limit.

    `start` is allowed. It ends when no ratio is above the floor, or when it stops finding better ones.
    """
    layouts, random, everybody = list(start), Random(seed), range(len(takers))

    def ratio(at: int) -> Fraction:
        return takers[at].agent.layout_cost(layouts[at]) / takers[at].limit.value

    ratios = list(map(ratio, everybody))
    group, failures, size = list(everybody), 0, 3
    while max(ratios) > floor and failures < RULES.failures:
        items = [item for at in group for part in layouts[at] for item in part]
        below = [takers[at]._replace(limit=Limit(max(ratios) * takers[at].limit.value, True)) for at in group]
        model = Model(Question(items, {}, below))
        found = yield from _divide_again(model, random.randrange(10**9))
        failures = 0 if found else failures + 1
        for at, layout in zip(group, found, strict=False):
            layouts[at] = layout
            ratios[at] = ratio(at)
        if found:
            yield list(layouts)
        if len(group) < len(takers):
            size = len(group) + 1 if len(model.uppers) < RULES.neighbourhood_unknowns else max(2, size - 1)
        elif len(takers) <= size:
            return
        worst = random.choice([at for at in everybody if ratios[at] == max(ratios)])
        others = sorted((at for at in everybody if ratios[at] < ratios[worst]), key=lambda _: random.random())
        if not others:
            others = [at for at in everybody if at != worst]
        group = [worst, *others[: size - 1]]


def _divide_again(model: Model, seed: int) -> Search[Sequence[Layout]]:
    """Layouts within the limits, as far below them as a short search finds. Empty if it finds none."""
    yield from [None] * model.ticks
    floating = Floating(model, seed, _capacity_rows(model))
    if len(model.uppers) > 4 * RULES.neighbourhood_unknowns:
        yield from floating.run()
        values = floating.values()
        if values is None:
            return []
        floating.set_bounds(np.floor(values + 1e-6), model.uppers)
    floating.require_whole()
    yield from floating.run(RULES.neighbourhood_nodes)
    fits = floating.fits()
    return [] if fits is None else fits.layouts


def _capacity_rows(model: Model) -> set[int]:
    """The rows of the sums and machines, whose bounds are in proportion to the limits."""
    program = model.program
    # A knapsack's row has all the unknowns of its place, and is the last row to have just those.
    last = {
        min(row.terms): at
        for at, row in enumerate(program.rows)
        if len(row.terms) == len(program.types) and max(row.terms) - min(row.terms) < len(program.types)
    }
    pairs = zip(model.question.takers, program.places, strict=True)
    return {last[counts[0]] for taker, places in pairs if kinds.machines(taker.agent) for counts in places}
