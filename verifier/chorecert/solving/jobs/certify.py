from dataclasses import replace

from chorecert.engines.base import Search
from chorecert.results.types import AllocationResult, Interval
from chorecert.solving.certificates import disallowed_claim
from chorecert.solving.job import Settings
from chorecert.solving.jobs.allocation import AllocationJob
from chorecert.solving.judge import judge, tighten_figures
from chorecert.solving.reporting import allocation_result
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.notions import Notion
from chorecert_certificates.wording import in_words


class CertifyJob(AllocationJob):
    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        bundles: list[Bundle],
        notion: Notion,
        efficient: bool = False,
    ) -> None:
        super().__init__(instance, settings, notion, efficient)
        self.bundles, self.is_allowed = bundles, not instance.breaches(bundles)
        self.target = in_words(notion, len(bundles))

    @property
    def needs_allowed_allocation(self) -> bool:
        return False  # It is given one, or else needs no share.

    def search(self) -> Search[None]:
        if self.is_allowed:
            self.ledger.allowed = self.bundles
            yield from judge(self.ledger, self.notion, self.bundles)
            yield from tighten_figures(self.ledger, self.notion, self.bundles)
            yield from self.find_improvement(self.bundles)

    def result(self) -> AllocationResult:
        if self.is_allowed:
            return self.verdict([self.notion], self.bundles)
        certified = self.certifier.certify(disallowed_claim(self.instance, self.notion, self.bundles))
        result = allocation_result(AllocationResult, "refuted", self.ledger, certified, target=self.target)
        return replace(result, asked_efficient=self.asks_efficient)

    def nothing(self) -> AllocationResult:
        unknown = {agent.name: Interval() for agent in self.instance.agents}
        return replace(super().nothing(), costs=unknown, target=self.target)
