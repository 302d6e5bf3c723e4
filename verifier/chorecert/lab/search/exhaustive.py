"""Asks Z3 whether any instance of a shape beats the target.

The sizes, the speeds and the share partitions are unknowns. Z3 proposes an instance. If some allocation meets
the target, every later proposal must overload one of that allocation's machines or bins. There are only so
many allocations, so this ends: with a certified find, or with Z3's word that there is none.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import lcm

import numpy as np
import z3

from chorecert.errors import InternalError
from chorecert.formats import load
from chorecert.lab.search.finds import Find, certified, plainness
from chorecert.lab.search.landscape import Landscape
from chorecert.lab.search.results import SearchResult
from chorecert.lab.search.shape import Shape
from chorecert.lab.search.shrinking import shrink
from chorecert.lab.search.starts import genes_of
from chorecert.lab.theorems.instances import Data, instance
from chorecert.runtime.parent import run_until
from chorecert.solving.job import Settings
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.errors import InputError
from chorecert_encodings.untrusted.z3_instances import UnknownAgent


def decide(shape: Shape, settings: Settings, watch: Callable[[SearchResult], None]) -> SearchResult:
    if shape.traits.unit == "group":
        raise InputError(f"kind: --exhaustive has no unknowns for {shape.kind}; leave it out")
    if shape.notion.removes or (shape.traits.counts_bins and shape.notion.name != "mms"):
        raise InputError("notion: --exhaustive takes mms, or prop without bins; use one, or leave it out")
    if not shape.fits((1,) * shape.items):
        raise InputError(f"items: {shape} are far too many for --exhaustive; use fewer")
    nothing = SearchResult(status="undecided", shape=shape)
    last, stopped = run_until(
        settings.deadline, partial(_refine, nothing, settings), lambda latest: watch(latest or nothing)
    )
    result = nothing if last is None else last
    return replace(result, stopped=stopped or "time-limit") if result.status == "undecided" else result


def _refine(result: SearchResult, settings: Settings) -> Iterator[SearchResult]:
    shape = result.shape
    unknowns = Unknowns(shape, settings.seed)
    while (proposal := unknowns.propose()) is not None:
        find = certified(load(proposal), shape.notion, settings, here=True)
        if find is None:
            return
        result = replace(result, rounds=result.rounds + 1)
        if find.beats:
            yield result.having(find)
            yield result.having(_shrunk(find, shape, settings))
            return
        packings = find.target.packings
        number = {name: at for at, name in enumerate(find.instance.items)}
        unknowns.require_unfair(
            [[[number[name] for name in part] for part in packings[a.name]] for a in find.instance.agents]
        )
        yield result
    yield replace(result, status="refuted")


def _shrunk(find: Find, shape: Shape, settings: Settings) -> Find:
    landscape, rng = Landscape(shape), np.random.default_rng(settings.seed)
    genes = shrink(landscape, genes_of(find.instance, shape, settings), 16, rng, settings.deadline)
    small = certified(load(landscape.instance(genes)), shape.notion, settings, here=True)
    is_better = small is not None and small.beats and plainness(small.instance) > plainness(find.instance)
    return small if small is not None and is_better else find


class Unknowns:
    """The instances of the shape that are still candidates."""

    def __init__(self, shape: Shape, seed: int) -> None:
        self.shape, self.solver = shape, z3.SolverFor("QF_LRA")
        self.solver.set(random_seed=seed % 10**9)
        traits = {"one_size": shape.traits.is_sized, "has_speeds": shape.traits.has_speeds}
        self.agents = [
            UnknownAgent(shape.items, shape.machines, shape.parts, **traits) for _ in range(shape.agents)
        ]
        self.solver.add([each for agent in self.agents for each in agent.constraints])

    def propose(self) -> Data | None:
        verdict = self.solver.check()
        if verdict == z3.unsat:
            return None
        if verdict != z3.sat:
            raise InternalError(f"Z3 gave up: {self.solver.reason_unknown()}")
        model = self.solver.model()
        return instance(self.shape.items, [self._agent(*agent.values(model)) for agent in self.agents])

    def require_unfair(self, layouts: Sequence[Layout]) -> None:
        """Keep only the instances in which somebody passes her limit with her bundle laid out like this."""
        shape, is_bins = self.shape, self.shape.traits.counts_bins
        limit = 1 if is_bins else shape.notion.alpha / (1 if shape.notion.name == "mms" else shape.agents)
        overloads = [
            agent.overloads(0 if is_bins else at, items, Fraction(limit))
            for agent, layout in zip(self.agents, layouts, strict=True)
            for at, items in enumerate(layout)
            if items
        ]
        self.solver.add(z3.Or(overloads))

    def _agent(self, sizes: list[list[Fraction]], speeds: list[Fraction]) -> Data:
        unit = lcm(*(size.denominator for row in sizes for size in row))
        rows = [[int(size * unit) for size in row] for row in sizes]
        pace = lcm(*(speed.denominator for speed in speeds))
        whole_speeds = [int(speed * pace) for speed in speeds]
        numbers = {"sizes": rows[0], "times": rows, "capacity": unit, "speeds": whole_speeds}
        return {"kind": self.shape.kind} | {key: numbers[key] for key in self.shape.traits.keys}
