"""Reads the rules that users write, and turns them into the inequalities that the checker knows."""

from collections.abc import Collection, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, NamedTuple

from chorecert.formats.carried import is_reserved
from chorecert.formats.copies import Copies
from chorecert.formats.names import Names, as_name
from chorecert.formats.sources import notice
from chorecert.formats.values import plain, unordered_as_list
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.restrictions import check_rule_size

RULE_KEYS = Names(("name", "items", "amounts", "agents", "at_least", "at_most", "together"))

Amounts = Mapping[int, int | Fraction]  # by the item's position, ascending
Inequality = tuple[Amounts, Fraction]  # The amounts in a bundle sum to at most this bound.


class StatedRule(NamedTuple):
    """A rule as a user states it, with agents and items by position."""

    name: str
    agents: Sequence[int]
    amounts: Amounts
    at_least: Fraction | None = None
    at_most: Fraction | None = None
    together: bool = False

    @property
    def is_count(self) -> bool:
        return all(amount == 1 for amount in self.amounts.values())

    @property
    def size(self) -> int:
        """What its inequalities count towards the limit on the size of the rules."""
        times = (self.at_most is not None) + (self.at_least is not None)
        if self.together:
            times += min(2, len(self.amounts))
        return times * len(self.amounts) * len(self.agents)

    def allows(self, bundle: Set[int]) -> bool:
        total = sum(self.amounts[item] for item in self.amounts.keys() & bundle)
        if self.together and total not in (0, len(self.amounts)):
            return False
        is_too_low = self.at_least is not None and total < self.at_least
        return not is_too_low and (self.at_most is None or total <= self.at_most)

    def inequalities(self) -> list[Inequality]:
        found: list[Inequality] = []
        if self.at_most is not None:
            found.append((self.amounts, self.at_most))
        if self.at_least is not None:
            found.append((negated(self.amounts), -self.at_least))
        if self.together:
            found += _cycle(list(self.amounts))
        return found


def negated(amounts: Amounts) -> Amounts:
    return {item: -amount for item, amount in amounts.items()}


def _cycle(items: list[int]) -> list[Inequality]:
    """Whoever has an item has the next one, and whoever has the last has the first."""
    if len(items) == 1:
        return [({items[0]: 0}, Fraction(0))]
    following = items[1:] + items[:1]
    return [({item: 1, after: -1}, Fraction(0)) for item, after in zip(items, following, strict=True)]


def default_name(number: int) -> str:
    return f"rule {number}"


def rule_entries(value: Any) -> list[dict[str, Any]]:
    """The list under `rules`, with tidy keys and plain values."""
    entries = []
    for number, entry in enumerate(fields.sequence(plain(value, 1), "rules"), 1):
        where = default_name(number)
        data = RULE_KEYS.rekeyed(fields.record(plain(entry, 1), where, (), None), where)
        entries.append({key: plain(unordered_as_list(each), 1) for key, each in data.items()})
    return entries


def read_rules(
    entries: Sequence[dict[str, Any]], copies: Copies, agents: Sequence[str]
) -> list[dict[str, Any]]:
    """The rules in the form that the checker's parser takes."""
    if not entries:
        return []
    reader = _Reader(copies, agents, _given_names(entries))
    rules, size = [], 0
    for number, entry in enumerate(entries, 1):
        where = f"rule {shown(as_name(entry['name']))}" if "name" in entry else default_name(number)
        rule = reader.read(entry, number, where)
        if rule is not None:
            size += rule.size
            check_rule_size(size, where)
            rules.append(rule)
    return [each for rule in rules for each in _for_parser(rule, copies.items, agents)]


def _given_names(entries: Sequence[dict[str, Any]]) -> set[str]:
    return {
        fields.name(as_name(entry["name"]), f"{default_name(number)}, name")
        for number, entry in enumerate(entries, 1)
        if "name" in entry
    }


def _for_parser(rule: StatedRule, items: Sequence[str], agents: Sequence[str]) -> list[dict[str, Any]]:
    common: dict[str, Any] = {"name": rule.name}
    if len(rule.agents) < len(agents):
        common["agents"] = [agents[at] for at in rule.agents]
    return [
        common | {"amounts": {items[at]: amount for at, amount in amounts.items()}, "at_most": bound}
        for amounts, bound in rule.inequalities()
    ]


