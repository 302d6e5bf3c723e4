"""What the jobs about shares and allocations have in common: they first find an allowed allocation."""

from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from chorecert.engines.base import Search
from chorecert.results.types import AllocationResult, SharesResult
from chorecert.solving.feasibility import Feasibility, conflict_claim
from chorecert.solving.job import Job

S = TypeVar("S", bound=AllocationResult | SharesResult)


class FairnessJob(Job[S]):
    """Its `search` and `result` are called only once some allocation is known to be allowed."""

    @cached_property
    def feasibility(self) -> Feasibility:
        return Feasibility(self.ledger)

    @property
    def needs_allowed_allocation(self) -> bool:
        return bool(self.instance.rules) and not self.ledger.allowed

    def steps(self) -> Search[None]:
        if self.needs_allowed_allocation:
            yield from self.feasibility.decide()
        yield from self.feasibility.minimize() if self.needs_allowed_allocation else self.search()

    def answer(self) -> S:
        if not self.needs_allowed_allocation:
            return self.result()
        if self.feasibility.proof is None:
            return self.nothing()
        claim = conflict_claim(self.instance, self.feasibility.conflict)
        return replace(
            self.nothing(),
            status="refuted",
            conflict=claim["rules"],
            conflict_barred=claim["cannot"],
            conflict_minimal=self.feasibility.is_minimal,
            certificate=self.certifier.certify(claim, self.feasibility.proof)[1],
        )
