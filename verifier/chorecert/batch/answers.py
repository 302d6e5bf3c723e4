"""The work on one file, and the line that reports it."""

import time
from dataclasses import dataclass
from math import inf
from typing import Any, TypeVar

from chorecert.errors import InternalError
from chorecert.formats.carried import carried_in
from chorecert.library.checking import check
from chorecert.results.certificate import Certificate
from chorecert.results.types import (
    AllocationResult,
    Interval,
    Result,
    SharesResult,
    SolvingResult,
    Status,
    Stop,
)
from chorecert.solving.requests import allocate_job, make_settings, mms_job
from chorecert_certificates import checker
from chorecert_certificates.claims import Claim, parse_claim
from chorecert_certificates.conflict import Conflict
from chorecert_certificates.errors import InputError, InvalidProofError
from chorecert_certificates.files import parse_json
from chorecert_certificates.instance import Bundle, Instance

R = TypeVar("R", bound=Result)
Line = dict[str, Any]
COMMANDS = ("allocate", "mms", "check")


@dataclass(frozen=True)
class Request:
    """What to do with each file. The time limit is for one, and None lifts it."""

    command: str
    d: int | None
    engine: str
    seed: int
    time_limit: float | None
    efficient: bool = False

    @property
    def question(self) -> str:
        """Fingerprints hold these words, so they must not change. More time is no new question."""
        words = (
            f"command={self.command!a}, d={self.d}, engine={self.engine!a}, seed={self.seed}, time_limit=0"
        )
        return f"Request({words}{', efficient=True' * self.efficient})"


@dataclass(frozen=True)
class Answer:
    """From a worker that solved. Its figures are read from the certificate, once that is checked again."""

    certificate: str | None
    stopped: Stop | None
    conflict_minimal: bool = False  # No certificate shows this, so it is the worker's word.


def work(request: Request, subject: Instance | str | Line) -> tuple[Answer | Line, float]:
    """In a worker: solve an instance or check the file at a path. A line comes back as it is."""
    began = time.monotonic()
    outcome: Answer | Line
    try:
        if isinstance(subject, Instance):
            outcome = _solve(request, subject)
        elif isinstance(subject, str):
            outcome = _whole(check(subject, time_limit=request.time_limit)).to_json()
        else:
            outcome = subject
    except Exception as error:  # One file must not stop the others.
        outcome = failure(error)
    return outcome, time.monotonic() - began


def _solve(request: Request, instance: Instance) -> Answer:
    settings = make_settings(request.engine, request.seed, request.time_limit)
    result: SharesResult | AllocationResult
    if request.command == "mms":
        result = _whole(mms_job(instance, settings, request.d, None).run())
    else:
        result = _whole(allocate_job(instance, settings, None, request.efficient).run())
    certificate = None if result.certificate is None else result.certificate.text
    return Answer(certificate, result.stopped, result.conflict_minimal)


def _whole(result: R) -> R:
    """What Ctrl-C cut short must not be kept as done."""
    if result.stopped == "interrupt":
        raise KeyboardInterrupt
    return result


def failure(error: Exception) -> Line:
    if isinstance(error, InputError):
        return {"status": "bad-input", "error": str(error)}
    return {"status": "internal-error", "error": str(error) or repr(error)}


def confirmed(request: Request, instance: Instance, answer: Answer) -> tuple[Line, Certificate | None]:
    """What the answer proves about this instance. Raises InternalError if it does not answer the request."""
    stopped = {} if answer.stopped is None else {"stopped": answer.stopped}
    if answer.certificate is None:
        return {"status": "undecided"} | stopped | ({"efficient": None} if request.efficient else {}), None
    try:
        data = parse_json(answer.certificate)
        words = checker.check(data, instance=instance)
    except (InputError, InvalidProofError) as error:
        raise InternalError(f"the checker rejected a worker's certificate: {error}") from error
    claim, names = parse_claim(data["claim"], instance), [agent.name for agent in instance.agents]
    certificate = Certificate(claim=words, text=answer.certificate)
    if claim.conflict is not None:
        return _conflict(claim.conflict, instance, answer).to_json(), certificate
    is_mms, d = request.command == "mms", request.d or len(names)
    is_complete = len(claim.shares) == len(names) and bool(claim.bundles) != is_mms
    if (claim.notion.name, claim.notion.d) != ("mms", d) or claim.kind == "best" or not is_complete:
        raise InternalError("a worker answered another question")

    carried = carried_in(instance)

    def named(bundles: list[Bundle]) -> dict[str, list[str]]:
        return {
            name: [instance.items[item] for item in bundle if item < carried.visible]
            for name, bundle in zip(names, bundles, strict=True)
        }

    line: Line = {"status": _status(request, claim), **stopped, "d": d}
    if claim.ratio is not None:
        line["allocation"] = named(claim.bundles)
        line["costs"] = {names[agent]: Interval(*span).to_json() for agent, span in claim.costs.items()}
        if carried.sizes:
            line["carried_costs"] = {names[agent]: str(size) for agent, size in carried.sizes.items()}
        line["ratio"] = Interval(*claim.ratio).to_json()
    line["shares"] = {names[agent]: Interval(*span).to_json() for agent, span in claim.shares.items()}
    if request.efficient:
        line["efficient"] = claim.efficient
        if claim.improvement is not None:
            line["improvement"] = named(claim.improvement)
    return line, certificate


def _conflict(conflict: Conflict, instance: Instance, answer: Answer) -> SolvingResult:
    pairs = zip(instance.positions, conflict.barred, strict=True)
    return SolvingResult(
        status="refuted",
        stopped=answer.stopped,
        instance=instance,
        conflict=list(conflict.rules),
        conflict_barred={
            name: [instance.items[at] for at in sorted(items)] for name, items in pairs if items
        },
        conflict_minimal=answer.conflict_minimal,
    )


def _status(request: Request, claim: Claim) -> Status:
    """As the single command has it."""
    if claim.ratio is None:
        return "holds" if all(lower == upper for lower, upper in claim.shares.values()) else "undecided"
    if request.efficient and not claim.efficient:
        return "undecided" if claim.efficient is None else "refuted"
    return "undecided" if claim.ratio.lower < claim.ratio.upper == inf else "holds"
