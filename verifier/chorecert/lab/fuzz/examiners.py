"""Runs an algorithm on an instance, and holds its answer to the guarantee."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from chorecert.algorithms.base import Algorithm
from chorecert.errors import InternalError
from chorecert.lab.fuzz.findings import Examiner, Fault, Finding
from chorecert.lab.fuzz.oracle import VERDICT_TICKS, Oracle, attempt
from chorecert.lab.fuzz.sandbox.keeper import Sandbox
from chorecert.lab.fuzz.sandbox.runner import Given, Stray, raised
from chorecert.solving.job import Settings
from chorecert.solving.jobs.algorithm import divide_by
from chorecert.solving.jobs.certify import CertifyJob
from chorecert.solving.judge import share_keys
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.claims import breach_in_words
from chorecert_certificates.fields import shown
from chorecert_certificates.instance import Bundle, Instance, parse_allocation
from chorecert_certificates.notions import Notion
from chorecert_certificates.wording import in_words

Promise = Callable[[Instance], Sequence[Notion]]
LEAST_PATIENCE = 0.2  # seconds


class AlgorithmExaminer(Examiner):
    def __init__(self, promise: Promise, engine: str) -> None:
        self.promise, self.engine, self.oracle = promise, engine, Oracle(engine)

    def judged(self, ledger: Ledger, seed: int, bundles: Sequence[Bundle], printed: str = "") -> Finding:
        instance = ledger.instance
        decided, broken, ratio, pressures = self.oracle.judge(ledger, self.promise(instance), bundles)
        fault = None
        if broken is not None:
            fault = Fault("unfair", f"its allocation does not meet {in_words(broken, len(bundles))}")
        allocation = {
            agent.name: [instance.items[item] for item in bundle]
            for agent, bundle in zip(instance.agents, bundles, strict=True)
        }
        return Finding(instance, seed, fault, decided, allocation, ratio, pressures, printed)

    def certified(self, finding: Finding) -> Finding:
        if finding.fault is None or finding.fault.kind != "unfair":
            return finding
        instance = finding.instance
        bundles = parse_allocation(finding.allocation, instance)
        for notion in self.promise(instance):
            result = CertifyJob(instance, Settings(self.engine), bundles, notion).run_here()
            if result.status == "refuted":
                return replace(finding, refutation=result)
        raise InternalError("the oracle found an allocation unfair, and `certify` does not")


class BuiltInExaminer(AlgorithmExaminer):
    """Runs a built-in algorithm in this process, and has its packings and bounds verified too."""

    def __init__(self, algorithm: Algorithm, promise: Promise, engine: str) -> None:
        super().__init__(promise, engine)
        self.algorithm = algorithm

    def examine(self, instance: Instance, seed: int, hasty: bool = False) -> Finding:
        ledger = self.oracle.ledger(instance)
        try:
            if self.algorithm.needs_shares:
                keys = share_keys(ledger, Notion("mms", len(instance.agents)))
                attempt(ledger.tighten(keys, EFFORT.brief_ticks), VERDICT_TICKS)
            if (layouts := attempt(divide_by(ledger, self.algorithm), VERDICT_TICKS)) is None:
                return Finding(instance, seed, decided=False)
            given: Given = [
                (agent.name, [instance.items[item] for part in layout for item in part])
                for agent, layout in zip(instance.agents, layouts, strict=True)
            ]
            if fault := misallocation(given, instance):
                return Finding(instance, seed, fault, allocation=_listed(given))
            bundles = ledger.add_layouts(layouts)
        except Exception as error:
            return Finding(instance, seed, raised(error))
        return self.judged(ledger, seed, bundles)


class OwnExaminer(AlgorithmExaminer):
    """Runs a user's own function in the sandbox, and judges its allocation."""

    def __init__(self, sandbox: Sandbox, hang_limit: float, promise: Promise, engine: str) -> None:
        super().__init__(promise, engine)
        self.sandbox, self.hang_limit = sandbox, hang_limit

    def examine(self, instance: Instance, seed: int, hasty: bool = False) -> Finding:
        if not self.oracle.finds_allowed_allocation(instance):  # Then no answer would be right.
            return Finding(instance, seed, decided=False)
        patience = max(LEAST_PATIENCE, 5 * self.sandbox.slowest) if hasty else self.hang_limit
        given, printed = self.sandbox.call(instance, seed, min(patience, self.hang_limit))
        if isinstance(given, Fault):
            return Finding(instance, seed, given, printed=printed)
        if fault := misallocation(given, instance):
            return Finding(instance, seed, fault, allocation=_listed(given), printed=printed)
        bundles = parse_allocation(dict(given), instance)
        return self.judged(self.oracle.ledger(instance), seed, bundles, printed)

    def forget(self) -> None:
        self.sandbox.restart()

    def close(self) -> None:
        self.sandbox.close()


def misallocation(given: Given, instance: Instance) -> Fault | None:
    """Returns the fault that keeps this from being an allowed allocation, or None."""
    known = {*instance.items}
    for agent, items in given:
        if isinstance(agent, Stray) or agent not in instance.positions:
            return Fault("unknown-agent", f"it gave a bundle to {shown(agent)}, which is no agent's name")
        for item in items:
            if isinstance(item, Stray) or item not in known:
                message = f"it gave {shown(item)}, which is no item's name, to {shown(agent)}"
                return Fault("unknown-item", message)
    counts = Counter(item for _, items in given for item in items)
    for item in instance.items:
        if counts[item] > 1:
            owners = " and ".join(shown(agent) for agent, items in given if item in items)
            return Fault("repeated-item", f"it gave {shown(item)} out {counts[item]} times, to {owners}")
    for name, items in given:
        barred = {instance.items[item] for item in instance.agents[instance.positions[str(name)]].barred}
        for item in filter(barred.__contains__, items):
            return Fault("barred-item", f"it gave {shown(item)} to {shown(name)}, who cannot do it")
    if dropped := [item for item in instance.items if not counts[item]]:
        return Fault("dropped-item", f"it gave {', '.join(map(shown, dropped))} to nobody")
    for holder, breach in instance.breaches(parse_allocation(dict(given), instance)):
        name = instance.agents[holder].name
        return Fault("broken-rule", f"the bundle of {shown(name)} {breach_in_words(instance, breach, shown)}")
    return None


def _listed(given: Given) -> dict[str, list[str]]:
    return {str(agent): [*map(str, items)] for agent, items in given}
