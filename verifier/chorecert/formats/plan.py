"""An earlier allocation that is to be repaired. People and chores may have come and gone since."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any, NamedTuple

from chorecert.formats.allocations import allocation_in
from chorecert.formats.carried import visible_items
from chorecert.formats.copies import copy_name
from chorecert.formats.details import as_date, date_text, details_of, first_moment
from chorecert.formats.sources import notice
from chorecert.formats.summary import counted
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance

MAX_NAMED = 5  # in a notice
MAX_COMPARED = 1000  # names, in the search for one that was misspelt


class Plan(NamedTuple):
    owners: Mapping[int, str]  # of the items that it has, by their positions; an owner may have gone
    fixed: frozenset[int] = frozenset()  # the items that stay where they are
    fixed_before: str = ""  # the date that fixes them


def load_plan(source: object, instance: Instance, keep_before: object = None) -> Plan:
    """From anything that `load_allocation` reads. Notices say what has changed since."""
    visible = replace(instance, items=visible_items(instance))
    with allocation_in(source, visible, may_be_stale=True) as allocation:
        owners = _owners(allocation, visible)
    return Plan(owners) if keep_before is None else _fixing(owners, visible, keep_before)


def _owners(allocation: Any, instance: Instance) -> dict[int, str]:
    named: dict[str, str] = {}
    for agent, bundle in fields.record(allocation, "plan", (), None).items():
        where = f"plan, agent {shown(fields.name(agent, 'plan'))}"
        named |= {fields.name(item, where): agent for item in fields.sequence(bundle, where)}
    owners = {}
    for at, item in enumerate(instance.items):
        name = item if item in named else copy_name(item, 1)  # A chore that is now done once has no number.
        if name in named:
            owners[at] = named.pop(name)
    if instance.items and not owners:
        raise InputError(
            f"the plan has none of these chores, such as {shown(instance.items[0])}; give an earlier "
            "allocation of them, and read the instance with the same options as then"
        )
    new = [item for at, item in enumerate(instance.items) if at not in owners]
    gone = [agent for agent in dict.fromkeys(owners.values()) if agent not in instance.positions]
    if gone:
        idle = instance.positions.keys() - owners.values()
        notice(f"the chores of {_some(gone)} must move, as the team has no such name{_hint(gone, idle)}")
    if named:
        fact = f"the plan has {counted(len(named), 'chore')} that the instance does not"
        notice(f"{fact}, left out here: {_some(list(named))}{_hint(list(named), new)}")
    if new:
        notice(f"the plan lacks {counted(len(new), 'chore')}, given out here as new: {_some(new)}")
    return owners


def _fixing(owners: Mapping[int, str], instance: Instance, keep_before: object) -> Plan:
    when = as_date(keep_before, "--keep-before")
    starts = {item: each.begins for item, each in details_of(instance).items() if each.start}
    if not starts:
        raise InputError(
            "--keep-before: no chore has a date; say which column holds the dates, as in --column Date=start"
        )
    earlier = {item for item, start in starts.items() if start < first_moment(when)}
    fixed = [at for at in owners if instance.items[at] in earlier]
    for at in fixed:
        fact = f"--keep-before: {shown(instance.items[at])} would stay with {shown(owners[at])}"
        if owners[at] not in instance.positions:
            raise InputError(
                f"{fact}, who is no longer in the team; list her again, as unable to do the later chores"
            )
        if at in instance.agents[instance.positions[owners[at]]].barred:
            raise InputError(f"{fact}, who cannot do it; correct the plan, or give an earlier date")
    if not fixed:
        notice(f"--keep-before: no chore of the plan starts before {date_text(when)}, so any may move")
    return Plan(owners, frozenset(fixed), date_text(when))


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - MAX_NAMED:,} more" if len(names) > MAX_NAMED else ""
    return ", ".join(map(shown, names[:MAX_NAMED])) + more


def _hint(unknown: Sequence[str], unused: Collection[str]) -> str:
    """A question, if a name that the instance lacks is nearly one that the plan lacks."""
    choices = [name for name in sorted(unused)[:MAX_COMPARED] if len(name) <= 80]
    for name in unknown[:MAX_NAMED]:
        for near in get_close_matches(name[:80], choices, n=1):
            return f"; if {shown(name)} is {shown(near)}, correct the plan"
    return ""
