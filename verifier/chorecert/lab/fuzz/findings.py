"""What happened on one instance."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

from chorecert.lab.fuzz.pressure import Pressure
from chorecert.results.types import AllocationResult
from chorecert_certificates.bounds import Figure
from chorecert_certificates.instance import Instance

FaultKind = Literal[
    "unfair",
    "dropped-item",
    "repeated-item",
    "barred-item",
    "broken-rule",
    "unknown-item",
    "unknown-agent",
    "not-an-allocation",
    "exception",
    "exit",
    "crash",
    "hang",
    "disagreement",
]


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    message: str
    origin: str = ""  # tells faults of one kind apart, so that shrinking does not slip to another
    trace: str = ""


@dataclass(frozen=True)
class Finding:
    instance: Instance
    seed: int
    fault: Fault | None = None
    decided: bool = True
    allocation: dict[str, list[str]] | None = None
    ratio: Figure | None = None  # The allocation's worst ratio is proved to be at least this.
    pressures: tuple[Pressure, ...] = ()
    printed: str = ""
    refutation: AllocationResult | None = None

    @property
    def hangs(self) -> bool:
        return self.fault is not None and self.fault.kind == "hang"


def is_same_fault(one: Finding, other: Finding) -> bool:
    if one.fault is None or other.fault is None:
        return False
    return (one.fault.kind, one.fault.origin) == (other.fault.kind, other.fault.origin)


class Examiner(ABC):
    @abstractmethod
    def examine(self, instance: Instance, seed: int, hasty: bool = False) -> Finding:
        """If `hasty`, a call that is much slower than those before it is taken for a hang."""

    def certified(self, finding: Finding) -> Finding:
        """The finding with the certificate of its fault, if that kind has one."""
        return finding

    def forget(self) -> None:  # noqa: B027 (most have nothing to forget)
        """Resets any state, so that the next case does not depend on earlier ones."""

    def close(self) -> None:  # noqa: B027
        """End any process that it started."""
