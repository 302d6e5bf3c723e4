"""Finds an allocation that keeps the rules, or else a minimal set of rules and bars that leave none."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from chorecert.engines.base import Fits, Proof, Refuted, Search, layouts_of
from chorecert.solving.ledger import Ledger, bundle_of
from chorecert_certificates.conflict import Conflict
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import Budget

Bar = tuple[int, int]  # an agent, and an item that she cannot do
Member = TypeVar("Member", str, Bar)


class Feasibility:
    """`decide` gives the ledger an allowed allocation, or ends with a `proof` that refutes `conflict`."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.instance = ledger, ledger.instance
        names = dict.fromkeys(rule.name for rule in self.instance.rules)
        self.conflict = Conflict(tuple(names), tuple(agent.barred for agent in self.instance.agents))
        self.proof: Proof | None = None
        self.is_minimal = False

    def decide(self) -> Search[None]:
        question = self.conflict.question(self.instance, Budget())
        answer = yield from self.ledger.engine.decide(question)
        if isinstance(answer, Fits):
            self.ledger.allowed = [bundle_of(layout) for layout in layouts_of(question, answer)]
        else:
            self._record(self.conflict, answer)

    def minimize(self) -> Search[None]:
        """First the rules, with all the bars in force, and then the bars."""
        yield
        yield from self._delete(lambda: self.conflict.rules, self._without_rules)
        yield from self._delete(self._bars, self._without_bars)
        self.is_minimal = True
        self.ledger.changes += 1

    def _delete(
        self, members: Callable[[], Sequence[Member]], without: Callable[[set[Member]], Conflict]
    ) -> Search[None]:
        """Deletion by divide and conquer: drop a block if the rest still clash, and otherwise halve it."""
        blocks = [list(members())]
        while blocks:
            left = set(members())
            block = [member for member in blocks.pop() if member in left]
            if not block:
                continue
            smaller = without(set(block))
            if smaller.rules:  # Bars alone always leave an allocation.
                answer = yield from self.ledger.engine.decide(smaller.question(self.instance, Budget()))
                yield
                if isinstance(answer, Refuted):
                    self._record(smaller, answer)
                    continue
            if len(block) > 1:
                blocks += block[: len(block) // 2], block[len(block) // 2 :]

    def _bars(self) -> list[Bar]:
        return [(agent, item) for agent, items in enumerate(self.conflict.barred) for item in sorted(items)]

    def _without_rules(self, names: set[str]) -> Conflict:
        return self.conflict._replace(rules=tuple(name for name in self.conflict.rules if name not in names))

    def _without_bars(self, bars: set[Bar]) -> Conflict:
        kept = []
        for agent, items in enumerate(self.conflict.barred):
            kept.append(frozenset(item for item in items if (agent, item) not in bars))
        return self.conflict._replace(barred=tuple(kept))

    def _record(self, conflict: Conflict, answer: Refuted) -> None:
        self.conflict, self.proof = conflict, answer.proof
        self.ledger.changes += 1


def conflict_claim(instance: Instance, conflict: Conflict) -> dict[str, Any]:
    cannot = {}
    for agent, items in zip(instance.agents, conflict.barred, strict=True):
        if items:
            cannot[agent.name] = [instance.items[item] for item in sorted(items)]
    opening = {"kind": "conflict", "notion": "mms", "d": len(instance.agents), "shares": {}}
    return opening | {"rules": list(conflict.rules), "cannot": cannot}
