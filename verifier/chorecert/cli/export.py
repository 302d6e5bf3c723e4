from typing import Annotated

from chorecert.cli.options import STARTED, Fairness, InstanceFile, Seed, TimeLimit
from chorecert.cli.output import EXIT_CODES, introduce, progress, say, tell
from chorecert.cli.parameters import Option
from chorecert.cli.reading import Reading
from chorecert.library.exporting.job import FORMATS
from chorecert.library.exporting.request import choose_format, question, run_export
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_settings

Form = Annotated[
    str | None,
    Option(
        "--format",
        metavar="|".join(FORMATS),
        help="drat and lrat refute the dimacs formula. [default: by FILE's extension, or dimacs]",
    ),
]
Out = Annotated[str | None, Option(metavar="FILE", help="Where to write. [default: standard output]")]
Only = Annotated[str | None, Option(metavar="AGENT", help="Ask about this agent's share instead...")]
Below = Annotated[str | None, Option(metavar="VALUE", help="...whether it is below this value.")]


def command(
    instance: InstanceFile,
    *,
    form: Form = None,
    out: Out = None,
    fairness: Fairness,
    only: Only = None,
    below: Below = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    reading: Reading,
) -> int:
    """Write a question, or its refutation, for another solver or checker.

    The formula is satisfiable exactly when a fair allocation exists.

    Example: chorecert export vans.json --alpha 1/2 --out question.cnf
    """
    settings = make_settings("auto", seed, time_limit, STARTED)
    out = None if out == "-" else out
    form, loaded = choose_format(form, out), reading.load(instance)
    asked = question(loaded, fairness.for_instance(loaded), only, below)
    if out is not None:  # Otherwise the formula has standard output to itself.
        introduce(loaded)
    with progress() as show:
        result = run_export(loaded, settings, asked, form, out, lambda _: show("working"))
    if result.text is None:
        tell(str(result))
    elif out is None:
        say(result.text.removesuffix("\n"))
    return EXIT_CODES[result.status]
