"""Classifies each cost function once, and evaluates every counterexample again."""

from dataclasses import replace

from chorecert.engines.base import Search, first
from chorecert.errors import InternalError
from chorecert.formats import load
from chorecert.library.classification.by_kind import Verdict, examiner
from chorecert.library.classification.results import CLASSES, ClassesResult, CostClass, Counterexample
from chorecert.solving.job import Job, Settings
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_settings
from chorecert_certificates.instance import Instance


def classify(
    instance: object, *, time_limit: float | None = DEFAULT_TIME_LIMIT, seed: int = 0
) -> ClassesResult:
    """Whether each agent's cost is additive, submodular and subadditive, with two sets to show each "no".

    >>> classify({"Ana": {"cook": 3, "shop": 2}}).classes["Ana"].submodular
    True
    """
    settings = make_settings("auto", seed, time_limit)
    return ClassifyJob(load(instance), settings).run()


class ClassifyJob(Job[ClassesResult]):
    def __init__(self, instance: Instance, settings: Settings) -> None:
        super().__init__(instance, settings)
        self.found = dict.fromkeys(instance.twins, CostClass())

    def search(self) -> Search[None]:
        """The agents take turns, so that a hard one does not keep the others undecided."""
        yield from first(*map(self._classify, self.found))

    def _classify(self, agent: int) -> Search[None]:
        cost = examiner(self.ledger, agent)
        for name in cost.granted:
            yield from self._enter(agent, name, True)
        verdict: Verdict = None
        for name in (each for each in CLASSES if each not in cost.granted):
            verdict = verdict is True or (yield from getattr(cost, name)())
            yield from self._enter(agent, name, verdict)

    def _enter(self, agent: int, name: str, verdict: Verdict) -> Search[None]:
        examples = {**self.found[agent].counterexamples}
        if isinstance(verdict, tuple):
            one, other = sorted(map(sorted, verdict))
            examples[name] = yield from self._evaluate(agent, {*one}, {*other})
            if not examples[name].breaks(name):
                raise InternalError(f"two sets do not show that a cost is not {name}")
            verdict = False
        self.found[agent] = replace(self.found[agent], counterexamples=examples, **{name: verdict})
        self.ledger.changes += 1
        yield

    def _evaluate(self, agent: int, one: set[int], other: set[int]) -> Search[Counterexample]:
        """The ledger's costs are exact, and the checker has accepted both ends of each."""
        costs = []
        for items in one, other, one | other, one & other:
            costs.append((yield from self.ledger.exact(agent, tuple(sorted(items)))))
        left, right = ([self.instance.items[item] for item in sorted(items)] for items in (one, other))
        return Counterexample(
            sets=(left, right), costs=(costs[0], costs[1]), union=costs[2], intersection=costs[3]
        )

    def result(self) -> ClassesResult:
        pairs = zip(self.instance.agents, self.instance.twins, strict=True)
        decided = all(None not in each.answers.values() for each in self.found.values())
        return ClassesResult(
            status="holds" if decided else "undecided",
            classes={agent.name: self.found[twin] for agent, twin in pairs},
        )

    def nothing(self) -> ClassesResult:
        return ClassesResult(status="undecided", classes=dict.fromkeys(self.instance.positions, CostClass()))
