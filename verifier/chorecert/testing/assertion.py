import json
from contextlib import suppress

import hypothesis
from hypothesis.errors import InvalidArgument

from chorecert.formats import load
from chorecert.formats.canonical import as_written
from chorecert.lab.fuzz.guarantee import PLAIN, make_guarantee
from chorecert.lab.fuzz.pressure import MAX_HEIGHT
from chorecert.results.tabulation import Table, tabulate
from chorecert.results.types import AllocationResult
from chorecert.runtime.host import can_load_solvers
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, Number, certify_job, make_settings
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

# Up to so many agents x items, a child process would cost more than the work, and a message has room for all.
SMALL_CELLS = 200


def assert_fair(
    instance: object,
    allocation: object,
    *,
    notion: str = "mms",
    alpha: Number = 1,
    beta: Number = 0,
    d: int | str | None = None,
    engine: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> AllocationResult:
    """Raise AssertionError unless the allocation is proved fair, as by `chorecert.certify`.

    So it also fails if an item is dropped, repeated or given to one who cannot do it, if a rule is broken, or
    if the question is undecided at the time limit. `alpha`, `beta` and `d` may be formulas in n and m, like
    "2-1/n". Inside a Hypothesis test, it steers the search towards the worst ratio.

    >>> assert_fair([[1, 1], [1, 1]], {"a1": ["e1", "e2"]}, alpha="n").ratio.upper
    Fraction(2, 1)
    """
    __tracebackhide__ = True  # pytest then points at the caller
    settings, loaded = make_settings(engine, 0, time_limit), load(instance)
    [fairness] = (make_guarantee(notion, alpha, beta, d) or PLAIN).notions(loaded)
    try:
        job = certify_job(loaded, settings, allocation, fairness)
    except InputError as error:
        raise AssertionError(f"Not an allocation: {error}{_shown(loaded)}") from None
    result = job.run_here() if _is_small(loaded) and can_load_solvers() else job.run()
    if result.stopped == "interrupt":
        raise KeyboardInterrupt
    if not result:
        *details, conclusion = (tabulate(result) or Table()).notes
        given = f"\nallocation = {json.dumps(result.allocation)}" * _is_small(loaded)
        raise AssertionError("\n".join([conclusion, *details]) + _shown(loaded) + given)
    if result.ratio is not None:
        with suppress(InvalidArgument):  # outside a Hypothesis test, or at a second call within one
            ratio = float(min(result.ratio.lower, MAX_HEIGHT))
            hypothesis.target(ratio, label=f"worst {fairness.name} ratio")
    return result


def _is_small(instance: Instance) -> bool:
    return len(instance.agents) * len(instance.items) <= SMALL_CELLS


def _shown(instance: Instance) -> str:
    return f"\ninstance = {json.dumps(as_written(instance))}" if _is_small(instance) else ""
