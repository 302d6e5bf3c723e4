"""PROPX, EF1 and EFX as clauses whose models are exactly the fair allocations."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.library.exporting.documents import Document, quoted
from chorecert.set_functions import all_bundles
from chorecert.solving.ledger import Ledger
from chorecert_certificates.errors import InputError
from chorecert_certificates.impossibility import encode_violations
from chorecert_certificates.instance import Instance
from chorecert_certificates.limits import MAX_TABLE_ITEMS
from chorecert_certificates.notions import Notion
from chorecert_encodings.cnf import FALSE, Cnf
from chorecert_encodings.linear import at_most


@dataclass(frozen=True)
class RemovalDocument(Document):
    notes: Sequence[str]
    cnf: Cnf
    legend: Sequence[str]

    def clauses(self) -> tuple[Cnf, Iterable[str]]:
        return self.cnf, self.legend


class Measure(NamedTuple):
    """Her burden is held to this part of her cost for a rival's bundle, or with no rival, for everything."""

    part: Fraction
    rival: Sequence[int] | None  # for each item, the variable that gives it to the rival


def removal_document(notes: Sequence[str], ledger: Ledger, notion: Notion) -> Search[Document]:
    instance = ledger.instance
    cnf, gets = encode_violations(ledger, notion, [])  # So far: each item goes to one who can do it.
    for at, agent in enumerate(instance.agents):
        measures = _measures(instance, notion, at, gets)
        if agent.direct and (sums := kinds.machines(agent)):
            _by_sums(cnf, notion, sums[0], gets[at], measures)
            continue
        if len(instance.items) > MAX_TABLE_ITEMS:
            raise InputError(
                f"agent {quoted(agent.name)}: for {notion.name}, a cost that is not additive is written out "
                f"set by set, which takes up to {MAX_TABLE_ITEMS} items; use `exists --certificate` instead"
            )
        costs = []
        for bundle in all_bundles(len(instance.items)):
            costs.append((yield from ledger.exact(at, bundle)))
        _by_table(cnf, notion, costs, gets[at], measures)
    legend = [
        f"variable {variable}: agent {quoted(agent.name)} gets item {quoted(item)}"
        for agent, row in zip(instance.agents, gets, strict=True)
        for item, variable in zip(instance.items, row, strict=True)
    ]
    return RemovalDocument(notes, cnf, legend)


def _measures(instance: Instance, notion: Notion, at: int, gets: Sequence[Sequence[int]]) -> list[Measure]:
    hers = instance.agents[at].entitlement
    if not notion.is_envy:
        return [Measure(hers / instance.total_entitlement, None)]
    others = (pair for pair in enumerate(instance.agents) if pair[0] != at)
    return [Measure(hers / agent.entitlement, gets[other]) for other, agent in others]


def _by_sums(
    cnf: Cnf, notion: Notion, cost: kinds.Machine, own: Sequence[int], measures: Sequence[Measure]
) -> None:
    """She is excused the first item that she gets: in descending order for EF1, and else in ascending."""
    sizes = cost.sizes
    counted, earlier = [], FALSE  # `earlier` is forced true once she has got an item
    for item in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=notion.name == "ef1"):
        counts, seen = cnf.fresh(), cnf.fresh()
        cnf.add(-own[item], -earlier, counts)
        cnf.add(-own[item], seen)
        cnf.add(-earlier, seen)
        counted.append((sizes[item], counts))
        earlier = seen
    for part, rival in measures:
        times, over = (Fraction(notion.alpha) * part).as_integer_ratio()
        terms = [(size * over, counts) for size, counts in counted]
        if rival is not None:  # The rival's cost is that of everything, less that of what she does not get.
            terms += [(size * times, -gets) for size, gets in zip(sizes, rival, strict=True)]
        at_most(cnf, terms, floor(times * sum(sizes) + notion.beta * cost.rate * over))


def _by_table(
    cnf: Cnf, notion: Notion, costs: Sequence[Fraction], own: Sequence[int], measures: Sequence[Measure]
) -> None:
    """Each set that she gets forces her burden up to a level; a share forbids those above its limit."""
    levels, items = sorted({*costs}), range(len(own))
    reaches = {level: cnf.fresh() for level in levels}
    for lower, higher in pairwise(levels):
        cnf.add(-reaches[higher], reaches[lower])

    def within_limit(share: Fraction) -> list[int]:
        at = bisect_left(levels, True, key=lambda level: not notion.admits(level, share))
        return [-reaches[level] for level in levels[at : at + 1]]

    pick = min if notion.name == "ef1" else max
    for subset, cost in enumerate(costs):
        inside = [item for item in items if subset >> item & 1]
        if inside:
            cnf.add(*(-own[item] for item in inside), reaches[pick(costs[subset ^ 1 << j] for j in inside)])
        for part, rival in measures:
            if (rival is not None or len(inside) == len(own)) and (forbidden := within_limit(part * cost)):
                cnf.add(*forbidden, *(gets for item, gets in enumerate(rival or ()) if item not in inside))
