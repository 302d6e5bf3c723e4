"""A greedy repair, and a descent that gives chores back to their owners. They scale to any instance."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.engines.greedy import layout_of
from chorecert.solving.fewest_moves.parameters import REPAIR
from chorecert.solving.fewest_moves.problem import Problem
from chorecert.solving.incumbent import worst_first
from chorecert.solving.ledger import bundle_of
from chorecert_certificates.bounds import Figure
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import ratio
from chorecert_certificates.restrictions import Rule


class Heuristics:
    """A ratio is the cost of a layout over a share, and is wanted at most `target`."""

    def __init__(self, problem: Problem, shares: Sequence[Fraction], target: Figure) -> None:
        self.problem, self.shares, self.target = problem, shares, target
        self.agents = problem.instance.agents
        self._work = 0

    def greedy(self) -> Search[list[Layout]]:
        """Each agent gives up what she must. Those chores and the new ones go where the ratio is least.

        Nobody gets a barred chore, but the result may pass the target or break a rule.
        """
        bundles = []
        for at in range(len(self.agents)):
            bundles.append((yield from self._kept_by(at)))
        kept = {item for bundle in bundles for item in bundle}
        waiting = [item for item in self.problem.instance.everything if item not in kept]
        waiting.sort(key=partial(kinds.cost_alone, self.agents[0]), reverse=True)
        for item in waiting:
            able = [at for at, agent in enumerate(self.agents) if item not in agent.barred]
            taker = min(able, key=lambda at: self._harm(at, bundles[at], item))
            bundles[taker] = bundle_of([bundles[taker], [item]])
            yield from self._ticks()
        return [self._layout(at, bundle) for at, bundle in enumerate(bundles)]

    def _kept_by(self, at: int) -> Search[Bundle]:
        agent, fixed = self.agents[at], self.problem.plan.fixed
        bundle = bundle_of([list(self.problem.planned[at] - agent.barred)])
        free = sorted(set(bundle) - fixed, key=partial(kinds.cost_alone, agent))
        while free:
            broken = [each for each in agent.restrictions.breaches(bundle) if isinstance(each, Rule)]
            excess = {item for rule in broken for item, amount in rule.amounts if amount > 0}
            if excess.intersection(free):
                item = next(item for item in reversed(free) if item in excess)
            elif self._ratio(at, self._layout(at, bundle)) > self.target:
                enough = bisect_left(free, True, key=partial(self._is_within_without, at, bundle))
                item = free[min(enough, len(free) - 1)]  # the smallest that is enough, or else the largest
            else:
                break
            free.remove(item)
            bundle = _without(bundle, item)
            yield from self._ticks()
        return bundle

    def _is_within_without(self, at: int, bundle: Bundle, item: int) -> bool:
        return self._ratio(at, self._layout(at, _without(bundle, item))) <= self.target

    def _harm(self, at: int, bundle: Bundle, item: int) -> tuple[int, Figure]:
        """How many more rules she breaks with the item, and her ratio then."""
        breaches, larger = self.agents[at].restrictions.breaches, bundle_of([bundle, [item]])
        return len(breaches(larger)) - len(breaches(bundle)), self._ratio(at, self._layout(at, larger))

    def descend(self, layouts: list[Layout]) -> Search[None]:
        """Improves allowed layouts in place, and keeps them within the target.

        A chore that has moved goes back if it can. Otherwise it goes, like a new one, where leximin gains.
        """
        ratios = [self._ratio(at, layout) for at, layout in enumerate(layouts)]
        is_settled = False
        while not is_settled:
            is_settled = True
            for giver, planned in enumerate(self.problem.planned):
                for item in sorted(set(bundle_of(layouts[giver])) - planned):
                    if self._pass_on(item, giver, layouts, ratios):
                        is_settled = False
                    yield from self._ticks()

    def _pass_on(self, item: int, giver: int, layouts: list[Layout], ratios: list[Figure]) -> bool:
        rest = self._allowed_layout(giver, _without(bundle_of(layouts[giver]), item))
        if rest is None:
            return False
        owner, lower = self.problem.owners.get(item), self._ratio(giver, rest)
        takers = [at for at in range(len(layouts)) if at == owner or ratios[at] < ratios[giver]]
        for taker in sorted(takers, key=lambda at: (at != owner, ratios[at])):
            more = self._allowed_layout(taker, bundle_of([*layouts[taker], [item]]))
            if more is None:
                continue
            higher = self._ratio(taker, more)
            if taker == owner or worst_first([lower, higher]) < worst_first([ratios[giver], ratios[taker]]):
                layouts[giver], layouts[taker] = rest, more
                ratios[giver], ratios[taker] = lower, higher
                return True
        return False

    def _allowed_layout(self, at: int, bundle: Bundle) -> Layout | None:
        """None unless she may have the bundle, and it is within the target."""
        layout = self._layout(at, bundle)
        is_within = self._ratio(at, layout) <= self.target
        return layout if is_within and self.agents[at].restrictions.allows(bundle) else None

    def _layout(self, at: int, bundle: Bundle) -> Layout:
        agent = self.agents[at]
        self._work += (30 + len(bundle)) * (1 if agent.direct else 10)
        return [bundle] if agent.direct else layout_of(agent, bundle)

    def _ratio(self, at: int, layout: Layout) -> Figure:
        return ratio(self.agents[at].layout_cost(layout), self.shares[at])

    def _ticks(self) -> Search[None]:
        ticks, self._work = divmod(self._work, REPAIR.items_per_tick)
        yield from [None] * ticks


def _without(bundle: Bundle, item: int) -> Bundle:
    return tuple(each for each in bundle if each != item)
