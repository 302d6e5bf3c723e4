import json
from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from brute_force import Truth
from chorecert import set_functions
from chorecert.algorithms.scope import against_subadditivity
from chorecert.engines.base import finish
from chorecert.library.classification.job import ClassifyJob
from chorecert.solving.job import Settings
from chorecert_certificates.instance import parse_instance
from command_line import run, write
from instances import ALL_KINDS, instances, teams

RULES = {  # of the costs of two sets, their union and their intersection
    "additive": lambda one, other, union, common: one + other == union + common,
    "submodular": lambda one, other, union, common: one + other >= union + common,
    "subadditive": lambda one, other, union, common: one + other >= union,
}


def alone(m, **agent):
    return {"items": [f"e{j}" for j in range(m)], "agents": [{"name": "a1", **agent}]}


def classes(data):
    return ClassifyJob(parse_instance(data), Settings()).run_here().classes["a1"]


def figures(truth, one, other):
    return tuple(truth.cost("a1", each) for each in (one, other, {*one} | {*other}, {*one} & {*other}))


@pytest.mark.parametrize("kind", ALL_KINDS)
@settings(max_examples=40)
@given(data=st.data())
def test_it_agrees_with_the_definitions(kind, data):
    instance = data.draw(instances([kind], max_agents=1, max_items=5))
    truth, found = Truth(instance), classes(instance)
    sets = [each for size in range(6) for each in combinations(instance["items"], size)]
    pairs = [figures(truth, *pair) for pair in combinations(sets, 2)]
    assert found.answers == {name: all(rule(*each) for each in pairs) for name, rule in RULES.items()}
    assert {*found.counterexamples} == {name for name, answer in found.answers.items() if not answer}
    for name, example in found.counterexamples.items():
        assert (*example.costs, example.union, example.intersection) == figures(truth, *example.sets)
        assert not RULES[name](*figures(truth, *example.sets))
    [agent] = parse_instance(instance).agents
    assert (against_subadditivity(agent) is None) == found.subadditive
    if agent.direct:
        assert set_functions.is_submodular(agent, len(truth.items)) == found.submodular


@pytest.mark.parametrize("scale", [1, 10**30])
@pytest.mark.parametrize(
    ("cost", "expected"),
    [
        (lambda size: 3 * size, [True, True, True]),
        (lambda size: min(size, 5), [False, True, True]),
        (lambda size: -(-size // 4), [False, False, True]),
        (lambda size: size + (size == 11), [False, False, False]),
    ],
)
def test_tables_are_exact_at_any_scale(cost, expected, scale):
    costs = [scale * cost(subset.bit_count()) for subset in range(2**11)]
    assert [*classes(alone(11, kind="table", costs=costs)).answers.values()] == expected


def test_one_unit_in_a_huge_table_is_seen():
    found = classes(alone(2, kind="table", costs=[0, 2**62, 2**62, 2**63 + 1]))
    assert found.counterexamples["subadditive"].union == 2**63 + 1


def test_makespans_across_blocks(monkeypatch):
    monkeypatch.setattr(set_functions, "BLOCK_ITEMS", 3)
    random = Random(1)
    times = [[random.randint(0, 10**20) for _ in range(6)] for _ in range(3)]
    cost = Truth(alone(6, kind="unrelated-machines", times=times)).costs["a1"]
    bundles = [tuple(j for j in range(6) if subset >> j & 1) for subset in range(64)]
    assert finish(set_functions.makespans(times)) == [*map(cost, bundles)]


@pytest.mark.parametrize(
    ("agent", "expected"),
    [
        ({"kind": "bin-packing", "sizes": [6] * 300, "capacity": 10}, [True, True, True]),
        ({"kind": "bin-packing", "sizes": [1] * 200 + [200] * 100, "capacity": 200}, [False, True, True]),
        ({"kind": "bin-packing", "sizes": [1] * 300, "capacity": 299}, [False, False, True]),
        ({"kind": "job-scheduling", "sizes": [1] * 300, "speeds": [300, 1]}, [True, True, True]),
        ({"kind": "job-scheduling", "sizes": [*range(300)], "speeds": [1] * 299}, [False, True, True]),
        ({"kind": "job-scheduling", "sizes": [1] * 300, "speeds": [1] * 100}, [False, False, True]),
        ({"kind": "unrelated-machines", "times": [[*range(300)], [9] * 300]}, [False, False, True]),
        ({"kind": "coverage", "groups": [f"g{j % 299}" for j in range(300)]}, [False, True, True]),
    ],
)
def test_many_items(agent, expected):
    assert [*classes(alone(300, **agent)).answers.values()] == expected


def diagonal(m):
    """Each job has a machine to itself, so the cost is submodular, but no theorem here says so."""
    return alone(
        m, kind="unrelated-machines", times=[[1 if i == j else 99 for j in range(m)] for i in range(m)]
    )


def test_a_yes_from_the_table_and_an_honest_undecided(tmp_path):
    assert chorecert.classify(diagonal(8)).classes["a1"].submodular is True
    done = run("classify", write(tmp_path / "in.json", diagonal(17)), "--json")
    said = json.loads(done.stdout)
    assert (done.returncode, said["status"]) == (3, "undecided")
    assert [said["classes"]["a1"][name] for name in RULES] == [False, None, True]


def test_the_command_shows_the_sets(tmp_path):
    data = alone(2, kind="table", costs=[0, 1, 0.5, 2]) | {"items": ["mop", "\x1b[2Jdust"]}
    done = run("classify", write(tmp_path / "in.json", data))
    assert done.returncode == 0
    assert (
        r"a1 is not subadditive: {mop} costs 1 and {\x1b[2Jdust} costs 0.5, but their union costs 2."
        in done.stdout
    )


@settings(max_examples=15)
@given(teams(max_items=4))
def test_entitlements_and_barred_items_do_not_change_a_class(team):
    agents = [{key: each[key] for key in each.keys() - {"entitlement", "cannot"}} for each in team["agents"]]
    assert classes(team) == classes(team | {"agents": agents})
