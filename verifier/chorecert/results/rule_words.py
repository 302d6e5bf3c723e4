"""Rules, their breaches and what was carried, in the words of the terminal, the page and LaTeX alike.

Only names go through `quote`. The other words have no character that HTML or LaTeX would take for markup.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from chorecert.formats.carried import Carried, carried_in
from chorecert.formats.restating import stated_rules
from chorecert.formats.rules import StatedRule
from chorecert.results.copy_words import CopyWords
from chorecert.results.figures import number
from chorecert.results.tabulation import listed, printable
from chorecert_certificates.instance import Instance


@dataclass(frozen=True)
class RuleWords:
    instance: Instance
    quote: Callable[[str], str] = printable
    most_names: int = 6  # in one list
    stress: Callable[[str], str] = str  # is applied to a rule's quoted name

    @cached_property
    def stated(self) -> list[StatedRule]:
        return stated_rules(self.instance)

    @cached_property
    def carried(self) -> Carried:
        return carried_in(self.instance)

    @cached_property
    def copies(self) -> CopyWords:
        return CopyWords(self.instance)

    def named(self, names: Iterable[str]) -> list[StatedRule]:
        wanted = set(names)
        return [rule for rule in self.stated if rule.name in wanted]

    def rule(self, rule: StatedRule) -> str:
        """Like "rest: Nobody gets more than 1 of mon, tue."."""
        is_for_all = len(rule.agents) == len(self.instance.agents) > 1
        if rule.together:
            demand = f"{self._who(rule)} gets all or none of {self._items(rule.amounts)}"
        elif not rule.is_count:
            demand = f"{self._who(rule)} gets a total of {_bounds(rule)}, counting {self._amounts(rule)}"
        elif rule.at_most == 0:
            nothing = "no chore" if self._counts_all(rule) else f"none of {self._items(rule.amounts)}"
            demand = f"{self._who(rule)} gets {nothing}"
        elif is_for_all and rule.at_least is None and rule.at_most is not None:
            demand = f"Nobody gets more than {number(rule.at_most)} {self._counted(rule)}"
        else:
            demand = f"{self._who(rule)} gets {_bounds(rule)} {self._counted(rule)}"
        return f"{self._title(rule)}: {demand}."

    def breaches(self, bundles: Sequence[Collection[int]]) -> list[tuple[int, StatedRule]]:
        """Each agent, with each stated rule that her bundle breaks."""
        held = [set(bundle) for bundle in bundles]
        found = [(at, rule) for rule in self.stated for at in rule.agents if not rule.allows(held[at])]
        return sorted(found, key=lambda breach: breach[0])

    def breach(self, agent: int, rule: StatedRule, bundle: Collection[int]) -> str:
        """The rule, who breaks it, and what she gets against its bound."""
        opening = f"{self._title(rule)}: {self.quote(self.instance.agents[agent].name)} gets"
        held = sorted(item for item in bundle if item in rule.amounts)
        if rule.together:
            missing = sorted(rule.amounts.keys() - held)
            return f"{opening} {self._items(held)}, but not {self._items(missing)}."
        total = Fraction(sum(rule.amounts[item] for item in held))
        if not rule.is_count:
            gets = f"a total of {number(total)}"
        elif self._counts_all(rule):
            gets = f"{total} chore" if total == 1 else f"{total} chores"
        else:
            gets = f"{total} of its chores"
        if held and not self._counts_all(rule):
            gets += f" ({self._items(held)})"
        if rule.at_most is not None and total > rule.at_most:
            return f"{opening} {gets}, and may get at most {number(rule.at_most)}."
        return f"{opening} {gets}, and must get at least {number(rule.at_least or 0)}."

    def on_carried(self, removes: bool = False) -> str:
        """How what was carried enters the figures. With `removes`, a burden leaves out one chore."""
        if not self.carried.sizes:
            return ""
        sentences = ["Costs and shares include what was carried over from before."]
        if self.carried.shift:
            is_weighted = any(seat.entitlement != 1 for seat in self.instance.seats)
            added = number(self.carried.shift) + (" times her entitlement" if is_weighted else "")
            sentences.append(f"So that no figure is negative, {added} is added to what everybody carried.")
        if removes:
            sentences.append("What she carried counts as one chore, which may be the one removed.")
        return " ".join(sentences)

    def _title(self, rule: StatedRule) -> str:
        return self.stress(self.quote(rule.name))

    def _who(self, rule: StatedRule) -> str:
        names = [self.instance.agents[at].name for at in rule.agents]
        if len(names) == 1:
            return self.quote(names[0])
        return "Everybody" if len(names) == len(self.instance.agents) else f"Each of {self._some(names)}"

    def _counts_all(self, rule: StatedRule) -> bool:
        return rule.is_count and len(rule.amounts) == self.carried.visible

    def _counted(self, rule: StatedRule) -> str:
        if not self._counts_all(rule):
            return f"of {self._items(rule.amounts)}"
        last_bound = rule.at_least if rule.at_most is None else rule.at_most
        return "chore" if last_bound == 1 else "chores"

    def _amounts(self, rule: StatedRule) -> str:
        amounts = {self.instance.items[item]: Fraction(amount) for item, amount in rule.amounts.items()}
        return listed(
            list(amounts), self.most_names, lambda name: f"{self.quote(name)} as {number(amounts[name])}"
        )

    def _items(self, items: Iterable[int]) -> str:
        return self._some(self.copies.names(self.instance.items[item] for item in items))

    def _some(self, names: Sequence[str]) -> str:
        return listed(names, self.most_names, self.quote)


def _bounds(rule: StatedRule) -> str:
    if rule.at_most is None:
        return f"at least {number(rule.at_least or 0)}"
    if rule.at_least is None:
        return f"at most {number(rule.at_most)}"
    if rule.at_least == rule.at_most:
        return f"exactly {number(rule.at_most)}"
    return f"{number(rule.at_least)} to {number(rule.at_most)}"
