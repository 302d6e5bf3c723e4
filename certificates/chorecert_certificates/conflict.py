"""The claim that some rules and barred items leave no allocation."""

from typing import Any, NamedTuple

from chorecert_certificates import fields
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.restrictions import Restrictions


class Conflict(NamedTuple):
    rules: tuple[str, ...]  # by name
    barred: tuple[frozenset[int], ...]  # some of each agent's barred items

    def question(self, instance: Instance, budget: Budget) -> Question:
        """Is there an allocation that keeps these rules and bars, whatever it costs?"""
        names, takers = set(self.rules), []
        for agent, barred in zip(instance.agents, self.barred, strict=True):
            rules = tuple(rule for rule in agent.restrictions.rules if rule.name in names)
            takers.append(Taker.at_any_cost(len(instance.items), Restrictions(barred, rules)))
        return Question.of(instance.everything, takers, budget)


def parse_conflict(data: dict[str, Any], instance: Instance) -> Conflict:
    names = dict.fromkeys(rule.name for rule in instance.rules)
    listed = fields.sequence(data["rules"], "claim, rules")
    rules = dict.fromkeys(fields.known(name, "claim, rules", names, "rule") for name in listed)
    cannot = fields.record(data["cannot"], "claim, cannot", (), instance.positions, "agent")
    barred = []
    for agent in instance.agents:
        where = f"claim, cannot, {agent.where}"
        hers = {instance.items[item]: item for item in sorted(agent.barred)}
        items = fields.sequence(cannot.get(agent.name, ()), where)
        barred.append(frozenset(hers[fields.known(item, where, hers, "barred item")] for item in items))
    return Conflict(tuple(rules), tuple(barred))
