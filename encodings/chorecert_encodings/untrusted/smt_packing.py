"""The packing question in SMT-LIB. It shares nothing with the clauses that the checker rebuilds."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

Names = Mapping[int, str]  # for each item, the Boolean constant that puts it into one container
Terms = Sequence[tuple[int, str]]  # weights of Boolean constants
PSEUDO_BOOLEAN_LIMIT = 2**30  # Z3 adds up the weights of such a constraint in 32 bits


class SmtPacking:
    """`lines` declares and asserts; inside[container][copy][item] names a Boolean constant.

    Given the number of copies of each container, it puts each item somewhere. The `limit` methods then say
    what a copy holds. With `native`, small sums use Z3's pseudo-Boolean constraint. Without, it is QF_LIA.
    """

    def __init__(self, items: Sequence[int], counts: Sequence[int], *, native: bool) -> None:
        self.native, self.has_arithmetic = native, False
        self.lines: list[str] = []
        self.inside: list[list[Names]] = []
        for at, count in enumerate(counts):
            copies: list[Names] = []
            for copy in range(count):
                copies.append({item: self._declare(f"c{at}_{copy}_has_{item}") for item in items[copy:]})
                if copy:
                    self._break_symmetry(copies[-2], copies[-1])
            self.inside.append(copies)
        everywhere = [names for copies in self.inside for names in copies]
        for item in items:
            self._assert(any_of([names[item] for names in everywhere if item in names]))

    def _declare(self, name: str) -> str:
        self.lines.append(f"(declare-const {name} Bool)")
        return name

    def _assert(self, term: str) -> None:
        self.lines.append(f"(assert {term})")

    def _auxiliary(self, role: str) -> str:
        return self._declare(f"{role}_{len(self.lines)}")

    def limit_coverage(
        self, names: Names, touches: Sequence[Sequence[int]], weights: Sequence[int], capacity: int
    ) -> None:
        touching: dict[int, list[str]] = {}
        for item, name in names.items():
            for group in touches[item]:
                touching.setdefault(group, []).append(name)
        terms = [(weights[group], self._auxiliary("touches")) for group in touching]
        for (_, touched), members in zip(terms, touching.values(), strict=True):
            self._assert(f"(=> {any_of(members)} {touched})")
        self.limit_sum(terms, capacity)

    def limit_sum(self, terms: Terms, capacity: int) -> None:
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

    def limit_to_listed(self, names: Names, holds: bytes) -> None:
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
            name = self._auxiliary("node")
            self._assert(f"(=> {name} (and {without} (=> {names[item]} {within})))")
            return name

        self._assert(node(holds))

    def _break_symmetry(self, earlier: Names, later: Names) -> None:
        """Copies are interchangeable, so each may be asked to start with a later item than the one before."""
        opened = "false"
        for before, item in zip(earlier, later, strict=False):
            previous, opened = opened, self._auxiliary("may_have")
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
