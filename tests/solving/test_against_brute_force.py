"""Every command in every engine, against the definitions. Each certificate is checked again as text."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from brute_force import Truth
from chorecert.solving.job import Settings
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert.solving.requests import allocate_job, certify_job, make_notion, mms_job
from instances import NOTIONS, allocations, instances, teams, teams_with_owners

pytestmark = pytest.mark.parametrize("engine", ["auto", "sat", "smt"])


def even_or_not(**shape):
    return instances(**shape) | teams(**shape) | teams_with_owners(**shape)


@st.composite
def notions(draw, truth):
    name = draw(st.sampled_from(("mms", "mms", *NOTIONS)))
    d = draw(st.none() | st.integers(1, 4)) if name == "mms" and truth.is_symmetric else None
    alpha = draw(st.sampled_from([1, 1, "1/2", "9/10", "3/2", 0]))
    return {"notion": name, "alpha": alpha, "beta": draw(st.sampled_from([0, 0, 1, "1/3"])), "d": d}


def checked(job, instance):
    result = job.run_here()
    assert result.stopped is None
    assert chorecert.check(result.certificate, instance=instance).claim == result.certificate.claim
    return result


def assert_figures_are_true(result, truth, notion="mms", d=None):
    assert sorted(item for bundle in result.allocation.values() for item in bundle) == sorted(truth.items)
    assert not truth.disallowed(result.allocation)
    for agent, bundle in result.allocation.items():
        assert result.costs[agent].lower <= truth.cost(agent, bundle) <= result.costs[agent].upper
        share = truth.share(agent, result.allocation, notion, d)
        assert result.shares[agent].lower <= share <= result.shares[agent].upper
        assert sorted(item for part in result.packings[agent] for item in part) == sorted(bundle)
    assert result.ratio.lower <= truth.ratio(result.allocation, notion, d) <= result.ratio.upper


def share_shown_by(partition, agent, truth):
    """In a team, the k-th bundle is the k-th agent's."""
    if truth.is_symmetric:
        return max(truth.cost(agent, bundle) for bundle in partition)
    held, w = dict(zip(truth.costs, partition, strict=True)), truth.entitlements
    assert not truth.disallowed(held)
    return w[agent] * max(truth.cost(agent, bundle) / w[holder] for holder, bundle in held.items())


@given(instance=even_or_not(max_items=7), d=st.integers(1, 8))
def test_mms(engine, instance, d):
    truth = Truth(instance)
    d = d if truth.is_symmetric else len(truth.costs)
    result = checked(mms_job(chorecert.load(instance), Settings(engine), d, None), instance)
    assert result.status == "holds"
    for agent, partition in result.partitions.items():
        assert result.shares[agent] == chorecert.Interval(truth.mms(agent, d), truth.mms(agent, d))
        assert len(partition) == d
        assert sorted(item for bundle in partition for item in bundle) == sorted(truth.items)
        assert share_shown_by(partition, agent, truth) == truth.mms(agent, d)
    assert [*result.partitions] == [*truth.costs]


@given(instance=even_or_not(), efficient=st.booleans(), data=st.data())
def test_certify(engine, instance, efficient, data):
    truth, loaded, allocation = Truth(instance), chorecert.load(instance), data.draw(allocations(instance))
    asked = data.draw(notions(truth))
    job = certify_job(loaded, Settings(engine), allocation, make_notion(loaded, *asked.values()), efficient)
    result, wronged = checked(job, instance), truth.wronged(allocation, **asked)
    assert result.efficient == (truth.efficient(allocation) if efficient else None)
    assert (result.improvement is not None) == (result.efficient is False)
    assert result.improvement is None or truth.improves(result.improvement, allocation)
    assert result.status == ("refuted" if wronged or result.efficient is False else "holds")
    assert [violation.agent for violation in result.violations] == wronged
    assert_figures_are_true(result, truth, asked["notion"], asked["d"])
    for violation in result.violations if asked["notion"] == "mms" else ():
        worst = share_shown_by(violation.partition, violation.agent, truth)
        assert Fraction(asked["alpha"]) * worst + Fraction(asked["beta"]) < violation.cost.lower


@settings(max_examples=settings().max_examples // 4)
@given(instance=teams(min_items=1) | teams_with_owners(min_items=1), data=st.data())
def test_certify_names_each_item_that_somebody_cannot_do(engine, instance, data):
    truth, loaded = Truth(instance), chorecert.load(instance)
    allocation = {name: [] for name in truth.costs}
    for item in truth.items:
        allocation[data.draw(st.sampled_from([*truth.costs]))].append(item)
    notion = make_notion(loaded, *data.draw(notions(truth)).values())
    result = checked(certify_job(loaded, Settings(engine), allocation, notion), instance)
    named = [(agent, item) for agent, items in result.barred.items() for item in items]
    assert named == truth.disallowed(allocation)
    assert result.status == "refuted" or not named


@given(instance=even_or_not(max_items=5), data=st.data())
def test_exists(engine, instance, data):
    truth, loaded = Truth(instance), chorecert.load(instance)
    asked = data.draw(notions(truth))
    result = checked(ExistsJob(loaded, Settings(engine), make_notion(loaded, *asked.values())), instance)
    assert result.status == ("holds" if truth.exists(**asked) else "refuted")
    assert (result.allocation is not None) == bool(result)
    assert not (result and (truth.wronged(result.allocation, **asked) or truth.disallowed(result.allocation)))


@given(instance=even_or_not(max_items=5), data=st.data())
def test_best_is_least_in_the_leximin_order(engine, instance, data):
    truth, loaded = Truth(instance), chorecert.load(instance)
    name, _, _, d = data.draw(notions(truth)).values()
    result = checked(BestJob(loaded, Settings(engine), make_notion(loaded, name, d=d)), instance)
    assert result.status == "holds"
    assert truth.leximin(result.allocation, name, d) == (least := truth.best_leximin(name, d))
    assert result.ratio.lower == result.ratio.upper == least[0]
    assert_figures_are_true(result, truth, name, d)


@given(instance=even_or_not(max_items=6), efficient=st.booleans())
def test_allocate_is_least_in_the_leximin_order(engine, instance, efficient):
    truth = Truth(instance)
    result = checked(allocate_job(chorecert.load(instance), Settings(engine), None, efficient), instance)
    assert result.status == "holds"
    assert truth.leximin(result.allocation) == (least := truth.best_leximin())
    assert (result.ratio.upper <= 1) == (least[0] <= 1)
    assert result.efficient == (efficient or None)
    assert not efficient or truth.efficient(result.allocation)
    assert_figures_are_true(result, truth)
