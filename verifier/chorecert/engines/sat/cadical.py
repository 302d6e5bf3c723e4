"""CaDiCaL, through PySAT, as a search: it works in slices of conflicts and ticks between them."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import Any

from chorecert.engines.base import Search
from chorecert.engines.sat.lrat import Steps, core_steps
from chorecert.errors import InternalError
from chorecert_certificates.errors import LimitError
from chorecert_certificates.limits import MAX_FILE_BYTES
from chorecert_encodings.cnf import Cnf

TESTED_PYSAT = "1.9.dev24"
CLAUSES_A_TICK = 4000
CONFLICTS_A_TICK = 100
LONGEST_SLICE = 64  # in ticks; each slice restarts the search, so they grow up to this
MAX_TRACE_BYTES = 5 * MAX_FILE_BYTES  # Trimming would hardly bring more within a certificate.


@dataclass(frozen=True)
class Model:
    true: frozenset[int]  # the variables that are true


def solve(cnf: Cnf, seed: int = 0) -> Search[Model | Steps]:
    """A model of the formula, or the steps of a refutation."""
    if () in cnf.clauses:
        return [[[], [cnf.clauses.index(()) + 1]]]
    with opened(seed, with_proof=True) as solver:
        yield from solver.add(cnf.clauses)
        model = yield from solver.model()
        if model is not None:
            return model
        trace = solver.trace()
    with _pysat_internals(ValueError, LookupError, InternalError):  # The trace may not be LRAT any more.
        return (yield from core_steps(trace, len(cnf.clauses)))


class Cadical:
    """A solver to which clauses can be added between searches."""

    def __init__(self, backend: Any, proof: Any = None) -> None:
        self._backend, self._proof = backend, proof

    def add(self, clauses: Sequence[Sequence[int]]) -> Search[None]:
        for at, clause in enumerate(clauses, 1):
            self._backend.add_clause(clause)
            if at % CLAUSES_A_TICK == 0:
                yield

    def add_clause(self, clause: Sequence[int]) -> None:
        self._backend.add_clause(clause)

    def failed_assumptions(self) -> set[int]:
        """Once there is no model: assumptions that are enough for that."""
        return set(self._backend.get_core() or ())

    def model(self, assumptions: Sequence[int] = ()) -> Search[Model | None]:
        """Returns a model of the clauses so far in which the assumptions hold, or None if there is none."""
        ticks = 1
        while True:
            self._backend.conf_budget(ticks * CONFLICTS_A_TICK)
            satisfiable = self._backend.solve_limited(assumptions)
            if satisfiable is not None:
                break
            if self._proof and os.fstat(self._proof.fileno()).st_size > MAX_TRACE_BYTES:
                raise LimitError(f"the solver's proof passes the limit of {MAX_TRACE_BYTES:,} bytes")
            for _ in range(ticks):
                yield
            ticks = min(2 * ticks, LONGEST_SLICE)
        if not satisfiable:
            return None
        return Model(frozenset(literal for literal in self._backend.get_model() if literal > 0))

    def trace(self) -> bytes:
        with _pysat_internals():
            import pysolvers

            pysolvers.flushpr(self._backend.prfp)
        self._proof.seek(0)
        written: bytes = self._proof.read()
        return written


@contextmanager
def opened(seed: int, *, with_proof: bool = False) -> Iterator[Cadical]:
    with _pysat_internals():
        from pysat.solvers import Cadical195

    with TemporaryFile() if with_proof else nullcontext() as proof, Cadical195() as backend:
        backend.configure({"seed": seed % 10**9})
        if proof is not None:
            # PySAT's own `with_proof` starts the trace before LRAT can be chosen, so start it here.
            backend.configure({"lrat": 1, "binary": 0})
            with _pysat_internals():
                import pysolvers

                backend.prfp = pysolvers.cadical195_tracepr(backend.cadical, proof)
            backend.prfile = proof  # Not sooner: PySAT crashes on ending a trace that has not started.
        yield Cadical(backend, proof)


@contextmanager
def _pysat_internals(*errors: type[Exception]) -> Iterator[None]:
    """Reports a failure in the undocumented parts of PySAT as an error that names the remedy."""
    expected: tuple[type[Exception], ...] = (ImportError, AttributeError, TypeError, *errors)
    try:
        yield
    except expected as error:
        raise InternalError(
            f"the installed python-sat does not give CaDiCaL's proofs as chorecert expects ({error!r}); "
            f"run pip install python-sat=={TESTED_PYSAT}"
        ) from error
