"""The engines `sat` and `smt`, and `auto` on coverage and tables. Every answer goes through the checker."""

import json
from fractions import Fraction
from functools import reduce
from itertools import combinations, combinations_with_replacement, product, takewhile
from operator import or_
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brute_force import Truth
from chorecert.engines import make_engine
from chorecert.engines.base import Fits, Lower, Refuted, Upper, finish, partitions
from chorecert.engines.dominance import confirmed
from chorecert.engines.set_costs import subsets
from chorecert.engines.smt.solver import Z3
from chorecert.errors import InternalError
from chorecert_certificates.bounds import check_bound
from chorecert_certificates.containers import Knapsack, Limit
from chorecert_certificates.errors import LimitError
from chorecert_certificates.instance import parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules import check_refutation
from instances import instances

every_engine = pytest.mark.parametrize("engine", ["auto", "sat", "smt"])


def instance_of(m, *agents):
    named = [{"name": f"a{i}", **agent} for i, agent in enumerate(agents, 1)]
    return {"items": [f"e{j}" for j in range(m)], "agents": named}


def proved(data, d, bounds):
    """The first agent's share, as far as the checker accepts these bounds on it."""
    instance, lower, upper = parse_instance(data), 0, float("inf")
    for bound in filter(None, bounds):
        if isinstance(bound, Upper):
            entry = {"partition": bound.partition}
        else:
            entry = {"lower": str(bound.value), "refutation": bound.proof}
        key, span = check_bound(instance, json.loads(json.dumps({"agent": "a1", "d": d, **entry})), Budget())
        assert key == (0, instance.everything, d)
        lower, upper = max(lower, span.lower), min(upper, span.upper)
    return lower, upper


def narrowing(engine, data, d):
    instance = parse_instance(data)
    return make_engine(engine, 0).narrow(instance.agents[0], instance.everything, d)


def share(engine, data, d):
    bounds = [*narrowing(engine, data, d)]
    lower, upper = proved(data, d, bounds)
    assert isinstance(bounds[0], Upper) and lower == upper
    return lower


def fit(decide, data, limits):
    instance = parse_instance(data)
    takers = [Taker(agent, limit) for agent, limit in zip(instance.agents, limits, strict=True)]
    question = Question.of(instance.everything, takers, Budget())
    answer = finish(decide(question))
    if isinstance(answer, Refuted):
        check_refutation(question, json.loads(json.dumps(answer.proof)), Budget())
        return False
    layouts = [mine[0] if mine else [] for mine in partitions(question, answer)]
    assert sorted(item for layout in layouts for part in layout for item in part) == [*instance.everything]
    assert all(
        limit.admits(agent.layout_cost(each))
        for (agent, limit, *_), each in zip(takers, layouts, strict=True)
    )
    return True


@every_engine
@given(instances(max_agents=1).filter(lambda data: data["items"]), st.sampled_from([1, 2, 3, 10**18]))
def test_shares_of_every_kind(engine, data, d):
    assert share(engine, data, d) == Truth(data).mms("a1", d)


@pytest.mark.parametrize("way", ["auto", "sat", "smt", "subsets"])
@given(instances(max_items=5), st.sampled_from(["0", "1/2", "9/10", "1"]))
def test_mixed_agents_together(way, data, alpha):
    truth = Truth(data)
    limits = [Limit(Fraction(alpha) * truth.mms(name)) for name in truth.costs]
    decide = subsets.decide_by_subsets if way == "subsets" else make_engine(way, 0).decide
    assert fit(decide, data, limits) == truth.exists(alpha=alpha)


