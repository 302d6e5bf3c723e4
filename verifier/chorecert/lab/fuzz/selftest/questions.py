"""Puts one command's question to an engine, and holds the answer to brute force."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf
from random import Random

from chorecert.formats import load_allocation
from chorecert.formats.carried import carried_in
from chorecert.lab.fuzz.selftest.asking import answer, expect, expect_within
from chorecert.lab.fuzz.selftest.brute_force import BruteForce, Figure
from chorecert.lab.fuzz.selftest.masks import Masks, members
from chorecert.results.types import AllocationResult, Result, SolvingResult
from chorecert.solving.job import Settings
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert.solving.jobs.mms import MmsJob
from chorecert.solving.requests import allocate_job, certify_job
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import NOTIONS, Notion

TICKS = 4000
COMMANDS = ("mms", "certify", "certify", "exists", "exists", "best", "best", "allocate", "allocate")
LEXIMIN_AGENTS = 5  # With more, the order is not promised to be the least.
HAIR = Fraction(1, 10**30)


@dataclass
class Quiz:
    instance: Instance
    random: Random

    def __post_init__(self) -> None:
        pick, n = self.random.choice, len(self.instance.agents)
        self.command, name, d = pick(COMMANDS), pick(["mms", *NOTIONS]), pick([n, n, n, 1, 2, 3, n + 1, 20])
        name = "mms" if self.command in ("mms", "allocate") else name
        d = 1 if name != "mms" else d if self.instance.is_symmetric and self.command != "allocate" else n
        self.truth = BruteForce(self.instance, name, d)
        self.notion = Notion(name, d)
        aim, beta = pick(["at", "below", "1", "3/2", "0"]), pick(["0", "0", "0", "1", "1/2"])
        self.efficient = pick([True, False]) and self.command in ("certify", "allocate")
        self.allocation = self._draw_allocation(allowed=self.random.random() < 0.9)
        if self.command in ("certify", "exists"):
            # At the edge and a hair below it, a wrong comparison shows.
            edge = (
                self.truth.ratio(self._masks(self.allocation))
                if self.command == "certify"
                else self.leximin[0]
            )
            if aim in ("at", "below"):
                alpha = edge if isinstance(edge, Fraction) else Fraction(2)
                self.notion = Notion(name, d, max(Fraction(0), alpha - HAIR * (aim == "below")))
            else:
                self.notion = Notion(name, d, Fraction(aim), Fraction(beta))

    def _draw_allocation(self, allowed: bool) -> dict[str, list[str]]:
        """Draws an allocation: an allowed one if that is asked for and one exists."""
        instance = self.instance
        chores = range(carried_in(instance).visible)
        if allowed and self.allocations:
            masks = self.random.choice(self.allocations)
            owners = {item: agent for agent, mask in enumerate(masks) for item in members(mask)}
        else:
            owners = {item: self.random.randrange(len(instance.agents)) for item in chores}
        return {
            name: [instance.items[item] for item in chores if owners[item] == agent]
            for name, agent in instance.positions.items()
        }

    @cached_property
    def allocations(self) -> list[Masks]:
        return list(self.truth.allocations())

    @cached_property
    def leximin(self) -> list[Figure]:
        return min(map(self.truth.ratios, self.allocations), default=[inf])

    def in_words(self) -> str:
        notion = self.notion
        options = f" --notion {notion.name}" * (notion.name != "mms")
        options += f" --d {notion.d}" * (notion.name == "mms" and notion.d != len(self.instance.agents))
        options += f" --alpha {notion.alpha}" * (notion.alpha != 1) + f" --beta {notion.beta}" * (
            notion.beta != 0
        )
        return self.command + options + " --efficient" * self.efficient

    def put_to(self, engine: str) -> bool:
        """Asks the engine, and raises DisagreementError at a wrong answer. False if it is undecided."""
        ask: Callable[[Settings], Result] = getattr(self, f"_{self.command}")
        result = ask(Settings(engine))
        return result.status != "undecided" and result.stopped is None

    def _mms(self, settings: Settings) -> Result:
        agents = self.instance.agents
        result = answer(MmsJob(self.instance, settings, self.notion.d, range(len(agents))), TICKS)
        if self._ends_in_conflict(result):
            return result
        for agent, share in zip(agents, self.truth.mms, strict=True):
            expect_within("share", result.shares[agent.name], share, exactly=bool(result))
        return result

    def _certify(self, settings: Settings) -> Result:
        result = answer(
            certify_job(self.instance, settings, self.allocation, self.notion, self.efficient), TICKS
        )
        masks = self._masks(self.allocation)
        broken = sorted((self.instance.positions[each["agent"]], each["rule"]) for each in result.broken)
        expect("list of broken rules", broken, self.truth.breaches(masks))
        expect("verdict on barred items", not result.barred and not broken, self.truth.allows(masks))
        if result.barred or broken:
            expect("verdict", result.status, "refuted")
            return result
        expect_within("ratio", result.ratio, self.truth.ratio(self._audit(result)))
        if result.status != "undecided":
            wronged = [self.instance.positions[violation.agent] for violation in result.violations]
            expect("list of wronged agents", wronged, self._wronged(masks))
            expect("verdict", bool(result), not wronged and (not self.efficient or self._is_efficient(masks)))
        return result

    def _exists(self, settings: Settings) -> Result:
        result = answer(ExistsJob(self.instance, settings, self.notion), TICKS)
        if self._ends_in_conflict(result):
            return result
        if result:
            expect("list of wronged agents", [], self._wronged(self._audit(result)))
        elif result.status == "refuted":
            expect("verdict", False, not all(map(self._wronged, self.allocations)))
        return result

    def _best(self, settings: Settings) -> Result:
        result = answer(BestJob(self.instance, settings, self.notion), TICKS)
        if self._ends_in_conflict(result):
            return result
        expect_within("least ratio", result.ratio, self.leximin[0], exactly=bool(result))
        if result:
            expect("allocation's ratio", self.truth.ratio(masks := self._audit(result)), self.leximin[0])
            self._expect_leximin(result, masks)
        return result

    def _allocate(self, settings: Settings) -> Result:
        result = answer(allocate_job(self.instance, settings, None, self.efficient), TICKS)
        if not self._ends_in_conflict(result) and result:
            expect_within("ratio", result.ratio, self.truth.ratio(masks := self._audit(result)))
            expect("verdict on efficiency", result.efficient, self.efficient or None)
            self._expect_leximin(result, masks)
        return result

    def _ends_in_conflict(self, result: SolvingResult) -> bool:
        """Whether no allocation is allowed. The result must then name a conflict, unless it is undecided."""
        if result.status != "undecided":
            expect("verdict that no allocation is allowed", bool(result.conflict), not self.allocations)
        if result.conflict:
            self._audit_conflict(result)
        return not self.allocations

    def _audit_conflict(self, result: SolvingResult) -> None:
        truth, rules, chores = self.truth, set(result.conflict), range(carried_in(self.instance).visible)
        barred = []
        for name in self.instance.positions:
            listed = result.conflict_barred.get(name, [])
            barred.append(sum(1 << item for item in chores if self.instance.items[item] in listed))
        expect("verdict that the conflict's rules can be kept", False, truth.can_keep(rules, barred))
        if result.conflict_minimal:
            needed = [truth.can_keep(rules - {rule}, truth.barred) for rule in rules]
            for agent, mask in enumerate(barred):
                for item in members(mask):
                    needed.append(
                        truth.can_keep(rules, [*barred[:agent], mask ^ 1 << item, *barred[agent + 1 :]])
                    )
            expect("verdict that the conflict is minimal", True, all(needed))

    def _expect_leximin(self, result: Result, masks: Masks) -> None:
        if result.stopped is None and len(masks) <= LEXIMIN_AGENTS:
            found, least = (", ".join(map(str, each)) for each in (self.truth.ratios(masks), self.leximin))
            expect("list of ratios", found, least)

    def _is_efficient(self, masks: Masks) -> bool:
        return not any(self.truth.improves(each, masks) for each in self.allocations)

    def _wronged(self, masks: Masks) -> list[int]:
        return self.truth.wronged(masks, self.notion.alpha, self.notion.beta)

    def _audit(self, result: AllocationResult) -> Masks:
        """Checks that the allocation is allowed and its figures and efficiency are true, and returns it."""
        masks = self._masks(result.allocation or {})
        expect("verdict that it is allowed", True, self.truth.allows(masks))
        for at, agent in enumerate(self.instance.agents):
            expect_within("cost", result.costs[agent.name], self.truth.costs[at][masks[at]])
            expect_within("share", result.shares[agent.name], self.truth.share(at, masks))
        if result.efficient is not None:
            expect("verdict on efficiency", result.efficient, self._is_efficient(masks))
        if result.efficient is False:
            expect(
                "verdict on the improvement",
                True,
                self.truth.improves(self._masks(result.improvement or {}), masks),
            )
        return masks

    def _masks(self, allocation: Mapping[str, list[str]]) -> Masks:
        bundles = load_allocation(dict(allocation), self.instance)
        return [sum(1 << item for item in bundle) for bundle in bundles]
