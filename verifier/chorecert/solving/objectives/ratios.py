"""The leximin objective, on proved ratios and for any notion."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from chorecert.engines.auto import AutoEngine
from chorecert.engines.base import Search
from chorecert.engines.item_types import types_for
from chorecert.engines.local_search.loop import Objective
from chorecert.engines.local_search.neighbourhood import Partition, Step
from chorecert.solving.incumbent import Incumbent, proved_ratio, worst_first
from chorecert.solving.judge import figure_keys
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import EFFORT, LOCAL_SEARCH


class Ratios(Objective):
    """Each step improves the incumbent. The search ends when no move or swap does."""

    def __init__(self, best: Incumbent) -> None:
        super().__init__(Partition.of(best.instance, best.bundles))
        self.best, self.ratios = best, best.ratios
        self.engine = AutoEngine(best.ledger.engine.seed)
        self._scratch = Ledger(best.instance, self.engine)  # keeps rejected bundles out of the job's ledger
        self.candidates = np.zeros(0, int)  # the partners for the items of the agent whose turn it is
        self.steps = 0
        self.changed_at = np.zeros(len(best.agents), int)  # for each agent, a number of steps
        self._type_of = np.arange(len(self.partition.part_of))
        if best.instance.rules:  # A step that they refuse would otherwise be tried for every pair of copies.
            for items in types_for(best.instance.agents, best.instance.everything):
                self._type_of[items] = items[0]

    def items(self) -> Iterator[int]:
        """The agents take turns, the worst off first. Each tries her items until she has made one step."""
        settled_at = np.full(len(self.changed_at), -1)  # when she last found no step
        tries = [0] * len(settled_at)
        while settled_at.min() < self.steps:
            for agent in sorted(self.best.agents, key=self.ratios.__getitem__, reverse=True):
                steps = self.steps
                bundle = self._one_of_each_type(np.array(self.partition.bundles[agent], int)).tolist()
                rivals = np.maximum(self.changed_at, self.changed_at[agent]) > settled_at[agent]
                rivals[agent] = False
                self.candidates = self._one_of_each_type(self.candidates_among(agent, rivals))
                for _ in bundle if len(self.candidates) else ():
                    tries[agent] += 1  # She goes on where she stopped, since the earlier items failed.
                    yield bundle[tries[agent] % len(bundle)]
                    if self.steps > steps:
                        break
                else:
                    settled_at[agent] = steps

    def _one_of_each_type(self, items: NDArray[np.intp]) -> NDArray[np.intp]:
        """Under rules, keeps one of the items that are alike and have the same holder."""
        if not self.best.instance.rules:
            return items
        keys = self.partition.part_of[items] * len(self._type_of) + self._type_of[items]
        return items[np.sort(np.unique(keys, return_index=True)[1])]

    def candidates_among(self, agent: int, rivals: NDArray[np.bool_]) -> NDArray[np.intp]:
        """The items and dummies of these rivals that she might take in return for one of hers."""
        return np.flatnonzero(rivals[self.partition.part_of])

    def partners(self, item: int) -> Iterable[int]:
        return map(int, self.candidates[::-1])

    def change(self, step: Step) -> Search[float]:
        """-1 for an improvement, and otherwise 1."""
        best, scratch, bundles = self.best, self._scratch, self.partition.bundles_after(step)
        ratios, now = list(self.ratios), worst_first(self.ratios)
        affected = list(step.bundles)
        if best.notion.is_envy:
            affected += [agent for agent in best.agents if agent not in step.bundles]
        for agent in affected:
            figure = partial(proved_ratio, scratch, best.notion, bundles, agent)
            keys = [key for key in scratch.keys_read_by(figure) if not scratch.is_exact(key)]
            for _ in scratch.tighten(keys, 2 * LOCAL_SEARCH.bundle_ticks):
                self.work += 600
            ratios[agent] = figure()
            yield from self.ticks(self.partition.m + 25 * len(bundles))
            if ratios[agent] > now[0]:
                return 1
        if worst_first(ratios) >= now:
            return 1
        # The engine that the user chose may be too slow to show the gain.
        yield from best.ledger.tighten(figure_keys(best.ledger, best.notion, bundles), EFFORT.brief_ticks)
        proved = (proved_ratio(best.ledger, best.notion, bundles, agent) for agent in best.agents)
        return -1 if worst_first(proved) < worst_first(best.ratios) else 1

    def update(self, step: Step) -> None:
        self.best.take(self.partition.bundles)
        self.steps += 1
        self.refresh(self.best.agents if self.best.notion.is_envy else step.bundles)

    def refresh(self, agents: Iterable[int]) -> None:
        """Read the ratios of these agents again."""
        for agent in agents:
            self.changed_at[agent] = self.steps
            self.ratios[agent] = proved_ratio(
                self.best.ledger, self.best.notion, self.partition.bundles, agent
            )
