"""Rules and `carried`, read and written."""

import json
from itertools import combinations, product
from random import Random
from types import SimpleNamespace

import pytest

import chorecert
from brute_force import Truth
from checker.drawing import add_carried, add_rules, add_terms, random_instance
from chorecert.errors import Notice
from chorecert.formats import instance_to_json, load, load_allocation
from chorecert_certificates.errors import InputError, LimitError


def rota(*rules, ann=(), **keys):
    agents = [{"name": "Ann", "kind": "additive", **dict(ann)}, {"name": "Bo", "kind": "additive"}]
    return {"items": ["mon", "tue", "paper"], "sizes": [3, 3, 2], "agents": agents, "rules": rules, **keys}


def drawn(seed):
    random = Random(seed)
    instance = random_instance(random.randint(1, 3), random.randint(1, 4), random, ["additive"])
    instance = add_rules(add_terms(instance, random), random)
    return add_carried(instance, random) if seed % 2 else instance


def saved(source, folder):
    chorecert.save(source, folder / "saved.json")
    return json.loads((folder / "saved.json").read_text())


def allowed_bundles(instance, agent):
    items, restrictions = instance.everything, instance.agents[agent].restrictions
    bundles = (bundle for size in range(len(items) + 1) for bundle in combinations(items, size))
    return [{instance.items[item] for item in bundle} for bundle in bundles if restrictions.allows(bundle)]


def test_the_inequalities_allow_what_the_rules_do_and_costs_include_what_was_carried():
    for seed in range(60):
        source = drawn(seed)
        instance, truth = load(source), Truth(source)
        for owners in product(instance.positions, repeat=len(source["items"])):
            plan = {name: [] for name in instance.positions}
            for item, owner in zip(source["items"], owners, strict=True):
                plan[owner].append(item)
            bundles = load_allocation(plan, instance)
            assert bool(instance.breaches(bundles)) == bool(truth.disallowed(plan)), (source, plan)
            for agent, bundle in zip(instance.agents, bundles, strict=True):
                assert agent.layout_cost([bundle]) == truth.cost(agent.name, plan[agent.name])


def test_saving_gives_the_same_instance_even_from_a_certificate(tmp_path):
    for seed in range(200):
        source = drawn(seed)
        instance = load(source)
        written = saved({"instance": instance_to_json(instance)}, tmp_path)
        assert load(written) == instance, source
        assert written["items"] == source["items"]


def test_saving_uses_the_keys_that_users_write(tmp_path):
    rules = [
        {"name": "rest", "items": ["mon", "tue"], "at_most": 1},
        {"name": "some", "agents": ["Bo"], "at_least": 1, "at_most": 3},
        {"name": "a day", "items": ["mon", "tue"], "at_least": 1},
        {"name": "hours", "amounts": {"mon": "13/2", "paper": -4}, "at_most": 8},
        {"name": "one hand", "items": ["mon", "tue", "paper"], "together": True},
    ]
    written = saved(rota(*rules, ann={"carried": -1.5}), tmp_path)
    assert written["rules"] == rules
    assert written["agents"] == [
        {"name": "Ann", "kind": "additive", "sizes": [3, 3, 2], "carried": "-3/2"},
        {"name": "Bo", "kind": "additive", "sizes": [3, 3, 2]},
    ]


def test_a_plain_name_means_every_copy(tmp_path):
    source = rota({"items": ["Paper "], "at_most": 1}, {"amounts": {"paper #2": 2}, "at_most": 1})
    first, second = saved(source | {"counts": {"paper": 2}}, tmp_path)["rules"]
    assert (first["items"], second["amounts"]) == (["paper #1", "paper #2"], {"paper #2": 2})


def test_a_plan_must_tell_copies_apart_if_a_rule_does():
    plan = {"Ann": ["mon", "paper"], "Bo": ["tue", "paper"]}
    alike = load(rota({"items": ["paper"], "together": True}, counts={"paper": 2}))
    assert load_allocation(plan, alike) == [(0, 2), (1, 3)]
    unlike = load(rota({"items": ["mon", "paper #1"], "at_most": 1}, counts={"paper": 2}))
    with pytest.raises(InputError, match="the rules tell the copies of 'paper' apart"):
        load_allocation(plan, unlike)


def test_a_rule_whose_chores_are_not_done():
    with pytest.warns(Notice, match="rule 1 is left out"):
        assert not load(rota({"items": ["paper"], "at_most": 1}, counts={"paper": 0})).rules
    assert allowed_bundles(load(rota({"items": ["paper"], "at_least": 1}, counts={"paper": 0})), 0) == []


def test_a_default_name_never_joins_a_given_one():
    instance = load(rota({"at_most": 2}, {"name": "rule 1", "at_least": 1}))
    assert len({rule.name for rule in instance.rules}) == 2


