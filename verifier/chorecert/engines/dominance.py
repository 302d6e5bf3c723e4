"""Preprocessing for the solvers: removes dominated items, and puts them back into the packing.

An item dominates another if the other adds no cost to any container that already holds the first.
"""

from collections.abc import Callable, Sequence

from chorecert.engines.base import Fits, Proof, Refuted, Search
from chorecert.errors import InternalError
from chorecert_certificates.containers import Container, Knapsack
from chorecert_certificates.costs.coverage import Cover
from chorecert_certificates.costs.table import Listing
from chorecert_certificates.question import Question


def without_dominated(
    decide: Callable[[Question], Search[Fits | Refuted]], question: Question
) -> Search[Fits | Refuted]:
    """Decides the question without its dominated items. A packing is completed and evaluated again."""
    undominated, dominated = split_dominated(question)
    answer = yield from decide(question.about(undominated))
    if isinstance(answer, Refuted):
        return Refuted(through_subset(undominated, question, answer.proof))
    contents = {
        container: [[each for item in items for each in (item, *dominated[item])] for items in copies]
        for container, copies in answer.contents.items()
    }
    return confirmed(question, Fits(contents))


def through_subset(items: Sequence[int], question: Question, proof: Proof) -> Proof:
    """Turns a proof about these items alone into a proof for the whole question."""
    return proof if list(items) == list(question.items) else {"items": list(items), **proof}


def largest_first(question: Question) -> list[int]:
    """Sorts the items for symmetry breaking, which prunes most when the first items are the largest."""
    relative_sizes = [
        _relative_sizes(each, question.items) for each, count in question.containers.items() if count
    ]
    total = dict(zip(question.items, map(sum, zip(*relative_sizes, strict=True)), strict=False))
    return sorted(question.items, key=lambda item: -total.get(item, 0))


def _relative_sizes(container: Container, items: Sequence[int]) -> list[float]:
    """How much of the container each item takes up by itself, from 0 to 1."""
    if isinstance(container, Listing):
        held, extent = int.from_bytes(container.holds), container.extent
        having = (int.from_bytes((bytes(1 << j) + b"\1" * (1 << j)) * (extent >> j + 1)) for j in items)
        return [1 - 2 * (held & subsets).bit_count() / held.bit_count() for subsets in having]
    assert isinstance(container, Knapsack | Cover)
    too_much = container.capacity + 1
    return [min(load(container, [item]), too_much) / too_much for item in items]


def split_dominated(question: Question) -> tuple[list[int], dict[int, list[int]]]:
    """Returns the undominated items, largest first, and the items that each of them dominates."""
    order = largest_first(question)
    usable = [each for each, count in question.containers.items() if count]
    if any(isinstance(each, Listing) for each in usable):
        return order, {item: [] for item in order}
    knapsacks = [each for each in usable if isinstance(each, Knapsack)]
    covers = [each for each in usable if isinstance(each, Cover)]
    undominated: list[int] = []
    dominated: dict[int, list[int]] = {}
    # For each group of each cover, a bit for each undominated item that touches it.
    touching = [[0] * len(cover.weights) for cover in covers]
    for item in order:
        groups = [
            (row, group)
            for cover, row in zip(covers, touching, strict=True)
            for group in cover.touches[item]
            if cover.weights[group]
        ]
        bit = 1 << len(undominated)
        dominating = 0 if any(knapsack.sizes[item] for knapsack in knapsacks) else bit - 1
        for row, group in groups:
            dominating &= row[group]
        if dominating:
            dominated[undominated[dominating.bit_length() - 1]].append(item)
            continue
        for row, group in groups:
            row[group] |= bit
        undominated.append(item)
        dominated[item] = []
    return undominated, dominated


def load(container: Knapsack | Cover, items: Sequence[int]) -> int:
    if isinstance(container, Knapsack):
        return sum(map(container.sizes.__getitem__, items))
    return sum(map(container.weights.__getitem__, {g for item in items for g in container.touches[item]}))


def holds(container: Container, items: Sequence[int]) -> bool:
    if isinstance(container, Listing):
        return bool(container.holds[sum(1 << item for item in items)])
    assert isinstance(container, Knapsack | Cover)
    return load(container, items) <= container.capacity


def confirmed(question: Question, fits: Fits) -> Fits:
    """Evaluates a solver's packing exactly, and returns it if it fits."""
    placed = [item for copies in fits.contents.values() for items in copies for item in items]
    if sorted(placed) != sorted(question.items) or not all(
        len(copies) <= question.containers[container] and all(holds(container, items) for items in copies)
        for container, copies in fits.contents.items()
    ):
        raise InternalError("a solver's packing does not fit")
    return fits


def chosen(question: Question, choices: Sequence[Sequence[Sequence[int]]]) -> Fits:
    """Reads a packing from a model's choices[container][copy], keeping one place for each item."""
    placed: set[int] = set()
    contents: dict[Container, list[list[int]]] = {}
    for container, copies in zip(question.containers, choices, strict=True):
        kept = contents[container] = []
        for items in copies:
            kept.append([item for item in items if item not in placed])
            placed.update(items)
    return Fits(contents)
