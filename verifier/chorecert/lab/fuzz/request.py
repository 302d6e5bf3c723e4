"""`fuzz` in the library, and the options that the command shares with it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import inf

from chorecert import algorithms
from chorecert.errors import give_notice
from chorecert.formats import load
from chorecert.lab.fuzz.campaign import Campaign, Replay, Trials
from chorecert.lab.fuzz.cases.space import Counts
from chorecert.lab.fuzz.guarantee import Guarantee, make_guarantee
from chorecert.lab.fuzz.plan import DEFAULT_HANG_LIMIT, Plan, algorithm_name, space_for
from chorecert.lab.fuzz.report import FuzzResult
from chorecert.lab.fuzz.sandbox.shipping import Shipped, ship
from chorecert.solving.job import Settings
from chorecert.solving.requests import Number, make_settings
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

DEFAULT_EXAMPLES = 2000


def fuzz(
    algorithm: Callable[[Instance], object] | str,
    *,
    kind: str | Sequence[str] | None = None,
    agents: Counts | None = None,
    items: Counts | None = None,
    instances: object = None,
    replay: object = None,
    notion: str | None = None,
    alpha: Number | None = None,
    beta: Number | None = None,
    d: int | str | None = None,
    examples: int | None = None,
    time_limit: float | None = None,
    hang_limit: float | None = None,
    engine: str = "auto",
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
) -> FuzzResult:
    """Look for an instance that breaks an algorithm's guarantee. The result is false if there is one.

    Args:
        algorithm: Any callable from an `Instance` to {agent: [items]}, "file.py:function", or a built-in.
        kind: The kinds of cost to draw, with so many `agents` and `items`: a number, a range or a pair.
        instances: Instead, a Hypothesis strategy for anything that `load` reads.
        replay: Instead, just this instance.
        alpha: With `notion`, `beta` and `d`, the guarantee. Each figure may be a formula in n and m.

    >>> result = fuzz(lambda instance: {"a1": instance.items}, replay=[[1, 1], [1, 1]], alpha="2-1/n")
    >>> bool(result), result.fault, result.ratio
    (False, 'unfair', Fraction(2, 1))
    """
    settings, guarantee = make_settings(engine, seed, time_limit), make_guarantee(notion, alpha, beta, d)
    if not (callable(algorithm) or isinstance(algorithm, str)):
        raise InputError(f"algorithm: found {fields.shown(algorithm)}; give a function, or a built-in's name")
    for name in algorithms.__all__:  # By its name, a built-in brings its own kinds and guarantee.
        if algorithm is getattr(algorithms, name):
            algorithm = name.replace("_", "-")
    subject = algorithm_name(algorithm) if isinstance(algorithm, str) else ship(algorithm)
    plan = make_plan(subject, guarantee, settings, hang_limit, time_limit)
    source = Source(kind, agents, items, instances, replay, count_examples(examples, time_limit))
    report = source.trials(plan, settings.deadline, jobs, scheduler).run()
    for message in report.notices:
        give_notice(f"instances: {message}")
    return report.result()


def make_plan(
    algorithm: str | Shipped | None,
    guarantee: Guarantee | None,
    settings: Settings,
    hang_limit: float | None,
    time_limit: float | None,
) -> Plan:
    if hang_limit is None:  # A short run must still have time to find a hang, shrink it and confirm it.
        hang_limit = min(DEFAULT_HANG_LIMIT, max(1, round(float(time_limit or inf) / 3, 1)))
    if not isinstance(hang_limit, int | float) or not hang_limit > 0:
        raise InputError(f"hang limit: found {fields.shown(hang_limit)}; give a number of seconds above 0")
    return Plan(
        algorithm=algorithm,
        guarantee=guarantee,
        folder=os.getcwd(),
        engine=settings.engine,
        seed=settings.seed,
        hang_limit=hang_limit,
    )


def count_examples(examples: int | None, time_limit: float | None) -> int | None:
    """Validates the number of examples. None means as many as fit in the time."""
    if examples is None:
        return DEFAULT_EXAMPLES if time_limit is None else None
    return fields.whole(examples, "examples", 1, 10**12)


@dataclass(frozen=True)
class Source:
    """Where the instances come from."""

    kind: str | Sequence[str] | None
    agents: Counts | None
    items: Counts | None
    instances: object
    replay: object
    examples: int | None

    def trials(self, plan: Plan, deadline: float, jobs: int, scheduler: str | None) -> Trials:
        if self.replay is not None:
            return Replay(plan, deadline, load(self.replay))
        if self.instances is not None:
            if (self.kind, self.agents, self.items, jobs, scheduler) != (None, None, None, 1, None):
                raise InputError(
                    "instances: the strategy draws every case, in one process; "
                    "leave out kind, agents, items, jobs and scheduler"
                )
            from chorecert.lab.fuzz.sampling import Sampling, packed  # Hypothesis is slow to import.

            return Sampling(plan, deadline, packed(self.instances), self.examples)
        space = space_for(plan.algorithm, self.kind, self.agents, self.items)
        if plan.guarantee:  # A bad formula is refused before any case is tried.
            for n, m in product(space.agents, space.items):
                plan.guarantee.figures(n, m)
        return Campaign(plan, deadline, space, self.examples, jobs, scheduler)
