"""The constraint "the weights of the true literals sum to at most a bound"."""

from bisect import bisect_right, insort
from collections import deque
from collections.abc import Iterable
from itertools import accumulate, product
from operator import itemgetter

from chorecert_encodings.cnf import FALSE, TRUE, Cnf

Term = tuple[int, int]  # a weight and a literal
MAX_DIAGRAM_TERMS, MAX_DIAGRAM_NODES = 300, 20_000


def at_most(cnf: Cnf, terms: Iterable[Term], bound: int) -> None:
    """Add clauses that can be satisfied exactly when the sum is within the bound."""
    positive = []
    for weight, literal in terms:
        if weight:  # For a negative w, w x literal = w + |w| x (not literal).
            positive.append((abs(weight), literal if weight > 0 else -literal))
            bound -= min(weight, 0)
    if bound < 0:
        cnf.add()
        return
    heaviest_first = sorted(positive, key=lambda term: -term[0])
    n = len(heaviest_first)
    nodes = (min(2 ** min(level, n - level), bound + 1) for level in range(n))
    # A diagram propagates best but can be exponential; adders are always small.
    small = n <= MAX_DIAGRAM_TERMS and sum(nodes) <= MAX_DIAGRAM_NODES
    (by_diagram if small else by_adders)(cnf, heaviest_first, bound)


def by_diagram(cnf: Cnf, terms: list[Term], bound: int) -> None:
    """A binary decision diagram. Each node serves a whole interval of rooms."""
    rest = [*accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
    levels: list[list[tuple[int, int, int]]] = [[] for _ in terms]

    def node(level: int, room: int) -> tuple[int, int, int]:
        """(low, high, literal): the literal says that terms[level:] fit any room from low to high."""
        if room < 0:
            return -rest[0], -1, FALSE
        if room >= rest[level]:
            return rest[level], bound, TRUE
        at = bisect_right(levels[level], room, key=itemgetter(0))
        if at and room <= levels[level][at - 1][1]:
            return levels[level][at - 1]
        weight, literal = terms[level]
        skip_low, skip_high, skip = node(level + 1, room)
        take_low, take_high, take = node(level + 1, room - weight)
        made = max(skip_low, take_low + weight), min(skip_high, take_high + weight), cnf.fresh()
        cnf.add(-made[2], skip)
        cnf.add(-made[2], -literal, take)
        insort(levels[level], made)
        return made

    cnf.add(node(0, bound)[2])


def by_adders(cnf: Cnf, terms: list[Term], bound: int) -> None:
    """Add up in binary, column by column, and compare the sum with the bound."""
    total = sum(weight for weight, _ in terms)
    if total <= bound:
        return
    columns: list[list[int]] = [[] for _ in range(total.bit_length())]
    for weight, literal in terms:
        while weight:
            columns[place := weight.bit_length() - 1].append(literal)
            weight -= 1 << place
    digits: list[int] = []
    carries: list[int] = []
    for literals in columns:
        column, carries = deque(literals + carries), []
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry = cnf.fresh(), cnf.fresh()
            for values in product((0, 1), repeat=len(inputs)):
                unless = [-each if value else each for each, value in zip(inputs, values, strict=True)]
                cnf.add(*unless, digit if sum(values) & 1 else -digit)
                cnf.add(*unless, carry if sum(values) & 2 else -carry)
            column.append(digit)
            carries.append(carry)
        digits.append(column[0] if column else FALSE)
    ones: list[int] = []
    for place in reversed(range(len(digits))):
        if bound >> place & 1:
            ones.append(-digits[place])
        else:  # A 1 here is too much, unless the sum lacks one of the bound's higher 1s.
            cnf.add(-digits[place], *ones)
