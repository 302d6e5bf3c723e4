"""The minimum bin slack heuristic: fills the containers one by one, each as full as possible."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice, tee
from operator import neg

from chorecert.engines.base import Search
from chorecert.engines.packing.heuristics.placing import Bin, empty_bins
from chorecert.engines.packing.heuristics.subset_sum import subset_sum
from chorecert.engines.packing.problem import Problem
from chorecert.engines.packing.work import Context

MAX_BITS = 1 << 27  # in all the sets of sums for one container


def minimum_bin_slack(problem: Problem, context: Context) -> Search[tuple[list[Bin], list[int]]]:
    """Returns the bins and the items left over, for one row of sizes. Small items are kept for gaps."""
    sizes, types = problem.knapsacks[0].sizes, problem.types()
    waiting = [sizes[t] for t in types]
    bins = sorted(empty_bins(problem), key=lambda each: -problem.knapsacks[each[0]].capacity)
    for kind, held in bins:
        room = problem.knapsacks[kind].capacity
        first = bisect_left(waiting, -room, key=neg)
        while first < len(waiting) and (not held or room > 4 * waiting[first]):
            held.append(types.pop(first))
            room -= waiting.pop(first)
        offered, kept = tee(islice(_candidates(waiting, room), MAX_BITS // (room + 1)))
        chosen, work = subset_sum(map(waiting.__getitem__, offered), room)
        places = [*islice(kept, max(chosen, default=-1) + 1)]
        for at in sorted(chosen, reverse=True):
            held.append(types.pop(places[at]))
            del waiting[places[at]]
        yield from context.spend(10 + 2 * work + len(held) + len(places))
    return bins, types


def _candidates(waiting: list[int], room: int) -> Iterator[int]:
    """Yields the places of the items that might go into the room: of each size, no more than fit."""
    at = bisect_left(waiting, -room, key=neg)
    while at < len(waiting):
        size = waiting[at]
        end = bisect_left(waiting, 1 - size, at, key=neg)
        yield from range(at, min(end, at + room // size) if size else end)
        at = end
