"""The chores that an allocation names. A rota says "dishes" where the instance has `dishes #1` to `#5`."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from chorecert.formats.copies import plain_name
from chorecert.formats.names import Names
from chorecert.formats.restating import stated_rules
from chorecert.formats.sources import notice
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
    where: str = ""  # the cell that says so


class Handout:
    """If the allocation `may_be_stale`, agents, chores and counts may have changed since it was made."""

    def __init__(self, instance: Instance, may_be_stale: bool = False) -> None:
        self.instance, self.may_be_stale, self._items = instance, may_be_stale, set(instance.items)
        self.copies: dict[str, list[int]] = {}  # by the chore's plain name
        for at, item in enumerate(instance.items):
            if " #" in item and (chore := plain_name(item)) not in self._items:
                self.copies.setdefault(chore, []).append(at)

    @cached_property
    def names(self) -> Names:
        return Names.counted("e", [*self.instance.items, *self.copies])

    def allocation(self, turns: Sequence[Turn]) -> dict[Any, list[Any]]:
        """Each agent's items by name. A chore that is named once, with no count, means all its copies."""
        bundles: dict[Any, list[Any]] = {turn.agent: [] for turn in turns}
        shared: dict[str, list[Turn]] = {}
        owners: dict[str, Any] = {}
        for turn in turns:
            if isinstance(turn.chore, str) and turn.chore in self.copies:
                shared.setdefault(turn.chore, []).append(turn)
            elif turn.times != 0:
                bundles[turn.agent].append(turn.chore)
                self._record_owner(turn, owners)
        for chore, own in shared.items():
            free = [at for at in self.copies[chore] if self.instance.items[at] not in owners]
            counts = [1 if turn.times is None else turn.times for turn in own]
            if len(own) == 1 and own[0].times is None and free:
                counts = [len(free)]
            self._check_count(chore, len(free), sum(counts))
            if len({turn.agent for turn in own}) > 1:
                self._check_alike(free)
            holders = (turn.agent for turn, count in zip(own, counts, strict=True) for _ in range(count))
            for holder, at in zip(holders, free, strict=False):
                bundles[holder].append(self.instance.items[at])
        return bundles

    def difference(self, copies: Sequence[int]) -> str | None:
        """What tells these copies of a chore apart, if anything does."""
        chore = shown(plain_name(self.instance.items[copies[0]]))
        if len({tuple(self._counted_by.get(at, ())) for at in copies}) > 1:
            return f"the rules tell the copies of {chore} apart"
        for agent in self._unlike_agents:
            if not _are_alike(agent, copies, len(self._items)):
                return f"the copies of {chore} differ for {shown(agent.name)}"
        return None

    @cached_property
    def _unlike_agents(self) -> list[Agent]:
        """The first agent with each pair of costs and barred items."""
        first: dict[tuple[int, frozenset[int]], Agent] = {}
        for agent, twin in zip(self.instance.agents, self.instance.twins, strict=True):
            first.setdefault((twin, agent.barred), agent)
        return list(first.values())

    @cached_property
    def _counted_by(self) -> dict[int, list[tuple[int, int | Fraction]]]:
        """For each item, the position of each stated rule that counts it, and its amount there."""
        found: dict[int, list[tuple[int, int | Fraction]]] = {}
        for at, rule in enumerate(stated_rules(self.instance)):
            for item, amount in rule.amounts.items():
                found.setdefault(item, []).append((at, amount))
        return found

    def _record_owner(self, turn: Turn, owners: dict[str, Any]) -> None:
        if not isinstance(turn.chore, str) or turn.chore not in self._items:
            return
        if turn.chore in owners:
            where = turn.where or f"allocation, agent {shown(turn.agent)}"
            fault = f"{shown(turn.chore)} is given twice, also to {shown(owners[turn.chore])}"
            raise InputError(f"{where}: {fault}; give it once")
        owners[turn.chore] = turn.agent

    def _check_count(self, chore: str, free: int, given: int) -> None:
        done = len(self.copies[chore])
        fault = f"{shown(chore)} is done {done:,} times, but is given out {given + done - free:,} times"
        if given != free and not self.may_be_stale:
            raise InputError(f"{fault}; name it once for each time")
        if given > free:
            notice(f"{fault}, so the last {given - free:,} of those are left out")

    def _check_alike(self, free: Sequence[int]) -> None:
        difference = self.difference(free) if free else None
        if difference:
            raise InputError(f"{difference}; say who does which, as in {shown(self.instance.items[free[0]])}")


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