class _Reader:
    """Reads one rule at a time against the names of an instance."""

    def __init__(self, copies: Copies, agents: Sequence[str], given_names: Collection[str]) -> None:
        self.copies = copies
        self.given_names = given_names
        self.positions = {name: at for at, name in enumerate(agents)}
        self.agents = Names(agents)
        self.every_chore = {at: 1 for at, item in enumerate(copies.items) if not is_reserved(item)}

    def read(self, entry: dict[str, Any], number: int, where: str) -> StatedRule | None:
        """None if the rule is left with no chore to count, and so always holds."""
        fields.record(entry, where, (), RULE_KEYS.exact)
        at_least, at_most, together = _bounds(entry, where)
        name = as_name(entry["name"]) if "name" in entry else self._unused_name(number)
        agents = self._bound_agents(entry, where)
        amounts = self._amounts(entry, where)
        if amounts:
            return StatedRule(name, agents, amounts, at_least, at_most, together)
        if (at_least or 0) <= 0 <= (at_most or 0):
            notice(f"{where} is left out, as none of its chores is to be done")
            return None
        if not self.every_chore:
            raise InputError(f"{where}: there is no chore for it to count; add some, or drop it")
        # It cannot be kept. The checker wants some item in every rule, so one counts for nothing.
        return StatedRule(name, agents, {min(self.every_chore): 0}, at_least, at_most)

    def _unused_name(self, number: int) -> str:
        """Rules of one name act as one, so a default name must differ from all that the user gave."""
        name = default_name(number)
        while name in self.given_names:
            name += " (unnamed)"
        return name

    def _bound_agents(self, entry: dict[str, Any], where: str) -> Sequence[int]:
        if "agents" not in entry:
            return range(len(self.positions))
        where = f"{where}, agents"
        listed = fields.sequence(entry["agents"], where)
        if not listed:
            raise InputError(f"{where}: the list is empty; name some, or leave it out to bind everybody")
        return sorted({self.positions[self.agents.require(name, where, "agent")] for name in listed})

    def _amounts(self, entry: dict[str, Any], where: str) -> Amounts:
        if "amounts" in entry:
            return self._summed(entry["amounts"], f"{where}, amounts")
        if "items" in entry:
            return self._counted(entry["items"], f"{where}, items")
        return self.every_chore

    def _counted(self, value: Any, where: str) -> Amounts:
        listed = fields.sequence(value, where)
        if not listed:
            raise InputError(f"{where}: the list is empty; name some, or leave it out to count every chore")
        names = {self.copies.name_meant_by(spelling, where) for spelling in listed}
        items = {item for name in names for item in self.copies.meant_by(name, where)}
        return dict.fromkeys(sorted(items), 1)

    def _summed(self, value: Any, where: str) -> Amounts:
        if not isinstance(value, dict) or not value:
            found = "it is empty" if isinstance(value, dict) else f"found {shown(value)}"
            raise InputError(f'{where}: {found}; give a number for each of some chores, as in {{"lab": 6}}')
        amounts: dict[int, Fraction] = {}
        for spelling, written in value.items():
            items = self.copies.meant_by(spelling, where)
            amount = fields.number(written, f"{where}, item {shown(spelling)}", signed=True)
            for item in items:
                if amounts.setdefault(item, amount) != amount:
                    raise InputError(
                        f"{where}: {shown(self.copies.items[item])} is given both {shown(amounts[item])} "
                        f"and {shown(amount)}; keep one"
                    )
        return dict(sorted(amounts.items()))


def _bounds(entry: dict[str, Any], where: str) -> tuple[Fraction | None, Fraction | None, bool]:
    """The rule's `at_least`, `at_most` and `together`, once its keys are seen to agree."""
    at_least, at_most = (
        fields.number(entry[key], f"{where}, {key}", signed=True) if key in entry else None
        for key in ("at_least", "at_most")
    )
    together = fields.flag(entry.get("together", False), f"{where}, together")
    if at_least is None and at_most is None and not together:
        raise InputError(f'{where}: it has no bound; add "at_most", "at_least" or "together": true')
    if at_least is not None and at_most is not None and at_least > at_most:
        raise InputError(
            f"{where}: at_least, {shown(entry['at_least'])}, is above at_most, {shown(entry['at_most'])}; "
            "swap them, or change one"
        )
    if "amounts" in entry and "items" in entry:
        raise InputError(f'{where}: it has "items" and "amounts"; keep "items" to count, or "amounts" to sum')
    if "amounts" in entry and together:
        raise InputError(f'{where}: "together" takes no "amounts"; list its chores under "items"')
    return at_least, at_most, together
