"""The engine `auto` against brute force. Every bound and refutation goes through the checker."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise, takewhile
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brute_force import Truth
from chorecert.engines.auto import AutoEngine
from chorecert.engines.base import Fits, Lower, Upper, finish, partitions
from chorecert.engines.packing import portfolio
from chorecert.engines.packing.problem import Problem
from chorecert.engines.packing.shares import share_of
from chorecert.engines.parameters import PORTFOLIO
from chorecert_certificates.bounds import check_bound
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.instance import parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules import check_refutation
from instances import PACKING_KINDS, instances


def checked(instance, bound, items, d):
    entry = {"agent": instance.agents[0].name, "d": d}
    if isinstance(bound, Upper):
        entry["partition"] = bound.partition
    else:
        entry |= {"lower": str(bound.value), "refutation": bound.proof, "items": items}
    key, span = check_bound(instance, entry, Budget())
    assert key == (0, items, d)
    return span


def share(data, d, items=None):
    instance = parse_instance(data)
    items = items or instance.everything
    bounds = [*AutoEngine(0).narrow(instance.agents[0], items, d)]
    assert isinstance(bounds[0], Upper)
    spans = [checked(instance, bound, items, d) for bound in bounds if isinstance(bound, Upper | Lower)]
    lower, upper = max(span.lower for span in spans), min(span.upper for span in spans)
    assert lower == upper
    return lower


@given(instances(PACKING_KINDS, 1, 7).filter(lambda data: data["items"]), st.sampled_from([1, 2, 3, 10**18]))
def test_shares_are_exact(data, d):
    assert share(data, d) == Truth(data).mms("a1", d)


@given(instances(PACKING_KINDS), st.sampled_from(["0", "1/2", "9/10", "1", "11/10"]))
def test_all_agents_containers_together(data, alpha):
    instance, truth = parse_instance(data), Truth(data)
    takers = [Taker(agent, Limit(Fraction(alpha) * truth.mms(agent.name))) for agent in instance.agents]
    question = Question.of(instance.everything, takers, Budget())
    answer = finish(AutoEngine(0).decide(question))
    assert isinstance(answer, Fits) == truth.exists(alpha=alpha)
    if isinstance(answer, Fits):
        layouts = partitions(question, answer)
        assert sorted(item for mine in layouts for each in mine for part in each for item in part) == [
            *instance.everything
        ]
        for (agent, limit, *_), mine in zip(takers, layouts, strict=True):
            assert all(limit.admits(agent.layout_cost(each)) for each in mine)
    else:
        check_refutation(question, answer.proof, Budget())


def alone(kind, **fields):
    count = len(fields["times"][0] if "times" in fields else fields["sizes"])
    return {"items": [f"e{j}" for j in range(count)], "agents": [{"name": "a1", "kind": kind, **fields}]}


def random_agent(kind, m, top, seed):
    random = Random(seed)
    base = [random.randint(top // 10, top) for _ in range(m)]
    if kind == "unrelated-machines":
        return alone(kind, times=[[size + random.randint(0, top // 4) for size in base] for _ in range(2)])
    extra = {"bin-packing": {"capacity": 3 * top // 2}, "job-scheduling": {"speeds": [2, 3, "7/2"]}}
    return alone(kind, sizes=base, **extra.get(kind, {}))


@given(instances(PACKING_KINDS, 1, 6).filter(lambda data: len(data["items"]) > 1))
def test_the_cost_of_a_bundle(data):
    assert share(data, 1, tuple(range(1, len(data["items"])))) == Truth(data).cost("a1", data["items"][1:])


@given(
    instances(PACKING_KINDS, 1, 6).filter(lambda data: data["items"]), st.integers(1, 7), st.integers(0, 60)
)
def test_a_share_poses_the_checkers_problem(data, d, limit):
    agent, items = parse_instance(data).agents[0], range(len(data["items"]))[-4:]
    family = share_of(agent, items, d)
    for each in Limit(limit * family.unit), Limit(family.above(limit) * family.unit, strict=True):
        question = Question.of(items, [Taker(agent, each, d)], Budget())
        assert family.problem(limit) == Problem.of(question.packing)
    assert family.problem(family.floor(limit)) == family.problem(limit)


@pytest.mark.parametrize("kind", PACKING_KINDS)
@pytest.mark.parametrize(("m", "top", "d"), [(13, 100, 3), (18, 10**12, 3), (14, 10**400, 4), (30, 60, 5)])
def test_bounds_meet_beyond_the_reach_of_brute_force(kind, m, top, d):
    assert share(random_agent(kind, m, top, seed=m), d) > 0


def test_a_planted_partition_of_long_numbers_is_found():
    random, sizes = Random(1), []
    for _ in range(4):
        cuts = [0, *sorted(random.randrange(10**13) for _ in range(4)), 10**13]
        sizes += [high - low for low, high in pairwise(cuts)]
    assert share(alone("additive", sizes=sizes), 4) == 10**13


@pytest.mark.parametrize(
    ("data", "d", "expected"),
    [
        (alone("additive", sizes=[0] * 30), 3, 0),
        (alone("bin-packing", sizes=[0] * 30, capacity=1), 3, 1),
        (alone("bin-packing", sizes=[0, 0, 1, 1, 1] * 6, capacity=1), 4, 5),
        (alone("additive", sizes=[*range(15, 15_001, 15)]), 3, 15 * 166_834),
        (alone("additive", sizes=[*range(40)]), 10**18, 39),
        (alone("additive", sizes=[10**499] * 20 + [1] * 20), 3, 7 * 10**499),
        (alone("additive", sizes=[10**499] * 11 + [f"1/{10**499}"]), 2, 6 * 10**499),
        (alone("job-scheduling", sizes=[6] * 20, speeds=[10**400, f"1/{10**400}"]), 2, Fraction(60, 10**400)),
        (alone("job-scheduling", sizes=[1] * 15, speeds=[*range(1, 201)]), 1, Fraction(1, 186)),
        (alone("unrelated-machines", times=[[0, 10**400] * 8, [10**400, 0] * 8]), 1, 0),
        (alone("unrelated-machines", times=[[3] * 15, [10**499] * 15]), 2, 24),
    ],
)
def test_extremes(data, d, expected):
    assert share(data, d) == expected


@pytest.mark.parametrize(
    ("sizes", "containers", "expected"),
    [
        ((), [(5, 0)], True),
        ((0,), [(5, 0)], False),
        ((0,) * 20, [(0, 1)], True),
        ((0, 1), [(0, 2), (9, 0)], False),
        ((10**500, 10**500 + 1, 1), [(10**500 + 1, 2)], True),
        ((10**500, 10**500 + 1, 2), [(10**500 + 1, 2)], False),
    ],
)
def test_extreme_questions(sizes, containers, expected):
    question = Question(range(len(sizes)), {Knapsack(sizes, room): count for room, count in containers})
    answer = finish(AutoEngine(0).decide(question))
    assert isinstance(answer, Fits) == expected
    if not expected:
        check_refutation(question, answer.proof, Budget())


@pytest.mark.parametrize(("m", "rule"), [(12, "counting"), (17, "clauses")])
def test_the_fallback_answers_when_the_others_give_up(monkeypatch, m, rule):
    def giving_up(*_):
        return
        yield

    for method in "by_branching", "repack", "_by_lp":
        monkeypatch.setattr(portfolio, method, giving_up)
    monkeypatch.setattr(portfolio, "PORTFOLIO", replace(PORTFOLIO, backtrack_items=0))
    sizes = [4 * size for size in range(20, 19 + m)]
    sizes.append(
        80 + (5 - sum(sizes)) % 8
    )  # Every load is 0 or 1 modulo 4; half of the sum is between 2 and 3.
    data = alone("additive", sizes=sizes)
    assert share(data, 2) == sum(sizes) // 2 + 2
    bounds = AutoEngine(0).narrow(parse_instance(data).agents[0], tuple(range(m)), 2)
    assert [bound.proof["rule"] for bound in bounds if isinstance(bound, Lower)][-1] == rule


@pytest.mark.parametrize("kind", PACKING_KINDS)
def test_the_bounds_before_the_first_tick_are_close_on_many_items(kind):
    instance = parse_instance(random_agent(kind, 2000, 1000, seed=1))
    bounds = takewhile(bool, AutoEngine(0).narrow(instance.agents[0], instance.everything, 10))
    upper, lower = (checked(instance, bound, instance.everything, 10) for bound in bounds)
    assert upper.upper <= Fraction(104, 100) * lower.lower


def test_the_same_seed_gives_the_same_bounds_at_the_same_ticks():
    instance = parse_instance(random_agent("job-scheduling", 40, 5000, seed=2))
    first, second = (
        [*islice(AutoEngine(7).narrow(instance.agents[0], instance.everything, 4), 50)] for _ in range(2)
    )
    assert first == second and first.count(None) > 20


def test_small_shares_need_no_solver():
    agents = [random_agent(kind, 8, 30, seed) for kind in PACKING_KINDS for seed in range(10)]
    script = f"""
import sys
from chorecert.engines.auto import AutoEngine
from chorecert_certificates.instance import parse_instance
for instance in map(parse_instance, {agents}):
    [*AutoEngine(0).narrow(instance.agents[0], instance.everything, 3)]
print(sorted({{"numpy", "highspy", "pysat"}} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
