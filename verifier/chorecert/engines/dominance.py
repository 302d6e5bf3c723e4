"""What a solver needs of a question: the items that matter, largest first. And the way back to all of it."""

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
    """Answer the question through its essential items alone. A packing is evaluated again."""
    essential, dominated = split_dominated(question)
    answer = yield from decide(question.about(essential))
    if isinstance(answer, Refuted):
        return Refuted(through_subset(essential, question, answer.proof))
    contents = {
        container: [[each for item in items for each in (item, *dominated[item])] for items in copies]
        for container, copies in answer.contents.items()
    }
    return confirmed(question, Fits(contents))


def through_subset(items: Sequence[int], question: Question, proof: Proof) -> Proof:
    """A proof for the question, from one for its restriction to these items."""
    return proof if [*items] == [*question.items] else {"items": [*items], **proof}


def largest_first(question: Question) -> list[int]:
    """Symmetry breaking pins the first items down, which tells most when they are the largest."""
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
    """The essential items, and each one's dominated: items that add no cost wherever it goes."""
    order = largest_first(question)
    usable = [each for each, count in question.containers.items() if count]
    if any(isinstance(each, Listing) for each in usable):
        return order, {item: [] for item in order}
    knapsacks = [each for each in usable if isinstance(each, Knapsack)]
    covers = [each for each in usable if isinstance(each, Cover)]
    essential: list[int] = []
    dominated: dict[int, list[int]] = {}
    touching = [[0] * len(cover.weights) for cover in covers]  # for each group, a bit an essential item
    for item in order:
        groups = [
            (row, group)
            for cover, row in zip(covers, touching, strict=True)
            for group in cover.touches[item]
            if cover.weights[group]
        ]
        bit = 1 << len(essential)
        dominating = 0 if any(knapsack.sizes[item] for knapsack in knapsacks) else bit - 1
        for row, group in groups:
            dominating &= row[group]
        if dominating:
            dominated[essential[dominating.bit_length() - 1]].append(item)
            continue
        for row, group in groups:
            row[group] |= bit
        essential.append(item)
        dominated[item] = []
    return essential, dominated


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
    """A solver's packing, once it has been evaluated exactly."""
    placed = [item for copies in fits.contents.values() for items in copies for item in items]
    if sorted(placed) != sorted(question.items) or not all(
        len(copies) <= question.containers[container] and all(holds(container, items) for items in copies)
        for container, copies in fits.contents.items()
    ):
        raise InternalError("a solver's packing does not fit")
    return fits


def chosen(question: Question, choices: Sequence[Sequence[Sequence[int]]]) -> Fits:
    """The packing from a model's choices[container][copy], which may put an item in several places."""
    placed: set[int] = set()
    contents: dict[Container, list[list[int]]] = {}
    for container, copies in zip(question.containers, choices, strict=True):
        kept = contents[container] = []
        for items in copies:
            kept.append([item for item in items if item not in placed])
            placed.update(items)
    return Fits(contents)
