"""The repair as an integer program: that of the rules, with one more row that counts the moves."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from chorecert.engines.base import Fits, Runner, Search, race
from chorecert.engines.item_types import item_types
from chorecert.engines.rules.branching import decide_by_branching
from chorecert.engines.rules.diagrams import decide_by_diagrams
from chorecert.engines.rules.floating import Floating
from chorecert.engines.rules.lemmas import Lemmas
from chorecert.engines.rules.model import Model, Ordering
from chorecert.errors import InternalError
from chorecert.solving.fewest_moves.parameters import REPAIR
from chorecert.solving.fewest_moves.problem import Problem
from chorecert_certificates.containers import Limit
from chorecert_certificates.errors import InvalidProofError
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules.lemmas import replay_with_lemmas
from chorecert_encodings.cnf import Cnf


class MovesModel(Model):
    """Its solutions are the allowed allocations within the limits that move at most so many chores."""

    def __init__(self, problem: Problem, limits: Sequence[Limit], most_moves: int | None) -> None:
        instance = problem.instance
        takers = list(map(Taker.of, instance.agents, limits))
        types: dict[tuple[int, int | None], list[int]] = {}  # Chores with different owners differ too.
        for t, items in enumerate(item_types(takers, instance.everything)):
            for item in items:
                types.setdefault((t, problem.owners.get(item)), []).append(item)
        super().__init__(Question(instance.everything, {}, takers), list(types.values()))
        bundles = self.program.bundles
        self.staying = [bundles[owner][t] for t, (_, owner) in enumerate(types) if owner is not None]
        self.planned = len(problem.owners)
        if most_moves is not None:
            self.rows.append(len(self.program.rows))
            self.program.add(dict.fromkeys(self.staying, -1), most_moves - self.planned)

    @cached_property
    def symmetry(self) -> Ordering:
        """None: the plan tells all bundles apart."""
        return Ordering([], [], range(0))


def branch_and_cut(model: MovesModel, seed: int, *, minimize: bool) -> Search[Fits | None]:
    """A solution, if a short search finds one; with `minimize`, one with few moves. It proves nothing."""
    yield from [None] * model.building_ticks
    floating = Floating(model, seed)
    if minimize:
        staying = np.array(model.staying, np.int32)
        floating.highs.changeColsCost(len(staying), staying, np.full(len(staying), -1.0))
        floating.highs.changeObjectiveOffset(model.planned)
    floating.require_whole()
    # Restarts and strong branching serve HiGHS's own bound, which is of no use here.
    floating.highs.setOptionValue("mip_allow_restart", False)
    floating.highs.setOptionValue("mip_pscost_minreliable", 0)
    yield from floating.run(REPAIR.nodes)
    yield from floating.pay()
    return floating.fits()


def decide_exactly(model: MovesModel, seed: int) -> Search[Fits | Lemmas | None]:
    """A solution, or lemmas in whole numbers that rule out all."""
    runners: list[Runner[Fits | Lemmas]] = [
        Runner(decide_by_diagrams(model, seed), REPAIR.sat_turn),
        Runner(decide_by_branching(model, seed)),
    ]
    return race(runners)


def verify(lemmas: Lemmas, seed: int) -> Search[None]:
    """Has the checker's rule confirm that the lemmas leave their program no solution."""
    proof = yield from lemmas.proof(seed)
    try:
        replay_with_lemmas(Cnf(), {}, lemmas.model.program, proof, Budget())
    except InvalidProofError as error:
        raise InternalError(f"the checker rejected the proof that no repair moves fewer: {error}") from error
