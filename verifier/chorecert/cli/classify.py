from chorecert.cli.options import STARTED, AsJson, InstanceFile, Seed, TimeLimit
from chorecert.cli.output import introduce, print_result
from chorecert.cli.progress import ProgressBar
from chorecert.cli.reading import Reading
from chorecert.library.classification.job import ClassifyJob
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
    with ProgressBar() as bar:
        result = job.run(lambda _: bar.show("classifying"))
    return print_result(result, as_json)
