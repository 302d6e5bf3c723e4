"""Entitlements, barred items, counts and machine names, in JSON and in Python."""

import json
from fractions import Fraction
from types import SimpleNamespace

import pytest

import chorecert
from chorecert.errors import Notice
from chorecert.formats import instance_to_json, load, save_instance
from chorecert_certificates.errors import LimitError


def team(*agents, **keys):
    named = [{"name": name, "kind": "additive", **own} for name, own in zip("ABC", agents, strict=False)]
    return {"items": ["dishes", "ladder", "shop"], "sizes": [2, 3, 4], "agents": named, **keys}


def test_every_key_comes_down_to_entitlements_and_barred_items(read):
    source = team(
        {"entitlement": "50%", "Cannot": ["Ladder", "dishes #2"]},
        {"kind": "job-scheduling", "sizes": {"shop": 1, "ladder": 4, "dishes": 2}, "speeds": {"fast": 2}},
        {"cannot": {"dishes"}},
        counts={"Dishes": 2, "shop": 1},
        assigned={"shop": "b"},
    )
    assert read(source) == {
        "items": ["dishes #1", "dishes #2", "ladder", "shop"],
        "agents": [
            {
                "name": "A",
                "kind": "additive",
                "sizes": [2, 2, 3, 4],
                "entitlement": "1/2",
                "cannot": ["dishes #2", "ladder", "shop"],
            },
            {"name": "B", "kind": "job-scheduling", "sizes": [2, 2, 4, 1], "speeds": [2]},
            {
                "name": "C",
                "kind": "additive",
                "sizes": [2, 2, 3, 4],
                "cannot": ["dishes #1", "dishes #2", "shop"],
            },
        ],
    }


def test_counts_apply_to_every_kind(read):
    source = team(
        {"kind": "unrelated-machines", "times": {"m": [1, 2, 3], "n": {"shop": 6, "ladder": 5, "dishes": 4}}},
        {"kind": "coverage", "groups": ["sink", "roof", "car"], "weights": {"roof": 9, "car": 2}},
        {"kind": "table", "costs": lambda bundle: 7 * ("dishes #2" in bundle)},
        counts=[2, 0, 1],
    )
    del source["sizes"]
    machines, coverage, table = read(source)["agents"]
    assert machines["times"] == [[1, 1, 3], [4, 4, 6]]
    assert (coverage["groups"], coverage["weights"]) == ([["sink"], ["sink"], ["car"]], {"sink": 1, "car": 2})
    assert table["costs"] == [0, 0, 7, 7, 0, 0, 7, 7]


@pytest.mark.parametrize(("own", "keys"), [({"cannot": ["shop"]}, {}), ({}, {"assigned": {"shop": "B"}})])
def test_a_barred_item_too_large_for_her_bin_is_a_full_bin(read, refusal, own, keys):
    small = {"kind": "bin-packing", "capacity": 3.5}
    first, second = read(team(small | own, {}, counts={"shop": 2}, **keys))["agents"]
    assert (first["sizes"], second["sizes"]) == ([2, 3, "7/2", "7/2"], [2, 3, 4, 4])
    assert "agent 'B', item 'shop': its size 4 is above" in refusal(team(small | own, small, **keys))


def test_machine_names_are_saved_but_not_certified(tmp_path):
    instance = load(team({"kind": "job-scheduling", "speeds": {"fast": 2, "slow": 1}}))
    assert instance_to_json(instance)["agents"][0]["speeds"] == [2, 1]
    save_instance(path := tmp_path / "saved.json", instance)
    for again in (load(path), load(instance, agents=2)):
        assert again.agents[-1].machine_names == ("fast", "slow")
    assert chorecert.check(chorecert.mms(path).certificate, instance=path)


@pytest.mark.parametrize(
    "agents", ["Ann, Bo,Cy:0.5", "Ann,Bo:100%,Cy: 1/2,", {"Ann": 1, "Bo": None, "Cy": 0.5}]
)
def test_agents_names_a_team(agents):
    shared = load({"valuations": [[1, 2]], "assigned": {"e2": "bo"}}, agents=agents)
    own = load({"Cy": [1], "Ann": [2], "Bo": [3]}, agents=agents)
    assert [agent.barred for agent in shared.agents] == [{1}, set(), {1}]
    for instance in (shared, own):
        assert {a.name: a.entitlement for a in instance.agents} == {"Ann": 1, "Bo": 1, "Cy": Fraction(1, 2)}


@pytest.mark.parametrize(
    "agents", ["0", "-1", "2.5", "", "A,,B", "A,A", "A:0", "A:1,5", "A:x", [], [1], True]
)
def test_a_bad_team(refusal, agents):
    assert refusal([[1]], agents=agents).startswith("--agents")


