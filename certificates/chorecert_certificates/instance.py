"""Instances and allocations."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from chorecert_certificates import fields
from chorecert_certificates.costs import KINDS
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.limits import MAX_AGENTS, MAX_CELLS
from chorecert_certificates.numbers import common_denominator
from chorecert_certificates.restrictions import UNRESTRICTED, Breach, Restrictions, Rule, parse_rules

Bundle = tuple[int, ...]  # item numbers, ascending
TERMS = ("entitlement", "cannot")  # the keys of an agent that say nothing of her costs


class Seat(NamedTuple):
    """The terms on which one bundle of a share's partition is held."""

    entitlement: Fraction = Fraction(1)
    restrictions: Restrictions = UNRESTRICTED


@dataclass(frozen=True)
class Instance:
    """The chores, and the agents who share them."""

    items: tuple[str, ...]
    agents: tuple[Agent, ...]

    @cached_property
    def everything(self) -> Bundle:
        return tuple(range(len(self.items)))

    @cached_property
    def positions(self) -> dict[str, int]:
        return {agent.name: at for at, agent in enumerate(self.agents)}

    @cached_property
    def twins(self) -> tuple[int, ...]:
        """For each agent, the first one with the same cost function."""
        first: dict[Hashable, int] = {}
        copies: dict[Hashable, int] = {}
        for at, agent in enumerate(self.agents):
            if agent.identity not in copies:
                copies[agent.identity] = first.setdefault((agent.kind, agent.key), at)
        return tuple(copies[agent.identity] for agent in self.agents)

    @cached_property
    def seats(self) -> Counter[Seat]:
        """How many agents there are on each set of terms, in order of the first."""
        return Counter(Seat(agent.entitlement, agent.restrictions) for agent in self.agents)

    @cached_property
    def rules(self) -> dict[Rule, list[int]]:
        """Each rule in order, with the agents whom it binds."""
        found: dict[int, tuple[Rule, list[int]]] = {}
        for at, agent in enumerate(self.agents):
            for rule in agent.restrictions.rules:
                found.setdefault(rule.number, (rule, []))[1].append(at)
        return dict(found[number] for number in sorted(found))

    @cached_property
    def rule_size(self) -> int:
        return sum(len(rule.amounts) * len(bound) for rule, bound in self.rules.items())

    @cached_property
    def is_restricted(self) -> bool:
        """Whether somebody's bundle is limited by more than its cost."""
        return any(seat.restrictions for seat in self.seats)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether all have the same entitlement and no restrictions."""
        return len(self.seats) == 1 and not self.is_restricted

    @cached_property
    def total_entitlement(self) -> Fraction:
        return sum((seat.entitlement * count for seat, count in self.seats.items()), Fraction(0))

    def breaches(self, bundles: Sequence[Sequence[int]]) -> list[tuple[int, Breach]]:
        """Each agent with each barred item that she has, and rule that she breaks. None if it is allowed."""
        pairs = enumerate(zip(self.agents, bundles, strict=True))
        return [(at, each) for at, (agent, bundle) in pairs for each in agent.restrictions.breaches(bundle)]

    def same_as(self, other: "Instance") -> bool:
        """Like ==, but the numbers that copies share are compared once."""
        terms = [[(a.name, a.entitlement, a.restrictions) for a in each.agents] for each in (self, other)]
        pairs = {(a.identity, b.identity): (a, b) for a, b in zip(self.agents, other.agents, strict=False)}
        return self.items == other.items and terms[0] == terms[1] and all(a == b for a, b in pairs.values())

    def position(self, name: object, where: str) -> int:
        return self.positions[fields.known(name, where, self.positions, "agent")]


def parse_instance(value: object) -> Instance:
    data = fields.record(value, "instance", ("items", "agents"), ("rules",))
    items = _distinct(fields.sequence(data["items"], "items"), "items")
    listed = fields.sequence(data["agents"], "agents")
    copies = sum(isinstance(entry, dict) and "like" in entry for entry in listed)
    check_shape(len(listed), len(items), copies)
    agents, numbers = [], {item: at for at, item in enumerate(items)}
    earlier: dict[str, Agent] = {}
    for at, entry in enumerate(listed, 1):
        name = fields.name(fields.record(entry, f"agent {at}", ("name",), None)["name"], f"agent {at}, name")
        where = f"agent {fields.shown(name)}"
        cost = {key: value for key, value in entry.items() if key not in TERMS}
        if "like" in cost:
            like = fields.record(cost, where, ("name", "like"))["like"]
            agent = earlier[fields.known(like, f"{where}, like", earlier, "earlier agent")]
        else:
            kind = fields.known(fields.record(cost, where, ("kind",), None)["kind"], where, KINDS, "kind")
            agent = KINDS[kind].parse(cost, items, where)
        entitlement = fields.number(entry.get("entitlement", 1), f"{where}, entitlement", positive=True)
        cannot = fields.sequence(entry.get("cannot", ()), where := f"{where}, cannot")
        barred = frozenset(numbers[fields.known(item, where, numbers, "item")] for item in cannot)
        earlier[name] = agent.but(name=name, entitlement=entitlement, restrictions=Restrictions(barred))
        agents.append(earlier[name])
    _distinct([agent.name for agent in agents], "agents")
    common_denominator([agent.entitlement for agent in agents], "the entitlements")
    if undone := frozenset.intersection(*(agent.barred for agent in agents)):
        raise InputError(
            f"item {fields.shown(items[min(undone)])}: nobody can do it; let somebody, or drop it"
        )
    if "rules" in data:
        binding = parse_rules(data["rules"], numbers, {agent.name: at for at, agent in enumerate(agents)})
        for at, rules in enumerate(binding):
            agents[at] = agents[at].but(restrictions=Restrictions(agents[at].barred, tuple(rules)))
    return Instance(items, tuple(agents))


def check_shape(agents: int, items: int, copies: int = 0) -> None:
    """Agents who are copies of another take no room."""
    if agents < 1:
        raise InputError("agents: there is none; give at least one")
    if agents > MAX_AGENTS or (agents - copies) * items > MAX_CELLS:
        raise LimitError(
            f"{fields.shown(agents)} agents and {fields.shown(items)} items pass the limit of {MAX_AGENTS:,} "
            f"agents, or of {MAX_CELLS:,} for agents x items; split the instance"
        )


def parse_allocation(value: object, instance: Instance, where: str = "allocation") -> list[Bundle]:
    """Each agent's bundle. An agent left out gets nothing."""
    numbers = {item: at for at, item in enumerate(instance.items)}
    owners: dict[str, str] = {}
    bundles: list[Bundle] = [() for _ in instance.agents]
    for name, listed in fields.record(value, where, (), instance.positions, "agent").items():
        place = f"{where}, agent {fields.shown(name)}"
        for item in fields.sequence(listed, place):
            if fields.known(item, place, numbers, "item") in owners:
                fault = f"{fields.shown(item)} is given twice, also to {fields.shown(owners[item])}"
                raise InputError(f"{place}: {fault}; give it once")
            owners[item] = name
        bundles[instance.positions[name]] = tuple(sorted(numbers[item] for item in listed))
    for item in instance.items:
        if item not in owners:
            raise InputError(
                f"{where}: {fields.shown(item)} is given to nobody; give every item to one agent"
            )
    return bundles


def _distinct(names: Sequence[Any], where: str) -> tuple[str, ...]:
    for name, count in Counter(fields.name(name, where) for name in names).items():
        if count > 1:
            raise InputError(f"{where}: the name {fields.shown(name)} is repeated; give each its own")
    return tuple(names)
