"""What an allocation shows about the reading of its instance."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from chorecert.formats.details import details_of
from chorecert.formats.sources import doubt
from chorecert.formats.terms import too_close
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Instance

Allocation = Mapping[str, Sequence[str]]


def doubt_allocation(instance: Instance, allocation: Allocation, is_free: bool) -> None:
    """`is_free` says that every agent's cost is proved to be 0."""
    if is_free and any(allocation.values()):
        doubt(
            "nobody pays anything; if 0 in a sheet means that she is not available, give --values 0=x, and "
            "if higher is better, --scores"
        )
    details = details_of(instance)
    overlaps = []
    for agent, items in allocation.items() if details else ():
        own = {item: details[item] for item in items if item in details}
        close = next(too_close(own, timedelta()), None)
        if close is not None:
            overlaps.append((agent, close))
    if overlaps:
        agent, close = overlaps[0]
        more = f", and so do chores of {len(overlaps) - 1:,} more" if overlaps[1:] else ""
        doubt(
            f"{shown(agent)} has {shown(close[0])} and {shown(close[1])}, which overlap in time{more}; dates "
            "alone make no rule, and --rest 0 forbids overlaps"
        )
