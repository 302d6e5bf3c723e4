"""The instances among which a search looks, and the fairness that it tries to defeat."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, comb, floor, prod

from chorecert.formats.canonical import instance_to_json
from chorecert.formats.summary import counted
from chorecert.lab.search.kinds import TRAITS, USUAL_KIND, Traits
from chorecert_certificates import fields
from chorecert_certificates.costs import KINDS
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion

MAX_AGENTS = 8
MAX_ITEMS = 30
MAX_MACHINES = 16
MAX_BUNDLES = 2**16
MAX_SPLITS = 25_000_000  # of bundles in two, to estimate one instance
MAX_ALLOCATIONS = 200_000  # for envy, where each is tried


@dataclass(frozen=True)
class Shape:
    """`machines` counts an agent's machines, the bins in her share, or her groups for coverage."""

    kind: str
    agents: int
    items: int
    machines: int
    notion: Notion

    @property
    def traits(self) -> Traits:
        return TRAITS[self.kind]

    @property
    def parts(self) -> int:
        """The bundles of the partition that an agent's numbers are fitted to."""
        if self.notion.is_envy:
            return self.agents
        return min(self.notion.d, self.items)

    @property
    def uses_true_share(self) -> bool:
        """With many machines, finding an agent's true share helps the search much, and adds little work."""
        has_many = self.traits.has_speeds and self.machines > 2
        return has_many and self.notion.name == "mms" and self.parts in (2, 3)

    @property
    def splits(self) -> int:
        """How often every split of every bundle is tried, for an agent's costs and her share."""
        if not self.traits.has_speeds:
            return 0
        return self.machines - 1 + (self.parts - 2 if self.uses_true_share else 0)

    @property
    def allowed_bins(self) -> int:
        share = Fraction(self.machines, 1 if self.notion.name == "mms" else self.agents)
        return floor(self.notion.alpha * share + self.notion.beta)

    @property
    def has_types(self) -> bool:
        """Whether a round may make runs of items equal, which leaves far fewer bundles to tell apart."""
        return self.traits.is_sized and not self.notion.is_envy

    def fits(self, copies: tuple[int, ...]) -> bool:
        """Whether the tables stay small enough, with so many items of each type."""
        bundles, splits = table_sizes(copies)
        passes = self.agents * self.splits + 2 * (self.agents - 2)
        return bundles <= MAX_BUNDLES and passes * splits <= MAX_SPLITS

    def holds(self, instance: Instance) -> bool:
        fits = len(instance.agents) == self.agents and len(instance.items) == self.items
        return fits and {agent.kind for agent in instance.agents} == {self.kind}

    def __str__(self) -> str:
        agents, items = f"{self.agents} {self.kind} agents", counted(self.items, "item")
        if (unit := self.traits.unit) is None:
            return f"{agents} and {items}"
        if self.traits.counts_bins:
            return f"{agents} with shares of {counted(self.machines, 'bin')}, and {items}"
        return f"{agents} with {counted(self.machines, unit)} each, and {items}"


def table_sizes(copies: tuple[int, ...]) -> tuple[int, int]:
    """The number of bundles, and of their splits in two."""
    return prod(each + 1 for each in copies), prod(comb(each + 2, 2) for each in copies)


def choose_kind(kind: str | None, start: Instance | None) -> str:
    kinds = set() if start is None else {agent.kind for agent in start.agents}
    if kind is not None:
        kinds.add(fields.known(str(kind).strip().lower(), "kind", KINDS, "kind"))
    if not kinds:
        raise InputError(f"kind: it is missing; give --kind, such as {USUAL_KIND}, or --start FILE")
    if len(kinds) > 1:
        raise InputError(
            f"start: a search keeps to one kind, but found {' and '.join(sorted(kinds))}; pick one"
        )
    if not kinds <= TRAITS.keys():
        raise InputError("kind: no ratio bounds tables (see `chorecert prove spanning-tree`); pick another")
    return kinds.pop()


def choose_count(given: int | None, start: int | None, name: str, low: int, high: int) -> int:
    """Validates a count of agents, items or machines, which may not be below that of the start."""
    if given is None and start is None:
        raise InputError(f"{name}: it is missing; give --{name} N, or --start FILE")
    if given is not None and start is not None and given < start:
        raise InputError(f"{name}: the start already has {start}; give at least that, or leave it out")
    return fields.whole(start if given is None else given, name, low, high)


def make_shape(
    kind: str, agents: int, items: int, machines: int | None, notion: Notion, start: Instance | None
) -> Shape:
    unit = TRAITS[kind].unit
    if unit is None and machines not in (None, 1):
        raise InputError(f"machines: {kind} agents have none; leave it out, or use --kind {USUAL_KIND}")
    least = None if start is None else _machines(start)
    bins = max(floor(notion.beta) + 1, _bins(start, notion.d))
    usual = {None: 1, "bin": bins, "group": min(agents, items), "machine": 2}[unit]
    if machines is None and least is None:
        machines = min(usual, MAX_MACHINES)
    most = items if unit == "group" else MAX_MACHINES
    shape = Shape(kind, agents, items, choose_count(machines, least, "machines", 1, most), notion)
    if notion.is_envy and agents**items > MAX_ALLOCATIONS:
        raise InputError(
            f"items: a search for {notion.name.upper()} tries every allocation, and {agents}^{items} passes "
            f"its limit of {MAX_ALLOCATIONS:,}; use fewer items or agents"
        )
    if not shape.fits((1,) * items) and (start is not None or not shape.has_types):
        most = max(fewer for fewer in range(items) if shape.fits((1,) * fewer))
        raise InputError(
            f"items: {shape} are too large a search, as it lists every bundle; "
            f"use up to {most} items, or fewer agents or machines"
        )
    return shape


def _machines(start: Instance) -> int | None:
    lists = [
        agent.get(key)
        for agent in instance_to_json(start)["agents"]
        for key in ("speeds", "times", "weights")
    ]
    return max(map(len, filter(None, lists)), default=None)


def _bins(start: Instance | None, parts: int) -> int:
    """Estimates from the volume how many bins the largest share has."""
    agents = [] if start is None else instance_to_json(start)["agents"]
    loads = (sum(map(Fraction, a["sizes"])) / Fraction(a["capacity"]) for a in agents if "capacity" in a)
    return max((ceil(load / parts) for load in loads), default=1)
