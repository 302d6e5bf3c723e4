"""Decides a question on a few items by going through all their subsets."""

from chorecert.engines.base import Fits, Refuted, Search
from chorecert.engines.set_families import PLAIN_ITEMS, family_of, items_in, join, last_part
from chorecert_certificates.containers import Container
from chorecert_certificates.limits import MAX_TABLE_ITEMS
from chorecert_certificates.question import Question

FEW = MAX_TABLE_ITEMS


def decide_by_subsets(question: Question) -> Search[Fits | Refuted]:
    """Decides a question of at most FEW items by dynamic programming over subsets."""
    m = len(question.items)
    left = (1 << m) - 1  # all the items
    fitting = 1  # the family of the sets that fit the containers so far
    stages: list[tuple[Container, int, int]] = []
    for container, count in question.containers.items():
        held = family_of(container.held(question.items))
        for _ in range(count):
            if fitting >> left:
                break
            stages.append((container, held, fitting))
            fitting = join(fitting, held, m)
            if m > PLAIN_ITEMS:
                yield
    if not fitting >> left:
        return Refuted({"rule": "counting"})
    contents: dict[Container, list[list[int]]] = {}
    for container, held, before in reversed(stages):
        taken = last_part(left, before, held)
        assert taken is not None
        contents.setdefault(container, []).append([question.items[k] for k in items_in(taken)])
        left ^= taken
    return Fits(contents)
