"""What every solving command does with its job: run it, save what it found, and print the result."""

import time
from dataclasses import replace
from typing import TypeVar

from chorecert import kinds
from chorecert.cli.options import Solving
from chorecert.cli.output import introduce, print_result, tell
from chorecert.cli.progress import ProgressBar
from chorecert.formats import check_writable, save_allocation
from chorecert.formats.outcomes import doubt_allocation
from chorecert.results.figures import range_decimal, ratio_decimal
from chorecert.results.types import AllocationResult, SharesResult
from chorecert.solving.job import Job
from chorecert_certificates.instance import Instance

R = TypeVar("R", bound=SharesResult | AllocationResult)
SECONDS_TO_SAVE_A_CELL = 1e-6


def answer(job: Job[R], solving: Solving, out: str | None = None, schedule: str | None = None) -> int:
    paths = [path for path in (out, schedule) if path is not None]
    for path in paths:
        check_writable(path)
    if schedule is not None:
        from chorecert.formats.schedule import check_schedule

        check_schedule(schedule, job.instance)
    if not solving.as_json:
        introduce(job.instance)
    if solving.certificate is not None or paths:
        _leave_time_to_save(job)
    with ProgressBar() as bar:
        result = job.run(lambda latest: bar.show(_news(latest)))

    if solving.certificate is not None:
        if result.certificate is None:
            tell("note: nothing was proved, so no certificate was saved")
        else:
            result.certificate.save(solving.certificate)
    if paths and isinstance(result, AllocationResult):
        _save_allocation(result, job.instance, out, schedule)
    if isinstance(result, AllocationResult) and result.allocation is not None:
        is_free = {cost.upper for cost in result.costs.values()} == {0}
        doubt_allocation(job.instance, result.allocation, is_free)
    return print_result(result, solving.as_json)


def _save_allocation(
    result: AllocationResult, instance: Instance, out: str | None, schedule: str | None
) -> None:
    if result.allocation is None or result.barred or result.broken:
        missing = "allocation" if result.allocation is None else "allowed allocation"
        tell(f"note: there is no {missing}, so none was saved")
        return
    if out is not None:
        save_allocation(out, result.allocation)
    if schedule is not None:
        from chorecert.formats.schedule import save_schedule
        from chorecert.results.schedule import schedule_rows

        if any(kinds.place(kind) and name not in result.packings for name, kind in result.kinds.items()):
            tell("note: not every bundle was laid out in time, so some chores of the schedule have no place")
        save_schedule(schedule, schedule_rows(result, instance))


def _leave_time_to_save(job: Job[R]) -> None:
    """The files of a large instance take up to a second, and the time limit includes them."""
    cells, deadline = len(job.instance.agents) * len(job.instance.items), job.settings.deadline
    reserve = min(cells * SECONDS_TO_SAVE_A_CELL, max(0, deadline - time.monotonic()) / 4)
    job.settings = replace(job.settings, deadline=deadline - reserve)


def _news(latest: SharesResult | AllocationResult | None) -> str:
    if latest is None or not latest.shares:
        return "searching"
    if isinstance(latest, AllocationResult) and latest.allocation and latest.ratio:
        return f"ratio {ratio_decimal(latest.ratio)} (Ctrl-C keeps this)"
    still_open = [share for share in latest.shares.values() if not share.is_exact]
    news = f"{len(latest.shares) - len(still_open)} of {len(latest.shares)} shares exact"
    return f"{news}; the next is {range_decimal(still_open[0])}" if still_open else f"{news}; searching"
