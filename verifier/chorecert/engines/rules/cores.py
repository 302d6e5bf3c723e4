"""Unsatisfiable cores: which of the rules a refutation needs. For a question of `Conflict.question`."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from chorecert.engines.base import Proof, Search
from chorecert.engines.rules.diagrams import DiagramSolver
from chorecert.engines.rules.model import Model
from chorecert.engines.sat.cadical import opened
from chorecert_certificates.question import Question


def rules_used(question: Question, proof: Proof) -> set[str]:
    """The names of the rules whose rows the lemmas of a proof add up."""
    names = _names_by_row(question, len(proof["types"]))
    return {names[row] for _, _, rows, _ in proof["lemmas"] for row in rows if row in names}


class CoreFinder:
    """Decides the question for one subset of its rules after another. CaDiCaL keeps what it has learnt."""

    def __init__(self, solver: DiagramSolver, names: dict[int, str]) -> None:
        self._solver = solver
        self._selectors = {name: solver.lemmas.cnf.fresh() for name in dict.fromkeys(names.values())}
        solver.selectors = {row: self._selectors[name] for row, name in names.items()}

    def core(self, rules: Collection[str]) -> Search[set[str]]:
        """Some of these rules that cannot all be kept. Empty if all of them can."""
        if (yield from self._solver.solution([self._selectors[name] for name in rules])) is not None:
            return set()
        failed = self._solver.cadical.failed_assumptions()
        return {name for name in rules if self._selectors[name] in failed}


@contextmanager
def core_finder(question: Question, seed: int) -> Iterator[CoreFinder]:
    model = Model(question)
    with opened(seed) as cadical:
        yield CoreFinder(DiagramSolver(model, cadical), _names_by_row(question, len(model.program.types)))


def _names_by_row(question: Question, types: int) -> dict[int, str]:
    """After two rows for each type, each taker has a row for her bars, her rules, and a row for her cost."""
    names, row = {}, 2 * types
    for taker in question.takers:
        for at, rule in enumerate(taker.restrictions.rules, row + 1):
            names[at] = rule.name
        row += len(taker.restrictions.rules) + 2
    return names
