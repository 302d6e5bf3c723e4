"""Finds an allocation that keeps the rules, or else a minimal set of rules and bars that leave none."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeVar

from chorecert.engines.base import Fits, Proof, Refuted, Runner, Search, layouts_of, race
from chorecert.errors import InternalError
from chorecert.solving.ledger import Ledger, bundle_of
from chorecert.solving.parameters import EFFORT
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
        yield from self._minimize_rules()
        bars = [(agent, item) for agent, items in enumerate(self.conflict.barred) for item in sorted(items)]
        yield from _delete(bars, self._core_of_bars)
        self.is_minimal = True
        self.ledger.changes += 1

    def _minimize_rules(self) -> Search[None]:
        from chorecert.engines.rules.cores import core_finder

        rules = yield from self._proved_core(self.conflict.rules)
        yield from self._proved_core(rules)
        with core_finder(self.conflict.question(self.instance, Budget()), self.ledger.engine.seed) as finder:

            def core(names: Sequence[str]) -> Search[Collection[str] | None]:
                """CaDiCaL alone is quick on most, but the engine has to find the counting arguments."""
                if not names:
                    return None
                runners = [
                    Runner[Collection[str]](finder.core(names)),
                    Runner[Collection[str]](self._proved_core(names), delay=EFFORT.core_ticks),
                ]
                return (yield from race(runners)) or None

            rules = yield from _delete(rules, core)
        if not (yield from self._proved_core(rules)):
            raise InternalError("rules that were found to clash can all be kept")

    def _proved_core(self, rules: Sequence[str]) -> Search[list[str]]:
        """If these rules clash, they become the conflict. Returns those that the proof uses, or none."""
        from chorecert.engines.rules.cores import rules_used

        conflict = self.conflict._replace(rules=tuple(rules))
        if not (yield from self._is_refuted(conflict)):
            return []
        assert self.proof is not None
        used = rules_used(conflict.question(self.instance, Budget()), self.proof)
        return [name for name in rules if name in used]

    def _core_of_bars(self, bars: Sequence[Bar]) -> Search[Collection[Bar] | None]:
        barred: list[set[int]] = [set() for _ in self.instance.agents]
        for agent, item in bars:
            barred[agent].add(item)
        conflict = self.conflict._replace(barred=tuple(map(frozenset, barred)))
        return bars if (yield from self._is_refuted(conflict)) else None

    def _is_refuted(self, conflict: Conflict) -> Search[bool]:
        if conflict != self.conflict and conflict.rules:  # Bars alone always leave an allocation.
            answer = yield from self.ledger.engine.decide(conflict.question(self.instance, Budget()))
            if isinstance(answer, Refuted):
                self._record(conflict, answer)
            yield
        return conflict == self.conflict

    def _record(self, conflict: Conflict, answer: Refuted) -> None:
        self.conflict, self.proof = conflict, answer.proof
        self.ledger.changes += 1


def _delete(
    members: Sequence[Member], core: Callable[[Sequence[Member]], Search[Collection[Member] | None]]
) -> Search[list[Member]]:
    """A minimal subset that clashes. `core` gives some of its argument that clash, or None if they do not.

    This is deletion by divide and conquer: a block goes if the rest still clash, and is otherwise halved.
    """
    kept, blocks = list(members), [list(members)]
    while blocks:
        left = set(kept)
        block = [member for member in blocks.pop() if member in left]
        if not block:
            continue
        left.difference_update(block)
        found = yield from core([member for member in kept if member in left])
        if found is not None:
            needed = set(found)
            kept = [member for member in kept if member in needed]
        elif len(block) > 1:
            middle = len(block) // 2
            blocks += block[:middle], block[middle:]
    return kept


def conflict_claim(instance: Instance, conflict: Conflict) -> dict[str, Any]:
    cannot = {}
    for agent, items in zip(instance.agents, conflict.barred, strict=True):
        if items:
            cannot[agent.name] = [instance.items[item] for item in sorted(items)]
    opening = {"kind": "conflict", "notion": "mms", "d": len(instance.agents), "shares": {}}
    return opening | {"rules": list(conflict.rules), "cannot": cannot}
