"""The leximin objective made quick for MMS and PROP, where a ratio is a cost over a fixed share."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chorecert import kinds
from chorecert.engines.base import Search, Upper, layouts_of, within
from chorecert.engines.greedy import layout_of
from chorecert.engines.local_search.neighbourhood import Step
from chorecert.engines.local_search.sizes import HUGE, Floats, marginal_ratios, volumes
from chorecert.engines.parts import representatives_of
from chorecert.solving.incumbent import Incumbent, below
from chorecert.solving.ledger import TOO_LARGE, Unlimited
from chorecert.solving.objectives.ratios import Ratios
from chorecert.solving.parameters import LOCAL_SEARCH
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import ratio
from chorecert_certificates.question import Question, Taker

NEAR = 1e-9  # Ratios that are nearer than this count as equal.


class CostRatios(Ratios):
    """Most steps are ruled out, many at a time, by a lower bound on each ratio that is linear in the items.

    After a step, her ratio is at least `bound[she] - saves[item given] + adds[row[she], item taken]`.
    """

    def __init__(self, best: Incumbent) -> None:
        super().__init__(best)
        self.agents, self.shares = best.instance.agents, best.shares
        n, m = len(self.agents), self.partition.m
        firsts = representatives_of(best.instance)
        firsts = [first if kinds.is_packing(self.agents[at]) else at for at, first in enumerate(firsts)]
        distinct, self.row = np.unique(firsts, return_inverse=True)
        self.adds, self.saves = np.zeros((len(distinct), m + n)), np.zeros(m + n)
        self.bound, self.level = np.zeros(n), np.zeros(n)  # `level` is her ratio, as a float
        self.grid = np.full(n, 1e-200)  # Her ratio is always a multiple of this.
        for at, agent in enumerate(self.agents):
            if at == firsts[at] and kinds.is_packing(agent):
                self.adds[self.row[at], :m] = volumes(agent, self.shares[at])
            rates = kinds.rates(agent)
            if len(rates) == 1:
                self.grid[at] += min(ratio(1 / rates.pop(), self.shares[at]), HUGE)
        self._packed: dict[tuple[int, Bundle, Limit | None], Layout | None] = {}
        self.refresh(best.agents)

    def refresh(self, agents: Iterable[int]) -> None:
        super().refresh(agents)
        m = self.partition.m
        for at in agents:
            agent, bundle, adds = self.agents[at], self.partition.bundles[at], self.adds[self.row[at]]
            held = np.array(bundle, int)
            self.level[at] = min(self.ratios[at], HUGE)
            self.work += 100 + len(bundle)
            if kinds.is_packing(agent):
                self.saves[held] = adds[held]
                self.bound[at] = adds[held].sum()
            else:
                rests, adds[:m] = marginal_ratios(agent, self.shares[at], bundle, m)
                self.saves[held] = self.level[at] - rests
                self.bound[at] = self.level[at]
                self.work += m

    def candidates_among(self, agent: int, rivals: NDArray[np.bool_]) -> NDArray[np.intp]:
        """The rivals' items and dummies for which the lower bounds leave some swap with her open."""
        level = self.level[agent]
        if self.agents[agent].direct:  # With the same costs, only a gap of two units can be narrowed.
            rivals &= (self.row != self.row[agent]) | (self.level < level - 1.5 * self.grid[agent])
        self.work += 20
        if not level or not rivals.any():
            return np.zeros(0, int)
        held = np.array(self.partition.bundles[agent], int)
        held = held[np.argsort(-self.saves[held])]
        least = np.minimum.accumulate(self.adds[:, held], axis=1)
        theirs = super().candidates_among(agent, rivals)
        owners = self.partition.part_of[theirs]
        self.work += 60 + len(theirs) // 12 + least.size // 100
        lower = min(level * (1 - NEAR), level - self.grid[agent] / 2)
        excess = self.bound[agent] + self.adds[self.row[agent], theirs] - lower
        enough = np.searchsorted(-self.saves[held], -excess, "right")
        room = (np.maximum(self.level, level) * (1 + NEAR) - self.bound)[owners] + self.saves[theirs]
        promising: NDArray[np.intp] = theirs[(enough > 0) & (least[self.row[owners], enough - 1] <= room)]
        return promising

    def partners(self, item: int) -> Iterable[int]:
        """The candidates whose swap with the item may improve the two ratios, greatest gain first."""
        giver, takers = self.partition.part_of[item], self.partition.part_of[self.candidates]
        self.work += 60 + len(takers) // 25
        hers, his = self._bounds(item, self.candidates)
        level, levels = self.level[giver], self.level[takers]
        is_lower = his < level * (1 - NEAR)
        is_no_higher = his <= levels * (1 + NEAR / 1000)
        is_reversal = (his <= level * (1 + NEAR / 1000)) & (hers < levels * (1 - NEAR))
        found = np.flatnonzero((hers < level * (1 - NEAR)) & (is_lower | is_no_higher | is_reversal))
        hers, his = hers[found], his[found]
        scores = np.maximum(hers, his) + hers + his - levels[found]
        return map(int, self.candidates[found[np.argsort(scores, kind="stable")]])

    def _bounds(self, item: int, partners: Any) -> tuple[Floats, Floats]:
        """Lower bounds on the ratios of the giver and of each taker, after a swap with each partner."""
        giver, takers = self.partition.part_of[item], self.partition.part_of[partners]
        hers = self.bound[giver] - self.saves[item] + self.adds[self.row[giver], partners]
        his = self.bound[takers] - self.saves[partners] + self.adds[self.row[takers], item]
        slack = self.level[giver] * NEAR / 10_000  # for rounding
        grid, grids = self.grid[giver], self.grid[takers]
        return np.ceil((hers - slack) / grid) * grid, np.ceil((his - slack) / grids) * grids

    def change(self, step: Step) -> Search[float]:
        notion, giver, taker = self.best.notion, step.source, step.target
        hers, his = self.ratios[giver], self.ratios[taker]
        goals = [(below(notion, hers), below(notion, hers) if his < hers else replace(notion, alpha=his))]
        if 0 < his < hers and self._bounds(step.item, step.partner)[0] < self.level[taker] * (1 - NEAR):
            goals.append((below(notion, his), replace(notion, alpha=hers)))
        rest = tuple(item for item in self.partition.bundles[giver] if item != step.item)
        for her_goal, his_goal in goals:
            her_limit, his_limit = her_goal.limit(self.shares[giver]), his_goal.limit(self.shares[taker])
            # No item that she takes in return can lower her cost, so this rules out many swaps at once.
            if (yield from self._pack(giver, rest, her_limit)) is None:
                break
            his_layout = yield from self._pack(taker, step.bundles[taker], his_limit)
            if his_layout is None:
                continue
            her_layout = yield from self._pack(giver, step.bundles[giver], her_limit)
            if her_layout is not None:
                ledger = self.best.ledger
                for agent, layout in (giver, her_layout), (taker, his_layout):
                    key = ledger.key(agent, step.bundles[agent])
                    ledger.add(*key, Upper([layout]))
                    yield from ledger.tighten([key], LOCAL_SEARCH.bundle_ticks)
                return -1
        return 1

    def _pack(self, at: int, bundle: Bundle, limit: Limit | None) -> Search[Layout | None]:
        """A layout of the bundle within the limit, if a short search finds one."""
        agent = self.agents[at]
        yield from self.ticks(20 + len(bundle) // 10)
        if agent.direct or not bundle:
            return [bundle] if limit is None or limit.admits(agent.layout_cost([bundle])) else None
        key = self.best.instance.twins[at], bundle, limit
        if key not in self._packed:
            yield from self.ticks(50 + 2 * len(bundle))
            layout = self._packed[key] = layout_of(agent, bundle)
            if limit is not None and not limit.admits(agent.layout_cost(layout)):
                yield from self.ticks(400 + self.partition.m // 20)
                self._packed[key] = None
                with suppress(*TOO_LARGE):
                    question = Question.of(bundle, [Taker(agent, limit)], Unlimited())
                    fits = yield from within(LOCAL_SEARCH.bundle_ticks, self.engine.pack(question))
                    self._packed[key] = None if fits is None else layouts_of(question, fits)[0]
        return self._packed[key]
