"""The tuning of the repair of a plan. None of it can make an answer wrong."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RepairParameters:
    items_per_tick: int = 10_000  # looked at by the greedy repair and the descent
    descent_ticks: int = 600
    overload_ticks: int = 600  # for the guided local search, where the greedy repair falls short
    program_cells: int = 100_000  # above this, for agents x chores, no integer program is built
    nodes: int = 200  # of branch and cut
    proof_ticks: int = 400  # for showing that no repair moves fewer
    sat_turn: int = 6  # the ticks of CaDiCaL there, for each of branch and bound
    bisection_ticks: int = 2000  # for lowering the ratio, where fixed chores put the target out of reach


REPAIR = RepairParameters()
