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
    question_ticks: int = 300  # for each step of the bisection on the ratio, when chores are fixed
    bisection_ticks: int = 2000  # for all its steps


REPAIR = RepairParameters()
