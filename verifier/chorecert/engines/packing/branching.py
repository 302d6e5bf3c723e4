"""Branch and bound over a pool of patterns, which writes a proof in the checker's rule `branch`."""

from typing import TYPE_CHECKING

from chorecert.engines.base import Proof, Search
from chorecert.engines.packing.pool import Pool, lowest
from chorecert.engines.packing.problem import Solution
from chorecert.engines.packing.proof_cost import MAX_KNAPSACK_STEPS
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import BRANCHING
from chorecert_certificates.limits import STEPS_A_VALUE

if TYPE_CHECKING:
    from chorecert.engines.packing.heterogeneous.max_entropy_guide import MaxEntropyGuide
    from chorecert.engines.packing.lp.guide import LpGuide


class Branching:
    """A depth-first search that gives up once its proof would cost the checker too many steps."""

    def __init__(self, pool: Pool, context: Context, allowed: int) -> None:
        self.pool, self.context, self.allowed = pool, context, allowed
        self.cases = [pool.root()]
        self.steps: list[object] = []
        self.spent = pool.steps
        self.marks: list[tuple[int, int]] = []  # the steps written and spent before each open case

    def plain(self) -> Search[Solution | Proof | None]:
        """Always branch on the item with the fewest patterns, and try the heaviest first."""
        if not (yield from self._exhaust(self.allowed)):
            return None
        # Others in the race get the time that a long proof would take to check: they may find a short one.
        yield from self.context.spend(max(0, self.spent - self.pool.steps - BRANCHING.short_proof_steps) // 4)
        return self._answer()

    def guided(self, guide: "LpGuide | MaxEntropyGuide") -> Search[Solution | Proof | None]:
        """Lets the guide prune and choose branches. If the guide learns from conflicts, it restarts."""
        patience = failures = BRANCHING.first_restart
        while self._affordable():
            if (yield from self._exhaust(BRANCHING.unguided_steps * patience // BRANCHING.first_restart)):
                if len(self.cases) == 1 or not any(self.cases[-1].demands):
                    return self._answer()
                guide.blame(self.cases[-1])
                self._close()
                failures -= 1
                if failures <= 0 and guide.learns:
                    self._undo(1)
                    patience = failures = patience + patience // 3
                continue
            case = self.cases[-1]
            weights, alive = yield from guide.advise(case)
            if 8 * alive.bit_count() < 7 * case.alive.bit_count():  # A step that drops few is not worth it.
                self._write({"weights": weights})
                case.alive = alive
            options = self.pool.options(case)
            if options:
                at = guide.choose(case)
                self._assume(lowest(options) if at is None else at)
        return None

    def _exhaust(self, limit: int) -> Search[bool]:
        """Searches until all is packed or the case is refuted. After `limit` steps, undoes its work."""
        depth, end = len(self.cases), len(self.steps) + limit
        problem, patterns = self.pool.problem, len(self.pool.patterns)
        work = 6 + len(problem.counts) + len(problem.demands) * (1000 + patterns) // 6000
        while len(self.steps) < end and self._affordable():
            options = self.pool.options(self.cases[-1])
            if options:
                self._assume(lowest(options))
            elif options is None or len(self.cases) == depth:
                return True
            else:
                self._close()
            yield from self.context.spend(work)
        self._undo(depth)
        return False

    def _undo(self, depth: int) -> None:
        """Forget the open cases past this depth, and their steps."""
        if len(self.cases) > depth:
            written, self.spent = self.marks[depth - 1]
            del self.cases[depth:], self.marks[depth - 1 :], self.steps[written:]

    def _affordable(self) -> bool:
        return self.spent <= min(self.allowed, MAX_KNAPSACK_STEPS + STEPS_A_VALUE * len(self.steps))

    def _write(self, step: object) -> None:
        self.steps.append(step)
        self.spent += self.pool.step_cost(self.cases[-1])

    def _assume(self, at: int) -> None:
        kind, types = self.pool.patterns[at]
        self.marks.append((len(self.steps), self.spent))
        self._write({"container": kind, "types": list(types)})
        self.cases.append(self.pool.assume(self.cases[-1], at))

    def _close(self) -> None:
        closed = self.cases.pop()
        self.marks.pop()
        self._write("close")
        self.cases[-1].alive &= ~(1 << closed.assumed)

    def _answer(self) -> Solution | Proof:
        hopeless = any(self.cases[-1].demands)
        return self.pool.proof(self.steps) if hopeless else self.pool.solution(self.cases[1:])
