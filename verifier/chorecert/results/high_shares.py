"""Shares that lie far above an even part of the work, and what puts them there.

A cause is named only if it alone gives a lower bound that is far above the even part.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from heapq import heapreplace
from math import ceil
from typing import Literal, NamedTuple

from chorecert import kinds
from chorecert.formats.carried import carried_in
from chorecert.formats.restating import stated_rules
from chorecert.formats.rules import Amounts, StatedRule
from chorecert.results.figures import Ends, decimal
from chorecert.results.tabulation import listed, printable
from chorecert_certificates.instance import Instance

FAR = Fraction(8, 5)  # times an even part. With two agents no share is more than twice that.
LARGE = 2  # times the mean of the other chores. A few equal chores also leave a share above the even part.
MAX_EXAMINED = 30  # cost functions
MAX_CAUSES = 3
MAX_NAMES = 4


class Cause(NamedTuple):
    kind: Literal["assigned", "carried", "assigned and carried", "chore", "rules", "bars", "restrictions"]
    names: tuple[str, ...] = ()  # of the agents, the chore or the rules


class Floor(NamedTuple):
    """Every allowed split has a bundle that costs at least `level` times its holder's entitlement."""

    level: Fraction
    cause: Cause


class HighShare(NamedTuple):
    agent: int
    share: Ends
    even_part: Fraction
    is_set: bool  # The cause accounts for all of the share.


def high_share_warnings(
    instance: Instance, shares: Mapping[int, Ends], d: int, quote: Callable[[str], str] = printable
) -> list[str]:
    """A sentence for each cause of maximin shares that say little. Only names go through `quote`."""
    if d == 1 or not instance.items:
        return []
    team = _Team(instance, d)
    twins: dict[int, list[int]] = {}
    for agent in shares:
        twins.setdefault(instance.twins[agent], []).append(agent)
    found: dict[Cause, list[HighShare]] = {}
    examined = 0
    for agents in twins.values():
        work = _Work(team, agents[0])
        level = Fraction(shares[agents[0]].lower) / team.weights[agents[0]]
        if not work.even_level or level < FAR * work.even_level:
            continue
        examined += 1
        if examined > MAX_EXAMINED:
            break
        floor = work.highest_floor(level)
        if floor is not None:
            found.setdefault(floor.cause, []).extend(
                HighShare(at, shares[at], work.even_level * team.weights[at], floor.level >= level)
                for at in agents
            )
    commonest = sorted(found, key=lambda cause: -len(found[cause]))[:MAX_CAUSES]
    return [_sentence(instance, cause, found[cause], quote) for cause in commonest]


class _Team:
    """What the bounds need to know of the instance, whoever's costs count."""

    def __init__(self, instance: Instance, d: int) -> None:
        self.instance = instance
        self.names = list(instance.positions)
        self.weights = [agent.entitlement for agent in instance.agents]
        self.top_weight = max(self.weights)
        self.total_weight = self.weights[0] * d if instance.is_symmetric else instance.total_entitlement

    @cached_property
    def visible(self) -> int:
        return carried_in(self.instance).visible

    @cached_property
    def rules(self) -> list[StatedRule]:
        return stated_rules(self.instance)

    @cached_property
    def assigned(self) -> dict[int, list[int]]:
        """The items that one agent alone can do, by agent."""
        agents = self.instance.agents
        if len(agents) == 1:
            return {}
        able = able_counts(self.instance)
        lone = {item for item, count in enumerate(able) if count == 1}
        found = {at: sorted(lone - agent.barred) for at, agent in enumerate(agents)}
        return {at: items for at, items in found.items() if items}


def able_counts(instance: Instance) -> list[int]:
    """For each item, how many agents can do it."""
    able = [len(instance.agents)] * len(instance.items)
    for seat, count in instance.seats.items():
        for item in seat.restrictions.barred:
            able[item] -= count
    return able


