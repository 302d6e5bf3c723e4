"""An instance in a few words."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from chorecert.formats.carried import visible_items
from chorecert_certificates.instance import Instance

FIRST_FEW = 3
LONGEST_NAME = 30
COPY = re.compile(r" #\d+$")  # The first copy of a chore stands for all.


def summary(instance: Instance) -> str:
    """Like "3 agents (2 additive, 1 bin-packing) and 9 items"."""
    agents, items = counted(len(instance.agents), "agent"), counted(len(visible_items(instance)), "item")
    return f"{agents} ({_kinds(instance)}) and {items}"


def introduction(instance: Instance) -> str:
    """With the first names, which show at once if a file was misread. They may hold control characters."""
    agents = _first_few(list(instance.positions), "agent")
    items = _first_few(visible_items(instance), "item")
    rules = len({rule.name for rule in instance.rules})
    under = f", with {counted(rules, 'rule')}" if rules else ""
    return f"Read {agents} and {items}{under}. Costs: {_kinds(instance)}."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _kinds(instance: Instance) -> str:
    kinds = Counter(agent.kind for agent in instance.agents)
    return ", ".join(f"{count:,} {kind}" if len(kinds) > 1 else kind for kind, count in kinds.items())


def _first_few(names: Sequence[str], noun: str) -> str:
    known = {name for name in names if name.endswith(" #1")}
    unlike = (name for name in names if (first := COPY.sub(" #1", name)) == name or first not in known)
    shown = names if len(names) <= FIRST_FEW + 1 else [*islice(unlike, FIRST_FEW), "..."]
    half = LONGEST_NAME // 2
    cut = (name if len(name) <= LONGEST_NAME else f"{name[: half - 3]}...{name[-half:]}" for name in shown)
    return counted(len(names), noun) + f" ({', '.join(cut)})" * bool(names)
