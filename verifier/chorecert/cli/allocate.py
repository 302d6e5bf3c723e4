from functools import partial
from typing import Annotated

from typer import Option

from chorecert.algorithms.registry import ALGORITHMS
from chorecert.cli.answering import answer
from chorecert.cli.options import AllocationOut, Efficient, InstanceFile, ScheduleOut, Solving, choice_option
from chorecert.cli.reading import Reading
from chorecert.solving.requests import allocate_job

Algorithm = Annotated[str | None, choice_option(ALGORITHMS, help="Run this algorithm alone.")]
RepairOption = partial(Option, rich_help_panel="Repairing a plan")
PlanFile = Annotated[
    str | None,
    RepairOption("--from", metavar="PLAN", help="Move as few of this allocation's chores as it can."),
]
ALPHA_HELP = "Allow A x the share. By default 1, or what allocate reaches if that is more."
Alpha = Annotated[str | None, RepairOption(metavar="A", help=ALPHA_HELP)]
KeepBefore = Annotated[
    str | None, RepairOption(metavar="DATE", help="Chores that start earlier stay, as in 2027-02-01.")
]


def command(
    instance: InstanceFile,
    *,
    algorithm: Algorithm = None,
    efficient: Efficient = False,
    out: AllocationOut = None,
    schedule: ScheduleOut = None,
    plan: PlanFile = None,
    alpha: Alpha = None,
    keep_before: KeepBefore = None,
    solving: Solving,
    reading: Reading,
) -> int:
    """Divide the chores fairly, and certify the ratio reached.

    INSTANCE can be a table of what each chore costs each person.
    In this rota.csv, Cy works half time and Ann cannot do the ladder:

    \b
        person,entitlement,dishes,ladder,shop,cook
        Ann,1,20,x,30,45
        Bo,1,25,15,30,40
        Cy,0.5,20,10,35,60

    A JSON instance can also have "rules": caps, minimums, clashes, and chores that go together.

    Example: chorecert allocate rota.csv --schedule plan.csv --certificate proof.json
    """
    settings = solving.settings()
    job = allocate_job(
        reading.load(instance),
        settings,
        algorithm,
        efficient,
        plan=plan,
        alpha=alpha,
        keep_before=keep_before,
    )
    return answer(job, solving, out, schedule)
