"""The results of the library's functions. Agents and items are named, and every figure is exact."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf
from typing import Any, Literal

from chorecert.formats.carried import carried_in
from chorecert.results.balances import balances_of
from chorecert.results.certificate import Certificate
from chorecert.results.tabulation import tabulate
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

Status = Literal["holds", "refuted", "undecided"]
Stop = Literal["time-limit", "interrupt", "size-limit"]
Bundles = list[list[str]]
CHORE_LISTS = ("allocation", "packings", "improvement", "partitions", "violations", "conflict_barred")


@dataclass(frozen=True)
class Interval:
    """A figure is proved to lie from `lower` to `upper`. Each is a Fraction, or `math.inf`."""

    lower: Fraction | float = Fraction(0)
    upper: Fraction | float = inf

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    def to_json(self) -> dict[str, str]:
        return {"lower": str(self.lower), "upper": str(self.upper)}


@dataclass(frozen=True, kw_only=True)
class Result:
    """True only if its status is "holds". `stopped` says what cut the search short, if anything did."""

    status: Status
    stopped: Stop | None = None
    instance: Instance | None = field(default=None, repr=False, compare=False)  # what it is about

    def __bool__(self) -> bool:
        return self.status == "holds"

    def to_json(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return {"status": self.status} | _given(stopped=self.stopped)

    def __str__(self) -> str:
        """What the command prints without it."""
        return repr(self) if (table := tabulate(self)) is None else table.text()

    def _repr_html_(self) -> str | None:
        return None if (table := tabulate(self)) is None else table.html()


@dataclass(frozen=True, kw_only=True)
class CheckResult(Result):
    """The proved `claim`, or the `reason` why the proof is invalid, or why it is too large for Coq."""

    claim: str | None = None
    reason: str | None = None
    coq: bool = False  # Coq's kernel has accepted the claim too
    _printed: str | None = field(default=None, repr=False, compare=False)  # the claim in the user's terms

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | _given(claim=self.claim, reason=self.reason, coq=self.coq or None)

    def __str__(self) -> str:
        if self:
            accepted = "\nCoq's kernel accepts the claim, with no axiom." if self.coq else ""
            return f"Verified. {self._printed or self.claim}{accepted}"
        if self.status == "refuted":
            return f"Invalid proof: {self.reason}"
        if self.reason:
            return (
                f"Undecided: Python's checker accepts the proof, but it is too large for Coq: {self.reason}."
            )
        advice = "; give a longer --time-limit" * (self.stopped == "time-limit")
        return f"Undecided: the check stopped before its end, so the claim is not verified{advice}."


@dataclass(frozen=True, kw_only=True)
class SolvingResult(Result):
    """If no allocation is allowed, it is "refuted", and `conflict` names rules that cannot all be kept."""

    conflict: list[str] = field(default_factory=list)
    conflict_barred: Mapping[str, list[str]] = field(default_factory=dict)  # the bars that have a part in it
    conflict_minimal: bool = False  # None of those rules, and then none of those bars, could be left out.

    def __post_init__(self) -> None:
        """Once it has its instance, no list of chores shows those that stand for what was carried."""
        if self.instance is None:
            return
        hidden = set(self.instance.items[carried_in(self.instance).visible :])
        if not hidden:
            return
        for name in CHORE_LISTS:
            if hasattr(self, name):
                object.__setattr__(self, name, _without(hidden, getattr(self, name)))
        barred = {agent: items for agent, items in self.conflict_barred.items() if items}
        object.__setattr__(self, "conflict_barred", barred)

    def to_json(self) -> dict[str, Any]:
        keys = ("conflict", "conflict_barred", "conflict_minimal") if self.conflict else ()
        return super().to_json() | {key: getattr(self, key) for key in keys}


@dataclass(frozen=True, kw_only=True)
class SharesResult(SolvingResult):
    """Each agent's MMS^d, and the partition that keeps within its upper end."""

    d: int
    shares: Mapping[str, Interval]
    partitions: Mapping[str, Bundles] = field(default_factory=dict)
    certificate: Certificate | None = field(default=None, repr=False)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"d": self.d, "shares": _each(self.shares), "partitions": self.partitions}


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A wronged agent. Her `burden` is her cost, less the item that the notion lets her remove."""

    agent: str
    cost: Interval
    burden: Interval
    share: Interval
    partition: Bundles | None = None  # for MMS: each of its bundles costs her at most share.upper
    envies: str | None = None  # for EF1 and EFX

    def to_json(self) -> dict[str, Any]:
        figures = _each({"cost": self.cost, "burden": self.burden, "share": self.share})
        return {"agent": self.agent} | figures | _given(partition=self.partition, envies=self.envies)


@dataclass(frozen=True, kw_only=True)
class AllocationResult(SolvingResult):
    """What `allocate`, `certify` and `exists` found.

    `ratio` is the allocation's worst burden over share. `packings` splits an agent's bundle into her bins,
    or onto her machines in their order.
    """

    notion: str
    d: int | None = None
    target: str | None = None  # the fairness that was asked for, in words
    allocation: Mapping[str, list[str]] | None = None
    packings: Mapping[str, Bundles] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    costs: Mapping[str, Interval] = field(default_factory=dict)
    shares: Mapping[str, Interval] = field(default_factory=dict)
    ratios: Mapping[str, Interval] = field(default_factory=dict)
    ratio: Interval | None = None
    violations: tuple[Violation, ...] = ()
    algorithm: str | None = None  # the built-in algorithm whose `guarantee` the allocation is proved to meet
    guarantee: str | None = None
    barred: Mapping[str, list[str]] = field(default_factory=dict)  # items given to agents who cannot do them
    broken: list[dict[str, str]] = field(default_factory=list)  # each a `rule`, and the `agent` who breaks it
    burdens: Mapping[str, Interval] = field(default_factory=dict)  # only where the notion removes an item
    limits: Mapping[str, Interval] = field(default_factory=dict)  # alpha x share + beta, for a target
    asked_efficient: bool = field(default=False, repr=False)
    efficient: bool | None = None  # None if it is undecided, or was not asked
    improvement: Mapping[str, list[str]] | None = None  # costs somebody less and nobody more
    improved_costs: Mapping[str, Interval] = field(default_factory=dict)
    moved: list[str] | None = None  # the chores that have changed hands, if a plan was repaired
    moved_from: Mapping[str, str] = field(default_factory=dict)  # who had each of them in the plan
    moved_fewest: bool = False  # It is known that no repair moves fewer.
    kept_before: str | None = None  # The plan's chores that start before this date have stayed.
    certificate: Certificate | None = field(default=None, repr=False)

    @property
    def carried_costs(self) -> dict[str, Fraction]:
        """The part of an agent's cost that she carried, after the shift that leaves none negative."""
        if self.instance is None or not self.costs:
            return {}
        sizes = carried_in(self.instance).sizes
        return {self.instance.agents[at].name: size for at, size in sizes.items()}

    @property
    def balances(self) -> dict[str, Fraction]:
        """What each agent can give as `carried` next time. Empty unless all have the same additive costs."""
        if self.instance is None or self.allocation is None:
            return {}
        return balances_of(self.instance, {name: cost.upper for name, cost in self.costs.items()})

    @property
    def has_limits(self) -> bool:
        """Whether a target was asked for that allows something other than the shares."""
        return self.target is not None and bool(self.limits) and self.limits != self.shares

    def to_json(self) -> dict[str, Any]:
        efficiency = {"efficient": self.efficient} if self.asked_efficient else {}
        repair = () if self.moved is None else ("moved", "moved_from", "moved_fewest")
        return (
            super().to_json()
            | efficiency
            | {key: getattr(self, key) for key in repair}
            | _given(
                notion=self.notion,
                d=self.d,
                target=self.target,
                allocation=self.allocation,
                packings=None if self.allocation is None else self.packings,
                costs=_each(self.costs) or None,
                carried_costs={name: str(size) for name, size in self.carried_costs.items()} or None,
                balances={name: str(balance) for name, balance in self.balances.items()} or None,
                kept_before=self.kept_before,
                shares=_each(self.shares),
                burdens=_each(self.burdens) or None,
                limits=_each(self.limits) if self.has_limits else None,
                ratios=_each(self.ratios) or None,
                ratio=self.ratio and self.ratio.to_json(),
                violations=[violation.to_json() for violation in self.violations] or None,
                algorithm=self.algorithm,
                guarantee=self.guarantee,
                barred=self.barred or None,
                broken=self.broken or None,
                improvement=self.improvement,
                improved_costs=_each(self.improved_costs) or None,
            )
        )


@dataclass(frozen=True, kw_only=True)
class BestResult(AllocationResult):
    """Here `ratio` is the least that any allocation reaches, and `allocation` reaches its upper end."""


def certificate_of(result: Result) -> Certificate:
    if not isinstance(certificate := getattr(result, "certificate", None), Certificate):
        raise InputError("this result has no certificate; give one in which something was proved")
    return certificate


def _without(hidden: set[str], value: Any) -> Any:
    """The same lists of chores, however they are nested, less the hidden ones."""
    if isinstance(value, Violation):
        return replace(value, partition=_without(hidden, value.partition))
    if isinstance(value, Mapping):
        return {key: _without(hidden, each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        kept = (each for each in value if not isinstance(each, str) or each not in hidden)
        return type(value)(_without(hidden, each) for each in kept)
    return value


def _each(figures: Mapping[str, Interval]) -> dict[str, Any]:
    return {name: figure.to_json() for name, figure in figures.items()}


def _given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