def test_repeating_an_agent_repeats_her_rules_unless_they_name_a_member():
    alone = rota({"agents": ["Ann"], "at_most": 2}) | {"agents": [{"name": "Ann", "kind": "additive"}]}
    assert list(load(alone, agents=3).rules.values()) == [[0, 1, 2]]
    assert list(load(alone, agents="Bo,Ann").rules.values()) == [[1]]
    alone["agents"][0]["carried"] = 2
    with pytest.raises(InputError, match="would repeat what 'Ann' carried"):
        load(alone, agents=3)


def test_new_entitlements_shift_what_was_carried_afresh():
    source = rota(ann={"carried": -2})
    expected = load(source, agents="Ann:2,Bo")
    assert expected.agents[1].sizes[-1] == 1
    assert load(load(source), agents="Ann:2,Bo") == expected
    assert load({"instance": instance_to_json(load(source))}, agents="Ann:2,Bo") == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (rota({"items": ["mon"]}), 'rule 1: it has no bound; add "at_most"'),
        (rota({"name": "few", "at_least": 2, "at_most": 1}), "rule 'few': at_least, 2, is above at_most, 1"),
        (rota({"items": ["monn"], "at_most": 1}), "rule 1, items: unknown item 'monn'; did you mean 'mon'"),
        (rota({"at_most": 3}, {"agents": ["Cy"], "at_most": 1}), "rule 2, agents: unknown agent 'Cy'"),
        (rota({"name": "few", "atmost": 1}), "rule 'few': unknown key 'atmost'; did you mean 'at_most'"),
        (rota({"items": [], "at_most": 1}), "rule 1, items: the list is empty"),
        (rota({"amounts": [1, 2, 3], "at_most": 1}), "rule 1, amounts: found a list"),
        (rota({"amounts": {"mon": 1}, "items": ["mon"], "at_most": 1}), 'has "items" and "amounts"'),
        (rota({"amounts": {"mon": 1}, "together": True}), '"together" takes no "amounts"'),
        (rota({"at_most": True}), "rule 1, at_most: True is not a finite number"),
        (rota("at most 2"), "rule 1"),
        (rota({"amounts": {"paper": 1, "paper #1": 2}, "at_most": 1}, counts={"paper": 2}), "both 1 and 2"),
        (rota(ann={"carried": "much"}), "agent 'Ann', carried: 'much' is not a finite number"),
        (rota(ann={"carried": 1, "kind": "bin-packing", "capacity": 4}), "every agent must be additive"),
        (rota(ann={"carried": 1}) | {"items": ["a", "b", "(carried by Bo)"]}, "rename it"),
        ({"Ann": {"a": 1}, "Bo": {"a": 2}, "rules": [{"at_most": 1}]}, 'under "valuations"'),
        ({"tests": [{"name": "a", "time": 1}], "rules": [{"at_most": 1}]}, '"items" and "agents"'),
    ],
)
def test_bad_input_names_the_file_and_the_rule(refusal, source, expected):
    message = refusal(json.dumps(source))
    assert "input.txt: " in message and expected in message


def test_rules_past_the_limit_are_refused():
    team = [{"name": f"p{at}", "kind": "additive"} for at in range(100)]
    source = rota({"name": "cap", "at_least": 1, "at_most": 500}, counts={"mon": 20_000}, agents=team)
    with pytest.raises(LimitError, match="rule 'cap': with it the rules pass the limit"):
        load(source)


@pytest.mark.parametrize(
    ("source", "expected"),
    [(rota({"at_most": 2}), "cannot keep rules"), (rota(ann={"carried": 1}), "what agent 'Ann' carried")],
)
def test_the_built_in_algorithms_and_another_d_refuse(source, expected):
    with pytest.raises(InputError, match=expected):
        chorecert.allocate(source, algorithm="round-robin")
    with pytest.raises(InputError, match="use 2"):
        chorecert.mms(source, d=3)


def test_the_capacities_and_item_conflicts_of_fairpyx():
    values = {"Ann": {"x": 1, "y": 2, "z": 3}, "Bo": {"x": 1, "y": 2, "z": 3}}
    most, seats, conflicts = {"Ann": 1, "Bo": 3}, {"x": 2, "y": 1, "z": 1}, {"z": {"y"}}
    as_object = SimpleNamespace(
        agents=values,
        items=seats,
        agent_item_value=lambda agent, item: values[agent][item],
        agent_capacity=most.get,
        item_capacity=seats.get,
        item_conflicts=lambda item: conflicts.get(item, set()),
    )
    as_arguments = {"agent_capacities": most, "item_capacities": [2, 1, 1], "item_conflicts": conflicts}
    singles = [set(), {"x #1"}, {"x #2"}, {"y"}, {"z"}]
    pairs = [{copy, other} for copy in ("x #1", "x #2") for other in "yz"]
    for source in as_object, {"valuations": values} | as_arguments:
        with pytest.warns(Notice, match="'x' goes to 2 different agents"):
            instance = load(source)
        assert allowed_bundles(instance, 0) == singles
        assert allowed_bundles(instance, 1) == singles + pairs
