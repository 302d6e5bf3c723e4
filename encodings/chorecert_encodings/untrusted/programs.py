"""An integer program in SMT-LIB, and as clauses."""

from collections.abc import Iterator

from chorecert_encodings.cnf import Cnf
from chorecert_encodings.linear import at_most
from chorecert_encodings.program import Program


def program_lines(program: Program) -> Iterator[str]:
    """Declarations and assertions in QF_LIA. Unknown 7 is called u7."""
    for unknown, upper in enumerate(program.uppers):
        yield f"(declare-const u{unknown} Int)"
        yield f"(assert (<= 0 u{unknown}{'' if upper is None else f' {upper}'}))"
    for terms, bound in program.rows:
        products = [f"(* {_numeral(factor)} u{unknown})" for unknown, factor in terms.items() if factor]
        total = f"(+ 0 {' '.join(products)})" if products else "0"
        yield f"(assert (<= {total} {_numeral(bound)}))"


def program_clauses(program: Program) -> tuple[Cnf, list[int]]:
    """For a program whose unknowns are 0 or 1: the formula, and each unknown's variable."""
    cnf = Cnf()
    variables = [cnf.fresh() for _ in program.uppers]
    for terms, bound in program.rows:
        at_most(cnf, [(factor, variables[unknown]) for unknown, factor in terms.items()], bound)
    return cnf, variables


def _numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
