"""A round is one annealing run and the shrinking of its find. Its seed and number decide all that it does."""

import time
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from chorecert.lab.search.annealing import STEPS_A_TURN, Schedule, anneal
from chorecert.lab.search.bundles import Whole
from chorecert.lab.search.landscape import Landscape
from chorecert.lab.search.shape import Shape, table_sizes
from chorecert.lab.search.shrinking import shrink
from chorecert.runtime.parent import run_until

# Work is counted in table cells. A core does about a billion a second.
FIRST_WORK = 10**8
MOST_WORK = 3 * 10**10
CELLS_A_STEP = 150_000  # what the interpreter costs
LONGEST_ROUND = 12_000  # steps
SHARE_FOR_SHRINKING = 0.1  # of a round that the time limit cuts short

# Past a few items, most rounds try items of a few types: briefly, as there are many ways to choose them.
FEW_ITEMS = 8
CYCLE = 8  # One round in so many keeps the items distinct.
CELLS_WITH_TYPES = 60_000
WORK_WITH_TYPES = 10**9
STEPS_WITH_TYPES = 1000


@dataclass(frozen=True)
class Round:
    shape: Shape
    seed: int
    number: int
    start: Whole | None
    seconds: float
    sent: float = field(default_factory=time.time)


class Found(NamedTuple):
    genes: Whole
    copies: tuple[int, ...]


def play(task: Round) -> Found:
    began, rng = time.monotonic(), np.random.default_rng([task.seed, task.number])
    waited = time.time() - task.sent  # in a queue, unless this machine's clock is far off
    seconds = task.seconds - waited if 0 < waited < task.seconds else task.seconds
    shape, distinct = task.shape, (1,) * task.shape.items
    tries_types = shape.has_types and shape.items > FEW_ITEMS and task.start is None
    cycle, place = divmod(task.number, CYCLE if tries_types else 1)
    if place == 0 and shape.fits(distinct):
        # These rounds grow longer, so that a short search has a find too. A start must not trap them all.
        copies, start = distinct, None if cycle % 4 == 3 else task.start
        work, steps = min(FIRST_WORK * 2 ** min(cycle, 20), MOST_WORK), LONGEST_ROUND
    else:
        copies, start, work, steps = _copies(shape, rng), None, WORK_WITH_TYPES, STEPS_WITH_TYPES
    landscape, schedule = Landscape(shape, copies), _schedule(shape, copies, work, steps, start, rng)
    genes = anneal(landscape, schedule, rng, start, began + seconds * (1 - SHARE_FOR_SHRINKING))
    return Found(shrink(landscape, genes, schedule.chains, rng, began + seconds), copies)


def play_apart(task: Round) -> Found | None:
    """Runs a round in a child process, since one step on a large shape may outlast the time limit."""
    found, stopped = run_until(time.monotonic() + task.seconds, partial(map, play, [task]))
    if stopped == "interrupt":
        raise KeyboardInterrupt
    if stopped == "size-limit":
        raise MemoryError
    return found


def _copies(shape: Shape, rng: np.random.Generator) -> tuple[int, ...]:
    """The items cut into a few runs. A lone large item tends to pin the ratio at 1, so most are longer."""
    shortest = 2 if rng.random() < 0.8 else 1
    types = min(int(rng.integers(3, 7)), shape.items // shortest)
    while True:
        odds = rng.dirichlet(np.linspace(1, 2, types))  # Small items come in greater numbers.
        copies = tuple((shortest + rng.multinomial(shape.items - shortest * types, odds)).tolist())
        if types == 2 or (shape.fits(copies) and _cells(shape, copies) <= CELLS_WITH_TYPES):
            return copies
        types -= 1


def _schedule(
    shape: Shape,
    copies: tuple[int, ...],
    work: int,
    steps: int,
    start: Whole | None,
    rng: np.random.Generator,
) -> Schedule:
    """Draws a cooling schedule for one round, since no single one suits every shape."""
    cells = _cells(shape, copies)
    chains = 64 if cells < 2_000 else 32 if cells < 100_000 else 16
    steps = min(work // (cells * chains + CELLS_A_STEP), steps)
    # Ratios further from 1 come with smaller numbers, and with coarser steps between them.
    coarse = not shape.traits.is_sized or shape.notion.name != "mms"
    largest = int(rng.choice([3, 4, 6, 8, 12] if coarse else [12, 16, 20, 30, 45]))
    if start is not None:
        largest = max(largest, int(start[:, 0].max()))
    doublings = rng.uniform(-0.7, 1) if shape.uses_true_share else rng.uniform(-1, 0.5)
    softness = (0.15 if coarse else 0.06) / shape.agents * 2**doublings
    return Schedule(chains, steps, largest, softness, rng.uniform(0.1, 0.2))


def _cells(shape: Shape, copies: tuple[int, ...]) -> int:
    """The work of one step of one chain, roughly."""
    bundles, splits = table_sizes(copies)
    passes = (2 * len(copies) if shape.traits.counts_bins else shape.machines) + 3
    if shape.notion.removes:
        passes += len(copies)
    if shape.notion.is_envy:
        sharing = (shape.agents + 3) * pow(shape.agents, shape.items)
    else:
        sharing = 2 * (shape.agents - 2) * splits // STEPS_A_TURN
    return int(passes * bundles + shape.splits * splits + sharing)
