"""Simulated annealing of many instances side by side, one agent at a time.

The least ratio is exactly 1 on a vast plateau, where it shows no way up. So chains count the allocations that
stay below a bar, with a soft edge, and try to make them few. Now and then the best chains replace the worst.
"""

import time
from dataclasses import dataclass
from functools import partial

import numpy as np

from chorecert.lab.search.bundles import Table, Whole
from chorecert.lab.search.landscape import ROUNDING, Landscape

STEPS_A_TURN = 12
TURNS_A_CULL = 6
SHARPENING = 2.0  # The softness falls by this factor in a run.
LAG = 3  # The bar stays so many softnesses below the record: chains lose their way where it is close.


@dataclass(frozen=True)
class Schedule:
    chains: int
    steps: int
    largest: int  # size
    softness: float  # An allocation about this far above the bar still counts in part.
    temperature: float


def anneal(
    landscape: Landscape, schedule: Schedule, rng: np.random.Generator, start: Whole | None, deadline: float
) -> Whole:
    """Runs simulated annealing, and returns the genes of the hardest instance that it met."""
    shape, chains = landscape.shape, schedule.chains
    slots = shape.machines * shape.parts
    if start is None:
        size = shape.agents, shape.items, chains
        genes = np.stack([rng.integers(1, schedule.largest + 1, size), rng.integers(0, slots, size)], 1)
        for own in genes:
            own[0] = landscape.spread(own[0, landscape.bundles.firsts])
    else:
        genes = np.repeat(start[..., None], chains, -1)
    tables = [landscape.guide(agent, own) for agent, own in enumerate(genes)]
    least = np.maximum(tables[0], landscape.others(tables, 0)).min(0)
    record, holder = float(least.max()), genes[..., least.argmax()].copy()
    turns = max(1, schedule.steps // STEPS_A_TURN)
    for turn in range(turns):
        agent, softness = turn % shape.agents, schedule.softness * SHARPENING ** (-turn / turns)
        bar = max(min(record, 1) + softness, record - LAG * softness)
        weigh = partial(_weights, bar=bar, softness=softness)
        others = landscape.others(tables, agent)
        ways = landscape.completions([weigh(table) for at, table in enumerate(tables) if at != agent])
        counts = np.einsum("ij,ij->j", weigh(tables[agent]), ways)
        for _ in range(STEPS_A_TURN):
            changed = _mutated(landscape, genes[agent], schedule.largest, rng)
            table = landscape.guide(agent, changed)
            least = np.maximum(table, others).min(0)
            if least[top := least.argmax()] > record + ROUNDING:
                record, holder = float(least[top]), genes[..., top].copy()
                holder[agent] = changed[..., top]
            new_counts = np.einsum("ij,ij->j", weigh(table), ways)
            taken = new_counts * rng.random(chains) ** schedule.temperature < counts
            genes[agent] = np.where(taken, changed, genes[agent])
            tables[agent], counts = np.where(taken, table, tables[agent]), np.where(taken, new_counts, counts)
            if time.monotonic() >= deadline:
                return holder
        if turn % TURNS_A_CULL == 0:
            ranked, kept, culled = counts.argsort(), np.arange(chains), chains // 8
            kept[ranked[chains - culled :]] = ranked[:culled]
            genes, tables = genes.take(kept, -1), [table.take(kept, -1) for table in tables]
    return holder


def _weights(ratios: Table, bar: float, softness: float) -> Table:
    """Near 1 for a ratio below the bar, and near 0 for one above it."""
    weights = (ratios - np.float32(bar)) / np.float32(softness)
    np.exp(weights.clip(-20, 20, out=weights), out=weights)
    weights += 1
    np.reciprocal(weights, out=weights)
    return weights


def _mutated(landscape: Landscape, genes: Whole, largest: int, rng: np.random.Generator) -> Whole:
    """Each chain changes one to three sizes, moves an item to another slot, swaps two, or mixes these."""
    sizes, places = genes[0, landscape.bundles.firsts], genes[1].copy()
    chains, slots = sizes.shape[1], landscape.shape.machines * landscape.shape.parts
    columns, draws = np.arange(chains), rng.random((11, chains))
    first, second, third = (draws[:3] * len(sizes)).astype(np.intp)
    steps = (1 + draws[3:6] ** 3 * (2 + largest // 8)).astype(np.intp) * np.where(draws[6:9] < 0.5, 1, -1)
    kind = draws[9] ** (len(sizes) / len(places))  # With few types, more of the moves are for slots.
    sizes[first, columns] += steps[0] * (kind < 0.85)
    sizes[second, columns] += steps[1] * ((kind < 0.35) | (kind > 0.95))
    sizes[third, columns] += steps[2] * (kind < 0.1)
    np.clip(sizes, 1, largest, out=sizes)
    first, second = (draws[:2] * len(places)).astype(np.intp)
    one, other = places[first, columns], places[second, columns]
    moves, swaps = (kind > 0.72) & (kind < 0.92), kind >= 0.92
    places[second, columns] = np.where(swaps, one, other)
    places[first, columns] = np.where(moves, (draws[10] * slots).astype(np.intp), np.where(swaps, other, one))
    return np.stack([landscape.spread(sizes), places])
