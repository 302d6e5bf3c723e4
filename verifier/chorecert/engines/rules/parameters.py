"""The tuning of the searches under rules."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RuleParameters:
    terms_a_tick: int = 4000
    """Terms of a program that are built, or evaluated, in one tick."""
    relaxed_ticks: int = 6
    """The head start of the search that drops the rules."""
    small_program: int = 1500
    """Up to so many terms, CaDiCaL goes before HiGHS, which then is rarely loaded."""
    sat_ticks: int = 20
    """Its head start there."""
    ordered_types: int = 40
    """Bundles that may be exchanged are ordered by so many types of item."""
    diagram_terms: int = 300
    diagram_clauses: int = 30_000
    """A row that would pass either gets no decision diagram, but a clause each time that it is broken."""
    first_nodes: int = 50
    """Of HiGHS's branch and bound, at its first try. Each try has four times as many."""
    neighbourhood_unknowns: int = 150
    """The large neighbourhood search divides again the items of so many agents as give a program this large."""
    neighbourhood_nodes: int = 20
    """Of branch and bound, for one neighbourhood."""
    failures: int = 25
    """It ends after so many neighbourhoods in a row that bring nothing."""


RULES = RuleParameters()
