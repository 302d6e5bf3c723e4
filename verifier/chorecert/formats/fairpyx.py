"""What fairpyx calls an instance: an object with a function for each fact, or the arguments that make one."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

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
    if unread := _unread_constraints(source, agents, items):
        notice(f"these constraints of the fairpyx instance are not read: {', '.join(unread)}")
    return Matrix(agent_names, item_names, rows, traits)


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
        "agent capacities": differs("agent_capacity", agents, len(items), lambda most: most < len(items)),
        "agent target weights": differs(
            "agent_target_weight", agents, UNLIMITED_WEIGHT, lambda most: most < UNLIMITED_WEIGHT
        ),
        "item capacities (each item is given once)": differs("item_capacity", items, 1, lambda n: n != 1),
        "item weights": differs("item_weight", items, 1, lambda weight: weight != 1),
        "item conflicts": differs("item_conflicts", items, (), len),
        "category capacities": bool(getattr(source, "categories_capacities", None)),
    }
    return [name for name, binds in binding.items() if binds]


def with_arguments(matrix: Matrix, arguments: Mapping[Any, Any]) -> Matrix:
    """The valuations, with the entitlements, conflicts, counts and owners that stand beside them."""
    fields.record(dict(arguments), "instance", ("valuations",), (*TERMS, *CHORE_KEYS))
    agents, items = Names.counted("a", matrix.agents), Names.counted("e", matrix.items)
    traits: dict[str, dict[str, Any]] = {name: {} for name in matrix.agents}
    for key, term in TERMS.items():
        if isinstance(given := plain(arguments.get(key, {}), 2), list):
            given = dict(zip(traits, fields.sequence(given, key, len(traits), "agent"), strict=True))
        for agent, value in fields.record(given, key, (), None).items():
            where = f"{key}, agent {fields.shown(agent)}"
            traits[agents.require(agent, key, "agent")][term] = (
                [items.match(_name(item)) for item in fields.sequence(unordered_as_list(value), where)]
                if term == "cannot"
                else as_entitlement(value, where)
            )
    counts, owners = (
        read_counts(arguments.get("counts", {}), items),
        read_owners(arguments.get("assigned", {})),
    )
    rules = rule_entries(arguments.get("rules", ()))
    return replace(matrix, traits=list(traits.values()), counts=counts, owners=owners, rules=rules)
