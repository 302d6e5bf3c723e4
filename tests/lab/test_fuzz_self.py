"""`fuzz --self` finds nothing, and would find something."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brute_force import Truth
from chorecert import Interval, load
from chorecert.formats import instance_to_json
from chorecert.formats.canonical import as_written
from chorecert.lab.fuzz.cases.drafts import to_instance
from chorecert.lab.fuzz.cases.shrinking import shrink
from chorecert.lab.fuzz.findings import is_same_fault
from chorecert.lab.fuzz.plan import Plan, space_for
from chorecert.lab.fuzz.selftest.asking import DisagreementError
from chorecert.lab.fuzz.selftest.brute_force import BruteForce
from chorecert.lab.fuzz.selftest.examiner import SelfExaminer
from chorecert.lab.fuzz.selftest.relations import check_relations
from chorecert.lab.fuzz.selftest.teams import with_terms
from chorecert.lab.fuzz.tally import Round, Tally
from chorecert.solving.feasibility import Feasibility
from chorecert.solving.jobs.mms import MmsJob
from chorecert_certificates.bounds import Span
from chorecert_certificates.containers import Limit
from chorecert_certificates.notions import Notion
from chorecert_certificates.restrictions import Restrictions
from instances import NOTIONS, instances, teams


def play(cases, kind=None, items=None):
    plan, tally = Plan(algorithm=None), Tally()
    with plan.examiner() as examiner:
        return tally, tally.play(Round(plan, space_for(None, kind, "1-3", items), 0, cases), examiner)


@pytest.mark.slow
def test_the_engines_agree_with_brute_force():
    tally, found = play(60)
    assert (tally.cases, tally.undecided, found) == (60, 0, None)


@settings(max_examples=30)
@given(
    instances(max_items=4) | teams(max_items=4), st.sampled_from(NOTIONS), st.integers(1, 4), st.integers()
)
def test_the_packages_brute_force_is_the_tests_truth(instance, notion, d, seed):
    instance = instance_to_json(with_terms(load(instance), seed))
    truth = Truth(instance)
    d = d if truth.is_symmetric else len(truth.costs)
    brute = BruteForce(load(instance), notion, d)
    every, masks = [*truth.allocations()], [*brute.allocations()]
    assert brute.can_keep([rule.name for rule in truth.rules], brute.barred) == bool(every)
    assert [*map(brute.ratios, masks)] == [truth.leximin(each, notion, d) for each in every]
    assert [brute.improves(each, masks[0]) for each in masks] == [
        truth.improves(each, every[0]) for each in every
    ]


@settings(max_examples=30)
@given(instances(), st.integers(0, 999))
def test_a_case_that_was_given_terms_can_be_saved_and_replayed(instance, seed):
    team = with_terms(load(instance), seed)
    assert with_terms(load(as_written(team)), seed) == team


def test_half_of_the_cases_have_rules_and_some_of_those_no_allocation():
    cases = [with_terms(load([[1, 2, 3, 4]] * 3), seed) for seed in range(200)]
    answers = Counter(Truth(instance_to_json(case)).has_allocation() for case in cases if case.rules)
    assert 70 < answers.total() < 130
    assert 3 < answers[False] < 30


def test_a_checker_that_overlooks_minimums_is_found_and_the_shrunk_case_keeps_one(monkeypatch):
    monkeypatch.setattr(Restrictions, "_broken_by_nothing", [])
    space, examiner = space_for(None, "additive", "1-3", "1-3"), SelfExaminer()
    found = play(1000, "additive", "3")[1]

    def examined(draft):
        return examiner.examine(to_instance(draft), found.case.seed)

    smallest = examined(
        shrink(found.case.draft, space, lambda each: is_same_fault(examined(each), found.finding))
    )
    assert len(smallest.instance.items) < 3
    assert any(rule.at_most < 0 for rule in smallest.instance.rules)
    assert is_same_fault(examiner.examine(load(as_written(smallest.instance)), smallest.seed), smallest)


def test_a_conflict_that_is_not_minimal_is_found(monkeypatch):
    monkeypatch.setattr(Feasibility, "_minimize_rules", lambda _: iter(()))
    assert "the conflict is minimal" in play(1000, "additive", "3")[1].finding.fault.message


def test_a_case_with_carried_work_replays():
    agents = [{"name": name, "kind": "additive", "carried": figure} for name, figure in (("A", 3), ("B", -1))]
    instance = load(
        {"items": ["x", "y", "z"], "sizes": [1, 2, 4], "agents": agents, "rules": [{"at_least": 1}]}
    )
    findings = [SelfExaminer().examine(instance, seed) for seed in range(8)]
    assert [(each.fault, each.decided) for each in findings] == [(None, True)] * 8


def test_a_fault_in_the_trusted_code_is_found(monkeypatch):
    """The checker shares this fault, so only brute force can see it."""
    limit = Notion.limit

    def lenient(notion, share):
        found = limit(notion, share)
        return found if found is None or notion.strict else Limit(found.value * 2)

    monkeypatch.setattr(Notion, "limit", lenient)
    _, found = play(1000, "additive", "3")
    assert found.finding.fault.kind == "disagreement"


def test_a_checker_that_overlooks_entitlements_is_found(monkeypatch):
    monkeypatch.setattr(Span, "times", lambda span, factor: span)
    assert play(1000, "additive", "3")[1].finding.fault.kind == "disagreement"


def test_a_share_that_rises_with_d_is_found(monkeypatch):
    monkeypatch.setattr(
        MmsJob,
        "result",
        lambda job: replace(job.nothing(), shares={"a1": Interval(job.d, job.d)}),
    )
    bins = {"items": ["x"], "agents": [{"name": "a1", "kind": "bin-packing", "sizes": [1], "capacity": 2}]}
    with pytest.raises(DisagreementError, match=r"d \+ 1 takes the share"):
        check_relations(load(bins), Random(0))
