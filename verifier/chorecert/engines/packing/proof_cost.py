"""What a proof will cost the checker. One that would pass its limits is never offered."""

from chorecert.engines.packing.problem import Problem
from chorecert_certificates.errors import LimitError
from chorecert_certificates.limits import FREE_STEPS, MAX_STATES, MAX_STEPS, Budget, words

MAX_KNAPSACK_STATES = MAX_STATES * 3 // 4
MAX_KNAPSACK_STEPS = FREE_STEPS // 2
MAX_PROOF_STEPS = MAX_STEPS // 5  # A certificate may hold several proofs.


class TrialBudget(Budget):
    """The checker's budget with a lower limit, for running its code ahead of it."""

    def __init__(self, steps: int) -> None:
        super().__init__()
        self.steps = steps

    def spend(self, steps: int, held: int = 0) -> None:
        super().spend(steps, held)
        if self.spent > self.steps:
            raise LimitError("the budget is spent")


def knapsack_states(problem: Problem, holds: list[int]) -> int:
    """Bounds the states that the checker's dynamic program needs to confirm these holds."""
    rounds = sum(len(items).bit_length() for items in problem.members)
    return sum(
        rounds * (1 + min(knapsack.capacity, hold)) * words(max(knapsack.sizes) ** 2 * hold)
        for knapsack, hold in zip(problem.knapsacks, holds, strict=True)
    )
