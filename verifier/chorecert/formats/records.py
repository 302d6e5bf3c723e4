"""The canonical shape, with untidy keys, Python's values and cost functions allowed in it."""

from collections.abc import Mapping, Sequence
from typing import Any

from chorecert.formats import costs
from chorecert.formats.copies import Copies, as_count
from chorecert.formats.draft import OWN_TERMS, Draft, Pair
from chorecert.formats.functions import tabulated
from chorecert.formats.names import Names, check_distinct
from chorecert.formats.rules import rule_entries
from chorecert.formats.sources import notice
from chorecert.formats.team import as_entitlement
from chorecert.formats.values import is_listed, plain, unordered_as_list
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import check_shape
from chorecert_certificates.limits import MAX_CELLS
from chorecert_certificates.numbers import per_item

CHORE_KEYS = ("counts", "assigned", "rules")
INSTANCE_KEYS = Names(("items", "agents", "sizes", *CHORE_KEYS))
AGENT_KEYS = Names(("name", *costs.KEYS, "like", *OWN_TERMS))


def read_records(source: Mapping[Any, Any]) -> Draft:
    data = INSTANCE_KEYS.rekeyed(source, "instance")
    fields.record(data, "instance", ("items", "agents"), INSTANCE_KEYS.exact)
    items = check_distinct(fields.sequence(plain(data["items"], 1), "items"), "items")
    listed = fields.sequence(data["agents"], "agents")
    check_shape(len(listed), 0)
    names = Names(items)
    counts, owners = read_counts(data.get("counts", {}), names), read_owners(data.get("assigned", {}))
    sizes = _shared_sizes(data["sizes"], items, names) if "sizes" in data else None
    agents: dict[str, dict[str, Any]] = {}
    cells = 0
    for at, entry in enumerate(listed, 1):
        agent = _agent(entry, names, f"agent {at}")
        where = f"agent {fields.shown(agent['name'])}"
        if agent["name"] in agents:
            raise InputError(f"agents: the name {fields.shown(agent['name'])} is repeated; give each its own")
        if "like" in agent:
            agent = _like(agent, agents, where)
        elif sizes is not None and "sizes" not in agent and costs.has_sizes(agent["kind"]):
            agent["sizes"] = sizes
        elif (cells := cells + len(items)) > MAX_CELLS:
            check_shape(len(listed), len(items))
        if callable(agent.get("costs")):
            agent["costs"] = tabulated(agent["costs"], Copies(items, counts).items, where)
        agents[agent["name"]] = agent
    if sizes is not None and all(agent.get("sizes") is not sizes for agent in agents.values()):
        notice("the sizes at the top are left out, as no agent needs them")
    return Draft(items, list(agents.values()), counts, owners, rules=rule_entries(data.get("rules", ())))


def read_counts(value: Any, items: Names) -> dict[str, int]:
    """From an object keyed by item, or from a list in item order."""
    if isinstance(value := plain(value, 1), list):
        value = dict(zip(items.exact, per_item(value, list(items.exact), "counts"), strict=True))
    given = items.rekeyed(fields.record(value, "counts", (), None), "counts")
    fields.record(given, "counts", (), items.exact, "item")
    return {item: as_count(count, f"counts, item {fields.shown(item)}") for item, count in given.items()}


def read_owners(value: Any) -> list[Pair]:
    pairs = fields.record(plain(value, 1), "assigned", (), None).items()
    return [Pair(item, agent, f"assigned, item {fields.shown(item)}") for item, agent in pairs]


def _shared_sizes(value: Any, items: Sequence[str], names: Names) -> Sequence[Any]:
    value = plain(value, 1)
    return per_item(names.rekeyed(value, "sizes") if isinstance(value, dict) else value, items, "sizes")


def _agent(entry: Any, names: Names, where: str) -> dict[str, Any]:
    entry = AGENT_KEYS.rekeyed(entry, where) if isinstance(entry, Mapping) else entry
    fields.record(entry, where, (), None)
    if "name" not in entry or not entry.keys() & {"kind", "like"}:  # perhaps misspelt, and so not missing
        fields.record(entry, where, ("name", "kind"), AGENT_KEYS.exact)
    agent = {key: plain(value, 2) for key, value in entry.items()}
    where = f"agent {fields.shown(fields.name(agent['name'], f'{where}, name'))}"
    fields.record(agent, where, (), AGENT_KEYS.exact)

    def by_item(value: Any) -> Any:
        return names.rekeyed(value, where) if isinstance(value, dict) else value

    if "kind" in agent:
        agent["kind"] = costs.as_kind(agent["kind"])
    if "entitlement" in agent:
        agent["entitlement"] = as_entitlement(agent["entitlement"], f"{where}, entitlement")
    if "cannot" in agent:
        agent["cannot"] = unordered_as_list(agent["cannot"])
    if "sizes" in agent:
        agent["sizes"] = by_item(agent["sizes"])
    if isinstance(times := agent.get("times"), dict):
        agent["times"] = {machine: by_item(row) for machine, row in times.items()}
    elif is_listed(times):
        agent["times"] = [*map(by_item, agent["times"])]
    if isinstance(groups := by_item(agent.get("groups")), dict):
        agent["groups"] = {item: unordered_as_list(listed) for item, listed in groups.items()}
    elif is_listed(groups):
        agent["groups"] = [*map(unordered_as_list, groups)]
    return agent


def _like(agent: dict[str, Any], earlier: Mapping[str, dict[str, Any]], where: str) -> dict[str, Any]:
    """She has the costs of an earlier agent, on her own terms."""
    fields.record(agent, where, ("name", "like"), OWN_TERMS)
    model = earlier[fields.known(agent.pop("like"), f"{where}, like", earlier, "earlier agent")]
    return {key: value for key, value in model.items() if key not in OWN_TERMS} | agent
