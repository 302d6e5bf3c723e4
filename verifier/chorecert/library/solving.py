"""The solving functions of the library.

`instance` is anything that `load` takes. `time_limit` is in seconds of wall clock, and None lifts it. At the
limit, or on Ctrl-C, the result holds what is proved so far. Bad input raises InputError.
"""

from datetime import date

from chorecert.formats import load
from chorecert.results.types import AllocationResult, BestResult, SharesResult
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert.solving.requests import (
    DEFAULT_TIME_LIMIT,
    Number,
    allocate_job,
    certify_job,
    make_notion,
    make_settings,
    mms_job,
)


def allocate(
    instance: object,
    *,
    algorithm: str | None = None,
    efficient: bool = False,
    plan: object = None,
    alpha: Number | None = None,
    keep_before: date | str | None = None,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> AllocationResult:
    """Divide the chores so that the worst cost-to-share ratio is small, then the next worst, and so on.

    The ratios are certified. With `algorithm`, run that built-in algorithm instead, and certify its own
    guarantee. With `efficient`, also prove that no allocation costs somebody less and nobody more.

    With `plan`, an earlier allocation in any form that `certify` takes, move as few of its chores as it can
    to reach a worst ratio of `alpha`: by default 1, or what it reaches without a plan if that is more. Chores
    that start before `keep_before` stay where they are, even if the ratio suffers.

    >>> agents = [{"name": "Ana", "kind": "additive", "sizes": [1, 5, 5]},
    ...           {"name": "Ben", "kind": "additive", "sizes": [6, 1, 2]}]
    >>> result = allocate({"items": ["dust", "cook", "shop"], "agents": agents})
    >>> result.allocation, result.ratio.upper
    ({'Ana': ['dust'], 'Ben': ['cook', 'shop']}, Fraction(1, 2))
    """
    settings = make_settings(engine, seed, time_limit)
    job = allocate_job(
        load(instance), settings, algorithm, efficient, plan=plan, alpha=alpha, keep_before=keep_before
    )
    return job.run()


def certify(
    instance: object,
    allocation: object,
    *,
    notion: str = "mms",
    alpha: Number = 1,
    beta: Number = 0,
    d: int | None = None,
    efficient: bool = False,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> AllocationResult:
    """Prove or refute that each agent's cost is at most alpha x her share + beta.

    `allocation` is {agent: [items]}, a path, or a result that holds one. With `efficient`, also prove that
    no allocation costs somebody less and nobody more, or find one as `improvement`.
    """
    settings, loaded = make_settings(engine, seed, time_limit), load(instance)
    return certify_job(
        loaded, settings, allocation, make_notion(loaded, notion, alpha, beta, d), efficient
    ).run()


def mms(
    instance: object,
    *,
    d: int | None = None,
    only: str | None = None,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> SharesResult:
    """The exact 1-out-of-d MMS of each agent, or `only` of one. d defaults to the number of agents."""
    settings = make_settings(engine, seed, time_limit)
    return mms_job(load(instance), settings, d, only).run()


def exists(
    instance: object,
    *,
    notion: str = "mms",
    alpha: Number = 1,
    beta: Number = 0,
    d: int | None = None,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> AllocationResult:
    """Find an allocation that `certify` would accept, or prove that there is none."""
    settings, loaded = make_settings(engine, seed, time_limit), load(instance)
    return ExistsJob(loaded, settings, make_notion(loaded, notion, alpha, beta, d)).run()


def best(
    instance: object,
    *,
    notion: str = "mms",
    d: int | None = None,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> BestResult:
    """The allocation whose worst ratio is least, with a proof that none does better. Ties go by leximin."""
    settings, loaded = make_settings(engine, seed, time_limit), load(instance)
    return BestJob(loaded, settings, make_notion(loaded, notion, d=d)).run()
