"""What a reader is told, in the terminal and by `print`."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from chorecert.formats.summary import introduction
from chorecert.results.tabulation import Table, printable
from command_line import EXAMPLES, run, write

TEAM = {
    "items": ["dishes", "ladder", "shop"],
    "agents": [
        {"name": "Ann", "kind": "additive", "sizes": [1, 3, 4], "cannot": ["ladder"]},
        {"name": "Bo", "kind": "additive", "sizes": [4, 3, 1.5]},
        {"name": "Cy", "kind": "additive", "sizes": [2, 2, 2], "entitlement": 0.5},
    ],
}
SWAPPED = {"Ann": ["shop"], "Bo": ["dishes"], "Cy": ["ladder"]}


def lines(result):
    return [" ".join(line.split()) for line in str(result).split("\n")]


def test_the_command_names_what_it_read_and_then_prints_what_print_does(tmp_path):
    done = run("certify", write(tmp_path / "team.json", TEAM), write(tmp_path / "plan.json", SWAPPED))
    first = "Read 3 agents (Ann, Bo, Cy) and 3 items (dishes, ladder, shop). Costs: additive."
    assert done.stdout == f"{first}\n\n{chorecert.certify(TEAM, SWAPPED)}\n"


def test_the_first_line_is_short_and_passes_over_copies():
    items = ["mop #1", "mop #2", "ticket #7", "x" * 40 + "end", "cook"]
    instance = chorecert.load(
        {"items": items, "agents": [{"name": "A", "kind": "additive", "sizes": [1] * 5}]}
    )
    assert f"5 items (mop #1, ticket #7, {'x' * 12}...{'x' * 12}end, ...)" in introduction(instance)


def test_a_team_shows_its_entitlements_and_bars():
    shown = lines(chorecert.certify(TEAM, SWAPPED))
    assert shown[0] == "Agent Entitlement Chores Cost Share Ratio"
    assert shown[4] == "Cy 0.5 ladder 2 2 1.000"
    assert "Ann cannot do ladder." in shown


def test_an_allocation_that_is_not_allowed_names_the_agent_and_the_item():
    result = chorecert.certify(TEAM, {"Ann": ["ladder", "shop"], "Bo": ["dishes"]}, efficient=True)
    assert lines(result)[-1] == "Refuted: the allocation is not allowed. Ann cannot do ladder."


def test_fairness_and_efficiency_have_a_verdict_each():
    result = chorecert.certify(TEAM, SWAPPED, alpha=2, efficient=True)
    assert not result
    shown = lines(result)
    at = shown.index("Proved: the allocation meets 2 x MMS. The worst ratio is 1.")
    assert "instead of 4" in shown[at + 1] and shown[at + 2].startswith("from ")
    assert shown[-1] == "Refuted: the allocation is not efficient."

    result = chorecert.allocate(TEAM, efficient=True)
    assert lines(result)[-1].startswith("Proved: it is efficient.")
    fair, open_question = lines(replace(result, status="undecided", efficient=None))[-2:]
    assert fair.startswith("Proved: nobody pays") and open_question.startswith("Undecided: efficiency")


@pytest.mark.parametrize(
    ("sizes", "options", "words"),
    [
        ([4, 1, 1], {"beta": 0.5}, "her cost is 5, above her limit of 4.5 (MMS + 1/2)."),
        ([4, 1, 1], {"notion": "efx"}, "her burden is 4, above her share of 1. She envies B."),
        (
            ["100", "0.00001", "100"],
            {"notion": "prop"},
            "her cost is 100.00001, above her share of 100.00000.",
        ),
    ],
)
def test_a_refutation_shows_the_limit_that_was_passed(sizes, options, words):
    pair = {
        "items": [*"abc"],
        "agents": [{"name": name, "kind": "additive", "sizes": sizes} for name in "AB"],
    }
    assert f"A is wronged: {words}" in str(chorecert.certify(pair, {"A": ["a", "b"], "B": ["c"]}, **options))


def test_the_guarantee_is_named_only_where_somebody_is_above_her_share():
    assert "guarantee" not in str(chorecert.allocate(EXAMPLES / "vans.json"))
    shown = lines(chorecert.allocate(EXAMPLES / "cases" / "additive-44-43.json"))
    assert (
        shown[-3] == "Proved: nobody pays more than 2.4% above her share. The worst ratio is 44/43 (1.023)."
    )
    assert "guarantees" in shown[-2]


def test_a_share_that_is_rounded_also_has_its_short_fraction():
    shown = lines(
        chorecert.mms({"items": ["a"], "agents": [{"name": "A", "kind": "additive", "sizes": ["4/3"]}]}, d=2)
    )
    assert shown[2] == "A 1.33 4/3 {a}"


def test_a_narrow_terminal_wraps_names_and_never_a_figure():
    rows = [
        ["洗濯", "dog walks, the big shop, " + "x" * 15, "123456789.25 to 123456790.00"],
        ["e\u0301", "", "1"],
    ]
    assert Table(["Who", "Chores", "Cost"], rows, figures=[2]).text(30).splitlines()[2:] == [
        "洗濯   dog walks,     123456789.25 to 123456790.00",
        "       the big",
        "       shop,",
        "       xxxxxxxxxxxx",
        "       xxx",
        "e\u0301" + " " * 48 + "1",
    ]


PIECES = [
    "[bold]",
    "[/]",
    ":smile:",
    "\\",
    "\x1b",
    "\t",
    " ",
    "洗濯",
    "e\u0301",
    "👩\u200d🔧",
    "❤\ufe0f",
    "x" * 20,
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=8).map("".join).map(printable)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELLS, min_size=4, max_size=4), min_size=1, max_size=3), st.integers(1, 120))
def test_no_character_is_lost_at_any_width(rows, width):
    table = Table(["A", "B", "C", "D"], rows, figures=[2])
    cells = [cell for row in rows for cell in row]
    drawn = Counter(table.text(width))
    del drawn[" "], drawn["\n"], drawn["─"]
    assert drawn == Counter("".join(["ABCD", *cells]).replace(" ", ""))
    assert all(cell.strip() in table.text() for cell in cells)
