"""Shares straight from the engine, for an algorithm that runs with no job around it."""

from fractions import Fraction

from chorecert.algorithms.base import Algorithm, Division, KnownShare
from chorecert.engines import make_engine
from chorecert.engines.base import Lower
from chorecert.errors import InternalError
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance

FIRST_TICKS = 120


class ShareBounds:
    """Ever tighter bounds on one agent's MMS."""

    def __init__(self, instance: Instance, agent: Agent) -> None:
        self.agent, self.ticks, self.is_exact = agent, FIRST_TICKS, not instance.items
        self.known = KnownShare(Fraction(0), Fraction(0), [])
        self.floor: Lower | None = None
        engine, n = make_engine("auto", 0), len(instance.agents)
        self._bounds = iter(()) if self.is_exact else engine.narrow(agent, instance.everything, n)

    def advance(self) -> None:
        """Narrows the bounds for twice as many ticks as the last call did."""
        left, self.ticks = self.ticks, 2 * self.ticks
        while left and not self.is_exact:
            if (bound := next(self._bounds, False)) is None:
                left -= 1
            elif isinstance(bound, bool):
                self.is_exact = True
            elif isinstance(bound, Lower):
                if bound.value > self.known.lower:
                    self.floor, self.known = bound, self.known._replace(lower=bound.value)
            else:
                upper = max(map(self.agent.layout_cost, bound.partition))
                if upper < self.known.upper or not self.known.partition:
                    self.known = KnownShare(self.known.lower, upper, bound.partition)


def divide_alone(algorithm: Algorithm, instance: Instance) -> Division:
    """The algorithm's division, once the shares are tight enough for it."""
    twins = instance.twins if algorithm.needs_shares else ()
    shares = {at: ShareBounds(instance, instance.agents[at]) for at in {*twins}}
    while True:
        for share in shares.values():
            share.advance()
        if (division := algorithm.divide(instance, [shares[at].known for at in twins])) is not None:
            return division
        if all(share.is_exact for share in shares.values()):
            raise InternalError(f"the algorithm {algorithm.name} failed with exact shares")
