"""The engine `sat`: every question goes to CaDiCaL as clauses."""

from functools import partial

from chorecert.engines.base import Bounds, Engine, Fits, Refuted, Search
from chorecert.engines.bisection import bisect
from chorecert.engines.dominance import without_dominated
from chorecert.engines.parts import Parts
from chorecert.engines.rules.diagrams import decide_by_diagrams
from chorecert.engines.rules.lemmas import proved
from chorecert.engines.rules.model import Model
from chorecert.engines.sat.clauses import decide_by_clauses
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle
from chorecert_certificates.question import Question


class SatEngine(Engine):
    def decide(self, question: Question) -> Search[Fits | Refuted]:
        if question.has_rules:
            return self._decide_with_rules(question)
        return without_dominated(partial(decide_by_clauses, seed=self.seed), question)

    def narrow(self, agent: Agent, items: Bundle, parts: Parts) -> Bounds:
        return bisect(self.decide, agent, items, parts)

    def _decide_with_rules(self, question: Question) -> Search[Fits | Refuted]:
        answer = yield from decide_by_diagrams(Model(question), self.seed)
        return (yield from proved(answer, self.seed))
