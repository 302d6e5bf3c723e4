from typing import Annotated

from typer import Option

from chorecert.cli.answering import answer
from chorecert.cli.options import InstanceFile, Parts, Solving
from chorecert.cli.reading import Reading
from chorecert.solving.requests import mms_job

Only = Annotated[str | None, Option(metavar="AGENT", help="Only this agent's share.")]


def command(
    instance: InstanceFile, *, d: Parts = None, only: Only = None, solving: Solving, reading: Reading
) -> int:
    """Find exact maximin shares, and the partitions that reach them.

    Example: chorecert mms vans.json --d 2 --only Ana
    """
    settings = solving.settings()
    loaded = reading.load(instance) if d is None else reading.read(instance)  # --d says how many share it
    return answer(mms_job(loaded, settings, d, only), solving)
