"""What a reader is told of rules, breaches, conflicts and what was carried."""

import json
from dataclasses import replace

import pytest

import chorecert
from command_line import run, write

AGENTS = [{"name": name, "kind": "additive"} for name in ("Ann", "Bo", "Cy")]
RULES = [
    {"name": "rest", "items": ["mon", "tue"], "at_most": 1},
    {"agents": ["Cy"], "at_least": 1, "at_most": 3},
    {"agents": ["Ann", "Bo"], "amounts": {"lab": 6.5, "talk": -1}, "at_most": 6},
    {"items": ["lab", "talk"], "together": True},
]
ROTA = {"items": ["mon", "tue", "lab", "talk"], "sizes": [3, 3, 2, 1], "agents": AGENTS, "rules": RULES}
NO_WAY = ROTA | {
    "agents": [AGENTS[0], AGENTS[1] | {"cannot": ["mon", "tue", "lab"]}, AGENTS[2]],
    "rules": [*RULES[::3], {"name": "course", "agents": ["Cy"], "at_most": 0}],
}
CARRYING = ROTA | {
    "agents": [AGENTS[0] | {"carried": 2}, AGENTS[1] | {"carried": -1}, AGENTS[2]],
    "rules": [],
}


def test_the_rules_that_were_kept_are_in_words():
    result = chorecert.allocate(ROTA)
    assert str(result).splitlines()[-6:-1] == [
        "Rules kept:",
        "  rest: Nobody gets more than 1 of mon, tue.",
        "  rule 2: Cy gets 1 to 3 chores.",
        "  rule 3: Each of Ann, Bo gets a total of at most 6, counting lab as 6.5, talk as -1.",
        "  rule 4: Everybody gets all or none of lab, talk.",
    ]
    assert "'rest': Nobody gets more than 1 of 'mon', 'tue'." in str(chorecert.check(result))


def test_each_breach_has_its_agent_its_rule_and_its_figures(tmp_path):
    plan = write(tmp_path / "plan.json", {"Ann": ["mon", "tue", "talk"], "Bo": ["lab"]})
    done = run("certify", write(tmp_path / "rota.json", ROTA), plan, "--schedule", tmp_path / "out.csv")
    assert done.returncode == 1 and not (tmp_path / "out.csv").exists()
    assert done.stdout.splitlines()[-7:] == [
        "It breaks these rules:",
        "  rest: Ann gets 2 of its chores (mon, tue), and may get at most 1.",
        "  rule 4: Ann gets talk, but not lab.",
        "  rule 3: Bo gets a total of 6.5 (lab), and may get at most 6.",
        "  rule 4: Bo gets lab, but not talk.",
        "  rule 2: Cy gets 0 chores, and must get at least 1.",
        "Refuted: the allocation is not allowed.",
    ]


@pytest.mark.parametrize("solve", [chorecert.allocate, chorecert.mms, chorecert.exists, chorecert.best])
def test_a_conflict_names_the_rules_and_the_bars_that_matter(solve):
    result = solve(NO_WAY)
    assert str(result).splitlines()[:5] == [
        "These rules cannot all be kept:",
        "  rest: Nobody gets more than 1 of mon, tue.",
        "  course: Cy gets no chore.",
        "given that:",
        "  Bo cannot do mon, tue.",
    ]
    assert str(result).endswith("Refuted: no allocation is allowed.")
    assert "a shorter list may do" not in str(result)
    assert "a shorter list may do" in str(replace(result, conflict_minimal=False))


@pytest.mark.parametrize("solve", [chorecert.allocate, chorecert.mms, chorecert.best])
def test_no_allowed_allocation_in_time(solve):
    result = solve(ROTA, time_limit=1e-9)
    assert result.status == "undecided"
    assert "no allocation that keeps the rules was found in time, but there may be one" in str(result)


def test_costs_add_up_from_this_time_and_what_was_carried():
    result = chorecert.certify(CARRYING, {"Ann": ["talk"], "Bo": ["mon", "lab"], "Cy": ["tue"]})
    header, _, *rows = str(result).splitlines()[:5]
    assert header.split()[2:7] == ["This", "time", "Carried", "Added", "Cost"]
    assert [row.split()[-6:-2] for row in rows] == [
        ["1", "2", "1", "4"],
        ["5", "-1", "1", "5"],
        ["3", "0", "1", "4"],
    ]
    assert result.to_json()["carried_costs"] == {"Ann": "3", "Cy": "1"}


def test_no_list_of_chores_shows_what_was_carried():
    wasteful = CARRYING | {"agents": [CARRYING["agents"][0] | {"sizes": [3, 3, 2, 0]}, *AGENTS[1:]]}
    results = [
        chorecert.allocate(CARRYING),
        chorecert.mms(CARRYING),
        chorecert.best(CARRYING, notion="prop"),
        chorecert.best(CARRYING, notion="ef1"),
        chorecert.certify(CARRYING, {"Ann": ROTA["items"]}),
        chorecert.certify(wasteful, {"Bo": ROTA["items"]}, alpha=9, efficient=True),
    ]
    assert results[-2].violations[0].partition and results[-1].improvement
    for result in results:
        assert "(carried by" in result.certificate.text
        report = chorecert.report(result.certificate)
        shown = [result, json.dumps(result.to_json()), chorecert.check(result), report.html, report.latex]
        assert not any("(carried by" in str(each) for each in shown)
