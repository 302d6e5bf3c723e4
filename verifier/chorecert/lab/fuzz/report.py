"""The account of a campaign, as JSON and in words."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from chorecert.formats import instance_to_json, summary
from chorecert.formats.canonical import as_written
from chorecert.formats.summary import counted
from chorecert.lab.fuzz.findings import FaultKind, Finding
from chorecert.results.certificate import Certificate
from chorecert.results.figures import ratio_figure
from chorecert.results.tabulation import STOPS, Table, printable, tabulate
from chorecert.results.types import Interval, Result, Status, Stop
from chorecert_certificates.bounds import Figure

LONG_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Report:
    cases: int = 0
    undecided: int = 0
    printed: int = 0
    unconfirmed: int = 0  # rounds whose worker died, or reported what did not happen again here
    unfinished_seconds: float = 0  # how long the case in hand had run when the campaign was stopped
    worst: Finding | None = None
    counterexample: Finding | None = None
    shrunk: bool = True
    recurs: bool = True
    replayed: Finding | None = None  # the one case of a replay, if it passed
    notices: tuple[str, ...] = ()  # about the instances of the user's strategy
    stopped: Stop | None = None

    @property
    def status(self) -> Status:
        if self.counterexample:
            return "refuted"
        return "holds" if self.cases > self.undecided and not self.unconfirmed else "undecided"

    def result(self) -> "FuzzResult":
        counts = FuzzResult(
            status=self.status, stopped=self.stopped, cases=self.cases, undecided=self.undecided, _report=self
        )
        if (case := self.counterexample or self.worst or self.replayed) is None:
            return counts
        return replace(
            counts,
            instance=case.instance,
            allocation=case.allocation,
            ratio=case.ratio,
            fault=case.fault.kind if case.fault else None,
            message=case.fault.message if case.fault else None,
            certificate=None if case.refutation is None else case.refutation.certificate,
        )

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"status": self.status, "cases": self.cases, "undecided": self.undecided}
        data |= {"stopped": self.stopped} if self.stopped else {}
        data |= {"unconfirmed": self.unconfirmed} if self.unconfirmed else {}
        if (found := self.counterexample) and found.fault:
            data |= {"fault": found.fault.kind, "message": found.fault.message}
            data |= {"traceback": found.fault.trace} if found.fault.trace else {}
            data |= {"shrunk": self.shrunk, "recurs": self.recurs, **_case(found)}
            return data if found.refutation is None else found.refutation.to_json() | data
        if worst := self.worst or self.replayed:
            data["worst"] = {"ratio": None if worst.ratio is None else str(worst.ratio), **_case(worst)}
        return data


@dataclass(frozen=True, kw_only=True)
class FuzzResult(Result):
    """It "holds" if no counterexample was found, which is evidence and not proof.

    `instance`, `allocation` and `ratio` are those of the counterexample, or else of the worst case seen.
    """

    cases: int
    undecided: int
    fault: FaultKind | None = None
    message: str | None = None
    allocation: Mapping[str, list[str]] | None = None
    ratio: Figure | None = None
    certificate: Certificate | None = field(default=None, repr=False)  # that the allocation is unfair
    _report: Report = field(repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        return self._report.to_json()


@tabulate.register
def _table(result: FuzzResult) -> Table:
    report = result._report
    if report.counterexample is None:
        return Table(notes=[*none_found_lines(report)])
    shown = tabulate(report.counterexample.refutation) or Table()
    return replace(shown, notes=[*shown.notes, *counterexample_lines(report), *search_lines(report)])


def _case(finding: Finding) -> dict[str, Any]:
    return {"instance": instance_to_json(finding.instance), "allocation": finding.allocation}


def counterexample_lines(report: Report) -> Iterator[str]:
    found = report.counterexample
    assert found and found.fault
    yield printable(f"Counterexample ({found.fault.kind.replace('-', ' ')}): {found.fault.message}.")
    yield from map(printable, found.fault.trace.splitlines())
    if found.hangs:
        yield "If it is only slow, raise --hang-limit, or lower --agents and --items."
    yield f"It has {summary(found.instance)}:"
    yield from _instance_lines(found, with_allocation=found.refutation is None)


def search_lines(report: Report) -> Iterator[str]:
    """Describes how the counterexample was found."""
    yield from [STOPS[report.stopped]] if report.stopped else []
    how = "and shrunk" if report.shrunk else "but it may not be the smallest"
    yield f"Found after {counted(report.cases, 'case')}, {how}."
    if not report.recurs:
        yield "It did not happen again in a new process: the algorithm keeps state, or is random."


def none_found_lines(report: Report) -> Iterator[str]:
    yield from [STOPS[report.stopped]] if report.stopped else []
    if report.unfinished_seconds > LONG_SECONDS:
        yield f"The last case was still running after {report.unfinished_seconds:.0f} s, and may be a hang."
    if report.unconfirmed:
        yield (
            f"Undecided: {counted(report.unconfirmed, 'round')} lost its worker, or ended in a "
            "counterexample that did not happen again here. Rerun without --jobs and --scheduler."
        )
    if report.cases == report.undecided:
        yield f"Undecided: no case was judged ({report.cases:,} tried)."
    elif report.replayed:
        yield "No counterexample: this instance passes."
    else:
        yield f"No counterexample found in {counted(report.cases, 'case')}. This is evidence, not proof."
        yield f"The oracle left {report.undecided:,} undecided."
    if (worst := report.worst or report.replayed) and worst.ratio is not None:
        ratio = ratio_figure(Interval(worst.ratio, worst.ratio))
        yield f"The worst ratio seen is {ratio}, with {summary(worst.instance)}:"
        yield from _instance_lines(worst, with_allocation=True)


def _instance_lines(finding: Finding, with_allocation: bool) -> Iterator[str]:
    data = as_written(finding.instance)
    text = f'  {{"items": {json.dumps(data.pop("items"))}'
    for key, entries in data.items():
        text += f', "{key}": [\n' + ",\n".join(f"    {json.dumps(entry)}" for entry in entries) + "]"
    yield from (text + "}").splitlines()
    if with_allocation and finding.allocation is not None:
        yield f"  allocation: {json.dumps(finding.allocation)}"
