from chorecert.cli.options import STARTED, AsJson, InstanceFile, Seed, TimeLimit
from chorecert.cli.output import EXIT_CODES, introduce, print_json, print_table, progress
from chorecert.cli.reading import Reading
from chorecert.library.classification.job import ClassifyJob
from chorecert.library.classification.results import classes_table
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_settings


def command(
    instance: InstanceFile,
    *,
    as_json: AsJson = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    reading: Reading,
) -> int:
    """Say whether each cost is additive, submodular or subadditive.

    Example: chorecert classify vans.json
    """
    settings = make_settings("auto", seed, time_limit, STARTED)
    job = ClassifyJob(reading.read(instance), settings)
    if not as_json:
        introduce(job.instance)
    with progress() as show:
        result = job.run(lambda _: show("classifying"))
    if as_json:
        print_json(result.to_json())
    else:
        print_table(classes_table(result))
    return EXIT_CODES[result.status]
