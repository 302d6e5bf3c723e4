"""What a built-in algorithm is given, and what it hands over."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from chorecert.algorithms.scope import unevenness
from chorecert.engines.base import Lower
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion


class KnownShare(NamedTuple):
    """What is proved of an agent's MMS: it is at least `lower`, and `partition` keeps within `upper`."""

    lower: Fraction
    upper: Fraction
    partition: Sequence[Layout]


class Division(NamedTuple):
    """Each agent's bundle, laid out as the algorithm's proof does it, and the bounds that the proof uses."""

    layouts: Sequence[Layout]
    floors: Sequence[tuple[int, int, Lower]] = ()  # an agent, d, and a lower bound on her MMS^d


class Algorithm(NamedTuple):
    name: str
    source: str
    # Why it does not cover the costs, as a clause such as "agent 'A' has a coverage cost"; else None.
    misfit: Callable[[Instance], str | None]
    guarantees: Callable[[Instance], Sequence[Notion]]  # the first one is the main one
    # None asks for tighter shares, and never comes when they are exact.
    divide: Callable[[Instance, Sequence[KnownShare]], Division | None]
    needs_shares: bool = False  # if not, `divide` may be given none
    # Stronger targets that it meets as a rule. Each is certified too, if the engine soon shows it met.
    hopes: Callable[[Instance], Sequence[Notion]] = lambda instance: ()
    # Whether `allocate` should try it unasked: it is quick, and may add something.
    is_worth_trying: Callable[[Instance], bool] = lambda instance: True

    def objection(self, instance: Instance) -> str | None:
        """Returns a clause that says why the algorithm does not cover the instance, or None if it does."""
        return unevenness(instance) or self.misfit(instance)
