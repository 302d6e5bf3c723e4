"""Local search by pairwise repacking: two containers share out their items anew, until none overflows."""

from bisect import insort

from chorecert.engines.base import Search
from chorecert.engines.packing.heuristics.placing import Bin, best_fit, empty_bins, solution_of
from chorecert.engines.packing.heuristics.subset_sum import MAX_BITSET, knapsack_by_halves, subset_sum
from chorecert.engines.packing.problem import Problem, Solution
from chorecert.engines.packing.work import Context
from chorecert.engines.parameters import HEURISTICS

OVER, LOOSE, ANY = range(3)  # A move draws each container from the overfull, those with room, or all.
MOVES = [(OVER, LOOSE), (OVER, LOOSE), (OVER, ANY), (ANY, OVER), (LOOSE, LOOSE), (LOOSE, ANY), (ANY, LOOSE)]


def repack(problem: Problem, context: Context) -> Search[Solution]:
    """Restarts the search, for ever longer, until it finds a packing. Every item must fit somewhere."""
    if problem.common_sizes is None:
        by_best_fit = [False]
    elif sum(problem.demands) > 6 * sum(problem.counts):
        by_best_fit = [False, True]  # With many items to a container, worst fit is the better start.
    else:
        by_best_fit = [True, False]
    patience = 100 + 20 * sum(problem.counts)
    while True:
        for use_best_fit in by_best_fit:
            yield from context.spend(sum(problem.demands) * (1 + len(problem.max_capacities)))
            bins, left = empty_bins(problem), problem.types()
            if problem.agreed_sizes:
                left.sort(key=problem.agreed_sizes.__getitem__, reverse=True)
            if use_best_fit:
                left = best_fit(problem, bins, left)
            solution = yield from Repacking(problem, bins, left, context).search(patience)
            if solution:
                return solution
        patience *= 2


class Repacking:
    def __init__(self, problem: Problem, bins: list[Bin], left: list[int], context: Context) -> None:
        """Completes the bins by worst fit: each item that is left goes where most room is."""
        self.bins, self.context, self.moves = bins, context, 0
        rows = {row: row for row in problem.max_capacities}  # One object for equal rows is quick to compare.
        row_of = {kind: rows[problem.knapsacks[kind].sizes] for kind in problem.kinds}
        self.sizes = [problem.agreed_sizes or row_of[kind] for kind, _ in bins]
        self.short = max(problem.agreed_sizes or [MAX_BITSET]) * HEURISTICS.bitset_move_items < MAX_BITSET
        # Among containers with one row, an item may pass through one that is too small for it.
        too_large = [
            set() if problem.common_sizes else {t for t, n in enumerate(each.sizes) if n > each.capacity}
            for each in problem.knapsacks
        ]
        self.barred = [too_large[kind] for kind, _ in bins]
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
        while True:
            over = [at for at in everything if rooms[at] < 0]
            if not over:
                return solution_of(self.bins)
            overflow = sum(map(rooms.__getitem__, over))
            if overflow != least:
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

    def _move(self, relieved: int, filled: int) -> int:
        """Fill one container so as to relieve the other most, unless that adds overflow. Returns the work."""
        rooms, sizes, gains = self.rooms, self.sizes[filled], self.sizes[relieved]
        ours, theirs, random = self.bins[relieved][1], self.bins[filled][1], self.context.random.random
        alike = sizes is gains
        width = self._width() if alike else HEURISTICS.first_move_items
        our_kept, our_moving = self._part(relieved, filled, max(width // 2, width - len(theirs)))
        their_kept, their_moving = self._part(filled, relieved, width - len(our_moving))
        load = sum(map(sizes.__getitem__, their_moving))
        room = rooms[filled] + load
        if not alike and rooms[relieved] >= 0:
            room = min(room, load)  # Nothing is gained by moving items to where they may be larger.
        elif alike and random() < HEURISTICS.balancing_rate:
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
            return HEURISTICS.bitset_move_items
        growth = 2 * (self.moves // (4 * len(self.rooms))).bit_length()
        return min(HEURISTICS.most_move_items, HEURISTICS.first_move_items + growth)

    def _part(self, source: int, target: int, number: int) -> tuple[list[int], list[int]]:
        """Splits a bin's items into those that stay and a random few that may move, preferably shrinking."""
        held, kept, here, there = self.bins[source][1], [], self.sizes[source], self.sizes[target]
        barred = self.barred[target]
        if barred:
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
