import json
import os
from collections import Counter
from contextlib import closing
from typing import Annotated

from typer import Argument, Option

from chorecert.batch.answers import COMMANDS, Request
from chorecert.batch.folder import Batch, list_files
from chorecert.batch.journal import Journal
from chorecert.cli.options import (
    Efficient,
    EngineName,
    FileOption,
    Parts,
    SecondsOption,
    Seed,
    Workers,
    choice_option,
)
from chorecert.cli.output import EXIT_CODES, ExitCode, say, tell
from chorecert.cli.progress import ProgressBar
from chorecert.cli.reading import Reading
from chorecert.formats import check_writable
from chorecert.formats.summary import counted
from chorecert.formats.writing import label, make_folder
from chorecert.runtime.workers import open_pool
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_settings
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.limits import MAX_D

JOURNAL = ".chorecert-batch.jsonl"
CODES = {"internal-error": ExitCode.INTERNAL_ERROR, "bad-input": ExitCode.BAD_INPUT, **EXIT_CODES}
WORST_FIRST = ("internal-error", "bad-input", "refuted", "undecided", "holds")
TIME_LIMIT_HELP = f"For one file. By default {DEFAULT_TIME_LIMIT:g}, and none for check."


def command(
    folder: Annotated[str, Argument(metavar="FOLDER", help="Instances, or certificates to check.")],
    *,
    run: Annotated[str, choice_option(COMMANDS, help="What to run.")] = "allocate",
    pattern: Annotated[str, Option(metavar="GLOB", help="The files to take; '**/*' goes deep.")] = "*",
    out: Annotated[str | None, FileOption(help=f"Keep the lines here, and not in FOLDER/{JOURNAL}.")] = None,
    certificates: Annotated[
        str | None, Option(metavar="FOLDER", help="Save each file's certificate here.")
    ] = None,
    d: Parts = None,
    efficient: Efficient = False,
    time_limit: Annotated[float | None, SecondsOption(help=TIME_LIMIT_HELP)] = None,
    engine: EngineName = "auto",
    seed: Seed = 0,
    as_json: Annotated[bool, Option("--json", hidden=True)] = True,  # The output is always JSON.
    workers: Workers,
    reading: Reading,
) -> int:
    """Run allocate, mms or check on many files, with a JSON line for each.

    Example: chorecert batch rotas --run mms --jobs 4 --out shares.jsonl
    """
    if time_limit is None and run != "check":
        time_limit = DEFAULT_TIME_LIMIT
    request = Request(fields.known(run, "run", COMMANDS, "command"), d, engine, seed, time_limit, efficient)
    _validate(request, certificates, out)
    if reading.people == "-":
        raise InputError("people: it is read again for each file; give a path, not standard input")
    names = list_files(folder, pattern, [path for path in (out, certificates, reading.people) if path])
    if certificates is not None:
        make_folder(certificates)
    if run == "check" and workers.scheduler is not None:
        tell("note: a cluster's verdicts would have to be checked here again, so check runs on this machine")
        workers = Workers(workers.jobs)
    statuses: Counter[str] = Counter()
    skipped = 0
    with (
        closing(Journal(_default_journal(folder) if out is None else out)) as journal,
        open_pool(workers.jobs, workers.scheduler) as pool,
        ProgressBar(len(names)) as bar,
    ):
        bar.show(counted(len(names), "file"))
        load = reading.load if d is None else reading.read  # With --d, one agent is no mistake.
        batch = Batch(folder, request, load, repr(reading), journal, certificates, reading.people)
        for line in batch.run(names, pool):
            for notice in line.get("notices", ()):
                tell(f"note: {notice}")
            say(json.dumps(line))
            statuses[line["status"]] += 1
            if "skipped" in line:  # These come faster than a bar is drawn.
                skipped += 1
            else:
                bar.show(f"{statuses.total():,} of {counted(len(names), 'file')}", statuses.total())
    met = [status for status in WORST_FIRST if statuses[status]]
    tally = ", ".join(f"{statuses[status]:,} {status}" for status in reversed(met))
    earlier = f"; {skipped:,} done earlier" if skipped else ""
    tell(f"{counted(len(names), 'file')}: {tally}{earlier}.")
    return CODES[met[0]]


def _validate(request: Request, certificates: str | None, out: str | None) -> None:
    """Refuse bad options before the work, and not once for each file."""
    make_settings(request.engine, request.seed, request.time_limit)
    if request.d is not None:
        fields.whole(request.d, "d", 1, MAX_D)
        if request.command != "mms":
            raise InputError("d: only --run mms takes it; leave it out")
    if request.efficient and request.command != "allocate":
        raise InputError("efficient: only --run allocate takes it; leave it out")
    if certificates is not None and request.command == "check":
        raise InputError("certificates: --run check makes none; leave it out")
    if out is not None and out.lower().endswith(".gz"):
        raise InputError(f"{label(out)}: lines are added one by one, so it cannot be gzipped; drop the .gz")


def _default_journal(folder: str) -> str | None:
    path = os.path.join(folder, JOURNAL)
    try:
        check_writable(path)
    except InputError:
        tell("note: the folder is read-only, so a rerun will start afresh; give --out FILE to keep the lines")
        return None
    return path
