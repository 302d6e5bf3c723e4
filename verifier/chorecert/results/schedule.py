"""An allocation as a row a chore: who does it, where, and when."""

from collections.abc import Iterator, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from chorecert import kinds
from chorecert.formats.details import Details, details_of
from chorecert.formats.schedule import Row
from chorecert.results.places import Place, places
from chorecert.results.types import AllocationResult
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.instance import Instance

EXACT, ROUNDED = Context(prec=100), Context(prec=12)


def schedule_rows(result: AllocationResult, instance: Instance) -> list[Row]:
    """Chores that have dates come first, in order of time. The others are in order of agent and place."""
    numbers = {item: at for at, item in enumerate(instance.items)}
    rows = _rows_by_agent(result, instance, numbers)
    return sorted(rows, key=lambda row: (row.details.begins, numbers[row.item] if row.details.start else 0))


def _rows_by_agent(result: AllocationResult, instance: Instance, numbers: Mapping[str, int]) -> Iterator[Row]:
    """A machine runs its chores from time 0, without a pause, in the instance's order."""
    for name, chores in (result.allocation or {}).items():
        agent, packing = instance.agents[instance.positions[name]], result.packings.get(name)
        if packing is None:  # The proof needed no layout of this bundle, or had no time for one.
            found = [Place("", [*map(numbers.__getitem__, chores)], None)]
        else:
            found = places(agent, [[*map(numbers.__getitem__, part)] for part in packing])
        for place in found:
            yield from _rows(agent, place, instance)


def _rows(agent: Agent, place: Place, instance: Instance) -> Iterator[Row]:
    sizes = place.sizes or [_size_anywhere(agent, item) for item in place.items]
    is_timed = place.label and kinds.place(agent.kind) == "machine"
    times = pairwise(map(_decimal, accumulate(place.loads or (), initial=Fraction(0))))
    for item, size in zip(place.items, sizes, strict=True):
        start, end = next(times) if is_timed else (None, None)
        name = instance.items[item]
        details = details_of(instance).get(name, Details())
        yield Row(agent.name, name, place.label or None, _decimal(size), start, end, details)


def _size_anywhere(agent: Agent, item: int) -> Fraction:
    rows = kinds.view(agent).sizes
    return min(row[item] for row in rows) if rows else kinds.cost_alone(agent, item)


def _decimal(value: Fraction) -> Decimal:
    """Exact if its decimals end."""
    ends = pow(10, value.denominator.bit_length(), value.denominator) == 0
    return (EXACT if ends else ROUNDED).divide(value.numerator, value.denominator)
