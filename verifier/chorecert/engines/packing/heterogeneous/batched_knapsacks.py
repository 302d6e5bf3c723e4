"""Dynamic programming over the knapsacks of all containers at once, in one row of an array for each."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from chorecert.engines.packing.lp.knapsacks import Floats, Indices
from chorecert.engines.packing.problem import Problem

MIN_WIDTH, MAX_WIDTH = 32, 1024  # cells in a lane; a larger room is measured in a coarser unit
MAX_CELLS = 3_000_000
FLOAT_BITS = 50
TINY = 1e-300


def size_matrix(problem: Problem) -> tuple[Floats, Floats, list[int]]:
    """Returns for each kind the items' sizes (infinite if too large), the capacity, and their unit."""
    knapsacks = [problem.knapsacks[kind] for kind in problem.kinds]
    units = [1 + (each.capacity >> FLOAT_BITS) for each in knapsacks]
    sizes = [
        [size // unit if size <= each.capacity else np.inf for size in each.sizes]
        for each, unit in zip(knapsacks, units, strict=True)
    ]
    capacities = [each.capacity // unit for each, unit in zip(knapsacks, units, strict=True)]
    return np.array(sizes, float)[:, problem.types()], np.array(capacities, float), units


class BatchedKnapsacks:
    """A choice pairs an item with a container. Step k handles the k-th choice of every container."""

    def __init__(self, containers: Indices, sizes: Floats, rooms: Floats) -> None:
        """Takes each choice's container, in ascending order, and size, and each container's room."""
        numbers = np.bincount(containers, minlength=len(rooms))
        self.places = np.arange(len(containers)) - (numbers.cumsum() - numbers)[containers], containers
        self.shape = self.steps, self.count = int(numbers.max()), len(rooms)
        widest = min(MAX_WIDTH, max(MIN_WIDTH, MAX_CELLS // (self.steps * self.count)))
        self.units = np.maximum(1, rooms / widest)
        self.rooms = np.rint(rooms / self.units).astype(int)
        self.width = int(self.rooms.max()) + 1
        self.sizes = self._laid_out(np.rint(sizes / self.units[containers]).clip(0, self.width)).astype(int)
        # Each row has a margin, so that reading it shifted by a size never reaches its neighbour.
        self.margin = int(self.sizes.max())
        self.starts = np.arange(self.count) * (self.width + self.margin)
        self.work = 60 + self.steps * (10 + self.count * self.width // 400)

    def _laid_out(self, values: Floats) -> Floats:
        array = np.zeros(self.shape)
        array[self.places] = values
        return array

    def heaviest(self, weights: Floats) -> NDArray[np.bool_]:
        """Solves every knapsack, and returns a mask of the choices that are taken."""
        padded = np.full((self.count, self.margin + self.width), -np.inf, np.float32)
        most, shifted = padded[:, self.margin :], sliding_window_view(padded.ravel(), self.width)
        most[:] = 0
        gains = self._laid_out(weights).astype(np.float32)[:, :, None]
        better = np.empty((*self.shape, self.width), bool)
        for starts, gain, record in zip(self.starts + self.margin - self.sizes, gains, better, strict=True):
            taking = shifted[starts]
            taking += gain
            np.greater(taking, most, out=record)
            np.maximum(taking, most, out=most)
        cells, taken = np.arange(self.count) * self.width + self.rooms, np.empty(self.shape, bool)
        for step in reversed(range(self.steps)):
            taken[step] = better[step].take(cells)
            cells -= taken[step] * self.sizes[step]
        return np.asarray(taken[self.places])

    def log_odds(self, chances: Floats, multipliers: Floats) -> Floats:
        """For each choice, the log of how much likelier its container is well filled with it than without.

        The other choices are taken with their probabilities. A pattern counts exp(-multiplier x the room
        that it leaves), and nothing if it overflows.
        """
        chance = self._laid_out(chances)[:, :, None]
        padded = np.zeros((self.steps + 1, self.count, self.margin + self.width))
        loads = padded[:, :, self.margin :]  # [k]: the chance of each load after k steps
        lower = sliding_window_view(padded.reshape(self.steps + 1, -1), self.width, 1)
        loads[0, :, 0] = 1
        for step, starts in enumerate(self.starts + self.margin - self.sizes):
            change = lower[step][starts]
            change -= loads[step]
            change *= chance[step]
            np.add(change, loads[step], out=loads[step + 1])
        padded = np.zeros((self.count, self.width + self.margin))
        worth = padded[:, : self.width]  # of each load, once the later choices are added to it
        higher = sliding_window_view(padded.ravel(), self.width)
        left = self.rooms[:, None] - np.arange(self.width)
        worth[:] = np.exp(-(multipliers * self.units)[:, None] * left.clip(0)) * (left >= 0)
        leaving, taking, starts = np.empty(self.shape), np.empty(self.shape), self.starts + self.sizes
        for step in reversed(range(self.steps)):
            change = higher[starts[step]]
            np.vecdot(loads[step], worth, out=leaving[step])
            np.vecdot(loads[step], change, out=taking[step])
            change -= worth
            change *= chance[step]
            worth += change
        return np.asarray(np.log(taking[self.places] + TINY) - np.log(leaving[self.places] + TINY))
