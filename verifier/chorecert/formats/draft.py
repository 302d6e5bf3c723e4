"""An instance as a reader finds it, and its way to the checker's parser.

The parser knows entitlements, barred items and inequalities. Counts, owners, the users' kinds of rule,
what is carried, machine names and `--agents` end here.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from chorecert.formats import costs
from chorecert.formats.carried import HiddenChore, hidden_chores, is_reserved
from chorecert.formats.copies import Copies
from chorecert.formats.details import Details, details_by_item, with_details
from chorecert.formats.names import Names, default_names
from chorecert.formats.roles import Roles
from chorecert.formats.rules import read_rules
from chorecert.formats.sources import at
from chorecert.formats.team import Team
from chorecert_certificates import fields
from chorecert_certificates.costs import KINDS
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import TERMS, Instance, check_shape, parse_instance
from chorecert_certificates.limits import MAX_CELLS
from chorecert_certificates.numbers import common_denominator, per_item

OWN_TERMS = (*TERMS, "carried")  # the keys of an agent that say nothing of her costs
Place = Callable[[int | None, int | None], str]  # where an agent, an item or her number for it is written


def nowhere(agent: int | None, item: int | None) -> str:
    return ""


@dataclass(frozen=True)
class Pair:
    """A chore, or one copy of it, and an agent, as they are spelt at some place."""

    item: Any
    agent: Any
    where: str


@dataclass(frozen=True)
class Draft:
    items: Sequence[str]
    agents: Sequence[dict[str, Any]]  # each with a name; the kind may be left to her other keys
    counts: Mapping[str, int] = field(default_factory=dict)
    owners: Sequence[Pair] = ()  # only this agent may do it
    bars: Sequence[Pair] = ()  # she cannot, besides what her own `cannot` lists
    place: Place = nowhere
    rules: Sequence[dict[str, Any]] = ()  # in the keys of the JSON input
    details: Mapping[str, Details] = field(default_factory=dict)  # by chore, or by copy
    roles: Roles | None = None  # if it was read from a table
    labelled: Callable[[], Iterable[tuple[str, Sequence[str]]]] = tuple  # values like W3, with their items
    how_to_label: Callable[[str], str] = lambda value: ""  # the mend, if a column that is left out has it
    how_to_date: str = 'give each a "start" under "details"'  # the mend, if dates are needed and it has none

    def shared(self, team: Team | None, option: str = "--agents") -> Self:
        """With its one agent repeated for each member, or with the members' entitlements."""
        if team is None or team == len(self.agents):
            return self
        members = dict.fromkeys(default_names("a", team)) if isinstance(team, int) else team
        terms = {name: {} if part is None else {"entitlement": part} for name, part in members.items()}
        if len(self.agents) == 1:
            if "carried" in self.agents[0] and len(members) > 1:
                raise InputError(
                    f"{option} would repeat what {shown(self.agents[0]['name'])} carried for everybody; "
                    'list the agents in the file, each with her own "carried"'
                )
            agents = [self.agents[0] | {"name": name} | own for name, own in terms.items()]
            rules = self.rules
            if Names(members).match(self.agents[0]["name"]) not in members:
                rules = [_for_her_copies(rule, self.agents[0]["name"]) for rule in rules]
            return replace(
                self, agents=agents, rules=rules, place=lambda agent, item: self.place(agent and 0, item)
            )
        names = Names([agent["name"] for agent in self.agents])
        terms = names.rekeyed(terms, option)
        if isinstance(team, int) or terms.keys() != names.exact.keys():
            some = ", ".join(shown(agent["name"]) for agent in self.agents[:4])
            listed = f"{len(self.agents):,} ({some}{', ...' if len(self.agents) > 4 else ''})"
            fault = f"repeats the agent of a one-agent instance, but this one has {listed}"
            if terms.keys() & names.exact.keys():
                odd = min(terms.keys() ^ names.exact.keys())
                fault = (
                    f"names {shown(odd)}, who has no costs here"
                    if odd in terms
                    else f"leaves out {shown(odd)}"
                )
                fault += f", where the agents are {listed}"
            raise InputError(f"{option} {fault}; leave it out, or name just these")
        return replace(self, agents=[agent | terms[agent["name"]] for agent in self.agents])

    def parse(self) -> Instance:
        copies = Copies(self.items, self.counts)
        rules = read_rules(self.rules, copies, [agent["name"] for agent in self.agents])
        barred = self._barred(copies)
        try:
            instance = self._parsed(copies, barred, rules)
        except InputError as error:
            raise at(self._place_of(str(error)), error) from None
        return with_details(instance, details_by_item(self.details, copies))

    def _barred(self, copies: Copies) -> list[set[int]]:
        barred, total = [], 0
        for agent in self.agents:
            where = f"agent {shown(agent['name'])}, cannot"
            listed = fields.sequence(agent.get("cannot", ()), where)
            barred.append({item for name in listed for item in copies.meant_by(name, where)})
            _check_room(total := total + len(barred[-1]))
        positions = {agent["name"]: at for at, agent in enumerate(self.agents)}
        names, owners = Names(positions), dict[int, int]()
        for bar in self.bars:
            barred[positions[self._agent_of(bar, names)]].update(
                meant := copies.meant_by(bar.item, bar.where)
            )
            _check_room(total := total + len(meant))
        for owner in self.owners:
            holder = positions[name := self._agent_of(owner, names)]
            for item in copies.meant_by(owner.item, owner.where):
                fault = f"{shown(copies.items[item])} is assigned to {shown(name)}"
                if item in barred[holder]:
                    raise InputError(f"{owner.where}: {fault}, who cannot do it; change one of the two")
                if owners.setdefault(item, holder) != holder:
                    raise InputError(f"{owner.where}: {fault} and to another agent; keep one")
        _check_room(len(owners) * (len(self.agents) - 1))
        for agent_at, own in enumerate(barred):
            own.update(item for item, holder in owners.items() if holder != agent_at)
        return barred

    def _agent_of(self, pair: Pair, names: Names) -> str:
        name = names.match(pair.agent)
        if (
            isinstance(name, str)
            and name not in names.exact
            and (len(self.agents) == 1 or "a1" in names.exact)
        ):
            raise InputError(
                f"{pair.where}: unknown agent {shown(name)}, since the agents have no names; "
                "give them, as in --agents Ann,Bo. In a table, --cost COLUMN passes over the owners"
            )
        return names.require(name, pair.where, "agent")

    def _hidden_chores(self) -> list[HiddenChore]:
        """The chores that stand for what the agents carried."""
        carriers = [agent for agent in self.agents if "carried" in agent]
        if not carriers:
            return []
        carrier = f"agent {shown(carriers[0]['name'])}, carried"
        entitlements, figures = [], []
        for agent in self.agents:
            where = f"agent {shown(agent['name'])}"
            kind = fields.known(agent.get("kind", costs.implied_kind(agent)), where, KINDS, "kind")
            if kind != "additive":
                raise InputError(
                    f"{carrier}: it is added to costs, so every agent must be additive, but "
                    f"{shown(agent['name'])} is {kind}; leave it out, or change the entitlements instead"
                )
            entitlement = agent.get("entitlement", 1)
            entitlements.append(fields.number(entitlement, f"{where}, entitlement", positive=True))
            figures.append(fields.number(agent.get("carried", 0), f"{where}, carried", signed=True))
        for item in filter(is_reserved, self.items):
            raise InputError(
                f"{carrier}: the item {shown(item)} is named like what is carried; rename it, or drop it"
            )
        common_denominator(entitlements + figures, carrier)
        chores = hidden_chores([agent["name"] for agent in self.agents], entitlements, figures)
        _check_room(len(chores) * (len(self.agents) - 1))
        return chores

    def _parsed(self, copies: Copies, barred: Sequence[set[int]], rules: list[dict[str, Any]]) -> Instance:
        hidden = self._hidden_chores()
        items = [*copies.items, *(chore.name for chore in hidden)]
        no_costs = ("name", *OWN_TERMS)
        own_costs = [{k: v for k, v in agent.items() if k not in no_costs} for agent in self.agents]
        full = [
            _full_bins(cost, copies, own) if own else frozenset()
            for cost, own in zip(own_costs, barred, strict=True)
        ]
        keys = [(costs.identity(cost), bins) for cost, bins in zip(own_costs, full, strict=True)]
        check_shape(len(keys), len(items), len(keys) - len(set(keys)))
        first: dict[Hashable, tuple[str, tuple[str, ...]]] = {}
        entries = []
        for position, (agent, cost, key) in enumerate(zip(self.agents, own_costs, keys, strict=True)):
            if key in first:
                entry: dict[str, Any] = {"like": first[key][0]}
            else:
                where = f"agent {shown(agent['name'])}"
                first[key] = agent["name"], costs.machine_names(cost, where)
                entry = {"kind": costs.implied_kind(cost)}
                entry |= costs.for_parser(cost, self.items, copies.origins, key[1], where)
                if hidden and "sizes" in entry:
                    sizes = per_item(entry["sizes"], copies.items, f"{where}, sizes")
                    entry["sizes"] = [*sizes, *(str(chore.size) for chore in hidden)]
            cannot = [items[item] for item in barred[position]]
            cannot += [chore.name for chore in hidden if chore.agent != position]
            terms = {"entitlement": agent.get("entitlement", 1), "cannot": cannot}
            entries.append({"name": agent["name"], **entry, **terms})
        instance = parse_instance({"items": items, "agents": entries, "rules": rules})
        named = (
            agent.but(machine_names=first[key][1]) for agent, key in zip(instance.agents, keys, strict=True)
        )
        return Instance(instance.items, tuple(named))

    def _place_of(self, message: str) -> str:
        """The parser's refusals open with the agent and the item that they are about."""
        agent = None
        for position, each in enumerate(self.agents):
            if message.startswith(opening := f"agent {shown(each['name'])}"):
                agent, message = position, message[len(opening) :].removeprefix(", sizes").removeprefix(", ")
                break
        item = None
        if message.startswith("item "):
            openings = (message, re.sub(r" #\d+(?=['\"]:)", "", message, count=1))  # a copy, or its chore
            labels = [f"item {shown(name)}:" for name in self.items]
            named = (k for opening in openings for k, label in enumerate(labels) if opening.startswith(label))
            item = next(named, None)
        return "" if agent is None and item is None else self.place(agent, item)


def _for_her_copies(rule: dict[str, Any], name: str) -> dict[str, Any]:
    """A rule that names the agent who is repeated binds every copy of her."""
    listed = rule.get("agents")
    if isinstance(listed, list) and [Names([name]).match(each) for each in listed] == [name]:
        return {key: value for key, value in rule.items() if key != "agents"}
    return rule


def _check_room(barred: int) -> None:
    if barred > MAX_CELLS:
        raise LimitError(
            f"the barred items of all agents pass the limit of {MAX_CELLS:,}; split the instance"
        )


def _full_bins(cost: costs.Cost, copies: Copies, barred: set[int]) -> frozenset[int]:
    """Her chores that are too large for a bin, and of which she is given no copy."""
    if "capacity" not in cost:
        return frozenset()
    chores = Counter(map(copies.origin, barred))
    return costs.oversized(cost, copies.chores, [at for at in chores if chores[at] == copies.count(at)])
