"""Sizes in floating point, as parts of an agent's share. They guide the heuristics, and decide nothing."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from chorecert import kinds
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.costs import Coverage
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Bundle

Floats = NDArray[np.float64]
HUGE = 10**18  # stands for any greater ratio


def quotients(numbers: Sequence[int], unit: Fraction) -> Floats:
    """Each number over the unit, for numbers of any length. Over a unit of 0, only 0 is not huge."""
    try:
        found: Floats = np.minimum(np.array(numbers, float), float(unit * HUGE)) * float(1 / unit)
    except (OverflowError, ZeroDivisionError):
        return np.array(
            [float(number / unit if number < unit * HUGE else number and HUGE) for number in numbers]
        )
    return found


def item_sizes(agent: Agent, sizes: Sequence[int], unit: Fraction) -> Floats:
    """Each item's size over the unit, and infinity if it is barred, so that no heuristic gives it to her."""
    row = quotients(sizes, unit)
    row[list(agent.barred)] = np.inf
    return row


def volumes(agent: Agent, share: Fraction) -> Floats:
    """For a cost that is a packing. Her ratio for a bundle is at least the sum of its items' volumes."""
    rows, throughput = kinds.throughput(agent)
    least: Floats = np.min([item_sizes(agent, row, share * throughput) for row in rows], axis=0)
    return least


def marginal_ratios(agent: Agent, share: Fraction, bundle: Bundle, m: int) -> tuple[Floats, Floats]:
    """For a set cost: her ratio without each of her items, and the least that each of all m adds to that."""
    [rate] = kinds.rates(agent)
    if isinstance(agent, Coverage):
        weights, touches = agent.scaled, agent.touches
        counts = Counter(group for item in bundle for group in touches[item])
        whole = sum(weights[group] for group in counts)
        rests = [whole - sum(weights[at] for at in touches[item] if counts[at] == 1) for item in bundle]
        extras = [sum(weights[group] for group in groups if group not in counts) for groups in touches]
    else:
        rests = [int(agent.layout_cost([list(set(bundle) - {item})]) * rate) for item in bundle]
        extras = [0] * m
    return quotients(rests, share * rate), item_sizes(agent, extras, share * rate)


def knapsacks(agent: Agent, limit: Limit) -> list[Knapsack]:
    """The bins or machines that she has within the limit, one by one, in the order of her layouts."""
    found = []
    for container, count in agent.containers(limit):
        if isinstance(container, Knapsack):
            found += [container] * min(count, len(container.sizes))
    return found
