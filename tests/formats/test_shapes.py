import gzip
import json
import pickle
from decimal import Decimal
from fractions import Fraction
from math import lcm
from types import MappingProxyType

import numpy as np
import pytest

from chorecert.errors import Notice
from chorecert.formats import instance_to_json, load
from chorecert_certificates.costs.additive import Additive
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

CANONICAL = {
    "items": ["sofa", "Bücher"],
    "agents": [
        {"name": "A", "kind": "bin-packing", "sizes": [4, "1/10"], "capacity": 5},
        {"name": "B", "kind": "unrelated-machines", "times": [[1, 2]]},
        {"name": "C", "kind": "coverage", "groups": [["van"], ["van"]], "weights": {"van": 1}},
    ],
}
TEXT = json.dumps(CANONICAL, ensure_ascii=False, indent=1)
UNTIDY = """{"Items": ["sofa ", "Bücher"], " AGENTS": [
  {"Name": " A", "Kind": "Bin Packing", "Sizes ": {"bücher": 0.1, "Sofa": " 4"}, "CAPACITY": 5.0},
  {"name": "B", "kind": "unrelated_machines", "times": [{"sofa": 1, "Bu\\u0308cher": 2}]},
  {"name": "C", "kind": "coverage", "groups": {"SOFA": "van ", "Bücher": ["van"]}}]}"""
NAMELESS = {"a1": {"e1": "1/10", "e2": 2}, "a2": {"e1": 3, "e2": 0}}


@pytest.mark.parametrize(
    "source",
    [
        CANONICAL,
        MappingProxyType(CANONICAL),
        {"format": "chorecert/1", "instance": CANONICAL},
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r").encode("utf-16"),
        gzip.compress(TEXT.encode()),
        f"```json\n{TEXT}\n```\n",
        UNTIDY,
    ],
    ids=range(8),
)
def test_the_canonical_shape(read, source):
    assert read(source) == CANONICAL


@pytest.mark.parametrize(
    "source",
    [
        [[0.1, 2], [3, 0]],
        "[[0.1, 2], [3, 0]]",
        ((Fraction(1, 10), "2"), (Decimal(3), np.int8(0))),
        {"a1": [0.1, 2], "a2": np.array([3, 0])},
        {"a1": {"e1": np.float32(0.1), "e2": 2}, "a2": {"e2": 0, "e1": 3}},
        {"valuations": [[0.1, 2], [3, 0]]},
        *(np.array([[0.1, 2], [3, 0]], dtype=dtype) for dtype in (float, np.float32, np.float16, object)),
    ],
)
def test_valuations_in_every_shape_mean_their_shortest_decimals(costs, source):
    assert costs(source) == NAMELESS


def test_transpose(costs):
    assert costs([[0.1, 3], [2, 0]], transpose=True) == NAMELESS
    assert costs({"e1": {"a1": 0.1, "a2": 3}, "e2": {"a1": 2, "a2": 0}}, transpose=True) == NAMELESS


def test_odd_names(costs):
    assert costs({0: {np.int64(7): 1}}) == {"0": {"7": 1}}
    assert costs({"items": [1], "instance": [2]}) == {"items": {"e1": 1}, "instance": {"e1": 2}}
    assert costs({"valuations": {"a": 1}}) == {"valuations": {"a": 1}}
    assert costs({" A": {"x": 1, "X": 2}}) == {" A": {"x": 1, "X": 2}}


@pytest.mark.parametrize(
    "source", ["[[-0.1, -2], [-3, 0]]", -np.array([[0.1, 2], [3, 0]]), [["-1/10", -2], [Fraction(-3), 0]]]
)
def test_utilities_are_costs_with_a_notice(costs, source):
    with pytest.warns(Notice, match="utilities"):
        assert costs(source) == NAMELESS


def test_a_long_utility_is_not_rounded(costs):
    with pytest.warns(Notice):
        assert costs(f"[[-{10**40 + 1}.0]]") == {"a1": {"e1": 10**40 + 1}}


def one(items=("x",), **agent):
    return {"items": items, "agents": [{"name": "A", **agent}]}