def test_identical_agents_count_once(file):
    agents = [{"name": f"a{at}", "kind": "additive"} for at in range(1200)]
    listed = load({"items": [f"e{at}" for at in range(9000)], "sizes": [7] * 9000, "agents": agents})
    machines = load(file("p p_cmax 9000 3000\n" + "7 " * 9000 + "0"))
    assert {*listed.twins, *machines.twins} == {0} and len(machines.agents) == 3000
    assert load(json.loads(json.dumps(instance_to_json(listed)))).same_as(listed)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (team({"entitlement": 0}), "agent 'A', entitlement: 0 is not positive"),
        (team({"entitelment": 1}), "did you mean 'entitlement'"),
        (team({"cannot": ["shop"]}, {"cannot": ["shop"]}), "item 'shop': nobody can do it"),
        (team({"cannot": ["lader"]}, {}), "agent 'A', cannot: unknown item 'lader'; did you mean 'ladder'"),
        (team({"cannot": "shop"}, {}), "agent 'A', cannot: found 'shop'; write a list"),
        (team({}, {}, assigned={"shop": "Z"}), "assigned, item 'shop': unknown agent 'Z'"),
        (team({}, {}, assigned={"shp": "A"}), "unknown item 'shp'"),
        (team({}, assigned={"shop": "Z"}), "--agents Ann,Bo"),
        (team({"cannot": ["shop"]}, {}, assigned={"shop": "A"}), "assigned to 'A', who cannot do it"),
        (team({}, {}, counts={"shop": 2}, assigned={"shop": "A", "shop #1": "B"}), "and to another agent"),
        (team({}, counts={"shop": 1.5}), "counts, item 'shop': the count 1.5 is not a whole number"),
        (team({}, counts={"shop": -1}), "the count -1 is not a whole number"),
        (team({}, counts={"shoop": 1}), "counts: unknown item 'shoop'"),
        (team({}, counts={"shop": 10**9}), "counts, item 'shop': the count passes the limit"),
        (team({}, sizes=[1]), "sizes: found 1 entries"),
        (team({"kind": "job-scheduling", "speeds": {}}), "there is no machine"),
        ({"A": {"x": "n/a"}, "B": {"x": float("inf")}}, "item 'x': nobody can do it"),
    ],
)
def test_refusals(refusal, source, expected):
    assert expected in refusal(source)


def test_counts_cannot_ask_for_much():
    with pytest.raises(LimitError, match="lower that of 'shop'"):
        load(team({}, counts={"shop": 3_000_000}))


def test_sizes_that_nobody_uses_are_not_dropped_in_silence(read):
    with pytest.warns(Notice, match="sizes at the top are left out"):
        assert read(team({"sizes": [1, 1, 1]}))["agents"][0]["sizes"] == [1, 1, 1]


def test_an_x_among_valuations_gets_the_median(read):
    with pytest.warns(Notice, match="'a1' cannot do 'e1', .* median of the others' costs, 2.5"):
        first = read([[float("inf"), 1], [2, 1], [3, 1]])["agents"][0]
    assert (first["sizes"], first["cannot"]) == (["5/2", 1], ["e1"])


def fairpyx_instance(**functions):
    """With the functions of fairpyx 0.1, and its defaults."""
    defaults = {
        "agent_item_value": lambda agent, item: 10 * agent + item,
        "agent_entitlement": lambda agent: agent + 1,
        "agent_conflicts": lambda agent: {1} if agent else set(),
        "agent_capacity": lambda agent: 2,
        "agent_target_weight": lambda agent: 1_000_000,
        "item_capacity": lambda item: 1,
        "item_weight": lambda item: 1,
        "item_conflicts": lambda item: set(),
    }
    return SimpleNamespace(
        agents=range(2), items=range(2), categories_capacities=None, **defaults | functions
    )


def test_a_fairpyx_instance_and_its_arguments(read):
    arguments = {"valuations": [[0, 1], [10, 11]], "agent_entitlements": [1, 2], "agent_conflicts": {1: {1}}}
    for source, name, item in ((fairpyx_instance(), "1", "1"), (arguments, "a2", "e2")):
        expected = {"name": name, "kind": "additive", "sizes": [10, 11], "entitlement": 2, "cannot": [item]}
        assert read(source)["agents"][1] == expected


def test_fairpyx_constraints_that_are_not_read_are_named(refusal):
    with pytest.warns(Notice, match="not read: agent target weights, item weights$"):
        load(fairpyx_instance(agent_target_weight=lambda agent: 1, item_weight=lambda item: 2))
    assert "agent_entitlement(1)" in refusal(fairpyx_instance(agent_entitlement={0: 1}.__getitem__))
