"""Local search by pairwise repacking: two containers share out their items anew, until none overflows."""

from bisect import insort
from collections.abc import Sequence
from enum import Enum, auto

from chorecert.engines.base import Search
from chorecert.engines.packing.heuristics.minimum_slack import minimum_bin_slack
from chorecert.engines.packing.heuristics.placing import Bin, best_fit, empty_bins, regret_greedy, solution_of
from chorecert.engines.packing.heuristics.subset_sum import MAX_BITSET, knapsack_by_halves, subset_sum
from chorecert.engines.packing.prices import Prices
from chorecert.engines.packing.problem import Problem, Solution
from chorecert.engines.packing.work import Context
from chorecert_certificates.containers import Knapsack

BITSET_ITEMS = 32  # that take part in one move
FIRST_WIDTH, LAST_WIDTH = 10, 30  # the same, where their subsets are listed
SHARING = 0.3  # how often a move shares the free room or the overflow, and does not push it to one side
OVER, LOOSE, ANY = range(3)
MOVES = [(OVER, LOOSE), (OVER, LOOSE), (OVER, ANY), (ANY, OVER), (LOOSE, LOOSE), (LOOSE, ANY), (ANY, LOOSE)]


class Start(Enum):
    FULLEST = auto()  # each item goes into the fullest container that has room
    EMPTIEST = auto()
    CHEAPEST = auto()
    FILLED = auto()  # the containers are filled one by one
    LAST = auto()  # the packing for another limit


def repack(problem: Problem, prices: Prices, context: Context) -> Search[Solution]:
    """Restarts the search from each start in turn, for ever longer, until it finds a packing.

    Every item must fit some container by itself.
    """
    if problem.common_sizes is None:
        starts = [Start.EMPTIEST if problem.agreed_sizes else Start.CHEAPEST]
    elif sum(problem.demands) > 6 * sum(problem.counts):
        starts = [Start.EMPTIEST, Start.FILLED, Start.FULLEST]
    else:
        starts = [Start.FULLEST, Start.FILLED, Start.EMPTIEST]
    if context.last_packing:
        starts.insert(1, Start.LAST)
    patience = 100 + 20 * sum(problem.counts)
    while True:
        for start in starts:
            bins, left = yield from _begin(start, problem, prices, context)
            if solution := (yield from Repacking(problem, bins, left, context).search(patience)):
                return solution
        patience *= 2


def _begin(
    start: Start, problem: Problem, prices: Prices, context: Context
) -> Search[tuple[list[Bin], list[int]]]:
    """Builds a starting point: the containers, and the items that are in none of them yet."""
    yield from context.spend(sum(problem.demands) * (1 + len(prices)))
    if start is Start.LAST:
        return _refitted(problem, context.last_packing)
    if start is Start.CHEAPEST:
        return regret_greedy(problem, prices), []
    if start is Start.FILLED and max(problem.max_capacities.values()) < MAX_BITSET:
        return (yield from minimum_bin_slack(problem, context))
    bins, left = empty_bins(problem), problem.types()
    if sizes := problem.agreed_sizes:
        left.sort(key=sizes.__getitem__, reverse=True)
    return bins, best_fit(problem, bins, left) if start is Start.FULLEST else left


def _refitted(
    problem: Problem, packed: Sequence[tuple[Knapsack, Sequence[int]]]
) -> tuple[list[Bin], list[int]]:
    """A packing of other containers, moved into those of the same rank; and the items that it lacks."""
    bins, demands = empty_bins(problem), [*problem.demands]
    bins.sort(key=lambda each: problem.knapsacks[each[0]].capacity)
    free = {
        row: [held for kind, held in bins if problem.knapsacks[kind].sizes == row]
        for row in problem.max_capacities
    }
    for knapsack, types in sorted(packed, key=lambda each: -each[0].capacity):
        if free[knapsack.sizes]:
            held = free[knapsack.sizes].pop()
            for t in types:
                if demands[t]:
                    held.append(t)
                    demands[t] -= 1
    return bins, [t for t, demand in enumerate(demands) for _ in range(demand)]


def _too_large(knapsack: Knapsack) -> set[int]:
    return {t for t, size in enumerate(knapsack.sizes) if size > knapsack.capacity}


