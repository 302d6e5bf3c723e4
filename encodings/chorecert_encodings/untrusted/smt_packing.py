"""A question in SMT-LIB. This encoding shares nothing with the clauses that the checker rebuilds."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from chorecert_certificates.containers import Container, Knapsack
from chorecert_certificates.costs.coverage import Cover
from chorecert_certificates.costs.table import Listing
from chorecert_certificates.errors import LimitError
from chorecert_certificates.question import Question

Terms = Sequence[tuple[int, str]]  # weights of Boolean constants
MAX_CHOICES = 1_000_000
PSEUDO_BOOLEAN_LIMIT = 2**30  # Z3 adds up the weights of such a constraint in 32 bits


class Formula:
    """`lines` declares and asserts; inside[container][copy][item] names a Boolean constant.

    With `native`, small sums use Z3's own pseudo-Boolean constraint. Without, it is plain QF_LIA.
    """

    def __init__(self, question: Question, *, native: bool) -> None:
        places = sum(question.containers.values())
        if len(question.items) * places > MAX_CHOICES:
            raise LimitError(
                f"the formula for {len(question.items):,} items in {places:,} containers passes the limit "
                f"of {MAX_CHOICES:,} choices; use the engine auto, or a smaller instance"
            )
        self.native, self.has_arithmetic = native, False
        self.lines: list[str] = []
        self.inside: list[list[dict[int, str]]] = []
        for at, (container, count) in enumerate(question.containers.items()):
            copies: list[dict[int, str]] = []
            for copy in range(count):
                place = f"c{at}_{copy}"
                copies.append({item: self._declare(f"{place}_has_{item}") for item in question.items[copy:]})
                self._assert_holds(container, place, copies[-1])
                if copy:
                    self._assert_opens_later(place, copies[-2], copies[-1])
            self.inside.append(copies)
        everywhere = [names for copies in self.inside for names in copies]
        for item in question.items:
            self._assert(any_of([names[item] for names in everywhere if item in names]))

    def _declare(self, name: str) -> str:
        self.lines.append(f"(declare-const {name} Bool)")
        return name

    def _assert(self, term: str) -> None:
        self.lines.append(f"(assert {term})")

    def _assert_holds(self, container: Container, place: str, names: Mapping[int, str]) -> None:
        if isinstance(container, Knapsack):
            self._assert_sum([(container.sizes[item], names[item]) for item in names], container.capacity)
        elif isinstance(container, Cover):
            touching: dict[int, list[str]] = {}
            for item, name in names.items():
                for group in container.touches[item]:
                    touching.setdefault(group, []).append(name)
            terms = [(container.weights[g], self._declare(f"{place}_touches_{g}")) for g in touching]
            for (_, touched), members in zip(terms, touching.values(), strict=True):
                self._assert(f"(=> {any_of(members)} {touched})")
            self._assert_sum(terms, container.capacity)
        else:
            assert isinstance(container, Listing)
            self._assert_listed(container.holds, place, names)

    def _assert_sum(self, terms: Terms, capacity: int) -> None:
        for weight, name in terms:
            if weight > capacity:
                self._assert(f"(not {name})")
        terms = [(weight, name) for weight, name in terms if 0 < weight <= capacity]
        if (total := sum(weight for weight, _ in terms)) <= capacity:
            return
        if self.native and total < PSEUDO_BOOLEAN_LIMIT:
            weights, names = (" ".join(map(str, column)) for column in zip(*terms, strict=True))
            self._assert(f"((_ pble {capacity} {weights}) {names})")
        else:
            self.has_arithmetic = True
            self._assert(f"(<= (+ {' '.join(f'(ite {name} {size} 0)' for size, name in terms)}) {capacity})")

    def _assert_listed(self, holds: bytes, place: str, names: Mapping[int, str]) -> None:
        """A decision diagram: the last item splits a table into the half without it and the half with it."""

        @cache
        def node(table: bytes) -> str:
            if table[-1] or not table[0]:  # Tables are monotone, so this one is constant.
                return "true" if table[-1] else "false"
            half = len(table) // 2
            item, without = half.bit_length() - 1, node(table[:half])
            if item not in names or table[:half] == table[half:]:
                return without
            within = node(table[half:])
            name = self._declare(f"{place}_node_{len(self.lines)}")
            self._assert(f"(=> {name} (and {without} (=> {names[item]} {within})))")
            return name

        self._assert(node(holds))

    def _assert_opens_later(self, place: str, earlier: Mapping[int, str], later: Mapping[int, str]) -> None:
        """Copies are interchangeable, so each may be asked to start with a later item than the one before."""
        opened = "false"
        for before, item in zip(earlier, later, strict=False):
            previous, opened = opened, self._declare(f"{place}_may_have_{item}")
            self._assert(f"(=> {opened} (or {previous} {earlier[before]}))")
            self._assert(f"(=> {later[item]} {opened})")


def any_of(terms: Sequence[str]) -> str:
    """The standard's `or` takes two arguments or more."""
    return f"(or {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else "false"


def clause_lines(clauses: Sequence[Sequence[int]], declared: range) -> Iterator[str]:
    """Clauses in SMT-LIB, after the declarations of these variables. Variable 7 is called x7."""
    for variable in declared:
        yield f"(declare-const x{variable} Bool)"
    for clause in clauses:
        yield f"(assert {any_of([f'x{each}' if each > 0 else f'(not x{-each})' for each in clause])})"
