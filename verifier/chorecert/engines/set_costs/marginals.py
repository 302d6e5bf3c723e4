"""The additive relaxation of a coverage cost, which charges each group to the first item touching it."""

from fractions import Fraction

from chorecert import kinds
from chorecert.engines import make_engine
from chorecert.engines.base import Bounds, Fits, Lower, Proof, Refuted, Search
from chorecert.engines.dominance import holds
from chorecert.engines.parts import Parts
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle
from chorecert_certificates.question import Question


def decide_by_marginals(question: Question, seed: int) -> Search[Fits | Refuted | None]:
    """Decides the relaxation. Returns None if its packing does not fit the true containers."""
    relaxed = question.marginals()
    answer = yield from make_engine("auto", seed).decide(relaxed)
    if isinstance(answer, Refuted):
        return Refuted(_through_marginals(answer.proof))
    waiting = {knapsack: list(copies) for knapsack, copies in answer.contents.items()}
    contents = {}
    for container, count in question.containers.items():
        knapsack = container.marginals(question.items)
        copies = waiting.get(knapsack, [])
        contents[container], waiting[knapsack] = copies[:count], copies[count:]
    fits = all(holds(container, items) for container, copies in contents.items() for items in copies)
    return Fits(contents) if fits else None


def narrow_by_marginals(agent: Agent, items: Bundle, parts: Parts, seed: int) -> Bounds:
    """Narrows the relaxation's share, whose lower bounds hold for the agent too. It ignores bars."""
    [(cover, _)] = agent.containers(Limit(Fraction(0)))
    knapsack = cover.marginals(items)
    assert isinstance(knapsack, Knapsack)
    [scale] = kinds.rates(agent)
    additive = kinds.summing(knapsack.sizes)
    for bound in make_engine("auto", seed).narrow(additive, items, parts):
        if isinstance(bound, Lower):
            yield Lower(bound.value / scale, _through_marginals(bound.proof))
        else:
            yield bound


def _through_marginals(proof: Proof) -> Proof:
    return {"rule": "marginals", "refutation": proof}
