"""Places the items one by one: greedily, or by backtracking when they are few."""

from bisect import bisect_left, insort

from chorecert.engines.base import Search
from chorecert.engines.packing.problem import Problem, Solution, dot
from chorecert.engines.packing.work import Context

Bin = tuple[int, list[int]]  # a pattern that is still changing


def empty_bins(problem: Problem) -> list[Bin]:
    return [(kind, []) for kind, count in enumerate(problem.counts) for _ in range(count)]


def solution_of(bins: list[Bin]) -> Solution:
    return [(kind, tuple(sorted(types))) for kind, types in bins if types]


def best_fit(problem: Problem, bins: list[Bin], types: list[int]) -> list[int]:
    """Add each item to the fullest bin that has room, where sizes are common. Returns those left over."""
    sizes, left = problem.knapsacks[0].sizes, []
    rooms = sorted(
        (problem.knapsacks[kind].capacity - problem.load(kind, held), at)
        for at, (kind, held) in enumerate(bins)
    )
    for t in types:
        place = bisect_left(rooms, (sizes[t], 0))
        if place == len(rooms):
            left.append(t)
        else:
            room, at = rooms.pop(place)
            bins[at][1].append(t)
            insort(rooms, (room - sizes[t], at))
    return left


def without_small_items(problem: Problem) -> Problem:
    """Removes the items that are so small that any packing of the others has room for them."""
    demands = list(problem.demands)
    for row in problem.max_capacities:
        demands = [demand if size else 0 for demand, size in zip(demands, row, strict=True)]
    sizes = problem.common_sizes
    if sizes:
        number = sum(problem.counts)
        spare = dot(problem.counts, (each.capacity for each in problem.knapsacks)) - dot(sizes, demands)
        for t in reversed(range(len(sizes))):
            if sizes[t] and spare + sizes[t] <= number * (sizes[t] - 1):
                break
            spare += sizes[t] * demands[t]
            demands[t] = 0
    return Problem(problem.members, demands, problem.knapsacks, problem.counts)


def completed(problem: Problem, solution: Solution) -> Solution:
    """Adds the items that `without_small_items` removed to a packing of the others."""
    left = problem.without(solution)
    bins = [(kind, list(types)) for kind, types in solution] + empty_bins(left)
    if problem.common_sizes:
        best_fit(problem, bins, left.types())
    else:
        for t in left.types():
            next(held for kind, held in bins if not problem.knapsacks[kind].sizes[t]).append(t)
    return solution_of(bins)


def backtrack(problem: Problem, context: Context, nodes: int) -> Search[Solution | None]:
    """Searches the placements of a few items. Returns [] if none fits, and None if the nodes run out."""
    bins, types = empty_bins(problem), problem.types()
    rooms = [problem.knapsacks[kind].capacity for kind, _ in bins]
    rows: dict[tuple[int, ...], int] = {}
    row_of = [rows.setdefault(problem.knapsacks[kind].sizes, len(rows)) for kind, _ in bins]
    columns = [[problem.knapsacks[kind].sizes[t] for kind, _ in bins] for t in range(len(problem.demands))]
    least = [min(column, default=0) for column in columns]
    types.sort(key=least.__getitem__, reverse=True)
    smallest, left = min(least), nodes

    def place(depth: int, spare: int) -> bool:
        nonlocal left
        if depth == len(types):
            return True
        left -= 1
        t, tried = types[depth], set()
        for at, size in enumerate(columns[t]):
            room = rooms[at]
            if size > room or (room, row_of[at]) in tried or left < 0:
                continue
            tried.add((room, row_of[at]))
            waste = size - least[t] + (room - size if room - size < smallest else 0)
            if waste <= spare:
                rooms[at] = room - size
                if place(depth + 1, spare - waste):
                    bins[at][1].append(t)
                    return True
                rooms[at] = room
        return False

    found = place(0, sum(rooms) - sum(map(least.__getitem__, types)))
    yield from context.spend((nodes - left + len(types)) * (4 + len(bins)) // 4)
    if found:
        return solution_of(bins)
    return None if left < 0 else []
