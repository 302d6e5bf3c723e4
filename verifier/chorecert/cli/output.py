"""Results go to standard output, and notices to standard error."""

import json
import shutil
import sys
from enum import IntEnum

from chorecert.cli.progress import ProgressBar
from chorecert.formats.summary import introduction
from chorecert.results.tabulation import printable, tabulate
from chorecert.results.types import Result
from chorecert_certificates.instance import Instance


class ExitCode(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 4


EXIT_CODES = {"holds": ExitCode.HOLDS, "refuted": ExitCode.REFUTED, "undecided": ExitCode.UNDECIDED}


def say(text: str) -> None:
    """Print on standard output. The caller has made any names in the text `printable`."""
    ProgressBar.erase()
    print(text, flush=True)


def tell(message: str) -> None:
    """Print on standard error, with control characters spelt out."""
    ProgressBar.erase()
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def introduce(instance: Instance) -> None:
    say(printable(introduction(instance)))


def print_result(result: Result, as_json: bool = False) -> ExitCode:
    """Print the result as JSON or as its table, and return its exit code."""
    if as_json:
        say(json.dumps(result.to_json()))
        return EXIT_CODES[result.status]
    table = tabulate(result)
    if table is None:
        say(str(result))
    else:
        if table.rows:
            say("")
        say(table.text(shutil.get_terminal_size().columns if sys.stdout.isatty() else None))
    return EXIT_CODES[result.status]
