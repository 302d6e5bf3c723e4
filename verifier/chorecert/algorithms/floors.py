"""The lower bounds on shares that the paper's proofs use, as weightings that the checker reads."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Protocol, cast

from chorecert.engines.base import Lower
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs.agent import SizedAgent
from chorecert_certificates.instance import Instance


class Floored(Protocol):
    def floor(self, d: int) -> Lower | None:
        """A proved lower bound on her MMS^d; None if that bound is 0."""


def floors(instance: Instance, agents: Sequence[Floored], d: int) -> list[tuple[int, int, Lower]]:
    """Returns a lower bound on the share for each distinct cost function."""
    found = ((at, agents[at].floor(d)) for at in dict.fromkeys(instance.twins))
    return [(at, d, floor) for at, floor in found if floor]


def weighting(
    agent: SizedAgent, value: Fraction, weight: Callable[[int], int], holds: Callable[[int], int]
) -> Lower:
    """The bound `value`, from the weight of an item of each size and what each capacity holds at most."""
    containers = agent.containers(Limit(value, strict=True))
    # A question merges equal containers, and lists the types of item from the largest down.
    capacities = dict.fromkeys(cast(Knapsack, container).capacity for container, _ in containers)
    weights = [*map(weight, sorted({*agent.scaled}, reverse=True))]
    return Lower(value, {"rule": "weighting", "weights": weights, "holds": [*map(holds, capacities)]})