def test_numpy_in_the_canonical_shape(read):
    source = one(np.array(["x"]), kind="unrelated-machines", times=np.array([[0.1], [2]], dtype=np.float32))
    assert read(source)["agents"][0]["times"] == [["1/10"], [2]]


def test_a_cost_function_is_tabulated():
    sizes = {"x": 1, "y": np.float32(2.5)}
    source = one(["x", "y"], kind="table", costs=lambda bundle: max(sizes[item] for item in bundle))
    with pytest.warns(Notice, match="returns floats"):
        assert instance_to_json(load(source))["agents"][0]["costs"] == [0, 1, "5/2", "5/2"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ({"A": {"x": 1}, "B": {"x": -1}}, "mixed signs: -1 (agent 'B', item 'x')"),
        ({"A": {"sofa": 1}, "B": {"sofaa": 1}}, "unknown item 'sofaa'; did you mean 'sofa'"),
        ({"A": {"x": 1, "y": 1}, "B": {"x": 1}}, "agent 'B': the item 'y' is missing"),
        ({"A": {"x": 1}, "B": [1]}, "write all alike"),
        ({"A": {1: 1, "1": 2}}, "repeated"),
        ([[1, 2], [3]], "agent 'a2': found 1 entries"),
        ([1, 2], "write the costs as a list"),
        ([], "at least one"),
        ({}, "'items' is missing"),
        (None, "give a path"),
        (np.array([[np.nan]]), "not a finite number"),
        (np.array([[True]]), "not a finite number"),
        (np.array([[1]], dtype="timedelta64[ns]"), "not a finite number"),
        (np.ones((1, 1, 1)), "not a finite number"),
        ({"valuations": [[1]], "item_weights": [1]}, "unknown key 'item_weights'"),
        ({"items": ["x"]}, "'agents' is missing"),
        ({"itmes": ["x"], "agnets": [{}]}, "did you mean 'items'"),
        (one(kind="additive", sizes=[-1]), "is negative"),
        (one(knd="additive", sizes=[1]), "did you mean 'kind'"),
        (one(kind="additive", sizes=[1], Sizes=[2]), "'sizes' is repeated"),
        (one(kind="table", costs=lambda bundle: 1), "empty set"),
        (one(kind="table", costs=lambda bundle: len(bundle) and None), "the cost of {'x'}: null"),
        (one(kind="table", costs=lambda bundle: len(bundle) and 1 / 0), "raised ZeroDivisionError"),
        (one([*"abcdefghijklmnopq"], kind="table", costs=pytest.fail), "up to 16 items, not 17"),
        ('{"A": [1],\r\r "B": [2', "input.txt: line 3"),
        (Instance(("x",), (Additive("A", (Fraction(-1),)),)), "is negative"),
        (Instance(("x",), ("A",)), "agent 1: found 'A'"),
    ],
)
def test_refusals(refusal, source, expected):
    assert expected in refusal(source)


def test_an_instance_built_by_hand_is_made_exact_and_checked_once():
    instance = load(Instance(["x", "y"], [Additive("A", [0.1, 2])]))
    assert instance == Instance(("x", "y"), (Additive("A", (Fraction(1, 10), Fraction(2))),))
    assert load(instance) is instance


@pytest.mark.parametrize("name", ["absent.json", ".", "nul\0"])
def test_a_path_that_cannot_be_read(tmp_path, name):
    with pytest.raises(InputError, match="cannot read it"):
        load(tmp_path / name)


@pytest.mark.parametrize(
    "sizes",
    [
        [4, 0, 4],
        [Decimal("0.50"), "1/3", 2, Decimal("0.5"), "1/3"],
        [1e23, int(1e23), 0.1, Decimal.from_float(0.1)],  # equal in Python, but a float means its decimal
        [],
    ],
)
def test_repeated_numbers_are_scaled_like_any_others(sizes):
    agent = pickle.loads(pickle.dumps(load([sizes]).agents[0]))
    exact = [Fraction(str(size)) for size in sizes]
    assert agent.scale == lcm(*(size.denominator for size in exact))
    assert list(agent.sizes) == [Fraction(size, agent.scale) for size in agent.scaled] == exact
