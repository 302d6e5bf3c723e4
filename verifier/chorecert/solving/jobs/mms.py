from collections.abc import Sequence

from chorecert.engines.base import Search
from chorecert.results.types import Interval, SharesResult
from chorecert.solving.certificates import shares_claim
from chorecert.solving.job import Settings
from chorecert.solving.jobs.base import FairnessJob
from chorecert.solving.reporting import named_partition
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion


class MmsJob(FairnessJob[SharesResult]):
    def __init__(self, instance: Instance, settings: Settings, d: int, agents: Sequence[int]) -> None:
        super().__init__(instance, settings)
        self.d, self.agents = d, agents

    def search(self) -> Search[None]:
        yield from self.ledger.tighten(self.ledger.share_key(agent, self.d) for agent in self.agents)

    def result(self) -> SharesResult:
        ledger, agents, twins = self.ledger, self.instance.agents, self.instance.twins
        claim, certificate = self.certifier.certify(
            shares_claim("shares", ledger, Notion("mms", self.d), self.agents)
        )
        shares = {agents[agent].name: Interval(*span) for agent, span in claim.shares.items()}
        found = {
            twin: named_partition(ledger, twin, self.d) for twin in {twins[agent] for agent in self.agents}
        }
        return SharesResult(
            status="holds" if all(share.is_exact for share in shares.values()) else "undecided",
            d=self.d,
            shares=shares,
            partitions={agents[at].name: found[twins[at]] or [] for at in self.agents if found[twins[at]]},
            certificate=certificate,
        )

    def nothing(self) -> SharesResult:
        shares = {self.instance.agents[agent].name: Interval() for agent in self.agents}
        return SharesResult(status="undecided", d=self.d, shares=shares)
