"""The way back: from the checker's inequalities to rules as users state them."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from chorecert.formats.rules import Amounts, Inequality, StatedRule, negated
from chorecert_certificates.instance import Instance
from chorecert_certificates.restrictions import Rule


def stated_rules(instance: Instance) -> list[StatedRule]:
    """Rules whose inequalities are exactly those of the instance, in the same order."""
    stated = []
    runs = groupby(instance.rules.items(), key=lambda pair: (pair[0].name, pair[1]))
    for (name, agents), run in runs:
        inequalities = [_unscaled(rule) for rule, _ in run]
        start = 0
        while start < len(inequalities):
            stated.append(_first_rule(name, agents, inequalities, start))
            start += len(stated[-1].inequalities())
    return stated


def _unscaled(rule: Rule) -> Inequality:
    amounts: Amounts = dict(rule.amounts)
    if rule.scale != 1:
        amounts = {item: Fraction(amount, rule.scale) for item, amount in rule.amounts}
    return amounts, Fraction(rule.at_most, rule.scale)


def _first_rule(name: str, agents: Sequence[int], inequalities: list[Inequality], start: int) -> StatedRule:
    """The rule that the inequalities from `start` on begin with."""
    amounts, bound = inequalities[start]
    together = StatedRule(name, agents, dict.fromkeys(_chain(inequalities, start), 1), together=True)
    if inequalities[start : start + len(together.amounts)] == together.inequalities():
        return together
    if max(amounts.values()) <= 0 and (bound < 0 or any(amounts.values())):
        return StatedRule(name, agents, negated(amounts), at_least=-bound)
    if start + 1 < len(inequalities):
        next_amounts, next_bound = inequalities[start + 1]
        if next_amounts == negated(amounts) and -next_bound <= bound:
            return StatedRule(name, agents, amounts, at_least=-next_bound, at_most=bound)
    return StatedRule(name, agents, amounts, at_most=bound)


def _chain(inequalities: list[Inequality], start: int) -> list[int]:
    """The ascending items that a `together` would have, if it began at `start`."""
    chain = [min(inequalities[start][0])]
    for at in range(start, len(inequalities)):
        amounts, bound = inequalities[at]
        after = max(amounts)
        if bound or amounts != {chain[-1]: 1, after: -1}:
            break
        chain.append(after)
    return chain