@every_engine
@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_hypercube(engine, n):
    points = [*product("abcd"[:n], repeat=n)]
    data = instance_of(n**n, *({"kind": "coverage", "groups": [p[i] for p in points]} for i in range(n)))
    assert [share(engine, data, d) for d in range(2, n + 1)] == [-(-n // d) for d in range(2, n + 1)]
    decide, below = make_engine(engine, 0).decide, Limit(Fraction(n), strict=True)
    assert not fit(decide, data, [below] * n)
    assert fit(decide, data, [below] * (n - 1) + [Limit(Fraction(n))])


@pytest.mark.parametrize("engine", ["sat", "smt"])
@pytest.mark.parametrize("scale", [10**7, 10**12, 10**40])
def test_a_difference_of_one_is_seen_at_any_scale(engine, scale):
    random, sizes = Random(scale), []
    for _ in range(3):  # Three bundles of four, each of exactly this sum.
        cuts = sorted(random.randrange(scale) for _ in range(3))
        sizes += [high - low for low, high in zip([0, *cuts], [*cuts, scale], strict=True)]
    assert share(engine, instance_of(12, {"kind": "additive", "sizes": sizes}), 3) == scale


@every_engine
@settings(max_examples=6)
@given(st.randoms(use_true_random=False), st.sampled_from([2, 3]))
def test_coverage_of_more_items_than_a_table_has(engine, random, d):
    groups = random.sample([*combinations("uvwxyz", 3)], 18) + random.sample([*combinations("uvwxyz", 2)], 9)
    weights = {group: random.randint(1, 50) for group in "uvwxyz"}
    sets = [{*each} for size in range(7) for each in combinations(weights, size)]
    options = [
        (sum(map(weights.get, each)), sum(1 << j for j, mine in enumerate(groups) if each >= {*mine}))
        for each in sets
    ]
    expected = min(
        max(cost for cost, _ in choice)
        for choice in combinations_with_replacement(options, d)
        if reduce(or_, (served for _, served in choice)) == 2 ** len(groups) - 1
    )
    agent = {"kind": "coverage", "groups": [*map(list, groups)], "weights": weights}
    assert share(engine, instance_of(len(groups), agent), d) == expected


def test_coverage_beside_a_knapsack():
    # A ring of 30 chores: k in a row touch k + 1 places, and the porter takes any 10.
    ring = {"kind": "coverage", "groups": [[f"p{j}", f"p{(j + 1) % 30}"] for j in range(30)]}
    data = instance_of(30, ring, ring, {"kind": "additive", "sizes": [1] * 30})
    decide = make_engine("auto", 0).decide
    assert fit(decide, data, [Limit(Fraction(each)) for each in (11, 11, 10)])
    assert not fit(decide, data, [Limit(Fraction(each)) for each in (11, 11, 3)])


def test_set_up_costs_are_shared_like_additive_ones():
    weights = {f"g{k}": k for k in range(1, 41)}
    agent = {"kind": "coverage", "groups": [*weights] * 5, "weights": weights}
    assert share("auto", instance_of(200, agent), 5) == 820 // 5


def test_large_coverage_has_both_bounds_before_its_first_tick():
    random = Random(3)
    groups = [[f"g{random.randrange(600)}" for _ in range(3)] for _ in range(2000)]
    data = instance_of(2000, {"kind": "coverage", "groups": groups})
    early = [*takewhile(bool, narrowing("auto", data, 5))]
    lower, upper = proved(data, 5, early)
    assert any(isinstance(bound, Lower) for bound in early)
    assert len({group for each in groups for group in each}) / 5 <= lower <= upper < 600


def test_a_full_table_that_defeats_clauses():
    table = {"kind": "table", "costs": [subset.bit_count() for subset in range(2**16)]}
    assert share("auto", instance_of(16, table), 5) == 4


@every_engine
def test_the_same_seed_gives_the_same_ticks_and_bounds(engine):
    random = Random(4)
    groups = [[f"g{random.randrange(14)}" for _ in range(3)] for _ in range(24)]
    data = instance_of(24, {"kind": "coverage", "groups": groups})
    assert [*narrowing(engine, data, 3)] == [*narrowing(engine, data, 3)]


@pytest.mark.parametrize("engine", ["sat", "smt"])
def test_a_formula_past_the_limits_is_refused(engine, monkeypatch):
    monkeypatch.setattr("chorecert_encodings.cnf.MAX_CLAUSES", 100)
    monkeypatch.setattr("chorecert.engines.smt.formula.MAX_CHOICES", 100)
    question = Question(range(30), {Knapsack(tuple(range(1, 31)), 50): 10})
    with pytest.raises(LimitError, match=r"30 items in 10 containers.*use the engine auto"):
        finish(make_engine(engine, 0).decide(question))


@pytest.mark.parametrize("contents", [[[0, 1], [2]], [[0], [1]], [[0, 2], [1, 2]], [[0], [1], [2]]])
def test_a_wrong_packing_is_caught(contents):
    knapsack = Knapsack((2, 2, 1), 3)
    with pytest.raises(InternalError):
        confirmed(Question(range(3), {knapsack: 2}), Fits({knapsack: contents}))


@pytest.mark.parametrize("resources", [1, 3, 10])
@pytest.mark.parametrize("scale", [1, 10**12])
def test_z3_can_be_stopped_anywhere(scale, resources, monkeypatch):
    monkeypatch.setattr("chorecert.engines.smt.solver.RESOURCES_A_TICK", resources)
    data = instance_of(7, {"kind": "additive", "sizes": [size * scale for size in (5, 5, 4, 4, 3, 3, 3)]})
    assert share("smt", data, 3) == 9 * scale


def test_a_wrong_no_from_z3_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(Z3, "model", lambda _: (yield))
    with pytest.raises(InternalError, match="Z3 says"):
        finish(make_engine("smt", 0).decide(Question(range(2), {Knapsack((1, 1), 2): 1})))
