"""The neighbourhood: move one item to another part, or swap two items of different parts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.restrictions import Restrictions


class Step(NamedTuple):
    """The item goes from the source to the target, and its partner the other way."""

    item: int
    partner: int
    source: int
    target: int
    bundles: dict[int, Bundle]  # the new ones, of the agents whose bundles change


class Partition:
    """An allowed allocation, split into parts: whole bundles, or else single bins and machines.

    Beside the m items, part p has a dummy item m + p that never leaves it. A move is a swap with a dummy.
    """

    def __init__(
        self, restrictions: Sequence[Restrictions], parts: Sequence[Sequence[int]], owners: Sequence[int]
    ) -> None:
        self.restrictions, self.owners, self.m = restrictions, owners, sum(map(len, parts))
        self.part_of = np.arange(self.m + len(parts)) - self.m
        held: list[list[int]] = [[] for _ in restrictions]
        for at, part in enumerate(parts):
            self.part_of[list(part)] = at
            held[owners[at]].extend(part)
        self.bundles = [tuple(sorted(items)) for items in held]

    @classmethod
    def of(cls, instance: Instance, bundles: Sequence[Bundle]) -> "Partition":
        """With each agent's bundle as one part."""
        return cls([agent.restrictions for agent in instance.agents], bundles, range(len(bundles)))

    def step(self, item: int, partner: int) -> Step | None:
        """The swap of the two, or None if it gives somebody a bundle that she may not have."""
        source, target = self.part_of.item(item), self.part_of.item(partner)
        giver, taker = self.owners[source], self.owners[target]
        bundles = {}
        if giver != taker:
            swapped = {item, partner} if partner < self.m else {item}
            for agent in giver, taker:
                bundles[agent] = tuple(sorted(swapped.symmetric_difference(self.bundles[agent])))
                if not self.restrictions[agent].allows(bundles[agent]):
                    return None
        return Step(item, partner, source, target, bundles)

    def bundles_after(self, step: Step) -> list[Bundle]:
        return [step.bundles.get(agent, bundle) for agent, bundle in enumerate(self.bundles)]

    def apply(self, step: Step) -> None:
        self.bundles = self.bundles_after(step)
        self.part_of[step.item] = step.target
        if step.partner < self.m:
            self.part_of[step.partner] = step.source
