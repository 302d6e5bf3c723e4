"""What the solvers and displays need to know of each cost kind, beyond what the checker does.

Code that must work for every kind calls these functions, so that a new kind is added here alone.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from chorecert_certificates.containers import Knapsack
from chorecert_certificates.costs import Additive, BinPacking, JobScheduling, UnrelatedMachines
from chorecert_certificates.costs.agent import Agent, SizedAgent


class Machine(NamedTuple):
    """It takes sizes[job] / rate for a job."""

    sizes: tuple[int, ...]
    rate: Fraction


class Traits(NamedTuple):
    place: Literal["bin", "machine"] | None = None  # what the parts of a layout are, if they matter
    machines: Callable[[Any], Sequence[Machine]] = lambda agent: ()


TRAITS = {
    Additive.kind: Traits(None, lambda agent: [Machine(agent.scaled, Fraction(agent.scale))]),
    BinPacking.kind: Traits("bin"),
    JobScheduling.kind: Traits(
        "machine", lambda agent: [Machine(agent.scaled, speed * agent.scale) for speed in agent.speeds]
    ),
    UnrelatedMachines.kind: Traits(
        "machine", lambda agent: [Machine(row, Fraction(agent.scale)) for row in agent.scaled]
    ),
}


class View(NamedTuple):
    """An agent's cost function as people are shown it."""

    measure: str
    sizes: Sequence[Sequence[Fraction]] = ()  # of the items: one row, or a row for each machine
    speeds: Sequence[Fraction] = ()
    capacity: Fraction | None = None
    groups: Sequence[Sequence[str]] = ()  # that each item touches
    weights: Mapping[str, Fraction] = {}  # of the groups


VIEWS: dict[str, Callable[[Any], View]] = {
    Additive.kind: lambda agent: View("sum of sizes", [agent.sizes]),
    BinPacking.kind: lambda agent: View("bins needed", [agent.sizes], capacity=agent.capacity),
    JobScheduling.kind: lambda agent: View("time to finish", [agent.sizes], agent.speeds),
    UnrelatedMachines.kind: lambda agent: View("time to finish", agent.times),
    "coverage": lambda agent: View("weight of groups touched", groups=agent.groups, weights=agent.weights),
    "table": lambda agent: View("listed in a table"),
}


def view(agent: Agent) -> View:
    return VIEWS[agent.kind](agent)


def place(kind: str) -> Literal["bin", "machine"] | None:
    return TRAITS.get(kind, Traits()).place


def machines(agent: Agent) -> Sequence[Machine]:
    """Empty unless her cost is a makespan. A sum is the makespan of one machine."""
    return TRAITS.get(agent.kind, Traits()).machines(agent)


def counts_bins(agent: Agent) -> bool:
    return place(agent.kind) == "bin"


def bin_of(agent: Agent) -> Knapsack | None:
    """One of her bins, if she counts them."""
    return Knapsack(agent.scaled, agent.room) if isinstance(agent, BinPacking) else None


def least_sizes(agent: Agent, items: Sequence[int]) -> Sequence[int] | Mapping[int, int]:
    """Each of the items' size where it is smallest, for a cost that is a packing."""
    if isinstance(agent, SizedAgent):
        return agent.scaled
    columns = zip(*(map(sizes.__getitem__, items) for sizes, _ in machines(agent)), strict=True)
    return dict(zip(items, map(min, columns), strict=True))


def throughput(agent: Agent) -> tuple[list[tuple[int, ...]], Fraction]:
    """Rows of sizes, and a number: a packing costs at least the sum of its items' least sizes over that."""
    if bin_ := bin_of(agent):
        return [bin_.sizes], Fraction(bin_.capacity)
    rows = {id(machine.sizes): machine.sizes for machine in machines(agent)}
    return [*rows.values()], sum((machine.rate for machine in machines(agent)), Fraction(0))


def is_sum(agent: Agent) -> bool:
    return isinstance(agent, Additive)


def has_one_size(agent: Agent) -> bool:
    """Whether an item's size is the same in all her bins or on all her machines."""
    return isinstance(agent, SizedAgent)


def is_packing(agent: Agent) -> bool:
    """Whether her containers are knapsacks. The other kinds are set costs."""
    return agent.kind in TRAITS


def cost_alone(agent: Agent, item: int) -> Fraction:
    """Her exact cost for one item."""
    if place(agent.kind) == "machine":
        return min(sizes[item] / rate for sizes, rate in machines(agent))
    return agent.layout_cost([[item]])


def rates(agent: Agent) -> set[Fraction]:
    """Each of her costs is a whole number divided by one of these."""
    if counts_bins(agent):
        return {Fraction(1)}
    return {machine.rate for machine in machines(agent)} or {Fraction(getattr(agent, "scale"))}  # noqa: B009


def summing(sizes: Sequence[int]) -> Agent:
    """An agent whose cost is the sum of these sizes."""
    return Additive("", tuple(map(Fraction, sizes)))