class Repacking:
    def __init__(self, problem: Problem, bins: list[Bin], left: list[int], context: Context) -> None:
        """Completes the bins: items that are left, or barred from their bin, go where most room is."""
        self.bins, self.context, self.moves = bins, context, 0
        rows = {
            row: row for row in problem.max_capacities
        }  # so that equal rows are one object, and quick to compare
        row_of = {kind: rows[problem.knapsacks[kind].sizes] for kind in problem.kinds}
        self.sizes = [problem.agreed_sizes or row_of[kind] for kind, _ in bins]
        self.short = max(problem.agreed_sizes or [MAX_BITSET]) * BITSET_ITEMS < MAX_BITSET
        # Among containers with one row, an item may pass through one that is too small for it.
        too_large = {
            kind: set() if problem.common_sizes else _too_large(problem.knapsacks[kind])
            for kind in problem.kinds
        }
        self.barred = [too_large[kind] for kind, _ in bins]
        for (_, held), barred in zip(bins, self.barred, strict=True):
            if barred:
                left += [t for t in held if t in barred]
                held[:] = [t for t in held if t not in barred]
        self.rooms = [problem.knapsacks[kind].capacity - problem.load(kind, held) for kind, held in bins]
        emptiest = sorted((-room, at) for at, room in enumerate(self.rooms))
        for t in left:
            place = next((place for place, (_, at) in enumerate(emptiest) if t not in self.barred[at]))
            _, at = emptiest.pop(place)
            bins[at][1].append(t)
            self.rooms[at] -= self.sizes[at][t]
            insort(emptiest, (-self.rooms[at], at))

    def search(self, patience: int) -> Search[Solution | None]:
        """Returns a packing, or None after `patience` moves in which the overflow has not fallen."""
        rooms, random, everything = self.rooms, self.context.random.random, range(len(self.bins))
        least, last_fall = None, 0
        while over := [at for at in everything if rooms[at] < 0]:
            if (overflow := sum(map(rooms.__getitem__, over))) != least:
                least, last_fall = overflow, self.moves
            elif self.moves > last_fall + patience:
                return None
            groups = over, [at for at in everything if rooms[at] > 0] or everything, everything
            work = 3 + len(rooms) // 8
            for _ in range(2 + len(rooms) // 16):
                first, second = MOVES[int(random() * len(MOVES))]
                relieved = groups[first][int(random() * len(groups[first]))]
                filled = groups[second][int(random() * len(groups[second]))]
                self.moves += 1
                if relieved != filled:
                    work += self._move(relieved, filled)
            yield from self.context.spend(work)
        return solution_of(self.bins)

    def _move(self, relieved: int, filled: int) -> int:
        """Fill one container so as to relieve the other most, unless that adds overflow. Returns the work."""
        rooms, sizes, gains = self.rooms, self.sizes[filled], self.sizes[relieved]
        ours, theirs, random = self.bins[relieved][1], self.bins[filled][1], self.context.random.random
        alike = sizes is gains
        width = self._width() if alike else FIRST_WIDTH
        our_kept, our_moving = self._part(relieved, filled, max(width // 2, width - len(theirs)))
        their_kept, their_moving = self._part(filled, relieved, width - len(our_moving))
        load = sum(map(sizes.__getitem__, their_moving))
        room = rooms[filled] + load
        if not alike and rooms[relieved] >= 0:
            room = min(room, load)  # Nothing is gained by moving items to where they may be larger.
        elif alike and random() < SHARING:
            room -= (rooms[relieved] + rooms[filled]) * int(random() * 256) >> 8
        if room < 0:
            return 10
        moving = sorted(our_moving + their_moving, key=lambda t: t * random())  # roughly, the largest first
        if alike and room < MAX_BITSET and room >> 10 < 1 << len(moving) // 2:
            chosen, work = subset_sum(map(sizes.__getitem__, moving), room)
        else:
            chosen, work = knapsack_by_halves([sizes[t] for t in moving], [gains[t] for t in moving], room)
        taken = [moving[at] for at in chosen]
        relief = sum(map(gains.__getitem__, taken)) - sum(map(gains.__getitem__, their_moving))
        growth = sum(map(sizes.__getitem__, taken)) - load
        before = min(0, rooms[relieved]) + min(0, rooms[filled])
        if min(0, rooms[relieved] + relief) + min(0, rooms[filled] - growth) >= before:
            rooms[relieved] += relief
            rooms[filled] -= growth
            theirs[:] = their_kept + taken
            ours[:] = our_kept + [t for at, t in enumerate(moving) if at not in chosen]
        return work + 8 + len(moving) * 3 // 2

    def _width(self) -> int:
        """Returns how many items take part in a move. Long sizes need ever more, to hit an exact sum."""
        if self.short:
            return BITSET_ITEMS
        return min(LAST_WIDTH, FIRST_WIDTH + 2 * (self.moves // (4 * len(self.rooms))).bit_length())

    def _part(self, source: int, target: int, number: int) -> tuple[list[int], list[int]]:
        """Splits a bin's items into those that stay and a random few that may move, preferably shrinking."""
        held, kept, here, there = self.bins[source][1], [], self.sizes[source], self.sizes[target]
        if barred := self.barred[target]:
            held, kept = [t for t in held if t not in barred], [t for t in held if t in barred]
        if len(held) <= number:
            return kept, held
        random, drawn = self.context.random.random, number if here is there else min(len(held), 4 * number)
        for at in range(drawn):
            other = at + int(random() * (len(held) - at))
            held[at], held[other] = held[other], held[at]
        if here is not there:
            held[:drawn] = sorted(held[:drawn], key=lambda t: (there[t] << 16) // (here[t] + 1))
        return kept + held[number:], held[:number]
