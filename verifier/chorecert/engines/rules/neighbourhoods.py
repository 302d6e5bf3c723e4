"""Large neighbourhood search: HiGHS divides the items of a few agents again, to lower the worst ratio."""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from random import Random

import numpy as np

from chorecert.engines.parameters import RULES
from chorecert.engines.rules.floating import Floating
from chorecert.engines.rules.model import Model
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.question import Question, Taker

NEARLY_WHOLE = 1e-6


class NeighbourhoodSearch:
    """A ratio is an agent's cost over her positive share. The layouts are allowed from the start."""

    def __init__(
        self, agents: Sequence[Agent], shares: Sequence[Fraction], start: Sequence[Layout], seed: int
    ) -> None:
        self.agents, self.shares, self.random = agents, shares, Random(seed)
        self.layouts = list(start)
        self.ratios = list(map(self._ratio, range(len(agents))))

    def ever_better(self, floor: Fraction = Fraction(0)) -> Iterator[list[Layout] | None]:
        """Better layouts down to the floor, and ticks between them. Now and then it tries a large group."""
        failures, is_large = 0, True
        while max(self.ratios) > floor and failures < RULES.neighbourhood_failures:
            cells = RULES.neighbourhood_cells + RULES.neighbourhood_growth * failures
            group = self._group(RULES.large_neighbourhood_cells if is_large else cells)
            improved = yield from self._divide_again(group, is_large)
            failures = 0 if improved else failures + 1
            is_large = (failures + 1) % RULES.large_neighbourhood_period == 0

    def _ratio(self, at: int) -> Fraction:
        return self.agents[at].layout_cost(self.layouts[at]) / self.shares[at]

    def _group(self, cells: int) -> list[int]:
        """One who is worst off, and others at random, until agents x items reach the cells."""
        order, worst = list(range(len(self.agents))), max(self.ratios)
        self.random.shuffle(order)
        order.sort(key=lambda at: self.ratios[at] == worst)
        group, items = list[int](), 0
        for at in [order.pop(), *order]:
            group.append(at)
            items += sum(map(len, self.layouts[at]))
            if len(group) >= 2 and len(group) * items >= cells:
                break
        return group

    def _divide_again(
        self, group: Sequence[int], is_large: bool
    ) -> Generator[list[Layout] | None, None, bool]:
        """Tries to bring the whole group below the worst ratio, as far as a short search gets."""
        items, worst = [item for at in group for part in self.layouts[at] for item in part], max(self.ratios)
        takers = [Taker.of(self.agents[at], Limit(worst * self.shares[at], strict=True)) for at in group]
        model = Model(Question(items, {}, takers))
        yield from [None] * model.building_ticks
        floating = Floating(model, self.random.randrange(10**9))
        floating.minimize_worst_ratio()
        yield from floating.run()
        values, fits = floating.values(), None
        if values is not None:
            if is_large:  # What the linear relaxation gives out whole stays where it is.
                floating.set_bounds(np.floor(values + NEARLY_WHOLE), model.uppers)
            floating.require_whole()
            yield from floating.run(RULES.neighbourhood_nodes)
            fits = floating.fits()
        if fits is not None:
            for at, layout in zip(group, fits.layouts, strict=True):
                self.layouts[at] = layout
                self.ratios[at] = self._ratio(at)
            yield list(self.layouts)
        yield from floating.pay()
        return fits is not None
