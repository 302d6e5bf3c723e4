"""What agents carry over from before, as hidden chores at the end of the instance.

Each is assigned to its agent and has one size for everybody, so the checker needs to know nothing of it.
"""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from chorecert_certificates.costs import Additive
from chorecert_certificates.instance import Instance

OPENING = "(carried by "
ADDED = re.compile(r", with (\d{1,1000}(?:/[1-9]\d{0,1000})?) added\)\Z", re.ASCII)


class HiddenChore(NamedTuple):
    name: str
    agent: int
    size: Fraction


class Carried(NamedTuple):
    """What the agents of an instance carried. Both mappings are by the agent's position, and omit zeros."""

    visible: int  # how many items come before the hidden chores
    figures: Mapping[int, Fraction]  # as the user gave them
    sizes: Mapping[int, Fraction]  # after the shift: those of the hidden chores, in their order
    shift: Fraction = Fraction(0)  # was added to each figure, for each unit of entitlement


def is_reserved(item: str) -> bool:
    return item.startswith(OPENING) and item.endswith(")")


def hidden_chores(
    names: Sequence[str], entitlements: Sequence[Fraction], figures: Sequence[Fraction]
) -> list[HiddenChore]:
    """Add the least multiple of the entitlements that leaves no figure negative, and make each a chore."""
    debts = [-figure / entitlement for figure, entitlement in zip(figures, entitlements, strict=True)]
    shift = max(Fraction(0), *debts)
    chores = []
    for at, name in enumerate(names):
        added = shift * entitlements[at]
        if figures[at] + added:
            ending = f", with {added} added)" if added else ")"
            chores.append(HiddenChore(OPENING + name + ending, at, figures[at] + added))
    return chores


def carried_in(instance: Instance) -> Carried:
    """Recognise the hidden chores: the last items, if they are just what `hidden_chores` would make."""
    nothing = Carried(len(instance.items), {}, {})
    visible = len(instance.items)
    while visible and is_reserved(instance.items[visible - 1]):
        visible -= 1
    if visible == len(instance.items) or any(rule.amounts[-1][0] >= visible for rule in instance.rules):
        return nothing
    chores = []
    for item in range(visible, len(instance.items)):
        chore = _as_hidden_chore(instance, item)
        if chore is None:
            return nothing
        chores.append(chore)
    sizes = {chore.agent: chore.size for chore in chores}
    entitlements = [agent.entitlement for agent in instance.agents]
    ending = chores[0].name.removeprefix(OPENING + instance.agents[chores[0].agent].name)
    added = ADDED.match(ending)
    shift = Fraction(added[1] if added else 0) / entitlements[chores[0].agent]
    figures = [sizes.get(at, 0) - shift * entitlement for at, entitlement in enumerate(entitlements)]
    if hidden_chores(list(instance.positions), entitlements, figures) != chores:
        return nothing
    return Carried(visible, {at: figure for at, figure in enumerate(figures) if figure}, sizes, shift)


def visible_items(instance: Instance) -> tuple[str, ...]:
    """The chores that are to be done: all but the hidden ones."""
    return instance.items[: carried_in(instance).visible]


def _as_hidden_chore(instance: Instance, item: int) -> HiddenChore | None:
    """None unless one agent alone may do the item, and it adds the same to everybody's cost."""
    able = [at for at, agent in enumerate(instance.agents) if item not in agent.barred]
    distinct = [instance.agents[at] for at in set(instance.twins)]
    sizes = [agent.sizes[item] for agent in distinct if isinstance(agent, Additive)]
    if len(able) != 1 or len(sizes) < len(distinct) or sizes.count(sizes[0]) < len(sizes):
        return None
    return HiddenChore(instance.items[item], able[0], sizes[0])
