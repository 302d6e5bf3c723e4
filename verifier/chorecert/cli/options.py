"""Options that several commands share."""

import time
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from chorecert.engines import ENGINES
from chorecert.formats import check_writable
from chorecert.solving.job import Settings
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_notion, make_settings
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import NOTIONS, Notion

STARTED = time.monotonic() - min(time.process_time(), 0.5)  # The time limit includes the start-up.

FAIRNESS_PANEL = "What counts as fair"
WORKERS_PANEL = "Where the work runs"


def _parse_number(kind: type[int | float], noun: str, text: str) -> int | float:
    """Read it as Python does. Typer would take 2.0 as an integer, and refuse the digits of other scripts."""
    try:
        return kind(text)
    except ValueError:
        raise BadParameter(f"{text!r} is not a valid {noun}.") from None


def choice_option(choices: Collection[str], *names: str, help: str, **settings: Any) -> Any:
    """Make an option whose choices the help lists and the shell completes. The library checks the value."""
    listed = f"{help} Choices: {', '.join(choices)}."
    return Option(*names, metavar="NAME", help=listed, autocompletion=lambda: choices, **settings)


FileOption = partial(Option, metavar="FILE")
WholeOption = partial(Option, metavar="N", parser=partial(_parse_number, int, "integer"))
SecondsOption = partial(Option, metavar="SECONDS", parser=partial(_parse_number, float, "float"))
FairnessOption = partial(Option, rich_help_panel=FAIRNESS_PANEL)

InstanceFile = Annotated[
    str, Argument(metavar="INSTANCE", help="JSON, a spreadsheet, test timings or a benchmark; - is stdin.")
]
CertificateFile = Annotated[str, Argument(metavar="CERTIFICATE", help="A .json or .json.gz file.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]
TimeLimit = Annotated[float, SecondsOption(help="Wall-clock limit, the check included.")]
Seed = Annotated[int, WholeOption(help="The same seed gives the same result.")]
EngineName = Annotated[str, choice_option(ENGINES, help="Who searches; sat and smt are second opinions.")]
NOTIONS_HELP = """What an agent may be asked to pay.

mms: her maximin share, the worst bundle if she splits the chores evenly and chooses last.

prop: her part of what all the chores cost her. ef1 and efx: what any other bundle would cost her.

prop1 and ef1 first set aside the chore that helps her most, propx and efx any one chore."""
NotionName = Annotated[str, choice_option(NOTIONS, help=NOTIONS_HELP, rich_help_panel=FAIRNESS_PANEL)]
PARTS_HELP = "Use 1-out-of-D MMS. By default D is the number of agents."
Parts = Annotated[
    int | None, WholeOption("--d", metavar="D", help=PARTS_HELP, rich_help_panel=FAIRNESS_PANEL)
]
Efficient = Annotated[
    bool, Option("--efficient", help="Also prove that no allocation costs somebody less and nobody more.")
]
AllocationOut = Annotated[str | None, FileOption(help="Save the allocation as .json, .csv, .tsv or .xlsx.")]
SCHEDULE_HELP = "Save who does each chore, where and when: .csv, .tsv, .xlsx, .json, or .ics for a calendar."
ScheduleOut = Annotated[str | None, FileOption(help=SCHEDULE_HELP)]


@dataclass(frozen=True)
class Solving:
    as_json: AsJson = False
    certificate: Annotated[
        str | None, FileOption(help="Save the certificate; gzipped if FILE ends in .gz.")
    ] = None
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT
    engine: EngineName = "auto"
    seed: Seed = 0

    def settings(self) -> Settings:
        if self.certificate is not None:
            check_writable(self.certificate)
        return make_settings(self.engine, self.seed, self.time_limit, STARTED)


@dataclass(frozen=True)
class Fairness:
    notion: NotionName = "mms"
    alpha: Annotated[str, FairnessOption(metavar="A", help="Allow A x the share: 2, 1.5 or 44/43.")] = "1"
    beta: Annotated[str, FairnessOption(metavar="B", help="Allow B more than that.")] = "0"
    d: Parts = None

    def for_instance(self, instance: Instance) -> Notion:
        return make_notion(instance, self.notion, self.alpha, self.beta, self.d)


@dataclass(frozen=True)
class Workers:
    jobs: Annotated[int, WholeOption(help="Work in N processes.", rich_help_panel=WORKERS_PANEL)] = 1
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use this Dask scheduler.", rich_help_panel=WORKERS_PANEL)
    ] = None
