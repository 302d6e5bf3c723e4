"""`chorecert.testing`, and the example in its manual."""

import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brute_force import Truth
from chorecert import InputError
from chorecert.formats import instance_to_json
from chorecert.solving.jobs.certify import CertifyJob
from chorecert.testing import allocations, assert_fair, instances

MANUAL = Path(__file__).parents[2] / "docs" / "fuzzing.md"
PAIR = {"items": ["x", "y"], "agents": [{"name": name, "kind": "additive", "sizes": [1, 1]} for name in "AB"]}


@settings(max_examples=40)
@given(st.data())
def test_assert_fair_passes_just_the_fair(data):
    instance = data.draw(instances(["bin-packing", "coverage"], agents=(2, 4), items=range(5)))
    allocation = data.draw(allocations(instance))
    if Truth(instance_to_json(instance)).wronged(allocation, d=len(instance.agents) // 2):
        with pytest.raises(AssertionError, match="is wronged"):
            assert_fair(instance, allocation, d="n//2")
    else:
        assert_fair(instance, allocation, d="n//2")
        assert_fair(instance, allocation, d="n//2", alpha=2)


@settings(max_examples=40)
@given(st.data())
def test_assert_fair_and_the_strategies_know_teams(data):
    instance = data.draw(instances(["additive", "bin-packing"], agents=(1, 3), items=range(5), teams=True))
    allocation, truth = data.draw(allocations(instance)), Truth(instance_to_json(instance))
    assert truth.disallowed(allocation) == []
    if truth.wronged(allocation, alpha=2 - Fraction(1, len(instance.agents))):
        with pytest.raises(AssertionError, match="is wronged"):
            assert_fair(instance, allocation, alpha="2-1/n")
    else:
        assert_fair(instance, allocation, alpha="2-1/n")


@settings(max_examples=40)
@given(st.data())
def test_assert_fair_and_the_strategies_know_rules(data):
    kinds, teams = ["additive", "coverage"], data.draw(st.booleans())
    instance = data.draw(instances(kinds, agents=(1, 3), items=(1, 4), teams=teams, rules=True))
    allocation, truth = data.draw(allocations(instance)), Truth(instance_to_json(instance))
    assert truth.rules and truth.disallowed(allocation) == []
    if truth.wronged(allocation):
        with pytest.raises(AssertionError, match="is wronged"):
            assert_fair(instance, allocation)
    else:
        assert_fair(instance, allocation)


@settings(max_examples=10)
@given(st.data())
def test_an_allocation_does_not_list_what_was_carried(data):
    instance = PAIR | {
        "agents": [agent | {"carried": 2} for agent in PAIR["agents"]],
        "rules": [{"at_most": 1}],
    }
    allocation = data.draw(allocations(instance))
    assert sorted(allocation.values()) == [["x"], ["y"]]
    assert_fair(instance, allocation)


def test_there_is_no_strategy_if_no_allocation_is_allowed():
    with pytest.raises(InputError, match="no allocation keeps the rules"):
        allocations(PAIR | {"rules": [{"at_least": 2}]})


def test_a_broken_rule_fails_the_assertion():
    with pytest.raises(AssertionError, match="one each"):
        assert_fair(PAIR | {"rules": [{"name": "one each", "at_most": 1}]}, {"A": ["x", "y"]})


def test_a_barred_item_fails_the_assertion():
    team = PAIR | {"assigned": {"x": "B"}}
    with pytest.raises(AssertionError, match=r"A.* cannot do .*x"):
        assert_fair(team, {"A": ["x"], "B": ["y"]})


def test_a_dropped_item_fails_the_assertion():
    with pytest.raises(AssertionError, match="'y' is given to nobody"):
        assert_fair(PAIR, {"A": ["x"]})


def test_undecided_fails_the_assertion(monkeypatch):
    monkeypatch.setattr(CertifyJob, "search", lambda _: iter(()))
    with pytest.raises(AssertionError, match="Undecided"):
        assert_fair(PAIR, {"A": ["x"], "B": ["y"]})


def test_bad_options_are_no_failed_assertion():
    with pytest.raises(InputError, match="alpha"):
        assert_fair(PAIR, {"A": ["x", "y"]}, alpha=-1)
    with pytest.raises(InputError, match="did you mean 'additive'"):
        instances("aditive")


@pytest.mark.slow
def test_the_manuals_example_passes(tmp_path):
    for name, code in re.findall(r"```python\n# (\w+\.py)\n(.*?)```", MANUAL.read_text(), re.DOTALL):
        (tmp_path / name).write_text(code)
    command = [sys.executable, "-m", "pytest", "-q", "--hypothesis-seed=0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert "1 passed" in done.stdout
    done = subprocess.run(
        [sys.executable, "notebook.py"], cwd=tmp_path, capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "") and "Counterexample (unfair)" in done.stdout
