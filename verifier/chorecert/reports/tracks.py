"""A bundle as tracks: one for each bin or machine, or one in all for the other kinds of cost."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter

from chorecert import kinds
from chorecert.reports.evidence import Evidence
from chorecert.reports.markup import legible
from chorecert.reports.sentences import amount
from chorecert.results.places import Place, places
from chorecert_certificates.costs.agent import Agent, Layout

MAX_IDLE_MACHINES = 4

Piece = tuple[str, Fraction]  # a name, and how much of the track it takes


@dataclass(frozen=True)
class Track:
    """Chores and groups are in order of falling size."""

    chores: Sequence[str]
    load: Fraction
    label: str = ""
    sizes: Sequence[Fraction] | None = None  # of each chore, where they add up to the load
    groups: Sequence[Piece] = ()  # what adds up to the load instead, if chores touch groups
    capacity: Fraction | None = None
    carried: Fraction = Fraction(0)  # the part of the load that is no chore

    @property
    def pieces(self) -> Sequence[Piece]:
        return self.groups if self.sizes is None else [*zip(self.chores, self.sizes, strict=True)]


def tracks(agent: Agent, layout: Layout, evidence: Evidence) -> list[Track]:
    """Idle machines are among them if they are few. The copies of a chore are one piece."""
    found = places(agent, layout)
    if sum(not place.items for place in found) > MAX_IDLE_MACHINES:
        found = [place for place in found if place.items]
    return [_track(agent, place, evidence) for place in found]


def _track(agent: Agent, place: Place, evidence: Evidence) -> Track:
    names = evidence.named(place.items)  # The items after these stand for what was carried.
    copies = evidence.copies.groups(names)
    if (loads := place.loads) is None:
        view = kinds.view(agent)
        touched = dict.fromkeys(group for item in place.items if view.groups for group in view.groups[item])
        groups = _by_size((group, view.weights[group]) for group in touched)
        return Track(list(copies), agent.layout_cost([place.items]), groups=groups)
    load_of = dict(zip(names, loads, strict=False))
    pieces = _by_size((chore, load_of[items[0]] * len(items)) for chore, items in copies.items())
    carried = sum(loads[len(names) :], Fraction(0))
    label = legible(place.label) + (f", speed {amount(place.speed)}" if place.speed else "")
    chores, sizes = [name for name, _ in pieces], [size for _, size in pieces]
    return Track(chores, sum(loads, Fraction(0)), label, sizes, capacity=place.capacity, carried=carried)


def _by_size(pieces: Iterable[Piece]) -> list[Piece]:
    return sorted(pieces, key=itemgetter(1), reverse=True)
