"""`chorecert.fuzz`, and guarantees that are formulas."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import strategies as st

import chorecert
from brute_force import Truth
from chorecert.formats import instance_to_json
from chorecert.lab.fuzz.guarantee import make_guarantee
from chorecert.testing import instances
from command_line import run, write

TWO_VALUES = st.lists(st.lists(st.sampled_from([2, 5]), min_size=4, max_size=4), min_size=2, max_size=3)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("2 - 1/n", "5/3"),
        ("2 \u2212 1/n", "5/3"),
        ("2 \u00d7 n\u00b7m", 48),
        ("3/2-1/(2n)", "4/3"),
        ("0.1*m", "4/5"),
        ("2n//4", 1),
        ("2(n+1)//3", 2),
        ("-n+M", 5),
        ("max(n,m/2,1)", 4),
        ("ceil(m/n)+floor(m/n)", 5),
        ("ceil(log2(m))+10*ceil(log2(m+1))", 43),
        ("floor(log2(m))+10*floor(log2(m-1))", 23),
        ("10+ceil(log2(1/n))", 9),
        ("1e1", 10),
    ],
)
def test_a_formula_is_exact(formula, value):
    assert make_guarantee(None, formula, formula, None).figures(3, 8) == (Fraction(value), Fraction(value), 3)


@pytest.mark.parametrize(
    ("formula", "d"), [("3", 3), (4, 4), ("n//2", 2), ("(n+1)//2", 3), ("n-9", 1), ("m", 8)]
)
def test_d_is_at_least_1(formula, d):
    assert make_guarantee(None, None, None, formula).figures(5, 8)[2] == d


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": "n**n"}, "alpha: found 'n**n'"),
        ({"alpha": "log2(m)"}, "ceil(log2(...))"),
        ({"alpha": "3/2-1/2n"}, "can be read in two ways; write /(2*...) or /2*..."),
        ({"alpha": "1 1/n"}, "two numbers in a row"),
        ({"alpha": "n.real"}, "alpha: found"),
        ({"alpha": "k"}, "or a formula in n and m"),
        ({"beta": "3-n"}, "beta: 3-n is -1 for n = 4"),
        ({"alpha": "1/(m-1)"}, "no value for n = 2 and m = 1"),
        ({"d": "n/2"}, "round it"),
        ({"d": 0}, "d:"),
        ({"d": "3/2"}, "d:"),
        ({"instances": [[1]]}, "give a Hypothesis strategy"),
        ({"instances": TWO_VALUES, "agents": 2}, "leave out kind, agents"),
        ({"instances": st.just([["one"]])}, "the strategy gave a bad one"),
        ({"instances": st.integers().map(lambda number: number / 0)}, "raised ZeroDivisionError"),
        ({"instances": instances("coverage")}, "does not cover this instance"),
    ],
)
def test_bad_input_says_what_to_do(options, message):
    with pytest.raises(chorecert.InputError, match=re.escape(message)):
        chorecert.fuzz("round-robin", **options)


def test_the_command_takes_a_formula_and_replays_it(tmp_path):
    path = write(tmp_path / "in.json", [[4, 1, 1, 1, 1]] * 4)
    assert run("fuzz", "round-robin", "--alpha", "1+1/n", "--replay", path).returncode == 0
    done = run("fuzz", "round-robin", "--alpha", "1+1/m", "--replay", path, "--out", tmp_path / "out.json")
    assert (
        done.returncode == 1 and "does not meet 6/5 x MMS" in done.stdout and "--alpha 1+1/m" in done.stdout
    )


def test_a_lambda_with_a_closure_is_refuted_with_a_certificate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first = "a1"
    result = chorecert.fuzz(lambda each: {first: each.items}, kind="additive", items=(1, 3), alpha="2-1/n")
    assert not result and (result.fault, len(result.instance.items)) == ("unfair", 2)
    assert result.ratio == Truth(instance_to_json(result.instance)).ratio(result.allocation)
    assert chorecert.check(result.certificate, instance=result.instance)
    assert "Counterexample (unfair)" in str(result) and result.to_json()["fault"] == "unfair"
    assert [*tmp_path.iterdir()] == []


def test_a_counterexample_stays_in_the_users_class_and_is_shrunk():
    result = chorecert.fuzz(lambda each: {"a1": each.items}, instances=TWO_VALUES, alpha="n-1/2")
    assert instance_to_json(result.instance) == instance_to_json(chorecert.load([[2] * 4] * 2))
    assert result.to_json()["shrunk"]


def test_a_right_algorithm_passes_on_the_users_class():
    result = chorecert.fuzz("matching", instances=TWO_VALUES, examples=30)
    assert result and result.cases == 30 and 0 < result.ratio <= Fraction(5, 3)
    assert "evidence, not proof" in str(result)


def test_giving_out_a_barred_item_is_a_fault():
    result = chorecert.fuzz(
        lambda each: {"a1": each.items},
        instances=instances("additive", agents=2, items=1, teams=True),
        notion="ef1",
    )
    assert (result.fault, result.message) == ("barred-item", "it gave 'e1' to 'a1', who cannot do it")


def test_breaking_a_rule_is_a_fault_and_the_shrunk_case_keeps_the_rule():
    result = chorecert.fuzz(
        lambda each: {"a1": each.items},
        instances=instances("additive", agents=2, items=2, rules=True),
        alpha="n",
    )
    agent, rule = Truth(instance_to_json(result.instance)).broken(result.allocation)[0]
    assert (result.fault, result.message) == (
        "broken-rule",
        f"the bundle of {agent!r} breaks the rule {rule!r}",
    )
    printed = re.search(r'{"items".*?]}$(?=\n  allocation)', str(result), re.DOTALL | re.MULTILINE)[0]
    assert chorecert.load(json.loads(printed)) == result.instance


def test_no_algorithm_is_blamed_where_no_allocation_is_allowed():
    instance = instance_to_json(chorecert.load([[1], [1]])) | {"rules": [{"at_least": 1}]}
    assert chorecert.fuzz(lambda each: {"a1": each.items}, replay=instance).status == "undecided"


def test_a_strategy_gives_the_notices_of_one_instance_only(capfd):
    def in_floats(size):
        return {"items": ["x"], "agents": [{"name": "A", "kind": "table", "costs": lambda s: len(s) / size}]}

    with pytest.warns(chorecert.Notice, match="returns floats") as notices:
        result = chorecert.fuzz("subadditive", instances=st.integers(2, 99).map(in_floats), examples=10)
    assert result.cases == 10 and len(notices) == 1 and not capfd.readouterr().err


def test_a_built_in_function_is_held_to_its_own_guarantee():
    result = chorecert.fuzz(chorecert.algorithms.round_robin, replay=[[4, 1, 1, 1, 1]] * 4)
    assert result and result.ratio == Fraction(5, 4)
    assert chorecert.fuzz(chorecert.algorithms.lp_rounding, examples=3).cases == 3
