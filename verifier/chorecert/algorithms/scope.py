"""Which kinds and instances an algorithm covers, and the d of an ordinal guarantee."""

from collections.abc import Callable

from chorecert import set_functions
from chorecert.engines.base import finish
from chorecert.formats.carried import carried_in
from chorecert_certificates.costs import Additive, BinPacking, JobScheduling, Table, UnrelatedMachines
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance

SUMS = (Additive,)
BINS = (BinPacking,)
RELATED = (*SUMS, JobScheduling)  # A plain sum is the makespan of one machine.
MACHINES = (*RELATED, UnrelatedMachines)


def unevenness(instance: Instance) -> str | None:
    """Every guarantee here is proved for equal entitlements, with any bundle open to any agent."""
    if instance.is_symmetric:
        return None
    for rule in instance.rules:
        return f"it cannot keep rules, such as {shown(rule.name)}"
    for at in carried_in(instance).figures:
        return f"it cannot count what agent {shown(instance.agents[at].name)} carried"
    for agent in instance.agents:
        if agent.barred:
            return f"agent {shown(agent.name)} cannot do {shown(instance.items[min(agent.barred)])}"
    return "the entitlements are not all equal"


def only(*kinds: type[Agent]) -> Callable[[Instance], str | None]:
    """The objection of an algorithm that covers just these kinds of cost."""

    def objection(instance: Instance) -> str | None:
        for agent in instance.agents:
            if not isinstance(agent, kinds):
                article = "an" if agent.kind[0] in "aeiou" else "a"
                return f"agent {shown(agent.name)} has {article} {agent.kind} cost"
        return None

    return objection


def against_subadditivity(agent: Agent) -> set_functions.Indices | None:
    """Objects to a cost that is not subadditive. Only a table can be such a cost."""
    if not isinstance(agent, Table) or set_functions.against_submodularity(agent.scaled) is None:
        return None
    return finish(set_functions.against_subadditivity(agent.scaled))


def half(instance: Instance) -> int:
    """floor(n / 2), but 1 for a lone agent, where the paper's d would be 0."""
    return max(1, len(instance.agents) // 2)
