"""Plays rounds until there is a counterexample or the cases or the time are used up."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from math import inf

from chorecert.lab.fuzz.cases.space import Space
from chorecert.lab.fuzz.findings import Examiner, Finding, is_same_fault
from chorecert.lab.fuzz.plan import Plan
from chorecert.lab.fuzz.report import Report
from chorecert.lab.fuzz.tally import Round, Seen, Tally, examined, play_on_worker
from chorecert.runtime.parent import run_until
from chorecert.runtime.workers import Lost, Pool, open_pool
from chorecert_certificates.instance import Instance

ROUND_CASES = 500
LONG_ROUND_CASES = 2000  # allows longer climbs, once there has been enough to share among workers
SELF_ROUND_CASES = 100
SHRINKING_SECONDS = 20.0
STEPS_RETRIED = 5  # of shrinking, if its result does not happen again in a new process
NEWS_SECONDS = 0.1
LEAST_ROUND_SECONDS = 0.1


@dataclass
class Trials(ABC):
    """The fuzzing that runs in the child process. It can report its state at any moment."""

    plan: Plan
    deadline: float  # on the clock of time.monotonic
    tally: Tally = field(default_factory=Tally, init=False)
    state: Report = field(default_factory=Report, init=False)  # the part that the tally does not hold

    def run(self, watch: Callable[[Report | None], None] | None = None) -> Report:
        last, stopped = run_until(self.deadline, self._reports, watch)
        report = last or Report()
        return replace(report, stopped=stopped or report.stopped)

    @abstractmethod
    def work(self, examiner: Examiner) -> None: ...

    def begin_shrinking(self, found: Finding, examiner: Examiner) -> float:
        """Report the first form of a counterexample. Returns when shrinking must end."""
        self.state = replace(self.state, shrunk=False)
        self.show(found, examiner)
        reserve = (self.plan.hang_limit + 0.5) * found.hangs
        return min(time.monotonic() + SHRINKING_SECONDS, self.deadline - reserve)

    def show(self, found: Finding, examiner: Examiner) -> None:
        self.state = replace(self.state, counterexample=examiner.certified(found))

    def confirm(self, steps: Sequence[Finding], finished: bool, examiner: Examiner) -> bool:
        """Reports the smallest case that fails again. Returns False if a supposed hang does not recur."""
        found = steps[0]
        for back, step in enumerate([*reversed(steps[1:][-STEPS_RETRIED:]), found]):
            examiner.forget()
            if is_same_fault(again := examiner.examine(step.instance, step.seed), step):
                self.show(again, examiner)
                self.state = replace(self.state, shrunk=finished and not back)
                return True
        kept = None if found.hangs else examiner.certified(found)
        self.state = replace(self.state, counterexample=kept, recurs=found.hangs)
        self.tally.undecided += found.hangs
        return not found.hangs

    def _reports(self) -> Iterator[Report]:
        """Runs the work in a thread and yields its reports, since Hypothesis does not hand control back."""

        def work() -> None:
            with self.plan.examiner() as examiner:
                self.work(examiner)

        working = ThreadPoolExecutor(1).submit(work)
        while not wait([working], max(0, min(NEWS_SECONDS, self.deadline - time.monotonic()))).done:
            if time.monotonic() >= self.deadline:
                yield replace(self._report(), stopped="time-limit")
                return
            yield self._report()
        working.result()
        yield self._report()

    def _report(self) -> Report:
        tally = replace(self.tally)
        return replace(
            self.state,
            cases=tally.cases,
            undecided=tally.undecided,
            printed=tally.printed,
            worst=tally.worst.finding if tally.worst else self.state.worst,
            unfinished_seconds=time.monotonic() - tally.busy_since if tally.busy_since else 0,
        )


@dataclass
class Replay(Trials):
    instance: Instance

    def work(self, examiner: Examiner) -> None:
        self.plan.admit(self.instance)
        self.tally.busy_since = time.monotonic()
        finding = examiner.certified(examiner.examine(self.instance, self.plan.seed))
        self.state = Report(counterexample=finding) if finding.fault else Report(replayed=finding)
        self.tally.count(finding)


@dataclass
class Campaign(Trials):
    space: Space
    examples: int | None  # None goes on until the deadline
    jobs: int = 1
    scheduler: str | None = None
    rounds: int = field(default=0, init=False)

    def work(self, examiner: Examiner) -> None:
        if self.jobs == 1 and self.scheduler is None:
            self._work_here(examiner)
        else:
            with open_pool(self.jobs, self.scheduler) as pool:
                self._work_on(pool, examiner)

    def _work_here(self, examiner: Examiner) -> None:
        while cases := self._round_cases(self.tally.cases):
            found = self.tally.play(self._next_round(cases), examiner)
            if found and self._reduce(found, examiner):
                return

    def _work_on(self, pool: Pool, examiner: Examiner) -> None:
        # A round that ran out of seconds leaves cases over, so there may be several passes.
        while self._round_cases(self.tally.cases) and not self.state.unconfirmed:
            if self._round_seconds() < LEAST_ROUND_SECONDS:
                self.state = replace(self.state, stopped="time-limit")
                return
            in_order = self.examples is not None  # The result then does not depend on who is quicker.
            for _, haul in pool.stream(play_on_worker, self._rounds(), self.deadline, ordered=in_order):
                if (found := self._take(haul, examiner)) and self._reduce(found, examiner):
                    return

    def _rounds(self) -> Iterator[Round]:
        handed = self.tally.cases
        while (cases := self._round_cases(handed)) and self._round_seconds() >= LEAST_ROUND_SECONDS:
            handed += cases
            yield self._next_round(cases, self._round_seconds())

    def _next_round(self, cases: int, seconds: float = inf) -> Round:
        self.rounds += 1
        return Round(self.plan, self.space, self.rounds - 1, cases, seconds)

    def _round_seconds(self) -> float:
        """A round may wait for a worker to start and for another round, and must be back by the deadline."""
        return (self.deadline - time.monotonic()) / 4

    def _take(self, haul: tuple[Tally, Seen | None] | Lost, examiner: Examiner) -> Seen | None:
        """A worker is not trusted: its counterexample and its worst case are examined again here."""
        if not isinstance(haul, Lost):
            theirs, found = haul
            self.tally.add_counts(theirs)
            for case, _ in filter(None, [found, theirs.worst]):
                if (seen := examined(case, examiner)).finding.fault:
                    return seen
                self.tally.consider(seen)
            if found is None:
                return None
        self.state = replace(self.state, unconfirmed=self.state.unconfirmed + 1)
        return None

    def _round_cases(self, done: int) -> int:
        usual = ROUND_CASES if done < 4 * LONG_ROUND_CASES else LONG_ROUND_CASES
        usual = SELF_ROUND_CASES if self.plan.algorithm is None else usual
        return usual if self.examples is None else max(0, min(usual, self.examples - done))

    def _reduce(self, found: Seen, examiner: Examiner) -> bool:
        """Shrinks and reports the counterexample. Returns False if a supposed hang does not recur."""
        from chorecert.lab.fuzz.reducing import Reducer

        def note(smaller: Seen) -> None:
            steps.append(smaller.finding)
            if not found.finding.hangs:  # A suspected hang takes the whole limit to confirm.
                self.show(smaller.finding, examiner)

        steps, end = [found.finding], self.begin_shrinking(found.finding, examiner)
        return self.confirm(steps, Reducer(found, self.space, examiner, end, note).run(), examiner)
