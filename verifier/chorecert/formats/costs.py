"""All that the readers know of the cost kinds. A cost here is an agent's keys, as yet unparsed."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from chorecert.formats.names import folded
from chorecert_certificates import fields
from chorecert_certificates.costs import KINDS
from chorecert_certificates.costs.agent import SizedAgent
from chorecert_certificates.errors import InputError
from chorecert_certificates.numbers import per_item

Cost = dict[str, Any]

KEYS = ("kind", "sizes", "capacity", "speeds", "times", "groups", "weights", "costs")
TABLE_KINDS = {"additive": None, "bin-packing": "capacity", "job-scheduling": "speeds"}  # and what each needs
IMPLIED = {"capacity": "bin-packing", "speeds": "job-scheduling", "times": "unrelated-machines"}


def as_kind(value: Any) -> Any:
    """The kind that "Bin Packing" or "bin_packing" means; anything else as it is."""
    if not isinstance(value, str) or value in KINDS:
        return value
    letters = re.sub(r"[\W_]", "", folded(value))
    return next((kind for kind in KINDS if kind.replace("-", "") == letters), value)


def implied_kind(keys: Collection[str]) -> str:
    return next((kind for key, kind in IMPLIED.items() if key in keys), "additive")


def has_sizes(kind: Any) -> bool:
    return isinstance(kind, str) and kind in KINDS and issubclass(KINDS[kind], SizedAgent)


def identity(cost: Cost) -> Hashable:
    """Equal for costs that share their very lists, so that no number is looked at."""
    return frozenset((key, each if type(each) in (int, str) else (id(each),)) for key, each in cost.items())


def machine_names(cost: Cost, where: str) -> tuple[str, ...]:
    named = [key for key in ("speeds", "times") if isinstance(cost.get(key), Mapping)]
    return tuple(fields.name(name, f"{where}, {key}") for key in named for name in cost[key])


def oversized(cost: Cost, items: Sequence[str], wanted: Iterable[int]) -> frozenset[int]:
    """Those of the wanted items that no bin of hers holds. A bad number is left for the parser to refuse."""
    found = set()
    if "capacity" in cost and (wanted := set(wanted)):
        with suppress(InputError):
            capacity, sizes = fields.number(cost["capacity"], ""), per_item(cost.get("sizes"), items, "")
            found = {item for item in wanted if fields.number(sizes[item], "") > capacity}
    return frozenset(found)


def for_parser(
    cost: Cost, items: Sequence[str], origins: Sequence[int] | None, full: Collection[int], where: str
) -> Cost:
    """With machines in lists, the `full` items as full bins, and an entry for each copy in `origins`."""
    cost = dict(cost)
    for key in ("speeds", "times"):
        if isinstance(cost.get(key), Mapping):
            cost[key] = list(cost[key].values())
    if full:
        sizes = enumerate(per_item(cost["sizes"], items, where))
        cost["sizes"] = [cost["capacity"] if item in full else size for item, size in sizes]
    if origins is None:
        return cost

    def copied(values: Any, key: str) -> list[Any]:
        return [*map(per_item(values, items, f"{where}, {key}").__getitem__, origins)]

    if isinstance(cost.get("times"), list | tuple):
        rows = enumerate(cost["times"], 1)
        cost["times"] = [copied(row, f"times of machine {at}") for at, row in rows]
    if "sizes" in cost:
        cost["sizes"] = copied(cost["sizes"], "sizes")
    if "groups" in cost:
        before, cost["groups"] = cost["groups"], copied(cost["groups"], "groups")
        if isinstance(cost.get("weights"), dict):  # A count of 0 may leave a group with no item.
            gone = _group_names(per_item(before, items, where)) - _group_names(cost["groups"])
            cost["weights"] = {name: weight for name, weight in cost["weights"].items() if name not in gone}
    return cost


def _group_names(groups: Sequence[Any]) -> set[str]:
    lists = (each if isinstance(each, list | tuple) else [each] for each in groups)
    return {name for names in lists for name in names if isinstance(name, str)}
