"""The chores that an allocation names. A rota says "dishes" where the instance has `dishes #1` to `#5`."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from chorecert.formats.copies import plain_name
from chorecert.formats.names import Names
from chorecert.formats.restating import stated_rules
from chorecert.kinds import view
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance


class Turn(NamedTuple):
    """An agent does a chore, so many times if that is said."""

    agent: Any
    chore: Any
    times: int | None = None


class Handout:
    def __init__(self, instance: Instance) -> None:
        self.instance, self._items = instance, set(instance.items)
        self._copies: dict[str, list[int]] = {}
        for at, item in enumerate(instance.items):
            if " #" in item and (chore := plain_name(item)) not in self._items:
                self._copies.setdefault(chore, []).append(at)

    @cached_property
    def names(self) -> Names:
        return Names.counted("e", [*self.instance.items, *self._copies])

    def is_item(self, name: str) -> bool:
        return name in self._items

    def allocation(self, agents: Iterable[Any], turns: Sequence[Turn]) -> dict[Any, list[Any]]:
        """Each agent's items by name. A chore that is named once, with no count, means all its copies."""
        bundles: dict[Any, list[Any]] = {agent: [] for agent in agents}
        shared: dict[str, list[Turn]] = {}
        for turn in turns:
            if isinstance(turn.chore, str) and turn.chore in self._copies:
                shared.setdefault(turn.chore, []).append(turn)
            elif turn.times != 0:
                bundles[turn.agent].append(turn.chore)
        taken = {turn.chore for turn in turns if isinstance(turn.chore, str)} if shared else set()
        for chore, own in shared.items():
            free = [at for at in self._copies[chore] if self.instance.items[at] not in taken]
            counts = [1 if turn.times is None else turn.times for turn in own]
            if len(own) == 1 and own[0].times is None and free:
                counts = [len(free)]
            self._check(chore, free, sum(counts), len({turn.agent for turn in own}))
            holders = (turn.agent for turn, count in zip(own, counts, strict=True) for _ in range(count))
            for holder, at in zip(holders, free, strict=True):
                bundles[holder].append(self.instance.items[at])
        return bundles

    @cached_property
    def _counted_by(self) -> dict[int, list[tuple[int, int | Fraction]]]:
        """For each item, the position of each stated rule that counts it, and its amount there."""
        found: dict[int, list[tuple[int, int | Fraction]]] = {}
        for at, rule in enumerate(stated_rules(self.instance)):
            for item, amount in rule.amounts.items():
                found.setdefault(item, []).append((at, amount))
        return found

    def _check(self, chore: str, free: Sequence[int], given: int, holders: int) -> None:
        done = len(self._copies[chore])
        if given != len(free):
            raise InputError(
                f"{shown(chore)} is done {done:,} times, but is given out {given + done - len(free):,} "
                "times; name it once for each time"
            )
        if holders > 1 and len({tuple(self._counted_by.get(at, ())) for at in free}) > 1:
            raise InputError(
                f"the rules tell the copies of {shown(chore)} apart; say who does which, as in "
                f"{shown(self.instance.items[free[0]])}"
            )
        for agent in self.instance.agents if holders > 1 else ():
            if not _are_alike(agent, free, len(self._items)):
                raise InputError(
                    f"the copies of {shown(chore)} differ for {shown(agent.name)}; say who does which, as "
                    f"in {shown(self.instance.items[free[0]])}"
                )


def _are_alike(agent: Agent, copies: Sequence[int], items: int) -> bool:
    """Whether it is all the same to her which of the copies a bundle holds."""
    costs = view(agent)
    if len({at in agent.barred for at in copies}) > 1:
        return False
    if costs.sizes:
        return all(len({row[at] for at in copies}) < 2 for row in costs.sizes)
    if costs.groups:
        return len({frozenset(costs.groups[at]) for at in copies}) < 2
    return all(  # A table has few items.
        agent.layout_cost([[*rest, one]]) == agent.layout_cost([[*rest, other]])
        for one, other in pairwise(copies)
        for size in range(items - 1)
        for rest in combinations({*range(items)} - {one, other}, size)
    )
