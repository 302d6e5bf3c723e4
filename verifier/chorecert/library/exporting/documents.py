"""A question with its explanation, in each format. Names appear only in comments, as ASCII JSON strings."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from chorecert.engines.dominance import largest_first
from chorecert.engines.sat.lrat import Steps
from chorecert.engines.smt.formula import formula_of
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.program import Counts
from chorecert_encodings.untrusted.programs import program_clauses, program_lines
from chorecert_encodings.untrusted.smt_packing import clause_lines


def quoted(name: str) -> str:
    return json.dumps(name)


class Document(ABC):
    """A question as formulas that are satisfiable exactly if the answer is yes. `notes` states it."""

    notes: Sequence[str]

    @abstractmethod
    def clauses(self) -> tuple[Cnf, Iterable[str]]:
        """The formula, and what its variables mean."""

    def commands(self) -> tuple[Iterable[str], Iterable[str]]:
        """The SMT-LIB declarations and assertions, and what its constants mean."""
        cnf, legend = self.clauses()
        return clause_lines(cnf.clauses, range(1, cnf.variables + 1)), ["Variable N is called xN.", *legend]

    def dimacs(self) -> str:
        cnf, legend = self.clauses()
        comments = (f"c {line}" for line in (*self.notes, *legend))
        return _text([*comments, f"p cnf {cnf.variables} {len(cnf.clauses)}", *map(_line, cnf.clauses)])

    def smtlib(self) -> str:
        commands, legend = self.commands()
        comments = (f"; {line}" for line in (*self.notes, *legend))
        return _text([*comments, "(set-logic QF_LIA)", *commands, "(check-sat)"])


def drat(steps: Steps) -> str:
    return _text(_line(clause) for clause, _ in steps)


def lrat(steps: Steps, given: int) -> str:
    """Each step has its number, which follows those of the `given` clauses, then its clause and its hints."""
    numbered = enumerate(steps, given + 1)
    return _text(f"{number} {_line(clause)} {_line(hints)}" for number, (clause, hints) in numbered)


def _line(clause: Sequence[int]) -> str:
    return " ".join(map(str, (*clause, 0)))


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


@dataclass(frozen=True)
class ProgramDocument(Document):
    """Is there an allowed bundle for each agent, within her taker's limit? This is the form under rules."""

    notes: Sequence[str]
    instance: Instance
    takers: Sequence[Taker]

    def _program(self) -> Counts:
        question = Question.of(self.instance.everything, self.takers, Budget())
        return question.program([[item] for item in question.items], Budget())

    def _unknowns(self, program: Counts) -> Iterator[tuple[int, str]]:
        for agent, bundle in zip(self.instance.agents, program.bundles, strict=True):
            for item, unknown in zip(self.instance.items, bundle, strict=True):
                yield unknown, f"agent {quoted(agent.name)} gets item {quoted(item)}"

    def clauses(self) -> tuple[Cnf, Iterable[str]]:
        program = self._program()
        cnf, variables = program_clauses(program)
        return cnf, (f"variable {variables[unknown]}: {text}" for unknown, text in self._unknowns(program))

    def commands(self) -> tuple[Iterable[str], Iterable[str]]:
        program = self._program()
        return program_lines(program), (
            f"u{unknown} is 1: {text}" for unknown, text in self._unknowns(program)
        )


@dataclass(frozen=True)
class PackingDocument(Document):
    """Do all the items fit the takers' containers?"""

    notes: Sequence[str]
    instance: Instance
    takers: Sequence[Taker]
    names: Sequence[str]  # of the takers, for the legend

    def _question(self) -> Question:
        question = Question.of(self.instance.everything, self.takers, Budget())
        return question.about(largest_first(question))

    def clauses(self) -> tuple[Cnf, Iterable[str]]:
        question = self._question()
        cnf, inside = question.encode(Budget())
        names = [*map(quoted, self.instance.items)]
        variables = (
            f"variable {variable}: container {at}, copy {copy}, holds item {names[item]}"
            for at, copies in enumerate(inside)
            for copy, literals in enumerate(copies)
            for item, variable in literals.items()
        )
        return cnf, [*self._containers(question), *variables]

    def commands(self) -> tuple[Iterable[str], Iterable[str]]:
        question = self._question()
        items = (f"item {at}: {quoted(name)}" for at, name in enumerate(self.instance.items))
        meaning = "cK_C_has_J says that container K, copy C, holds item J."
        return formula_of(question, native=False).lines, [*self._containers(question), meaning, *items]

    def _containers(self, question: Question) -> Iterator[str]:
        yield "A container is a bundle, a bin or a machine. An item that is in several may go to any of them."
        for name, taker, owned in zip(self.names, self.takers, question.owned, strict=True):
            listed = ", ".join(f"{count * taker.copies} of container {at}" for at, count in owned)
            yield f"{name}: {listed}"
