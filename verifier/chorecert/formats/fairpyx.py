"""What fairpyx calls an instance: an object with a function for each fact, or the arguments that make one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from chorecert.formats.copies import as_count
from chorecert.formats.matrix import Matrix
from chorecert.formats.names import Names, as_name, check_distinct
from chorecert.formats.records import CHORE_KEYS, read_counts, read_owners
from chorecert.formats.rules import rule_entries
from chorecert.formats.sources import notice
from chorecert.formats.team import as_entitlement
from chorecert.formats.values import plain, unordered_as_list
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import check_shape

TERMS = {"agent_entitlements": "entitlement", "agent_conflicts": "cannot"}
CONSTRAINTS = ("agent_capacities", "item_capacities", "item_conflicts")
UNLIMITED_WEIGHT = 1_000_000  # fairpyx's default target weight


def read_fairpyx(source: Any) -> Matrix:
    agents, items = list(source.agents), list(source.items)
    check_shape(len(agents), len(items))
    agent_names = check_distinct([*map(_name, agents)], "agents")
    item_names = check_distinct([*map(_name, items)], "items")
    value = _function(source, "agent_item_value", None)
    entitlement, conflicts = (
        _function(source, "agent_entitlement", 1),
        _function(source, "agent_conflicts", ()),
    )
    traits = [
        {"entitlement": plain(entitlement(agent), 0), "cannot": [*map(_name, conflicts(agent))]}
        for agent in agents
    ]
    rows = [plain([value(agent, item) for item in items], 1) for agent in agents]
    unread = _unread_constraints(source, agents, items)
    if unread:
        notice(f"these constraints of the fairpyx instance are not read: {', '.join(unread)}")

    def each(name: str, keys: list[Any], default: Any) -> dict[str, Any]:
        function = _function(source, name, default)
        return {_name(key): function(key) for key in keys}

    return _with_constraints(
        Matrix(agent_names, item_names, rows, traits),
        each("agent_capacity", agents, len(items)),
        each("item_capacity", items, 1),
        each("item_conflicts", items, ()),
    )


def _name(value: Any) -> Any:
    return as_name(plain(value, 0))


def _function(source: Any, name: str, default: Any) -> Callable[..., Any]:
    """fairpyx looks a fact up only when it is asked for, so a missing one fails here."""

    def call(*arguments: Any) -> Any:
        try:
            return getattr(source, name)(*arguments) if hasattr(source, name) else default
        except (LookupError, TypeError) as error:
            shown = ", ".join(map(fields.shown, arguments))
            raise InputError(f"{name}({shown}) of the fairpyx instance raised {error!r}; mend it") from None

    return call


def _unread_constraints(source: Any, agents: list[Any], items: list[Any]) -> list[str]:
    def differs(name: str, keys: list[Any], default: Any, test: Callable[[Any], Any]) -> bool:
        return any(map(test, map(_function(source, name, default), keys)))

    binding = {
        "agent target weights": differs(
            "agent_target_weight", agents, UNLIMITED_WEIGHT, lambda most: most < UNLIMITED_WEIGHT
        ),
        "item weights": differs("item_weight", items, 1, lambda weight: weight != 1),
        "category capacities": bool(getattr(source, "categories_capacities", None)),
    }
    return [name for name, binds in binding.items() if binds]


def with_arguments(matrix: Matrix, arguments: Mapping[Any, Any]) -> Matrix:
    """The valuations, with what stands beside them: fairpyx's other arguments, counts, owners and rules."""
    fields.record(dict(arguments), "instance", ("valuations",), (*TERMS, *CONSTRAINTS, *CHORE_KEYS))
    agents, items = Names.counted("a", matrix.agents), Names.counted("e", matrix.items)
    traits: dict[str, dict[str, Any]] = {name: {} for name in matrix.agents}
    for key, term in TERMS.items():
        for agent, value in _by_name(arguments, key, agents, "agent").items():
            where = f"{key}, agent {fields.shown(agent)}"
            traits[agent][term] = (
                [items.match(_name(item)) for item in fields.sequence(unordered_as_list(value), where)]
                if term == "cannot"
                else as_entitlement(value, where)
            )
    if "counts" in arguments and "item_capacities" in arguments:
        raise InputError('instance: "counts" and "item_capacities" both make copies; keep one')
    matrix = replace(
        matrix,
        traits=list(traits.values()),
        counts=read_counts(arguments.get("counts", {}), items),
        owners=read_owners(arguments.get("assigned", {})),
        rules=rule_entries(arguments.get("rules", ())),
    )
    return _with_constraints(
        matrix,
        _by_name(arguments, "agent_capacities", agents, "agent"),
        _by_name(arguments, "item_capacities", items, "item"),
        _by_name(arguments, "item_conflicts", items, "item"),
    )