class _Work:
    """The chores as one agent counts them. A level is a cost for each unit of entitlement."""

    def __init__(self, team: _Team, agent: int) -> None:
        self.team, self.agent = team, team.instance.agents[agent]
        self.items = team.instance.everything
        self.is_packing = kinds.is_packing(self.agent)
        if self.is_packing:
            self.sizes = kinds.least_sizes(self.agent, self.items)
            self.rate = kinds.throughput(self.agent)[1] or Fraction(1)  # It is 0 only if all sizes are.
        self.total = self.least_cost(self.items)
        self.even_level = self.total / team.total_weight
        if kinds.counts_bins(self.agent):  # Somebody takes a whole bin, however little there is.
            self.even_level = ceil(self.even_level * team.top_weight) / team.top_weight

    def least_cost(self, items: Collection[int]) -> Fraction:
        """Exact for sums and set costs. Bins and machines are taken to be filled evenly."""
        if self.is_packing:
            return sum(map(self.sizes.__getitem__, items)) / self.rate
        return self.agent.layout_cost([list(items)])

    def highest_floor(self, level: Fraction) -> Floor | None:
        """The cause that accounts for most of the level. Of equal ones, the first is the plainest."""
        floors = [*self._assigned(), *self._together()]
        if self.is_packing:
            floors += [*self._minimums(), *self._caps(), *self._bars()]
        # A restriction is not to blame for what the chores would come to without it.
        is_sum = self.is_packing and self.agent.direct
        unrestricted = self._greedy_level() if is_sum else max(self.chore_costs) / self.team.top_weight
        floors = [each for each in floors if each.level > unrestricted or "carried" in each.cause.kind]
        highest = max([*self._large_chore(), *floors], key=lambda floor: floor.level, default=None)
        if highest is not None and highest.level >= FAR * self.even_level:
            return highest
        if is_sum and self.team.instance.is_restricted and level >= FAR * unrestricted:
            return Floor(Fraction(0), Cause("restrictions"))
        return None

    @cached_property
    def chore_costs(self) -> list[Fraction]:
        return [kinds.cost_alone(self.agent, item) for item in range(self.team.visible)]

    def _assigned(self) -> Iterator[Floor]:
        team = self.team
        for holder, items in team.assigned.items():
            names = (team.names[holder],)
            if items[-1] < team.visible:
                cause = Cause("assigned", names)
            else:
                cause = Cause("carried" if len(items) == 1 else "assigned and carried", names)
            yield Floor(self.least_cost(items) / team.weights[holder], cause)

    def _large_chore(self) -> Iterator[Floor]:
        costs = self.chore_costs
        largest = max(costs, default=Fraction(0))
        if len(costs) > 1 and largest * (len(costs) - 1) >= LARGE * (sum(costs) - largest):
            name = self.team.instance.items[costs.index(largest)]
            yield Floor(largest / self.team.top_weight, Cause("chore", (name,)))

    def _together(self) -> Iterator[Floor]:
        team = self.team
        for rule in team.rules:
            if rule.together and len(rule.agents) == len(team.weights):
                yield Floor(self.least_cost(rule.amounts) / team.top_weight, Cause("rules", (rule.name,)))

    def _minimums(self) -> Iterator[Floor]:
        """She must take some chores, and the cheapest that will do still cost so much."""
        for rule in self.team.rules:
            if rule.at_least is not None and rule.at_least > 0:
                # What she leaves to the others is capped.
                gains = {item: amount for item, amount in rule.amounts.items() if amount > 0}
                left = self._most_within(gains, sum(gains.values()) - rule.at_least)
                weight = min(self.team.weights[at] for at in rule.agents)
                yield Floor((self.least_cost(gains) - left) / weight, Cause("rules", (rule.name,)))

    def _caps(self) -> Iterator[Floor]:
        """Some can take only so much, and the others must take the rest."""
        caps = []
        for rule in self.team.rules:
            if rule.at_most is None or min(rule.amounts.values()) < 0:
                continue
            counted = {item: amount for item, amount in rule.amounts.items() if amount}
            cap = self.total - self.least_cost(counted) + self._most_within(counted, rule.at_most)
            caps.append((cap, rule))
        most: dict[int, Fraction] = {}
        tightest: dict[int, str] = {}
        for cap, rule in sorted(caps, key=lambda pair: pair[0]):
            for at in rule.agents:
                if at not in most:
                    most[at], tightest[at] = cap, rule.name
        level, full = self._fill(most)
        if full:
            yield Floor(level, Cause("rules", tuple(dict.fromkeys(tightest[at] for at in full))))

    def _bars(self) -> Iterator[Floor]:
        most = {}
        for at, agent in enumerate(self.team.instance.agents):
            most[at] = self.total - self.least_cost(
                [item for item in agent.barred if item < self.team.visible]
            )
        level, full = self._fill(most)
        if full:
            yield Floor(level, Cause("bars", tuple(self.team.names[at] for at in full)))

    def _most_within(self, amounts: Amounts, room: Fraction) -> Fraction:
        """The greatest cost of these items, or parts of them, whose positive amounts fit the room."""
        size = Fraction(0)
        for item in sorted(amounts, key=lambda item: Fraction(-self.sizes[item], amounts[item])):
            if room <= 0:
                break
            size += self.sizes[item] * min(Fraction(1), room / amounts[item])
            room -= amounts[item]
        return size / self.rate

    def _fill(self, most: Mapping[int, Fraction]) -> tuple[Fraction, list[int]]:
        """The level if the work were spread as evenly as these caps allow, and the agents who are full."""
        weights = self.team.weights
        rest, weight, full = self.total, self.team.total_weight, []
        for at in sorted(most, key=lambda at: most[at] / weights[at]):
            if weight <= weights[at] or most[at] / weights[at] >= rest / weight:
                break
            rest, weight = rest - most[at], weight - weights[at]
            full.append(at)
        return rest / weight, sorted(full)

    def _greedy_level(self) -> Fraction:
        """What handing out the largest chore first reaches, with no restrictions."""
        loads = {weight: [0] * count for weight, count in Counter(self.team.weights).items()}  # heaps
        for size in sorted(map(self.sizes.__getitem__, self.items), reverse=True):
            levels = [((heap[0] + size) / weight, weight) for weight, heap in loads.items()]
            lightest = loads[min(levels)[1]]
            heapreplace(lightest, lightest[0] + size)
        return max(max(heap) / weight for weight, heap in loads.items()) / self.rate


