"""Decides a program with CaDiCaL. Each row becomes a decision diagram, whose clauses are all lemmas.

It uses no floating point, and given time it decides every program. It is poor at counting arguments.
"""

from bisect import bisect_right, insort
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import accumulate
from operator import itemgetter

from chorecert.engines.base import Fits, Search
from chorecert.engines.parameters import RULES
from chorecert.engines.rules.lemmas import Lemmas, Meaning
from chorecert.engines.rules.model import Model
from chorecert.engines.sat.cadical import Cadical, opened
from chorecert_encodings.cnf import FALSE, TRUE

WORK_A_TICK = 1200  # clauses, and edges of diagrams


def decide_by_diagrams(model: Model, seed: int) -> Search[Fits | Lemmas]:
    """A solution, or lemmas that have no model."""
    with opened(seed) as cadical:
        solver = DiagramSolver(model, cadical)
        values = yield from solver.solution()
    return solver.lemmas if values is None else model.bundles(values)


class DiagramSolver:
    """It encodes a row only once a model has broken it."""

    def __init__(self, model: Model, cadical: Cadical) -> None:
        self.model, self.cadical, self.lemmas = model, cadical, Lemmas(model)
        self.selectors: Mapping[int, int] = {}  # Such a row holds only while its literal is assumed.
        self._encoded: set[int] = set()
        self._given = 0  # clauses that CaDiCaL has
        self._work = 0

    def solution(self, assumptions: Sequence[int] = ()) -> Search[list[int] | None]:
        """Values that keep all the rows that hold, or None if there are none."""
        assumed = {TRUE, *assumptions}
        # The order of the bundles is needed most when there is no model to break it.
        rows = [row for row in self.model.symmetry.rows if row not in self._encoded]
        values: list[int] = []
        while True:
            for row in rows:
                yield from self._rule_out(row, values)
            found = yield from self.cadical.model(assumptions)
            if found is None:
                return None
            values = self.lemmas.values(found.true)
            yield from [None] * self.model.ticks
            rows = [row for row in self.model.broken_rows(values) if self.selectors.get(row, TRUE) in assumed]
            if not rows:
                return values

    def _rule_out(self, row: int, values: Sequence[int]) -> Search[None]:
        """Encodes the row. If it was too large for that, excludes just these values."""
        if row in self._encoded:
            self.lemmas.explain({row: 1}, values, values)
        else:
            self._encoded.add(row)
            diagram = _Diagram(self.lemmas, row)
            diagram.encode()
            self._work += diagram.edges
        before, self._given = self._given, len(self.lemmas.cnf.clauses)
        for at in range(before, self._given):
            conditions = [-self.selectors[row]] if row in self.selectors and self.lemmas.has_rows(at) else []
            self.cadical.add_clause([*self.lemmas.cnf.clauses[at], *conditions])
        ticks, self._work = divmod(self._work + self._given - before, WORK_A_TICK)
        yield from [None] * ticks


class _TooLargeError(Exception):
    pass


class _Diagram:
    """A node says that the terms from its level on exceed their least possible sum by at most some room."""

    def __init__(self, lemmas: Lemmas, row: int) -> None:
        self.lemmas, self.row, self.uppers = lemmas, row, lemmas.model.uppers
        terms = lemmas.model.program.rows[row].terms.items()
        self.terms = sorted((term for term in terms if term[1]), key=lambda term: -abs(term[1]))
        extremes = [coefficient * self.uppers[unknown] for unknown, coefficient in reversed(self.terms)]
        self.least = list(accumulate((min(each, 0) for each in extremes), initial=0))[::-1]
        self.spread = list(accumulate(map(abs, extremes), initial=0))[::-1]
        self.levels: list[list[tuple[int, int, int]]] = [[] for _ in self.terms]
        self.edges = 0

    def encode(self) -> None:
        """Does nothing of use if the diagram would be too large."""
        if len(self.terms) <= RULES.diagram_terms:
            room = self.lemmas.model.program.rows[self.row].bound - self.least[0]
            with suppress(_TooLargeError):
                self.lemmas.add({self._node(0, room)[2]: 1}, {self.row: 1})

    def _node(self, level: int, room: int) -> tuple[int, int, int]:
        """(low, high, literal): the literal serves every room from low to high, and stands for high."""
        if room < 0:
            return -2 * self.spread[0], -1, FALSE
        if room >= self.spread[level]:
            return self.spread[level], 2 * self.spread[0], TRUE
        at = bisect_right(self.levels[level], room, key=itemgetter(0))
        if at and room <= self.levels[level][at - 1][1]:
            return self.levels[level][at - 1]
        unknown, coefficient = self.terms[level]
        weight, upper = abs(coefficient), self.uppers[unknown]
        most_steps = min(upper, room // weight + 1)  # away from the value that adds least
        self.edges += most_steps + 1
        if self.edges > RULES.diagram_edges:
            raise _TooLargeError
        children = [self._node(level + 1, room - weight * steps) for steps in range(most_steps + 1)]
        low = max(child[0] + weight * steps for steps, child in enumerate(children))
        high = min(child[1] + weight * steps for steps, child in enumerate(children))
        node = self.lemmas.variable(Meaning(self.terms, level, high + self.least[level]))
        for steps, (_, _, child) in enumerate(children):
            if coefficient > 0:
                fewer_steps = self.lemmas.at_most(unknown, steps - 1)
            else:
                fewer_steps = -self.lemmas.at_most(unknown, upper - steps)
            self.lemmas.add({-node: 1, fewer_steps: weight, child: 1}, {})
        insort(self.levels[level], (low, high, node))
        return low, high, node
