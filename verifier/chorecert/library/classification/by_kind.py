"""How each kind of cost is classified: a table by all its sets, and the others by their structure."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from random import Random

from chorecert import set_functions
from chorecert.engines.base import Search, within
from chorecert.kinds import cost_alone
from chorecert.solving.ledger import Ledger
from chorecert_certificates.costs import BinPacking, Coverage, JobScheduling, Table, UnrelatedMachines
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import MAX_TABLE_ITEMS

Verdict = bool | None | tuple[Sequence[int], Sequence[int]]  # yes, not known, or two sets that say no
ORDERS, TICKS_AN_ORDER, SMALL = 40, 60, 10  # the effort spent on looking for such sets


def sets_of(items: Sequence[int], indices: set_functions.Indices | None) -> Verdict:
    if indices is None:
        return True
    one, other = ([item for k, item in enumerate(items) if subset >> k & 1] for subset in indices)
    return one, other


def examiner(ledger: Ledger, agent: int) -> "Tabulated | Structured":
    """Returns the tests for her kind of cost. Each may assume that the cost is in no narrower class."""
    who = ledger.instance.agents[agent]
    return Tabulated(who, ledger.instance.everything) if isinstance(who, Table) else Structured(ledger, agent)


class Tabulated:
    granted: tuple[str, ...] = ()  # the classes that need no search

    def __init__(self, table: Table, items: Bundle) -> None:
        self.costs, self.items = table.scaled, items

    def additive(self) -> Search[Verdict]:
        yield
        return sets_of(self.items, set_functions.against_additivity(self.costs))

    def submodular(self) -> Search[Verdict]:
        yield
        return sets_of(self.items, set_functions.against_submodularity(self.costs))

    def subadditive(self) -> Search[Verdict]:
        return sets_of(self.items, (yield from set_functions.against_subadditivity(self.costs)))


class Structured:
    granted = ("subadditive",)

    def __init__(self, ledger: Ledger, agent: int) -> None:
        self.ledger, self.position, self.agent = ledger, agent, ledger.instance.agents[agent]
        self.alone = [cost_alone(self.agent, item) for item in ledger.instance.everything]
        # Under a subadditive cost, an item that is free by itself is free everywhere.
        self.items = sorted((j for j, cost in enumerate(self.alone) if cost), key=self.alone.__getitem__)

    def _cost(self, items: Sequence[int]) -> Search[Fraction]:
        bundle: Bundle = tuple(sorted(items))
        return self.ledger.exact(self.position, bundle)

    def _adds_up(self, items: Sequence[int]) -> Search[bool]:
        return (yield from self._cost(items)) == sum(self.alone[item] for item in items)

    def additive(self) -> Search[Verdict]:
        """If a set costs the sum of its items, then by subadditivity so does each of its subsets."""
        items, good, step = self.items, 1, 1
        while good < len(items) and step:  # Gallop to the longest start of the items that adds up.
            if (yield from self._adds_up(items[: good + step])):
                good, step = good + step, 2 * step
            else:
                step //= 2
        if good >= len(items):
            return True
        for item in items[:good]:  # A pair is easier to read.
            if not (yield from self._adds_up([item, items[good]])):
                return [item], [items[good]]
            yield
        return items[:good], [items[good]]

    def submodular(self) -> Search[Verdict]:
        """Tests for submodularity a cost that is known not to be additive."""
        agent = self.agent
        if isinstance(agent, BinPacking):
            return _submodular_bins(agent)
        if isinstance(agent, Coverage):
            return True
        assert isinstance(agent, JobScheduling | UnrelatedMachines)
        if isinstance(agent, JobScheduling) and agent.speeds.count(max(agent.speeds)) >= len(self.items):
            return True  # A bundle costs as much as its largest item.
        machines = len(agent.speeds if isinstance(agent, JobScheduling) else agent.times)
        few = len(self.items) <= MAX_TABLE_ITEMS
        random, order = Random(self.ledger.engine.seed), self.items
        for attempt in range(2 if few else ORDERS):
            if sets := (yield from within(TICKS_AN_ORDER, self._along(order, machines))):
                return sets
            order = random.sample(order, len(order)) if attempt else order[::-1]
        if not few:
            return None
        costs = yield from set_functions.makespans(_times(agent, self.items))
        return sets_of(self.items, set_functions.against_submodularity(costs))

    def _along(self, order: Sequence[int], machines: int) -> Search[Verdict]:
        """Try each short start of the order with its next two items; also where the machines run out."""
        lengths = {*range(1, SMALL), *range(max(1, machines - 1), machines + SMALL)}
        for length in sorted(length for length in lengths if length + 2 <= len(order)):
            common, one, other = [*order[:length]], order[length], order[length + 1]
            apart = (yield from self._cost([*common, one])) + (yield from self._cost([*common, other]))
            if apart < (yield from self._cost([*common, one, other])) + (yield from self._cost(common)):
                return [*common, one], [*common, other]
            yield
        return None


def _submodular_bins(agent: BinPacking) -> Verdict:
    """It is submodular exactly when the items that can share a bin with the smallest all fit in one.

    Then each other item needs a bin to itself, which makes it a coverage cost. If they do not, the
    longest start that fits and the pair of the smallest and the next take a bin each, but two together.
    """
    sizes = agent.scaled
    smallest, *others = sorted(range(len(sizes)), key=sizes.__getitem__)
    sharers = [smallest, *(item for item in others if sizes[smallest] + sizes[item] <= agent.room)]
    fitting = sum(load <= agent.room for load in accumulate(sizes[item] for item in sharers))
    return fitting == len(sharers) or (sharers[:fitting], [smallest, sharers[fitting]])


def _times(agent: JobScheduling | UnrelatedMachines, items: Sequence[int]) -> list[list[int]]:
    """A row for each machine that can matter, in one whole unit of time."""
    if isinstance(agent, UnrelatedMachines):
        return [[row[item] for item in items] for row in agent.scaled]
    speeds = sorted(agent.speeds, reverse=True)[: len(items)]
    unit = lcm(*(speed.numerator for speed in speeds))
    return [[agent.scaled[item] * int(unit / speed) for item in items] for speed in speeds]
