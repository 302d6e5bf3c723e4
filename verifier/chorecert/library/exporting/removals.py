"""PROPX, EF1 and EFX as clauses whose models are exactly the fair allocations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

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
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.untrusted.up_to_one import Comparison, limit_sum, limit_table


@dataclass(frozen=True)
class RemovalDocument(Document):
    notes: Sequence[str]
    cnf: Cnf
    legend: Sequence[str]

    def clauses(self) -> tuple[Cnf, Iterable[str]]:
        return self.cnf, self.legend


def removal_document(notes: Sequence[str], ledger: Ledger, notion: Notion) -> Search[Document]:
    instance, drops_most = ledger.instance, notion.name in ("prop1", "ef1")
    cnf, gets = encode_violations(ledger, notion, [])  # So far: each item goes to one who can do it.
    for at, agent in enumerate(instance.agents):
        if agent.direct and kinds.is_packing(agent):
            [(sizes, unit)] = kinds.machines(agent)
            limit_sum(cnf, gets[at], sizes, _comparisons(instance, notion, at, gets, unit), drops_most)
            continue
        if len(instance.items) > MAX_TABLE_ITEMS:
            raise InputError(
                f"agent {quoted(agent.name)}: for {notion.name}, a cost that is not additive is written out "
                f"set by set, which takes up to {MAX_TABLE_ITEMS} items; use `exists --certificate` instead"
            )
        costs = []
        for bundle in all_bundles(len(instance.items)):
            costs.append((yield from ledger.exact(at, bundle)))
        limit_table(cnf, gets[at], costs, _comparisons(instance, notion, at, gets, Fraction(1)), drops_most)
    legend = [
        f"variable {variable}: agent {quoted(agent.name)} gets item {quoted(item)}"
        for agent, row in zip(instance.agents, gets, strict=True)
        for item, variable in zip(instance.items, row, strict=True)
    ]
    return RemovalDocument(notes, cnf, legend)


def _comparisons(
    instance: Instance, notion: Notion, at: int, gets: Sequence[Sequence[int]], unit: Fraction
) -> list[Comparison]:
    """What her burden is compared with, where a cost of 1 is written as `unit`."""
    factor, slack = Fraction(notion.alpha) * instance.agents[at].entitlement, notion.beta * unit
    if not notion.is_envy:
        return [Comparison(factor / instance.total_entitlement, slack, None)]
    rivals = (pair for pair in enumerate(instance.agents) if pair[0] != at)
    return [Comparison(factor / rival.entitlement, slack, gets[other]) for other, rival in rivals]
