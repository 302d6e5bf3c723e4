"""Items that are alike to every agent. A violation then turns only on how many of them each agent gets."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise, product
from math import comb, prod
from typing import NamedTuple

from chorecert.engines.item_types import types_for
from chorecert.solving.parameters import REFINEMENT
from chorecert_certificates.instance import Bundle, Instance
from chorecert_encodings.cnf import FALSE, Cnf
from chorecert_encodings.untrusted.counter import count_true


class Violation(NamedTuple):
    """She is wronged if she gets these items; under envy, while her rival gets nothing outside `within`."""

    agent: int
    gets: Bundle
    rival: int | None = None
    within: Bundle = ()


class Pattern(NamedTuple):
    """A violation up to symmetry: it gives only the number of items of each type."""

    agent: int
    gets: tuple[int, ...]
    rival: int | None
    within: tuple[int, ...]


class Symmetry:
    def __init__(self, instance: Instance) -> None:
        members = types_for(instance.agents, instance.everything)
        members = [each for each in members if len(each) <= REFINEMENT.most_equal_items]
        alone = set(instance.everything).difference(*members)
        self.types = sorted([*members, *([item] for item in alone)])
        self._at_least: list[list[list[int]]] = []  # by agent, type and count

    def pattern(self, violation: Violation) -> Pattern:
        gets, within = (
            tuple(sum(item in chosen for item in items) for items in self.types)
            for chosen in (set(violation.gets), set(violation.within))
        )
        return Pattern(violation.agent, gets, violation.rival, within)

    def size(self, pattern: Pattern) -> int:
        """How many violations it stands for."""
        counts = zip(map(len, self.types), pattern.gets, pattern.within, strict=True)
        return prod(comb(all_, gets) * comb(all_ - gets, within) for all_, gets, within in counts)

    def violations(self, pattern: Pattern) -> Iterator[Violation]:
        def choices(items: Sequence[int], gets: int, within: int) -> Iterator[tuple[Bundle, Bundle]]:
            for own in combinations(items, gets):
                others = [item for item in items if item not in own]
                yield from ((own, theirs) for theirs in combinations(others, within))

        for chosen in product(*map(choices, self.types, pattern.gets, pattern.within)):
            gets, within = (tuple(sorted(chain(*(pair[side] for pair in chosen)))) for side in (0, 1))
            yield Violation(pattern.agent, gets, pattern.rival, within)

    def count(self, cnf: Cnf, gets: Sequence[Sequence[int]]) -> None:
        """Add what `clause` needs to the formula, and give out each type's items in the agents' order."""
        self._at_least = [
            [count_true(cnf, [row[item] for item in each]) for each in self.types] for row in gets
        ]
        for item, following in chain(*map(pairwise, self.types)):
            for at, row in enumerate(gets):
                cnf.add(-row[item], *(later[following] for later in gets[at:]))

    def clause(self, pattern: Pattern) -> list[int]:
        """It rules out every allocation that one of the pattern's violations does."""
        literals = [
            -at_least[k] for at_least, k in zip(self._at_least[pattern.agent], pattern.gets, strict=True)
        ]
        if pattern.rival is not None:
            theirs = zip(self._at_least[pattern.rival], pattern.within, strict=True)
            literals += [at_least[k + 1] for at_least, k in theirs]
        return [literal for literal in literals if literal != FALSE]
