"""Narrows a team's share where items are barred, taking turns with the easier problem without the bars."""

from collections import deque
from collections.abc import Callable
from fractions import Fraction

from chorecert.engines.base import Bounds, Lower, Upper
from chorecert.engines.greedy import first_partition
from chorecert.engines.parameters import PORTFOLIO
from chorecert.engines.parts import Team
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle

CELLS_A_TICK = 5000  # seats x items, in setting up the question with bars


def narrow_barred(
    narrow: Callable[[Team, Fraction], Bounds], agent: Agent, items: Bundle, team: Team
) -> Bounds:
    """Yields bounds from both problems. `narrow(team, lower)` narrows one, given a known lower bound."""
    lower = Fraction(0)

    def without_bars() -> Bounds:
        nonlocal lower
        for bound in narrow(team.unbarred, lower):
            if isinstance(bound, Lower):
                lower = max(lower, bound.value)
                yield bound._replace(unbarred=True)
            elif bound is None or team.allows(bound.partition):
                yield bound

    def with_bars() -> Bounds:
        for _ in range(len(team.holders) * len(items) // CELLS_A_TICK):
            yield None
        yield from narrow(team, lower)

    yield Upper(first_partition(agent, items, team))
    searches, ticks = deque([without_bars(), with_bars()]), 0
    while searches:
        for bound in searches[0]:
            yield bound
            if bound is None:
                ticks += 1
                if ticks >= PORTFOLIO.unbarred_head_start:
                    searches.rotate(-1)
                break
        else:
            searches.popleft()
