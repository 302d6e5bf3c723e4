"""`allocate --from`: the allocation within a target ratio that is nearest to a plan."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from chorecert.engines.base import Fits, Search, within
from chorecert.engines.rules.lemmas import Lemmas
from chorecert.formats.plan import Plan
from chorecert.results.types import AllocationResult
from chorecert.solving.fewest_moves.heuristics import Heuristics
from chorecert.solving.fewest_moves.parameters import REPAIR
from chorecert.solving.fewest_moves.problem import Problem
from chorecert.solving.fewest_moves.subsets import Subsets
from chorecert.solving.incumbent import worst_first
from chorecert.solving.job import Settings
from chorecert.solving.jobs.allocate import AllocateJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert.solving.judge import figure_keys, judge, share_keys, tighten_figures
from chorecert.solving.ledger import TOO_LARGE, bundle_of
from chorecert.solving.leximin import is_small
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.bounds import Figure
from chorecert_certificates.containers import Limit
from chorecert_certificates.costs.agent import Layout
from chorecert_certificates.instance import Instance


class RepairJob(AllocateJob):
    """The shares are those of the instance. The plan's fixed chores bind only the allocation."""

    def __init__(self, instance: Instance, settings: Settings, plan: Plan, alpha: Fraction | None) -> None:
        super().__init__(instance, settings)
        self.problem = Problem(instance, plan)
        self.asked = None if alpha is None else replace(self.notion, alpha=alpha)
        self.target: Figure = Fraction(1) if alpha is None else alpha  # is raised if it is out of reach
        self.is_fewest = False

    @cached_property
    def fixing(self) -> AllocateJob:
        """The job for the instance in which rules hold the fixed chores. It works out no share."""
        return AllocateJob(self.problem.with_fixing_rules, self.settings)

    @cached_property
    def existence(self) -> ExistsJob:
        """The job that decides whether any allocation meets what was asked for."""
        job = ExistsJob(self.instance, self.settings, self.asked or self.notion)
        job.ledger = self.ledger
        return job

    @property
    def moves(self) -> int:
        return len(self.problem.moved(self.best.bundles))

    def search(self) -> Search[None]:
        if self.problem.plan.fixed and self.instance.rules:
            yield from self.fixing.feasibility.decide()
            if self.fixing.needs_allowed_allocation:
                self.ledger.changes += 1
                yield from self.fixing.feasibility.minimize()
                return
        self.ledger.precision = EFFORT.precision
        yield from self.best.bound_shares()
        yield from self._repair_exactly() if is_small(self.instance) else self._repair()
        if self.best.bundles:
            if self.asked is not None:
                yield from judge(self.ledger, self.asked, self.best.bundles)
            if not self.best.is_huge:
                yield from tighten_figures(self.ledger, self.notion, self.best.bundles)
            yield from self._bound_the_ratio_from_below()

    def _repair_exactly(self) -> Search[None]:
        yield from self.ledger.tighten(share_keys(self.ledger, self.notion))
        subsets = Subsets(self.problem)
        yield from subsets.tabulate(self.best.shares)
        least = yield from subsets.least_ratio()
        if least > self.target and self.asked is not None and not self.problem.plan.fixed:
            yield from self.existence.search()
            return
        bundles = yield from subsets.fewest_moves(max(least, self.target))
        yield from self.ledger.tighten(figure_keys(self.ledger, self.notion, bundles))
        self.best.take(bundles)
        self.is_fewest = True

    def _repair(self) -> Search[None]:
        if not self.best.is_huge:
            yield from self.ledger.tighten(share_keys(self.ledger, self.notion), EFFORT.long_ticks)
        yield from self._search_near_the_plan()
        if not self.best.bundles:
            yield from self._allocate_afresh()
            if not self.best.bundles:
                return
            self.target = max(self.target, self.best.ratio)
            yield from self._offer(self.ledger.layouts(self.best.bundles))
            yield from self._search_near_the_plan()
        with suppress(*TOO_LARGE):
            lemmas = yield from within(REPAIR.proof_ticks, self._rule_out_fewer_moves())
            if lemmas is not None:
                from chorecert.solving.fewest_moves.program import verify

                yield from verify(lemmas, self.settings.seed)
            self.is_fewest = lemmas is not None or self._moves_only_what_it_must
            self.ledger.changes += 1

    def _allocate_afresh(self) -> Search[None]:
        """Find an incumbent that ignores the plan but for its fixed chores, or refute what was asked for."""
        if self.problem.plan.fixed:
            yield from self._lower_the_ratio_around_fixed_chores()
        elif self.asked is None:
            yield from super().search()
        else:
            for _ in chain(self.existence.search(), [None]):
                if self.existence.bundles is not None:  # Its figures can wait.
                    self.best.take(self.existence.bundles)
                    return
                yield

    def _lower_the_ratio_around_fixed_chores(self) -> Search[None]:
        start = yield from Heuristics(self.problem, self.best.shares, self.target).greedy()
        if not self._is_allowed(start):  # Then there are rules, and so `fixing` has an allocation.
            start = self.ledger.layouts(self.fixing.ledger.allowed)
        self.best.offer(start)
        yield from within(REPAIR.bisection_ticks, self._bisect())

    def _bisect(self) -> Search[None]:
        """Bisect on the ratio. Each failure is followed by a try for any ratio below the incumbent's."""
        low, goal, is_last = self.target, self.target, False
        while self.best.ratio > self.target:
            limits = self.problem.limits(goal, self.best.shares)
            if is_last:
                limits = [replace(limit, strict=limit.value > 0) for limit in limits]
            layouts = yield from self._search_locally(self.ledger.layouts(self.best.bundles), limits)
            if layouts is None:
                layouts = yield from self._ask_highs(limits, None)
            is_better = layouts is not None and self.best.offer(layouts)
            if is_last and not is_better:
                return
            if not is_better:
                low = goal
            is_last = not is_last and not is_better
            goal = self.best.ratio if is_last else (low + self.best.ratio) / 2
            yield

    def _search_near_the_plan(self) -> Search[None]:
        limits = self.problem.limits(self.target, self.best.shares)
        layouts = yield from Heuristics(self.problem, self.best.shares, self.target).greedy()
        if not (yield from self._offer(layouts)):
            reached = yield from self._search_locally(layouts, limits)
            if reached is not None:
                yield from self._offer(reached)
        if not self._moves_only_what_it_must:
            most = self.moves - 1 if self.best.bundles else len(self.problem.owners)
            found = yield from self._ask_highs(limits, most)
            if found is not None:
                yield from self._offer(found)

    def _search_locally(
        self, start: Sequence[Layout], limits: Sequence[Limit]
    ) -> Search[Sequence[Layout] | None]:
        from chorecert.engines.local_search.overload import Overload, can_search

        agents, shares = self.problem.instance.agents, self.best.shares
        if not can_search(agents) or not all(shares) or not isinstance(self.target, Fraction):
            return None
        overload = Overload(agents, shares, start, self.settings.seed, ceiling=self.target)
        return (yield from within(REPAIR.overload_ticks, overload.reach(limits)))

    def _ask_highs(self, limits: Sequence[Limit], most_moves: int | None) -> Search[Sequence[Layout] | None]:
        """Layouts within the limits: with few moves if they are bounded, and otherwise any."""
        if self.best.cells > REPAIR.program_cells:
            return None
        from chorecert.solving.fewest_moves.program import MovesModel, branch_and_cut

        with suppress(*TOO_LARGE):
            model = MovesModel(self.problem, limits, most_moves)
            fits = yield from branch_and_cut(model, self.settings.seed, minimize=most_moves is not None)
            return None if fits is None else fits.layouts
        return None

    def _rule_out_fewer_moves(self) -> Search[Lemmas | None]:
        """The question takes the shares' upper bounds, so that a refutation holds for the true shares."""
        shares = [self.notion.share(self.ledger, agent).upper for agent in self.best.agents]
        while not self._moves_only_what_it_must and self.best.cells <= REPAIR.program_cells:
            from chorecert.solving.fewest_moves.program import MovesModel, decide_exactly

            model = MovesModel(self.problem, self.problem.limits(self.target, shares), self.moves - 1)
            answer = yield from decide_exactly(model, self.settings.seed)
            if not isinstance(answer, Fits):
                return answer
            if not (yield from self._offer(answer.layouts)):
                break
        return None

    @property
    def _moves_only_what_it_must(self) -> bool:
        return bool(self.best.bundles) and self.moves == self.problem.forced_moves

    def _is_allowed(self, layouts: Sequence[Layout]) -> bool:
        return not self.problem.instance.breaches(list(map(bundle_of, layouts)))

    def _offer(self, found: Sequence[Layout]) -> Search[bool]:
        """Whether they are allowed and within the target. If so, take them unless the incumbent is better."""
        best, layouts = self.best, list(found)
        if max(best.ratios_of(layouts)) > self.target or not self._is_allowed(layouts):
            return False
        heuristics = Heuristics(self.problem, best.shares, self.target)
        yield from within(REPAIR.descent_ticks, heuristics.descend(layouts))
        moves = len(self.problem.moved(list(map(bundle_of, layouts))))
        score = moves, worst_first(best.ratios_of(layouts))
        if not best.bundles or score < (self.moves, worst_first(best.ratios)):
            best.take(self.ledger.add_layouts(layouts))
        yield
        return True

    def result(self) -> AllocationResult:
        bundles, plan = self.best.bundles, self.problem.plan
        if self.fixing.feasibility.proof is not None:
            return self.fixing.answer()
        if not bundles:
            return self.nothing() if self.asked is None else self.existence.result()
        result = super().result() if self.asked is None else self.verdict([self.asked], bundles)
        origins = {self.instance.items[item]: plan.owners[item] for item in self.problem.moved(bundles)}
        return replace(
            result,
            moved=list(origins),
            moved_from=origins,
            moved_fewest=self.is_fewest,
            kept_before=plan.fixed_before if plan.fixed else None,
        )

    def run(self, watch: Callable[[AllocationResult | None], None] | None = None) -> AllocationResult:
        return self._about_its_instance(super().run(watch))

    def run_here(self) -> AllocationResult:
        return self._about_its_instance(super().run_here())

    def _about_its_instance(self, result: AllocationResult) -> AllocationResult:
        """A conflict with the fixed chores is proved for the instance that has them as rules."""
        if set(result.conflict) <= {rule.name for rule in self.instance.rules}:
            return result
        return replace(result, instance=self.problem.with_fixing_rules)
