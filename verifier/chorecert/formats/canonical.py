"""An instance as JSON."""

import dataclasses
import json
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from chorecert.formats.extensions import format_for
from chorecert.formats.writing import FilePath, write_atomically
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import MAX_CELLS
from chorecert_certificates.restrictions import Rule


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Lists are in item order, whole numbers are ints, and other numbers are strings like "7/3"."""
    items, agents = instance.items, []
    originals: dict[Hashable, dict[str, Any]] = {}
    abbreviate = len(instance.agents) * len(items) > MAX_CELLS  # Only the second format has `like`.
    for agent in instance.agents:
        if (original := originals.get(agent.identity)) is None:
            keys = [field.name for field in dataclasses.fields(agent) if not field.kw_only]
            cost = {"name": agent.name, "kind": agent.kind} | {
                key: _plain(getattr(agent, key)) for key in keys
            }
            originals[agent.identity] = cost
        else:
            cost = (
                {"name": agent.name, "like": original["name"]}
                if abbreviate
                else original | {"name": agent.name}
            )
        agents.append(cost | _terms(agent, items))
    rules = [_rule(instance, rule, bound) for rule, bound in instance.rules.items()]
    return {"items": _plain(items), "agents": agents} | ({"rules": rules} if rules else {})


def _rule(instance: Instance, rule: Rule, bound: Sequence[int]) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": rule.name}
    if len(bound) < len(instance.agents):
        entry["agents"] = [instance.agents[at].name for at in bound]
    amounts = {instance.items[item]: _plain(Fraction(amount, rule.scale)) for item, amount in rule.amounts}
    return entry | {"amounts": amounts, "at_most": _plain(Fraction(rule.at_most, rule.scale))}


def _terms(agent: Agent, items: Sequence[str]) -> dict[str, Any]:
    values = {}
    if agent.entitlement != 1:  # Defaults are left out, so that the first format is kept where it can be.
        values["entitlement"] = _plain(agent.entitlement)
    if agent.barred:
        values["cannot"] = [items[item] for item in sorted(agent.barred)]
    return values


def _plain(value: object) -> Any:
    if isinstance(value, Fraction):
        return _plain([Fraction(value)])[0]
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if not isinstance(value, list | tuple):
        return value
    if set(map(type, value)) == {Fraction}:
        ratios = map(Fraction.as_integer_ratio, value)
        return [top if bottom == 1 else f"{top}/{bottom}" for top, bottom in ratios]
    return [_plain(each) for each in value]


def with_machine_names(instance: Instance) -> dict[str, Any]:
    """As `instance_to_json`, which leaves the names out because no claim depends on them."""
    data = instance_to_json(instance)
    for agent, entry in zip(instance.agents, data["agents"], strict=True):
        for key in entry.keys() & {"speeds", "times"}:
            if len(agent.machine_names) == len(entry[key]):
                entry[key] = dict(zip(agent.machine_names, entry[key], strict=True))
    return data


def save_instance(path: FilePath, instance: Instance) -> None:
    """Write the instance as JSON, an agent a line."""
    format_for(path, [".json"])
    data = with_machine_names(instance)
    items = json.dumps(data["items"], ensure_ascii=False)
    agents = ",\n".join(f"    {json.dumps(agent, ensure_ascii=False)}" for agent in data["agents"])
    write_atomically(path, f'{{\n  "items": {items},\n  "agents": [\n{agents}\n  ]\n}}\n')
