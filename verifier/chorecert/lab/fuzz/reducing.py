"""From the first counterexample to the smallest that can be found."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from random import Random

from chorecert.lab.fuzz import rounds
from chorecert.lab.fuzz.cases.drafts import Case, Draft, item_count
from chorecert.lab.fuzz.cases.shrinking import reshaped, shrink
from chorecert.lab.fuzz.cases.space import Space
from chorecert.lab.fuzz.findings import Examiner, Finding, is_same_fault
from chorecert.lab.fuzz.tally import Seen, examined

CASES_PER_ITEM = 120  # spent on each search among smaller shapes


class Reducer:
    """Shrinks a counterexample. It calls `on_smaller` at each step, so it can be stopped at any time."""

    def __init__(
        self,
        found: Seen,
        space: Space,
        examiner: Examiner,
        deadline: float,
        on_smaller: Callable[[Seen], None],
    ) -> None:
        self.smallest, self.space, self.examiner = found, space, examiner
        self.deadline, self.on_smaller = deadline, on_smaller
        self.random = Random(found.case.seed)

    def run(self) -> bool:
        """Shrinks as far as it can. Returns False if time ran out."""
        with suppress(TimeoutError):
            self._try(self.smallest.case._replace(seed=0))  # The replay is then shorter.
            self._shrink()
            # Cuts stop at a local minimum. A fresh search, held to smaller shapes, often gets further.
            while any(map(self._search, self._smaller_spaces())):
                self._shrink()
            return True
        return False

    def _shrink(self) -> None:
        def fails(draft: Draft) -> bool:
            case = Case(draft, self.smallest.case.seed)
            self._try(case)
            return self.smallest.case is case

        shrink(self.smallest.case.draft, self.space, fails)

    def _smaller_spaces(self) -> list[Space]:
        space, draft = self.space, self.smallest.case.draft
        n, m = len(draft), item_count(draft)
        fewer_items = replace(space, items=range(space.items[0], m))
        fewer_agents = replace(space, agents=range(space.agents[0], n), items=range(space.items[0], m + 1))
        return [each for each in (fewer_items, fewer_agents) if each.agents and each.items]

    def _search(self, space: Space) -> bool:
        draft, seed = self.smallest.case

        def trial(case: Case) -> Finding:
            finding = self._try(case := case._replace(seed=seed))
            if self.smallest.case is case:
                raise rounds.Stop
            return finding

        near = [each for each in reshaped(draft, self.space) if item_count(each) in space.items]
        try:
            hunt = rounds.Hunt(space, self.random, trial)
            for each in near:
                if len(each) in space.agents:
                    hunt.visit(Case(each, seed))
            hunt.play(CASES_PER_ITEM * space.items[-1])
        except rounds.Stop:
            return True
        return False

    def _try(self, case: Case) -> Finding:
        if time.monotonic() > self.deadline:
            raise TimeoutError
        seen = examined(case, self.examiner, hasty=True)
        if is_same_fault(seen.finding, self.smallest.finding):
            self.smallest = seen
            self.on_smaller(seen)
        return seen.finding
