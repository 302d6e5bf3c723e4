"""A campaign on the user's own strategy. Hypothesis alone draws and shrinks, so each case is one of hers."""

import pickle
import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace

import cloudpickle
import hypothesis
from hypothesis.errors import Flaky, InvalidArgument, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from chorecert.errors import Notice
from chorecert.formats import load
from chorecert.lab.fuzz.campaign import Trials
from chorecert.lab.fuzz.findings import Examiner, Finding, is_same_fault
from chorecert.lab.fuzz.rounds import Stop, run_hypothesis
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance

ENDLESS = 10**12


class FaultError(Exception):
    """Tells Hypothesis that the case fails."""


def packed(strategy: object) -> bytes:
    """Pickles the strategy by value, as it may come from a notebook."""
    if not isinstance(strategy, SearchStrategy):
        raise InputError(f"instances: found {shown(strategy)}; give a Hypothesis strategy, or use replay")
    try:
        return bytes(cloudpickle.dumps(strategy))
    except Exception as error:
        raise InputError(
            f"instances: the strategy cannot be sent to another process ({error}); build it of plain values"
        ) from None


@dataclass
class Sampling(Trials):
    strategy: bytes
    examples: int | None  # None goes on until the deadline

    def work(self, examiner: Examiner) -> None:
        number = 0
        while (left := (self.examples or ENDLESS) - self.tally.cases) > 0:
            steps, finished = self._hunt(examiner, self.plan.seed + number, left)
            # A hang that does not come again was a pause of the machine, and the search goes on.
            if not steps or self.confirm(steps, finished, examiner):
                return
            number += 1

    def _hunt(self, examiner: Examiner, seed: int, cases: int) -> tuple[list[Finding], bool]:
        """The first counterexample and each smaller one, and whether there was time to finish shrinking."""
        steps: list[Finding] = []
        end = self.deadline

        def test(source: object) -> None:
            nonlocal end
            if steps and time.monotonic() > end:
                raise Stop
            try:
                finding = self._examined(source, examiner, shrinking=bool(steps))
            except Exception as error:
                raise Stop(error) from None
            if finding.fault and not steps:
                end = self.begin_shrinking(finding, examiner)
            if finding.fault and (not steps or is_same_fault(finding, steps[0])):
                steps.append(finding)
                raise FaultError
            hypothesis.target(max((each.height for each in finding.pressures), default=0.0))

        try:
            with suppress(FaultError, Flaky):
                run_hypothesis(test, pickle.loads(self.strategy), seed, cases, shrink=True)
        except Stop as stop:
            if stop.args:
                raise stop.args[0] from None
            return steps, False
        except (InvalidArgument, Unsatisfiable) as error:
            raise InputError(f"instances: the strategy gives no instance: {error}") from None
        except Exception as error:
            raise InputError(f"instances: the strategy raised {type(error).__name__}: {error}") from None
        return steps, True

    def _loaded(self, source: object) -> Instance:
        """Loads a drawn instance. Only the first notices are kept, since later ones repeat them."""
        try:
            with warnings.catch_warnings(record=True, action="always", category=Notice) as caught:
                instance = load(source)
        except InputError as error:
            raise InputError(f"instances: the strategy gave a bad one: {error}") from None
        notices = tuple(str(each.message) for each in caught or () if each.category is Notice)
        self.state = replace(self.state, notices=self.state.notices or notices)
        return instance

    def _examined(self, source: object, examiner: Examiner, shrinking: bool) -> Finding:
        self.plan.admit(instance := self._loaded(source))
        if shrinking:
            return examiner.examine(instance, self.plan.seed, hasty=True)
        self.tally.busy_since = time.monotonic()
        self.tally.count(finding := examiner.examine(instance, self.plan.seed))
        worst = self.state.worst
        if (
            finding.ratio is not None
            and not finding.fault
            and (not worst or finding.ratio > (worst.ratio or 0))
        ):
            self.state = replace(self.state, worst=finding)
        return finding
