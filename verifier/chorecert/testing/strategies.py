from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from hypothesis import strategies as st

from chorecert.formats import load
from chorecert.lab.fuzz.cases.drafts import to_instance
from chorecert.lab.fuzz.cases.drawing import drafts
from chorecert.lab.fuzz.cases.space import Counts, make_space
from chorecert_certificates.instance import Instance
from chorecert_certificates.restrictions import Restrictions

ENTITLEMENTS = [Fraction(each) for each in ("1", "2", "1/2", "3", "4/5", "100")]


def instances(
    kind: str | Sequence[str],
    *,
    agents: Counts | None = None,
    items: Counts | None = None,
    teams: bool = False,
) -> st.SearchStrategy[Instance]:
    """The instances that `chorecert fuzz` draws: ties, zeros, twins, planted partitions and other corners.

    Args:
        kind: A kind of cost, or several to mix. Tables are subadditive; "submodular" and "monotone" draw a
            narrower and a wider class of them.
        agents: A number, a `range`, or a pair that includes both its ends. By default 2 to 5.
        items: Likewise. By default 1 to 10, or 1 to 7 for tables.
        teams: Also draw entitlements, and items that an agent cannot do.
    """
    even = drafts(make_space(kind, agents, items), shrinkable=True).map(to_instance)
    return even.flatmap(_with_terms) if teams else even


@st.composite
def _with_terms(draw: st.DrawFn, instance: Instance) -> Instance:
    agents = range(len(instance.agents))
    unable = [draw(st.sets(st.sampled_from(agents), max_size=len(agents) - 1)) for _ in instance.items]
    team = [
        replace(
            agent,
            entitlement=draw(st.sampled_from(ENTITLEMENTS)),
            restrictions=Restrictions(frozenset(j for j in instance.everything if at in unable[j])),
        )
        for at, agent in enumerate(instance.agents)
    ]
    return Instance(instance.items, tuple(team))


def allocations(instance: object) -> st.SearchStrategy[dict[str, list[str]]]:
    """Any allocation, fair or not, that gives nobody an item that she cannot do. It lists every agent."""
    loaded = load(instance)
    able = ([agent.name for agent in loaded.agents if item not in agent.barred] for item in loaded.everything)

    def allocation(owners: Sequence[str]) -> dict[str, list[str]]:
        pairs = [*zip(loaded.items, owners, strict=True)]
        return {name: [item for item, owner in pairs if owner == name] for name in loaded.positions}

    return st.tuples(*map(st.sampled_from, able)).map(allocation)
