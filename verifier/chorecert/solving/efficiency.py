"""Proves that no allowed allocation costs somebody less and nobody more, or finds one that does."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from chorecert.engines.base import Fits, Proof, Refuted, Search, layouts_of, within
from chorecert.solving.certificates import by_name
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.efficiency import improving_takers
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question


class Efficiency:
    """What is known of one allocation. `search` ends with `proofs` or with an `improvement`."""

    def __init__(self, ledger: Ledger, bundles: Sequence[Bundle]) -> None:
        self.ledger, self.bundles = ledger, bundles
        self.proofs: list[Proof | None] = []
        self.improvement: list[Bundle] = []

    def claim(self) -> dict[str, Any]:
        """The keys that this adds to a claim about the allocation."""
        if self.improvement:
            return {"efficient": False, "improvement": by_name(self.ledger.instance, self.improvement)}
        return {"efficient": True} if self.proofs else {}

    def search(self) -> Search[None]:
        """Ask for each agent whether she can gain. The questions take turns, since one yes ends them all."""
        ledger = self.ledger
        yield from ledger.tighten(ledger.key(*each) for each in enumerate(self.bundles))
        costs = [Fraction(ledger.span(*each).upper) for each in enumerate(self.bundles)]
        waiting = {agent: self._ask(costs, agent) for agent, cost in enumerate(costs) if cost}
        proofs: list[Proof | None] = [None for _ in costs]
        patience = EFFORT.efficiency_ticks
        while waiting:
            for agent, question in list(waiting.items()):
                answer = yield from within(patience, question)
                if isinstance(answer, list):
                    better = ledger.add_layouts(answer)
                    yield from ledger.tighten((ledger.key(*each) for each in enumerate(better)), patience)
                    self.improvement = better
                    return
                if answer is not None:
                    proofs[agent] = answer.proof
                    del waiting[agent]
                yield
            patience *= 2
        self.proofs = proofs

    def _ask(self, costs: Sequence[Fraction], gainer: int) -> Search[list[Layout] | Refuted]:
        instance = self.ledger.instance
        question = Question.of(instance.everything, improving_takers(instance, costs, gainer), Budget())
        answer = yield from self.ledger.engine.decide(question)
        return layouts_of(question, answer) if isinstance(answer, Fits) else answer
