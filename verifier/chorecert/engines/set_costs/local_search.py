"""Local search with an ejection pool, for coverage costs: items wait outside rather than overfill a bin."""

from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from random import Random

from chorecert.engines.base import Fits, Search
from chorecert.engines.parameters import COVERAGE
from chorecert.engines.set_costs.bins import Bin, as_cover
from chorecert_certificates.question import Question

WORK_A_TICK = 5000  # looks at an item in a bin


class LocalSearch:
    def __init__(self, question: Question, random: Random) -> None:
        self.question, self.random = question, random
        self.copies = {
            container: [Bin(cover) for cover in [as_cover(container)] * count]
            for container, count in question.containers.items()
        }
        self.bins = [each for copies in self.copies.values() for each in copies]
        self.waiting = list(question.items)
        self.failures: Counter[int] = Counter()  # Items that often fail to fit gain priority.
        self.work = 0

    def fits(self) -> Fits:
        return Fits({each: [sorted(one.items) for one in copies] for each, copies in self.copies.items()})

    def _spend(self, work: int) -> Search[None]:
        ticks, self.work = divmod(self.work + work, WORK_A_TICK)
        for _ in range(ticks):
            yield

    def start_from(self, fits: Fits) -> Search[None]:
        """Take over a packing, which may be partial or overfull, and place what else fits."""
        for container, contents in fits.contents.items():
            for one, items in zip(self.copies[container], contents, strict=False):
                for item in items:
                    one.add(item)
                self._make_room(one, ())
                yield from self._spend(2 * len(items))
        placed = set().union(*(one.items for one in self.bins))
        unplaced, self.waiting = [item for item in self.waiting if item not in placed], []
        for item in unplaced:
            if self._place(item, self.bins) is None:
                self.waiting.append(item)
            yield from self._spend(len(self.bins))

    def grow(self) -> Search[None]:
        """Fill the bins one by one, always with the item that shares most with what is in there."""
        kinds = [copies[0] for copies in self.copies.values() if copies]
        worth: dict[int, float] = {}
        for item in self.waiting:  # what the item takes up where it suits best
            worth[item] = min((one.part(one.alone(item)) for one in kinds), default=0) + 1e-300
            yield from self._spend(2 * len(kinds))
        for one in self.bins:
            yield from self._fill(one, worth)
            self.waiting = [item for item in self.waiting if item not in one.items]

    def _fill(self, one: Bin, worth: dict[int, float]) -> Search[None]:
        def offer(item: int) -> tuple[float, float, int]:
            return one.part(extras[item]) / worth[item], -worth[item], item

        extras = {item: one.alone(item) for item in self.waiting}
        touching: dict[int, list[int]] = {}
        for item in self.waiting:
            for group in one.touches[item]:
                touching.setdefault(group, []).append(item)
        offers = list(map(offer, self.waiting))
        heapify(offers)
        yield from self._spend(4 * len(offers))
        while offers:
            item = heappop(offers)[2]
            if item in one.items or extras[item] > one.room:
                continue
            one.add(item)
            for group in one.touches[item]:
                others = touching.pop(group, ())
                for other in others:
                    extras[other] -= one.weights[group]
                    heappush(offers, offer(other))
                yield from self._spend(3 * len(others) + 1)

    def repair(self) -> Search[Fits]:
        """Force waiting items in, one at a time, until none is left. It may never end."""
        while self.waiting:
            at = self.random.randrange(len(self.waiting))
            self.waiting[at], self.waiting[-1] = self.waiting[-1], self.waiting[at]
            self.waiting += self._force(self.waiting.pop())
            yield from self._spend(10)
        return self.fits()

    def _force(self, item: int) -> list[int]:
        """Inserts the item by ejecting others, unless they have priority. Returns the items that now wait."""
        offers = self.bins
        if len(offers) > COVERAGE.tried_bins:
            offers = self.random.sample(offers, COVERAGE.tried_bins)
        self.work += 4 * len(offers)
        if self._place(item, offers) is not None:
            return []
        self.failures[item] += 1
        roomy = [one for one in offers if one.alone(item) <= one.capacity]
        if not roomy:
            return [item]
        host = min(roomy, key=lambda one: one.part(one.extra(item)) * self.random.random())
        host.add(item)
        evicted = self._make_room(host, host.touches[item])
        homes = {other: self._place(other, offers) for other in evicted}
        self.work += len(evicted) * (len(offers) + 6)
        homeless = [other for other, home in homes.items() if home is None]
        if self._urgency(homeless) <= self._urgency([item]):
            return homeless
        for other, home in homes.items():
            if home is not None:
                home.remove(other)
        host.remove(item)
        for other in evicted:
            host.add(other)
        return [item]

    def _urgency(self, items: Sequence[int] | set[int]) -> int:
        return sum(self.failures[item] + 1 for item in items)

    def _place(self, item: int, offers: Sequence[Bin]) -> Bin | None:
        """Put the item where it takes up least, if it fits anywhere."""
        best, least = None, 2.0
        for one in offers:
            extra = one.extra(item)
            if extra <= one.room and one.part(extra) < least:
                best, least = one, one.part(extra)
        if best is not None:
            best.add(item)
        return best

    def _make_room(self, one: Bin, spared: Sequence[int]) -> list[int]:
        """Ejects whole groups from an overfull bin, as only that frees room. Returns their items."""
        evicted: list[int] = []
        groups = list(one.members) if one.room < 0 else []
        self.work += len(groups) // 64
        while one.room < 0:
            drawn = self.random.choices(groups, k=COVERAGE.compared_groups)
            self.work += 2 * COVERAGE.compared_groups
            options = [g for g in drawn if g in one.members and g not in spared and one.weights[g]]
            if options:
                group = max(options, key=lambda g: one.part(one.weights[g]) / self._urgency(one.members[g]))
                for item in sorted(one.members[group]):
                    one.remove(item)
                    evicted.append(item)
        return evicted


def pack_locally(question: Question, seed: int) -> Search[Fits]:
    """Returns a packing. If there is none, it searches for ever."""
    search = LocalSearch(question, Random(seed))
    yield from search.grow()
    return (yield from search.repair())
