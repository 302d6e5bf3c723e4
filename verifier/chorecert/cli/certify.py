from typing import Annotated

from typer import Argument

from chorecert.cli.answering import answer
from chorecert.cli.options import Efficient, Fairness, InstanceFile, ScheduleOut, Solving
from chorecert.cli.reading import Reading
from chorecert.solving.requests import certify_job

AllocationFile = Annotated[
    str,
    Argument(metavar="ALLOCATION", help="JSON of {agent: [items]}, agent,item rows, or a column a chore."),
]


def command(
    instance: InstanceFile,
    allocation: AllocationFile,
    *,
    fairness: Fairness,
    efficient: Efficient = False,
    schedule: ScheduleOut = None,
    solving: Solving,
    reading: Reading,
) -> int:
    """Prove or refute that an allocation is fair.

    It is fair if each agent pays at most A x her share + B. A refutation names who is wronged, and exits 1.

    Example: chorecert certify vans.json plan.json --alpha 3/2 --beta 1
    """
    settings, loaded = solving.settings(), reading.load(instance)
    job = certify_job(loaded, settings, allocation, fairness.for_instance(loaded), efficient)
    return answer(job, solving, schedule=schedule)
