"""Narrows a share: chooses the limits to ask about, and reports the bounds that come of it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import cycle

from chorecert.engines.base import Lower, Proof, Search, Upper, within
from chorecert.engines.packing import weightings
from chorecert.engines.packing.problem import Answer, Weighting
from chorecert.engines.packing.shares import Share
from chorecert.engines.parameters import NARROWING
from chorecert_certificates.costs.agent import Layout


class Narrowing:
    """Holds the bounds on a share: limits below `lower` are refuted, and a partition meets `upper`."""

    def __init__(self, share: Share, solve: Callable[[int], Search[Answer]], lower: int) -> None:
        self.share, self.solve = share, solve
        self.lower, self.upper = lower, share.ample
        self.new_partition: Sequence[Layout] | None = None
        self.new_refutation: Weighting | Proof | None = None

    def floor(self) -> Iterator[Lower]:
        """Yields the first, cheap lower bound alone."""
        self._raise_cheaply()
        return (bound for bound in self._new_bounds() if isinstance(bound, Lower))

    def bounds(self, start: Sequence[Layout]) -> Iterator[Upper | Lower | None]:
        """Yields the bounds. Each costs a check, so of several in quick succession only the last comes."""
        self.upper, self.new_partition, due = self.share.cost(start), start, 0
        for tick, _ in enumerate(self._search()):
            if tick >= due and (self.new_partition or self.new_refutation):
                yield from self._new_bounds()
                due = tick + min(tick, NARROWING.report_delay)
            yield None
        yield from self._new_bounds()

    def _new_bounds(self) -> Iterator[Upper | Lower]:
        if self.new_partition:
            yield Upper(self.new_partition)
        proof = self.new_refutation
        if isinstance(proof, Weighting):
            proof = proof.proof(self.share.problem(self.lower - 1))
        if proof:
            yield Lower(self.lower * self.share.unit, proof)
        self.new_partition = self.new_refutation = None

    def _search(self) -> Search[None]:
        if self.share.number <= NARROWING.descent_items:
            while self.lower < self.upper:
                for _ in self._ask(self.upper - 1):
                    self._raise_cheaply()
                    yield
            return
        self._raise_cheaply()
        if self.lower < self.upper:
            yield  # A caller with many shares may be content with the bounds so far.
        yield from self._gallop()
        # Halving makes sure of progress; asking just below the best partition can end it with one proof.
        for below_best in cycle((False, True)):
            if self.lower == self.upper:
                return
            yield from self._settle(self.upper - 1 if below_best else self._middle(self.lower))

    def _gallop(self) -> Search[None]:
        """Raises the lower bound by exponential search, for as long as no branching is needed."""
        stride = 0
        for turn in range(NARROWING.exponential_steps):
            before = self.lower
            limit = min(before + stride, self._middle(before))
            if before == self.upper or not (yield from self._settle(limit)):
                return
            if self.lower > before:
                stride = min(turn, 2) * (self.lower - before)

    def _middle(self, low: int) -> int:
        return (low + self.upper - 1) // 2

    def _raise_cheaply(self) -> None:
        for _ in range(NARROWING.cheap_rounds):
            if self.lower == self.upper:
                return
            problem = self.share.problem(self.lower)
            weighting = weightings.simple_refutation(problem)
            if not weighting and len(problem.demands) <= NARROWING.dual_feasible_types:
                weighting = weightings.dual_feasible_refutation(problem)
            if not weighting:
                return
            self._record(self.lower, weighting)

    def _settle(self, limit: int) -> Search[bool]:
        """Decides one limit, with some time spent on higher ones. Returns False if that took branching."""
        main, patience = self._ask(limit), NARROWING.first_turn
        side: Search[Answer] | None = None
        higher = self.share.above(limit)
        while True:
            answer = yield from within(patience, main)
            if answer is not None:
                return not isinstance(answer, dict)
            while self.lower <= limit and higher < self.upper:
                side = side or self._ask(self._middle(higher))
                if (yield from within(max(2, patience // 5), side)) is None:
                    break
                side = None
            if not self.lower <= limit < self.upper:
                return True
            patience = min(2 * patience, NARROWING.longest_turn)

    def _ask(self, limit: int) -> Search[Answer]:
        answer = yield from self.solve(limit)
        self._record(limit, answer)
        return answer

    def _record(self, limit: int, answer: Answer) -> None:
        if isinstance(answer, list):
            partition = self.share.partition(limit, answer)
            cost = self.share.cost(partition)
            if cost < self.upper:
                self.upper, self.new_partition = cost, partition
        elif limit >= self.lower:
            self.lower, self.new_refutation = self.share.above(limit), answer
            if isinstance(answer, Weighting):
                self._lift(answer, limit)

    def _lift(self, weighting: Weighting, limit: int) -> None:
        """Raises the lower bound to the first limit that the weighting does not refute.

        The weighting knows only the rows that had a container, and an agent with a small entitlement may get
        her first bin at a higher limit.
        """
        high, rows = self.upper, self.share.problem(limit).max_capacities.keys()
        while self.lower < high:
            middle = (self.lower + high - 1) // 2
            problem = self.share.problem(middle)
            if problem.max_capacities.keys() <= rows and weighting.slack(problem) < 0:
                self.lower = self.share.above(middle)
            else:
                high = self.share.floor(middle)
