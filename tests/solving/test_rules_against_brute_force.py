"""Every command in every engine, under rules and with carried work, against the definitions.

Each case is drawn from one seed. HYPOTHESIS_PROFILE=thorough tries 25 times as many.
"""

from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import chorecert
from brute_force import Truth, TruthOfCopies
from checker.drawing import add_carried, add_rules, add_terms, random_instance
from checker.forging_teams import random_allocation
from chorecert.solving.job import Settings
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.jobs.exists import ExistsJob
from chorecert.solving.requests import allocate_job, certify_job, make_notion, mms_job
from instances import ALL_KINDS, NOTIONS

in_every_engine = pytest.mark.parametrize("engine", ["auto", "sat", "smt"])


def seeded(cases):
    """Runs the test on so many seeds. A smaller seed is no simpler case, so nothing is shrunk."""
    count = cases * settings().max_examples // 60
    return lambda test: settings(max_examples=count, phases=[Phase.generate])(given(seed=st.integers())(test))


def ruled(random, n, m, kinds=ALL_KINDS, counts=None):
    """Some have huge sizes, twins, entitlements, barred items or carried work."""
    carries = random.random() < 0.25
    instance = random_instance(n, m, random, ["additive"] if carries else kinds)
    if counts is None and random.random() < 0.15:  # The local search takes ratios within 1e-9 as equal.
        blur(instance, random)
    if random.random() < 0.3:
        agents = instance["agents"]
        agents[1:] = [agents[0] | {"name": agent["name"]} for agent in agents[1:]]
    if random.random() < 0.6:
        add_terms(instance, random)
    if carries:
        add_carried(instance, random)
    return add_rules(instance, random, counts)


def blur(instance, random):
    """Gives it sizes that floats cannot tell apart."""
    for agent in instance["agents"]:
        if agent["kind"] in ("additive", "job-scheduling"):
            agent["sizes"] = [random.randint(1, 3) * 10**18 + random.randint(0, 3) for _ in agent["sizes"]]


def small(random, max_items, has_allocation=True):
    while True:
        instance = ruled(random, random.choice([1, 2, 2, 2, 3, 3, 3, 3, 4]), random.randint(1, max_items))
        truth = Truth(instance)
        if truth.has_allocation() == has_allocation:
            return instance, truth


def with_copies(random, n, counts):
    """The instance with each item named once, and the truth about its copies."""
    while True:
        instance = ruled(random, n, len(counts), ALL_KINDS[:-1], counts)
        truth = TruthOfCopies(instance, counts)
        if truth.has_allocation():
            return instance, truth


def random_target(random):
    """A notion, alpha and beta."""
    alpha = random.choice([1, 1, "1/2", "9/10", "3/2", 0])
    return random.choice(["mms", "mms", *NOTIONS]), alpha, random.choice([0, 0, 1, "1/3"])


def checked(job, instance):
    result = job.run_here()
    assert result.stopped is None
    assert chorecert.check(result.certificate, instance=instance).claim == result.certificate.claim
    return result


def assert_is_allowed(allocation, truth):
    assert sorted(item for bundle in allocation.values() for item in bundle) == sorted(truth.items)
    assert not truth.disallowed(allocation)


def assert_figures_are_true(result, truth, notion="mms"):
    assert_is_allowed(result.allocation, truth)
    for agent, bundle in result.allocation.items():
        assert result.costs[agent].lower <= truth.cost(agent, bundle) <= result.costs[agent].upper
        share = truth.share(agent, result.allocation, notion)
        assert result.shares[agent].lower <= share <= result.shares[agent].upper
    assert result.ratio.lower <= truth.ratio(result.allocation, notion) <= result.ratio.upper


def divided(instance, notion, engine="auto"):
    """By `best` under the notion, or else by `allocate --efficient`."""
    loaded = chorecert.load(instance)
    if notion:
        job = BestJob(loaded, Settings(engine), make_notion(loaded, notion))
    else:
        job = allocate_job(loaded, Settings(engine), None, efficient=True)
    result = checked(job, instance)
    assert result.status == "holds"
    return result


@in_every_engine
@seeded(20)
def test_mms(engine, seed):
    instance, truth = small(Random(seed), 6)
    result = checked(mms_job(chorecert.load(instance), Settings(engine), None, None), instance)
    assert result.status == "holds"
    for agent, w in truth.entitlements.items():
        assert result.shares[agent] == chorecert.Interval(truth.mms(agent), truth.mms(agent))
        held = dict(zip(truth.costs, result.partitions[agent], strict=True))
        assert_is_allowed(held, truth)
        worst = max(truth.cost(agent, held[holder], holder) / truth.entitlements[holder] for holder in held)
        assert w * worst == truth.mms(agent)


@in_every_engine
@seeded(20)
def test_certify(engine, seed):
    random = Random(seed)
    instance, truth = small(random, 5)
    loaded, allocation = chorecert.load(instance), random.choice(list(truth.allocations()))
    target, efficient = random_target(random), random.random() < 0.6
    job = certify_job(loaded, Settings(engine), allocation, make_notion(loaded, *target), efficient)
    result, wronged = checked(job, instance), truth.wronged(allocation, *target)
    assert result.efficient == (truth.efficient(allocation) if efficient else None)
    assert (result.improvement is not None) == (result.efficient is False)
    if result.improvement is not None:
        assert_is_allowed(result.improvement, truth)
        assert truth.improves(result.improvement, allocation)
    assert result.status == ("refuted" if wronged or result.efficient is False else "holds")
    assert [violation.agent for violation in result.violations] == wronged
    assert_figures_are_true(result, truth, target[0])


