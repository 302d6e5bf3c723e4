import os
from typing import Annotated

from typer import Option

from chorecert.cli.options import STARTED, AsJson, CertificateFile, FileOption, SecondsOption
from chorecert.cli.output import print_result, say
from chorecert.cli.reading import Reading
from chorecert.formats.writing import label
from chorecert.library.checking import check_until
from chorecert.runtime.deadline import deadline_after

About = Annotated[str | None, FileOption(help="Also confirm that it is about this instance.")]
Coq = Annotated[bool, Option("--coq", help="Also have Coq's kernel accept the claim.")]
CoqOut = Annotated[
    str | None, Option(metavar="FOLDER", help="Write the claim as a Coq theorem, which `make` there checks.")
]
TimeLimit = Annotated[float | None, SecondsOption(help="Give up, undecided, after this long.")]


def command(
    certificate: CertificateFile,
    *,
    instance: About = None,
    coq: Coq = False,
    coq_out: CoqOut = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = None,
    reading: Reading,
) -> int:
    """Check a certificate without a solver, and print what it proves.

    Example: chorecert check proof.json --instance vans.json
    """
    deadline = None if time_limit is None else deadline_after(time_limit, STARTED)
    about = None if instance is None else reading.read(instance)
    result = check_until(deadline, certificate, about, coq, coq_out)
    code = print_result(result, as_json)
    if coq_out is not None and not as_json:
        theorem = os.path.join(coq_out, "Claim.v")
        if os.path.exists(theorem):
            say(f"Wrote the theorem to {label(theorem)}. `make` there checks it.")
    return code
