"""A plan as the searches see it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from chorecert.engines.greedy import layout_of
from chorecert.formats.plan import Plan
from chorecert_certificates.bounds import Figure
from chorecert_certificates.containers import Limit
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.restrictions import Restrictions, Rule


class Problem:
    """A chore *moves* if the plan gives it to one agent, gone or not, and the repair to another."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.plan = plan
        self.owners = {item: instance.positions.get(name) for item, name in plan.owners.items()}
        self.planned: list[set[int]] = [set() for _ in instance.agents]
        for item, owner in self.owners.items():
            if owner is not None:
                self.planned[owner].add(item)
        self._given = instance

    @cached_property
    def instance(self) -> Instance:
        """For the searches: each fixed chore is barred to all but its owner."""
        agents = []
        for agent, planned in zip(self._given.agents, self.planned, strict=True):
            barred = agent.barred | (self.plan.fixed - planned)
            agents.append(agent.but(restrictions=Restrictions(barred, agent.restrictions.rules)))
        return Instance(self._given.items, tuple(agents))

    @cached_property
    def with_fixing_rules(self) -> Instance:
        """For a conflict, which names rules: each agent has one that gives her all her fixed chores."""
        instance, agents = self._given, list(self._given.agents)
        number = max((rule.number for rule in instance.rules), default=0)
        for at, agent in enumerate(agents):
            fixed = sorted(self.planned[at] & self.plan.fixed)
            if fixed:
                number += 1
                name = f"what {agent.name} has before {self.plan.fixed_before}"
                rule = Rule(number, name, tuple((item, -1) for item in fixed), -len(fixed))
                restrictions = Restrictions(agent.barred, (*agent.restrictions.rules, rule))
                agents[at] = agent.but(restrictions=restrictions)
        return Instance(instance.items, tuple(agents))

    def moved(self, bundles: Sequence[Bundle]) -> list[int]:
        holders = {item: at for at, bundle in enumerate(bundles) for item in bundle}
        return sorted(item for item, owner in self.owners.items() if holders[item] != owner)

    @cached_property
    def forced_moves(self) -> int:
        """How many chores have an owner who is gone, or cannot do them."""
        agents = self.instance.agents
        return sum(owner is None or item in agents[owner].barred for item, owner in self.owners.items())

    def limits(self, ratio: Figure, shares: Sequence[Figure]) -> list[Limit]:
        """The ratio times each share. Where either is infinite, a cost at which she can do everything."""
        limits = []
        for agent, share in zip(self.instance.agents, shares, strict=True):
            if isinstance(ratio, Fraction) and isinstance(share, Fraction):
                limits.append(Limit(ratio * share))
            else:
                limits.append(Limit(agent.layout_cost(layout_of(agent, self.instance.everything))))
        return limits
