"""Answers a question by guided local search, which starts afresh after ever longer tries."""

from fractions import Fraction
from itertools import count

from chorecert.engines.base import Fits, Search
from chorecert.engines.greedy import layout_of
from chorecert.engines.local_search.overload import Overload, can_search
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.question import Question


def search_with_restarts(question: Question, seed: int) -> Search[Fits | None]:
    """For all the items, and one bundle a taker. It never gives up, unless it cannot begin."""
    agents = [taker.agent.but(restrictions=taker.restrictions) for taker in question.takers]
    if not can_search(agents):
        return None
    bundles: list[list[int]] = [[] for _ in agents]
    for item in question.items:
        able = [bundle for agent, bundle in zip(agents, bundles, strict=True) if item not in agent.barred]
        min(able, key=len).append(item)
    start: list[Layout] = list(map(layout_of, agents, map(tuple, bundles)))
    limits = [taker.limit for taker in question.takers]
    shares = [limit.value or Fraction(1) for limit in limits]
    for restarts in count():
        overload = Overload(agents, shares, start, seed + restarts, ceiling=Fraction(1))
        for _ in range(1 + restarts):
            layouts = yield from overload.reach(limits)
            if layouts is not None:
                return Fits({}, layouts)
            yield
    return None