def _sentence(instance: Instance, cause: Cause, high: list[HighShare], quote: Callable[[str], str]) -> str:
    subject, is_plural = _subject(instance, cause, quote)
    verb = "set" if all(each.is_set for each in high) else "raise"
    names = [instance.agents[each.agent].name for each in sorted(high, key=lambda each: each.agent)]
    if len(high) == len(instance.agents):
        whose = "every share, so meeting it"
    elif len(high) == 1:
        whose = f"the share of {quote(names[0])}, so meeting it"
    else:
        whose = f"the shares of {listed(names, MAX_NAMES, quote)}, so meeting them"
    # An agent with a light load shows it best, and whoever is named as the cause has a heavy one.
    example = min(high, key=lambda each: instance.agents[each.agent].name in cause.names)
    owner = "it" if len(high) == 1 else f"that of {quote(instance.agents[example.agent].name)}"
    share = ("" if example.share.lower == example.share.upper else "at least ") + decimal(example.share.lower)
    return (
        f"{subject} {verb if is_plural else verb + 's'} {whose} says little: {owner} is {share}, "
        f"and her even part of the work is {decimal(example.even_part)}."
    )


def _subject(instance: Instance, cause: Cause, quote: Callable[[str], str]) -> tuple[str, bool]:
    """The cause in words, and whether they are plural."""
    names = listed(cause.names, MAX_NAMES, quote)
    if cause.kind == "restrictions":
        carried = carried_in(instance)
        parts = {
            "the rules": instance.rules,
            "the barred chores": any(
                item < carried.visible for each in instance.agents for item in each.barred
            ),
            "the figures carried over": carried.sizes,
        }
        return " and ".join(filter(parts.get, parts)).capitalize(), True
    return {
        "assigned": (f"The chores assigned to {names}", True),
        "carried": (f"What {names} carried", False),
        "assigned and carried": (f"The chores assigned to {names} and what she carried", True),
        "chore": (f"One large chore ({names})", False),
        "rules": (f"Some rules ({names})", True) if len(cause.names) > 1 else (f"A rule ({names})", False),
        "bars": (f"The chores that {names} cannot do", True),
    }[cause.kind]
