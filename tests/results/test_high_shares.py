"""The warning that meeting a share says little."""

import re
from random import Random

import pytest

import chorecert
from brute_force import Truth
from checker.drawing import add_rules, add_terms, random_instance
from chorecert.results.high_shares import high_share_warnings
from command_line import EXAMPLES
from pages import page_of


def team(sizes, *own, **keys):
    agents = [
        {"name": name, "kind": "additive", "sizes": sizes} | each
        for name, each in zip("ABCD", own, strict=False)
    ]
    return {"items": list("abcdefgh"[: len(sizes)]), "agents": agents, **keys}


def warnings(source):
    return [line for line in str(chorecert.allocate(source)).splitlines() if "says little" in line]


def true_warnings(source):
    """From shares found by brute force."""
    truth = Truth(source)
    shares = {at: chorecert.Interval(*[truth.mms(name)] * 2) for at, name in enumerate(truth.costs)}
    return high_share_warnings(chorecert.load(source), shares, len(shares))


def test_the_verdict_the_check_and_both_reports_name_the_cause():
    pinned = team([10, 10, 10, 1], {}, {}, assigned=dict.fromkeys("abc", "A"))
    sentence = (
        "The chores assigned to A set every share, so meeting it says little: that of B is 30, and her even "
        "part of the work is 15.5."
    )
    result = chorecert.allocate(pinned)
    assert str(result).splitlines()[-2:] == ["Proved: nobody pays more than her share.", sentence]
    assert page_of(result).texts(".warning") == [sentence]
    assert sentence in chorecert.report(result).latex
    assert sentence in str(chorecert.check(result)).replace("'", "")
    assert sentence in str(chorecert.mms(pinned))


MACHINES = {"kind": "job-scheduling", "speeds": [1, 1]}
PAIRS = [{"items": ["a", other], "together": True} for other in "bcd"]


@pytest.mark.parametrize(
    ("source", "opening"),
    [
        (team([20, 1, 1, 1], {}, {}, {}), "One large chore (a) sets every share"),
        (team([20, 1, 1, 1], MACHINES, MACHINES), "One large chore (a) sets every share"),
        (team([2, 2, 2], {"sizes": [20, 1, 1]}, {}), "One large chore (a) sets the share of A,"),
        (team([1, 1, 1], {"carried": 30}, {}), "What A carried sets every share"),
        (team([1] * 4, {}, {}, rules=[{"agents": ["B"], "at_most": 0}]), "A rule (rule 1) sets"),
        (team([1] * 6, {}, {}, {}, rules=[{"agents": ["A"], "at_least": 5}]), "A rule (rule 1) sets"),
        (team([1] * 4, {}, {}, rules=[{"at_most": 9}, {"together": True}]), "A rule (rule 2) sets"),
        (team([1] * 4, {}, {}, rules=PAIRS), "The rules raise every share"),
        (team([1] * 4, {}, {}, *[{"cannot": list("abcd")}] * 2), "The chores that C, D cannot do set"),
    ],
)
def test_each_cause(source, opening):
    [warning] = true_warnings(source)
    assert warning.startswith(opening)


def test_ordinary_instances_get_no_warning():
    for name in "household-rota.csv", "vans.json", "ci-jobs.json", "on-call.json":
        assert not warnings(EXAMPLES / name)
    few_chores = team([3, 3], {}, {}, {}, {})
    one_bin = team([1, 1, 5], *[{"kind": "bin-packing", "capacity": 9}] * 4)
    assert not true_warnings(few_chores) and not true_warnings(one_bin)


def test_a_rule_that_is_blamed_raises_the_share_without_the_others():
    blamed = 0
    for seed in range(300):
        random = Random(seed)
        source = random_instance(random.randint(2, 3), random.randint(2, 4), random, ["additive"])
        source = add_rules(add_terms(source, random) if seed % 2 else source, random)
        for number, rule in enumerate(source["rules"]):
            rule["name"] = f"r{number}"
        for warning in true_warnings(source) if Truth(source).has_allocation() else ():
            named = re.match(r"(?:A rule|Some rules) \((.*?)\)", warning)
            if named:
                blamed += 1
                name = re.search(r"(?:that|share) of ([A-C])\b", warning)[1]
                rules = [rule for rule in source["rules"] if rule["name"] in named[1].split(", ")]
                agents = [agent | {"cannot": []} for agent in source["agents"]]
                truth = Truth(source | {"rules": rules, "agents": agents})
                assert truth.mms(name) >= 1.59 * truth.share(name, notion="prop"), (source, warning)
                assert truth.mms(name) > Truth(source | {"rules": [], "agents": agents}).mms(name), source
    assert blamed >= 10


def test_bins_of_no_size_get_no_warning():
    agents = [{"name": name, "kind": "bin-packing", "sizes": [0], "capacity": "1/10"} for name in "AB"]
    result = chorecert.mms({"items": ["a"], "agents": agents})
    assert "says little" not in str(result) + str(chorecert.check(result.certificate))