def _by_name(arguments: Mapping[Any, Any], key: str, names: Names, what: str) -> dict[str, Any]:
    """An argument is keyed by name, or is a list in their order. One capacity serves them all."""
    given = plain(arguments.get(key, {}), 2)
    if isinstance(given, list):
        return dict(zip(names.exact, fields.sequence(given, key, len(names.exact), what), strict=True))
    if key.endswith("capacities") and not isinstance(given, dict):
        return dict.fromkeys(names.exact, given)
    return {
        names.require(name, key, what): each for name, each in fields.record(given, key, (), None).items()
    }


def _with_constraints(
    matrix: Matrix,
    agent_capacities: Mapping[str, Any],
    item_capacities: Mapping[str, Any],
    item_conflicts: Mapping[str, Any],
) -> Matrix:
    """An item's capacity becomes so many copies for different agents, and the other two become rules."""
    seats = {
        item: as_count(plain(capacity, 0), f"the capacity of item {fields.shown(item)}")
        for item, capacity in item_capacities.items()
    }
    counts = {item: count for item, count in seats.items() if count != 1}
    repeated = [item for item, count in counts.items() if count > 1]
    if repeated:
        notice(
            f"every chore must be done, so an item's capacity is filled: {fields.shown(repeated[0])} goes to "
            f"{counts[repeated[0]]:,} different agents"
        )
    rules = [*matrix.rules, *_capacity_rules(matrix, agent_capacities)]
    rules += [{"name": f"different agents for {item}", "items": [item], "at_most": 1} for item in repeated]
    for pair in _conflicting_pairs(matrix.items, item_conflicts):
        if 0 not in map(seats.get, pair):
            rules.append({"name": " conflicts with ".join(pair), "items": list(pair), "at_most": 1})
    return replace(matrix, counts={**matrix.counts, **counts}, rules=rules)


def _capacity_rules(matrix: Matrix, capacities: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A rule for each capacity that can bind, over the agents who have it."""
    most_held = sum(matrix.counts.get(item, 1) for item in matrix.items)
    holders: dict[Fraction, list[str]] = {}
    for agent, given in capacities.items():
        if given != inf:
            capacity = fields.number(plain(given, 0), f"the capacity of agent {fields.shown(agent)}")
            holders.setdefault(capacity, []).append(agent)
    return [
        {"name": f"capacity {capacity}", "agents": agents, "at_most": capacity}
        for capacity, agents in holders.items()
        if capacity < most_held
    ]


def _conflicting_pairs(items: Sequence[str], conflicts: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each pair once, whichever of the two lists the other."""
    names = Names.counted("e", items)
    positions = {item: at for at, item in enumerate(items)}
    pairs, strangers = set(), []
    for item, others in conflicts.items():
        where = f"the conflicts of item {fields.shown(item)}"
        for spelling in fields.sequence(plain(unordered_as_list(others), 1), where):
            other = fields.name(names.match(spelling), where)
            if other not in positions:  # fairpyx allows that, and its `remaining_instance` makes such lists.
                strangers.append(other)
            elif other != item:
                pairs.add(tuple(sorted((positions[item], positions[other]))))
    if strangers:
        notice(f"item conflicts with what is no item, such as {fields.shown(strangers[0])}, are left out")
    return [(items[one], items[other]) for one, other in sorted(pairs)]