@seeded(40)
def test_certify_names_each_breach(seed):
    random = Random(seed)
    instance, truth = small(random, 5, has_allocation=random.random() < 0.7)
    loaded, allocation = chorecert.load(instance), random_allocation({"instance": instance}, random)
    notion = make_notion(loaded, *random_target(random))
    result = checked(certify_job(loaded, Settings(), allocation, notion), instance)
    assert sorted((each["agent"], each["rule"]) for each in result.broken) == truth.broken(allocation)
    barred = [(agent, item) for agent, items in result.barred.items() for item in items]
    assert barred == truth.barred(allocation)
    assert result.status == "refuted" or not truth.disallowed(allocation)


@in_every_engine
@seeded(20)
def test_exists(engine, seed):
    random = Random(seed)
    instance, truth = small(random, 5)
    loaded, target = chorecert.load(instance), random_target(random)
    result = checked(ExistsJob(loaded, Settings(engine), make_notion(loaded, *target)), instance)
    assert result.status == ("holds" if truth.exists(*target) else "refuted")
    assert (result.allocation is not None) == bool(result)
    assert not result.conflict
    if result:
        assert_is_allowed(result.allocation, truth)
        assert not truth.wronged(result.allocation, *target)


@in_every_engine
@seeded(20)
def test_best_is_least_in_the_leximin_order(engine, seed):
    random = Random(seed)
    instance, truth = small(random, 5)
    notion = random_target(random)[0]
    result, least = divided(instance, notion, engine), truth.best_leximin(notion)
    assert truth.leximin(result.allocation, notion) == least
    assert result.ratio.lower == result.ratio.upper == least[0]
    assert_figures_are_true(result, truth, notion)


@in_every_engine
@seeded(20)
def test_allocate_is_least_in_the_leximin_order(engine, seed):
    random = Random(seed)
    instance, truth = small(random, 5)
    efficient = random.random() < 0.5
    result = checked(allocate_job(chorecert.load(instance), Settings(engine), None, efficient), instance)
    assert result.status == "holds"
    assert truth.leximin(result.allocation) == truth.best_leximin() == truth.best_leximin_by_parts()
    assert result.efficient == (efficient or None)
    assert not efficient or truth.efficient(result.allocation)
    assert_figures_are_true(result, truth)


@in_every_engine
@seeded(20)
def test_a_conflict_is_true_and_minimal(engine, seed):
    random = Random(seed)
    instance, truth = small(random, 6, has_allocation=False)
    loaded, options = chorecert.load(instance), Settings(engine)
    jobs = [
        mms_job(loaded, options, None, None),
        allocate_job(loaded, options, None, efficient=random.random() < 0.5),
        ExistsJob(loaded, options, make_notion(loaded, *random_target(random))),
        BestJob(loaded, options, make_notion(loaded, random.choice(NOTIONS))),
    ]
    result = checked(random.choice(jobs), instance)
    rules, bars = result.conflict, result.conflict_barred
    assert result.status == "refuted" and result.conflict_minimal
    assert not truth.can_keep(rules, bars)
    for rule in rules:
        assert truth.can_keep(set(rules) - {rule}, truth.cannot)
    for agent, items in bars.items():
        assert set(items) <= truth.cannot[agent]
        for item in items:
            assert truth.can_keep(rules, bars | {agent: set(items) - {item}})


@seeded(6)
def test_a_plain_name_in_a_rule_means_every_copy(seed):
    counts = [7, 5, 2]
    instance, truth = with_copies(Random(seed), 3, counts)
    instance["counts"] = dict(zip(instance["items"], counts, strict=True))
    result = checked(mms_job(chorecert.load(instance), Settings(), None, "A"), instance)
    assert result.shares["A"] == chorecert.Interval(truth.mms("A"), truth.mms("A"))


@seeded(4)
def test_five_agents_with_twelve_chores_get_the_least(seed):
    random = Random(seed)
    _, truth = with_copies(random, 5, random.choice([[6, 4, 2], [5, 4, 2, 1]]))
    notion = random.choice([None, None, None, *NOTIONS[:4]])
    allocation = divided(truth.instance(), notion).allocation
    assert_is_allowed(allocation, truth)
    assert truth.leximin(allocation, notion or "mms") == truth.best_leximin_by_parts(notion or "mms")


@seeded(4)
def test_carried_work_does_not_count_towards_the_twelve_chores(seed):
    random, counts = Random(seed), [6, 4, 2]
    instance = add_carried(add_rules(random_instance(5, 3, random, ["additive"]), random, counts), random)
    truth = TruthOfCopies(instance, counts)
    if truth.has_allocation():
        assert truth.leximin(divided(truth.instance(), None).allocation) == truth.best_leximin_by_parts()


@seeded(6)
def test_beyond_that_no_allowed_move_or_swap_is_better(seed):
    random = Random(seed)
    _, truth = with_copies(random, *random.choice([(6, [2, 2, 2, 1]), (3, [6, 4, 3])]))
    notion = random.choice([None, None, None, *NOTIONS])
    allocation, notion = divided(truth.instance(), notion).allocation, notion or "mms"
    assert_is_allowed(allocation, truth)
    reached = truth.leximin(allocation, notion)
    assert all(truth.leximin(each, notion) >= reached for each in truth.neighbours(allocation))
