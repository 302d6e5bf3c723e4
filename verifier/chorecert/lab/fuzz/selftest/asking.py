"""Takes an answer from a job, and has its certificate checked from the text."""

from dataclasses import replace
from typing import TypeVar

from chorecert.engines.base import Search
from chorecert.lab.fuzz.oracle import attempt
from chorecert.library.checking import check
from chorecert.results.types import AllocationResult, Interval, SharesResult
from chorecert.solving.job import Job
from chorecert_certificates.bounds import Figure

R = TypeVar("R", bound=AllocationResult | SharesResult)


class DisagreementError(Exception):
    """Its arguments are a message, and a label that stays the same as the instance shrinks."""


def answer(job: Job[R], ticks: int) -> R:
    """What the job proves in so many ticks. It is marked as stopped if they were too few."""

    def search() -> Search[bool]:
        yield from job.steps()
        return True

    has_ended = attempt(search(), ticks)
    result = replace(job.answer(), instance=job.instance)
    if not has_ended:
        result = replace(result, stopped="time-limit")
    if result.certificate is not None and not (checked := check(result.certificate, instance=job.instance)):
        raise DisagreementError(f"`check` rejects its certificate ({checked.reason})", "certificate")
    return result


def expect(what: str, found: object, truth: object) -> None:
    if found != truth:
        raise DisagreementError(f"its {what} is {found}, and brute force has {truth}", what)


def expect_within(what: str, found: Interval | None, truth: Figure, exactly: bool = False) -> None:
    if found is None or not found.lower <= truth <= found.upper or (exactly and not found.is_exact):
        told = "missing" if found is None else f"from {found.lower} to {found.upper}"
        raise DisagreementError(f"its {what} is {told}, and brute force has {truth}", what)
