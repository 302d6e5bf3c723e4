"""The least worst ratio under rules, as an OR-Tools user would model it. It reads the user's own keys."""

from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

WORKERS = 2
PRECISION = 10**6  # The worst ratio is a whole number of these parts.


def worst_ratio(instance: dict[str, Any], shares: dict[str, Fraction], seconds: float) -> Fraction | None:
    """For additive agents with whole sizes, and rules that count chores. None if it finds no allocation."""
    items, agents, model = instance["items"], instance["agents"], cp_model.CpModel()
    gets = [{item: model.new_bool_var("") for item in items} for _ in agents]
    for item in items:
        model.add_exactly_one(hers[item] for hers in gets)
    worst, costs = model.new_int_var(0, 100 * PRECISION, ""), []
    for agent, hers in zip(agents, gets, strict=True):
        for item in agent.get("cannot", ()):
            model.add(hers[item] == 0)
        for rule in instance["rules"]:
            if agent["name"] in rule.get("agents", [agent["name"]]):
                count = sum(hers[item] for item in rule.get("items", items))
                model.add_linear_constraint(count, rule.get("at_least", 0), rule.get("at_most", len(items)))
        costs.append(
            cp_model.LinearExpr.weighted_sum(list(hers.values()), agent.get("sizes") or instance["sizes"])
        )
        share = shares[agent["name"]]
        model.add(costs[-1] * share.denominator * PRECISION <= worst * share.numerator)
    model.minimize(worst)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return max(solver.value(cost) / shares[agent["name"]] for agent, cost in zip(agents, costs, strict=True))
