"""What the jobs that end in one allocation have in common."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from chorecert.engines.base import Search
from chorecert.results.types import AllocationResult, Interval, Status
from chorecert.solving.certificates import allocation_claim, targets
from chorecert.solving.efficiency import Efficiency
from chorecert.solving.job import Settings
from chorecert.solving.jobs.base import FairnessJob
from chorecert.solving.judge import verdict
from chorecert.solving.ledger import TOO_LARGE
from chorecert.solving.reporting import allocation_result, empty_result
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion
from chorecert_certificates.wording import in_words


class AllocationJob(FairnessJob[AllocationResult]):
    def __init__(self, instance: Instance, settings: Settings, notion: Notion, efficient: bool) -> None:
        super().__init__(instance, settings)
        self.notion, self.asks_efficient = notion, efficient
        self._efficiency: Efficiency | None = None

    def nothing(self) -> AllocationResult:
        result = empty_result(AllocationResult, self.instance, self.notion, ratio=Interval())
        return replace(result, asked_efficient=self.asks_efficient)

    def find_improvement(self, bundles: Sequence[Bundle]) -> Search[list[Bundle]]:
        """A Pareto improvement. Empty if efficiency was not asked for, or is now proved."""
        if not self.asks_efficient:
            return []
        self._efficiency = Efficiency(self.ledger, bundles)
        yield from self._efficiency.search()
        self.ledger.changes += 1
        return self._efficiency.improvement

    def conclude(
        self, status: Status, bundles: Sequence[Bundle], claim: dict[str, Any], **more: Any
    ) -> AllocationResult:
        """The result for a claim on the bundles, with what is known of their efficiency."""
        known, certified = self._efficiency, None
        if known is not None and known.bundles == bundles:
            try:
                certified = self.certifier.certify(claim | known.claim(), efficiency=known.proofs)
            except TOO_LARGE:
                more["stopped"] = "size-limit"
        certified = certified or self.certifier.certify(claim)
        efficient = certified[0].efficient
        if efficient is False:
            status = "refuted"
        elif self.asks_efficient and not efficient and status == "holds":
            status = "undecided"
        more["asked_efficient"] = self.asks_efficient
        return allocation_result(AllocationResult, status, self.ledger, certified, **more)

    def verdict(self, notions: Sequence[Notion], bundles: Sequence[Bundle], **more: Any) -> AllocationResult:
        """The result that says whether the bundles meet all the notions. These differ in alpha and beta."""
        ledger, agents = self.ledger, self.instance.agents
        status: Status = "holds"
        kind, extra = "fair", targets(*notions)
        for notion in notions:
            verdicts = [verdict(ledger, notion, bundles, agent) for agent in range(len(agents))]
            wronged = [agent.name for agent, fair in zip(agents, verdicts, strict=True) if fair is False]
            if wronged:
                status, kind, extra = "refuted", "unfair", targets(notion) | {"wronged": wronged}
                break
            if None in verdicts:
                status, kind, extra = "undecided", "ratio", {}
        target = " and ".join(in_words(notion, len(agents)) for notion in notions)
        claim = allocation_claim(kind, ledger, notions[0], bundles) | extra
        return self.conclude(status, bundles, claim, target=target, **more)
