"""One round of the search: Hypothesis draws cases, and those that came closest are changed a little."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from math import log
from random import Random
from typing import TypeVar

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from chorecert.lab.fuzz.cases.drafts import Case, Draft
from chorecert.lab.fuzz.cases.drawing import drafts
from chorecert.lab.fuzz.cases.moves import Moves
from chorecert.lab.fuzz.cases.space import Space
from chorecert.lab.fuzz.findings import Finding
from chorecert_certificates.instance import Bundle

T = TypeVar("T")
DRAWS = 200  # before each climb
PATIENCE = 200  # steps with no rise that end a climb
WEARINESS = 0.15  # how soon a peak that does not rise gives way to lower ones
RISE = 1.005  # Less than this is no progress.
MAX_SEED = 10**6


class Stop(BaseException):
    """A trial raises this to end the round. Hypothesis would take an Exception for a failure to replay."""


def run_hypothesis(
    test: Callable[[T], None], strategy: SearchStrategy[T], seed: int, count: int, shrink: bool = False
) -> None:
    """Runs a Hypothesis test without output, ignoring the user's own Hypothesis settings."""
    set_hypothesis_home_dir(os.devnull)  # or it would leave caches in the user's folder
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target, *[hypothesis.Phase.shrink] * shrink],
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=[*hypothesis.HealthCheck],
        verbosity=hypothesis.Verbosity.quiet,
    )
    hypothesis.seed(seed)(settings(hypothesis.given(strategy)(test)))()


@dataclass
class Peak:
    case: Case
    agent: int
    bundle: Bundle
    height: float  # the pressure on her
    failures: int = 0  # steps taken from here since it last rose


class Hunt:
    """Hill climbing towards unfair cases. It keeps the best case for each team size and bundle size.

    A single peak would settle where the guarantee is tight for a dull reason, as with one dominant item.
    """

    def __init__(self, space: Space, random: Random, trial: Callable[[Case], Finding]) -> None:
        self.space, self.random, self.trial = space, random, trial
        self.peaks: dict[tuple[int, int], Peak] = {}
        self.heights: dict[Draft, float] = {}
        self.moves, self.cases = Moves(space, random), 0

    def play(self, cases: int) -> None:
        """Try so many cases more."""
        end = self.cases + cases
        while (before := self.cases) < end:
            self._draw(min(DRAWS, (end - self.cases + 1) // 2))
            self._climb(end)
            if self.cases == before:  # The space is so small that cases must come again.
                self.heights.clear()

    def visit(self, case: Case) -> float:
        """Tries one case, and returns how near any agent came to being wronged."""
        self.cases += 1
        pressures = self.trial(case).pressures
        for agent, (height, breadth, bundle) in enumerate(pressures):
            peak = self.peaks.setdefault((len(pressures), breadth), Peak(case, agent, bundle, height))
            if height >= peak.height:  # Equal heights let it wander over a plateau.
                peak.failures *= height < RISE * peak.height
                peak.case, peak.agent, peak.bundle, peak.height = case, agent, bundle, height
        self.heights[case.draft] = max((pressure.height for pressure in pressures), default=0.0)
        return self.heights[case.draft]

    def _draw(self, count: int) -> None:
        def test(draft: Draft) -> None:
            if draft not in self.heights:
                try:
                    self.visit(Case(draft, self.random.randrange(MAX_SEED)))
                except Exception as error:
                    raise Stop(error) from None
            if self.peaks:
                hypothesis.target(self.heights[draft], label=f"{len(draft)} agents")

        try:
            run_hypothesis(test, drafts(self.space), self.random.getrandbits(64), count)
        except Stop as stop:
            raise stop.args[0] if stop.args else stop from None

    def _climb(self, end: int) -> None:
        """Climbs until the best case stops improving, since a restart then finds more."""
        summit, stalled = 0.0, 0
        while self.peaks and self.cases < end and stalled < PATIENCE:
            height = self._step()
            summit, stalled = (height, 0) if height > RISE * summit else (summit, stalled + 1)
        self.peaks.clear()

    def _step(self) -> float:
        """Mutates the best case kept, with a penalty on those that have long failed to improve."""
        weariness = WEARINESS * (max(peak.height for peak in self.peaks.values()) or 1)
        peak = max(self.peaks.values(), key=lambda each: each.height - weariness * log(10 + each.failures))
        peak.failures += 1
        for _ in range(20):
            if (moved := self.moves.neighbour(peak.case.draft, peak.agent, peak.bundle)) not in self.heights:
                break
        return self.visit(Case(moved, peak.case.seed))
