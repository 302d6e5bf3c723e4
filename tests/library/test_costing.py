"""`chorecert.cost` and `chorecert.save`."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from brute_force import Truth
from instances import instance_of, teams

PAIR = {"Ana": {"x": 1, "y": 2}, "Ben": {"x": 4, "y": 8}}


@settings(max_examples=80)
@given(teams(), st.data())
def test_a_cost_is_that_of_the_definition(source, data):
    instance, truth = chorecert.load(source), Truth(source)
    items = [item for item in instance.items if data.draw(st.booleans())]
    for at, agent in enumerate(instance.agents):
        expected = truth.cost(agent.name, items)
        assert chorecert.cost(instance, agent.name, items) == expected
        assert chorecert.cost(instance, agent, {*items}) == expected
        assert chorecert.cost(instance, at, map(instance.items.index, items)) == expected


def test_a_large_bundle_has_its_planted_cost():
    instance = instance_of({"kind": "bin-packing", "sizes": [44, 33, 23] * 20, "capacity": 100})
    assert chorecert.cost(instance, "a1", instance["items"]) == 20


def test_running_out_of_time_gives_no_figure():
    random = Random(1)
    times = [[random.randrange(10**12) for _ in range(80)] for _ in range(6)]
    instance = instance_of({"kind": "unrelated-machines", "times": times})
    with pytest.raises(TimeoutError, match="raise time_limit"):
        chorecert.cost(instance, "a1", instance["items"], time_limit=0.05)


@pytest.mark.parametrize(
    ("instance", "agent", "items", "message"),
    [
        (PAIR, "Anna", [], "did you mean 'Ana'"),
        (PAIR, "Ana", "xy", "give a list or a set"),
        (PAIR, "Ana", ["x", 0], "listed twice"),
        (PAIR, "Ana", ["z"], "'z'"),
        (PAIR, "Ana", [2], "item"),
        (PAIR, "Ana", [-1], "item"),
        (PAIR, "Ana", [True], "item"),
        ({"Ana": {1: 5, 2: 7}}, "Ana", [1], "give names, as text"),
    ],
)
def test_bad_input_is_refused(instance, agent, items, message):
    with pytest.raises(chorecert.InputError, match=message):
        chorecert.cost(instance, agent, items)


@pytest.mark.filterwarnings("ignore:.*looks like")
@settings(max_examples=20)
@given(teams())
def test_a_saved_instance_loads_as_it_was(tmp_path_factory, source):
    chorecert.save(source, path := tmp_path_factory.mktemp("saved") / "instance.json")
    assert chorecert.load(path) == chorecert.load(source)


def test_save_refuses_swapped_arguments_and_a_misleading_name(tmp_path):
    with pytest.raises(chorecert.InputError, match="the instance first"):
        chorecert.save(tmp_path / "pair.json", PAIR)
    with pytest.raises(chorecert.InputError, match="would hold JSON"):
        chorecert.save(PAIR, tmp_path / "pair.csv")


def test_saving_under_another_extension_gets_a_notice(tmp_path):
    with pytest.warns(chorecert.Notice, match="is written as JSON"):
        chorecert.save([[1]], tmp_path / "instance.yaml")
