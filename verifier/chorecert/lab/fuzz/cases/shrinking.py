"""Makes a failing draft smaller: fewer items first, then fewer agents and machines, then smaller numbers.

Hypothesis can shrink only what it drew, and only by its choices. These cuts work on the instance itself.
"""

from collections.abc import Callable, Iterator
from itertools import combinations

from chorecert.lab.fuzz.cases.drafts import Draft, Row, Sketch, each_row, item_count, with_entry, without
from chorecert.lab.fuzz.cases.space import Space


def shrink(draft: Draft, space: Space, fails: Callable[[Draft], bool]) -> Draft:
    """A draft that still fails, and that no single cut makes smaller."""
    tried = {draft}

    def step(candidates: Iterator[Draft]) -> bool:
        nonlocal draft
        now = size(draft)
        for candidate in candidates:
            if candidate not in tried and size(candidate) < now:
                tried.add(candidate)
                if fails(candidate):
                    draft = candidate
                    return True
        return False

    while step(reshaped(draft, space)) or step(_simplified(draft)) or step(_lowered(draft)):
        pass
    return draft


def size(draft: Draft) -> tuple[int, ...]:
    total = sum(sum(map(sum, sketch.rows)) + sum(sketch.extras) for sketch in draft)
    machines, denominators = sum(each.machines for each in draft), sum(each.denominator for each in draft)
    return item_count(draft), len(draft), machines, denominators, total


def reshaped(draft: Draft, space: Space) -> Iterator[Draft]:
    """Yields variants of the draft with fewer items or agents."""
    m = item_count(draft)
    yield from (_keeping(draft, range(count)) for count in (space.items[0], m // 2) if count in space.items)
    if m - 1 in space.items:
        yield from (_less_items(draft, item) for item in reversed(range(m)))
    if len(draft) - 1 in space.agents:
        fewer = [without(draft, agent) for agent in reversed(range(len(draft)))]
        yield from fewer
        if m - 1 in space.items:  # An agent may leave with the item that she was given.
            yield from (_less_items(each, item) for each in fewer for item in range(m))
    if m - 1 in space.items:
        yield from (_merged(draft, *pair) for pair in combinations(range(m), 2))
    if m - 2 in space.items:
        yield from (_less_items(draft, *pair) for pair in combinations(range(m), 2))


def _keeping(draft: Draft, items: range | list[int]) -> Draft:
    return each_row(draft, lambda row: map(row.__getitem__, items))


def _less_items(draft: Draft, *gone: int) -> Draft:
    return _keeping(draft, [item for item in range(item_count(draft)) if item not in gone])


def _merged(draft: Draft, kept: int, gone: int) -> Draft:
    return each_row(draft, lambda row: without(with_entry(row, kept, row[kept] + row[gone]), gone))


def _simplified(draft: Draft) -> Iterator[Draft]:
    """Yields variants of the draft in which whole agents are simpler."""
    yield from ((sketch,) * len(draft) for sketch in sorted(draft, key=lambda each: size((each,))))
    yield from _applied(draft, _simpler)
    yield from (with_entry(draft, at, other) for at in range(len(draft)) for other in draft)


def _lowered(draft: Draft) -> Iterator[Draft]:
    return _applied(draft, _lower)


def _applied(draft: Draft, cuts: Callable[[Sketch], Iterator[Sketch]]) -> Iterator[Draft]:
    """Applies each simplification of an agent, first to all her twins too and then to her alone."""
    for before in dict.fromkeys(draft):
        yield from (tuple(after if each == before else each for each in draft) for after in cuts(before))
    for at, before in enumerate(draft):
        if draft.count(before) > 1:
            yield from (with_entry(draft, at, after) for after in cuts(before))


def _simpler(sketch: Sketch) -> Iterator[Sketch]:
    yield sketch._replace(denominator=1)
    if sketch.machines > 1:
        yield from map(sketch.without_machine, range(sketch.machines))
    amounts = sorted({0, *sketch.extras, *(cell for row in sketch.rows for cell in row)})
    yield sketch.rescaled(lambda _: 0)
    yield sketch.rescaled(lambda amount: min(amount, 1))
    yield sketch.rescaled(amounts.index)
    largest = amounts[-1]
    for top in (2, 3, 4, 5, 6, 8, 10, 12, 20, 100, largest // 1000, largest // 10, largest // 2):
        if 0 < top < largest:
            for bias in largest // 2, 0, largest - 1:  # to the nearest, down and up
                yield _scaled(sketch, top, largest, bias)
    yield sketch.rescaled(lambda amount: amount - 1)


def _scaled(sketch: Sketch, top: int, largest: int, bias: int) -> Sketch:
    return sketch.rescaled(lambda amount: (amount * top + bias) // largest)


def _lower(sketch: Sketch) -> Iterator[Sketch]:
    for at, row in enumerate(sketch.rows):
        yield from (sketch.edited(with_entry(sketch.rows, at, lower)) for lower in _lower_rows(row))
    yield from (sketch.edited(extras=lower) for lower in _lower_rows(sketch.extras))


def _lower_rows(row: Row) -> Iterator[Row]:
    for value in sorted({*row}, reverse=True):
        steps = [value >> shift for shift in (1, 2, 4, 8, 16, 32)]
        for lower in dict.fromkeys([0, 1, *(value - step for step in steps if step), value - 1]):
            if 0 <= lower < value:
                yield tuple(lower if cell == value else cell for cell in row)
                yield from (with_entry(row, at, lower) for at, cell in enumerate(row) if cell == value)
