"""The one place that answers "may this agent have this bundle?"."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import floor
from typing import NamedTuple

from chorecert_certificates import fields
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.limits import MAX_RULE_SIZE
from chorecert_certificates.numbers import common_denominator, scaled
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.linear import at_most


class Rule(NamedTuple):
    """The amounts of the items in a bundle sum to at most a bound. Any of these may be negative."""

    number: int  # its position in the instance's list
    name: str  # Inequalities that share a name are one rule to the user, as the two ends of a range are.
    amounts: tuple[tuple[int, int], ...]  # (item, amount), ascending by item
    at_most: int
    scale: int = 1  # The numbers in the file were multiplied by this. It is only ever displayed.


Breach = int | Rule  # a barred item, or a broken rule


@dataclass(frozen=True)
class Restrictions:
    """What limits one agent's bundle, apart from its cost. It is false if nothing does.

    With rules, a part of an allowed bundle need not be allowed, and neither need the empty bundle.
    """

    barred: frozenset[int] = frozenset()  # the items that she is never given
    rules: tuple[Rule, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.barred or self.rules)

    def allows(self, bundle: Collection[int]) -> bool:
        return not self.breaches(bundle)

    def breaches(self, bundle: Collection[int]) -> list[Breach]:
        """The items of the bundle that she cannot do, and then the rules that it breaks."""
        found: list[Breach] = [item for item in bundle if item in self.barred]
        if not self.rules:
            return found
        sums = dict.fromkeys(self._broken_by_nothing, 0)
        for item in bundle:
            for at, amount in self._amounts_of.get(item, ()):
                sums[at] = sums.get(at, 0) + amount
        return found + [self.rules[at] for at in sorted(sums) if sums[at] > self.rules[at].at_most]

    @cached_property
    def _broken_by_nothing(self) -> list[int]:
        return [at for at, rule in enumerate(self.rules) if rule.at_most < 0]

    @cached_property
    def _amounts_of(self) -> Mapping[int, list[tuple[int, int]]]:
        return _by_item(self.rules)

    def inequalities(self) -> list[tuple[Sequence[tuple[int, int]], int]]:
        """The same as amounts and bounds. The first says that she has no barred item."""
        bars = [(item, 1) for item in sorted(self.barred)]
        return [(bars, 0), *((rule.amounts, rule.at_most) for rule in self.rules)]

    def constrain(self, cnf: Cnf, gets: Sequence[int]) -> None:
        """Add clauses that can be satisfied exactly when the items whose literal is true are allowed."""
        for item in sorted(self.barred):
            cnf.add(-gets[item])
        for rule in self.rules:
            at_most(cnf, [(amount, gets[item]) for item, amount in rule.amounts], rule.at_most)


UNRESTRICTED = Restrictions()


@lru_cache(4)  # Agents who are bound by the same rules share one.
def _by_item(rules: tuple[Rule, ...]) -> Mapping[int, list[tuple[int, int]]]:
    """For each item, the position of each rule that counts it, and its amount there."""
    amounts = defaultdict(list)
    for at, rule in enumerate(rules):
        for item, amount in rule.amounts:
            amounts[item].append((at, amount))
    return amounts


def parse_rules(value: object, items: Mapping[str, int], agents: Mapping[str, int]) -> list[list[Rule]]:
    """The rules that bind each agent. `items` and `agents` give the position of each name."""
    binding: list[list[Rule]] = [[] for _ in agents]
    size = 0
    for number, entry in enumerate(fields.sequence(value, "rules")):
        data = fields.record(entry, f"rules[{number}]", ("name", "amounts", "at_most"), ("agents",))
        name = fields.name(data["name"], f"rules[{number}], name")
        where = f"rule {fields.shown(name)}"
        listed = fields.record(data["amounts"], f"{where}, amounts", (), None)
        bound: Collection[int] = agents.values()
        if "agents" in data:
            names = fields.sequence(data["agents"], f"{where}, agents")
            bound = {agents[fields.known(each, where, agents, "agent")] for each in names}
        if not listed or not bound:
            raise InputError(f"{where}: it counts no item, or binds no agent; name some, or drop it")
        size += len(listed) * len(bound)
        check_rule_size(size, where)
        counted = [items[fields.known(item, where, items, "item")] for item in listed]
        amounts = [fields.number(amount, f"{where}, amounts", signed=True) for amount in listed.values()]
        most = fields.number(data["at_most"], f"{where}, at_most", signed=True)
        scale = common_denominator([*amounts, most], where)
        terms = sorted(zip(counted, scaled(amounts, scale), strict=True))
        rule = Rule(number, name, tuple(terms), floor(most * scale), scale)
        for agent in bound:
            binding[agent].append(rule)
    return binding


def check_rule_size(size: int, where: str) -> None:
    if size > MAX_RULE_SIZE:
        raise LimitError(
            f"{where}: with it the rules pass the limit of {MAX_RULE_SIZE:,} for the items that they count x "
            "the agents that they bind; split the instance, by period or by team"
        )
