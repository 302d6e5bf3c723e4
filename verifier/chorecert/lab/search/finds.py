"""What a search reports: an instance, and what the checker has accepted about it."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from typing import Any

from chorecert import kinds
from chorecert.formats import instance_to_json, load
from chorecert.lab.theorems.instances import Data
from chorecert.results.certificate import Certificate
from chorecert.results.types import AllocationResult, BestResult
from chorecert.solving.job import Job, R, Settings
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert_certificates.bounds import ZERO, Figure
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion

SCALED = ("sizes", "times", "weights")


@dataclass(frozen=True)
class Find:
    instance: Instance
    best: BestResult
    target: AllocationResult  # `best` again, unless there is a beta: then the answer of `exists`
    beats: bool  # No allocation meets the target.

    @property
    def ratio(self) -> Figure:
        assert self.best.ratio is not None
        return self.best.ratio.lower

    @property
    def certificate(self) -> Certificate | None:
        return (self.target if self.beats else self.best).certificate


def certified(instance: Instance, notion: Notion, settings: Settings, *, here: bool = False) -> Find | None:
    """Certifies the instance's best ratio; None if time runs out. With `here`, in this process."""

    def run(job: Job[R]) -> R:
        result = job.run_here() if here else job.run()
        if result.stopped == "interrupt":
            raise KeyboardInterrupt
        return result

    best = run(BestJob(instance, settings, replace(notion, alpha=Fraction(1), beta=ZERO)))
    if not best or best.ratio is None:
        return None
    if not notion.beta or best.ratio.lower <= notion.alpha:
        return Find(instance, best, best, best.ratio.lower > notion.alpha)
    target = run(ExistsJob(instance, settings, notion))
    if target.status == "undecided":
        return None
    if target and not kinds.counts_bins(instance.agents[0]):
        # Other costs have a unit, and in a smaller unit the same ratio defeats beta too.
        margin = min(share.lower for share in best.shares.values()) * (best.ratio.lower - notion.alpha)
        if isinstance(margin, Fraction) and margin:
            return certified(
                _scaled(instance, max(2, floor(notion.beta / margin) + 1)), notion, settings, here=here
            )
    return Find(instance, best, target, not target)


def plainness(instance: Instance) -> int:
    """Higher for an instance that is written with smaller numbers."""
    written = [{**agent, "name": ""} for agent in instance_to_json(instance)["agents"]]
    return -sum(map(int, re.findall(r"\d+", str(written))))


def _scaled(instance: Instance, factor: int) -> Instance:
    def times(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: times(each) for key, each in value.items()}
        return [*map(times, value)] if isinstance(value, list) else Fraction(value) * factor

    data: Data = instance_to_json(instance)
    for agent in data["agents"]:
        agent.update({key: times(agent[key]) for key in SCALED if key in agent})
    return load(data)
