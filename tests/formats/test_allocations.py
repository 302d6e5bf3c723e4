import json

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from chorecert.formats import load, load_allocation, save_allocation
from chorecert_certificates.errors import InputError

INSTANCE = load({name: {"sofa": 1, "Ящик": 1, "7": 1} for name in ("Zoë", "allocation", "status")})
GIVEN = {"Zoë": ["7", "sofa"], "allocation": ["Ящик"]}
BUNDLES = [(0, 2), (1,), ()]
HOSTILE = [
    "=SUM(A1)",
    "'=SUM(A1)",
    "@a",
    "-1",
    " b ",
    "b",
    " ",
    "\x1b[31m",
    "a\r\nb",
    "\0",
    "_x0041_",
    'a;"b',
]


@pytest.mark.parametrize(
    "source",
    [
        GIVEN,
        {"Zoë": {"sofa", 7}, "allocation": np.array(["Ящик"]), "status": ()},
        {"status": "holds", "allocation": GIVEN, "ratio": {}},
        json.dumps({"status": "holds", "allocation": GIVEN}).encode("utf-16"),
        '{" zoe\\u0308": ["Sofa", "7"], "allocation": ["Ящик "]}',
        "agent,item\nZoë,sofa\nallocation,Ящик\nZoë,7\nstatus,\n",
        "Plan\r\r; Chore ;Person;Day\r;SOFA; Zoë;Mon\r;Ящик;allocation\r;7;Zoë\r;;;\r",
        "Zoë\tsofa\nallocation\tЯщик\nZoë\t7",
    ],
)
def test_every_form(file, source):
    assert load_allocation(file(source) if isinstance(source, str | bytes) else source, INSTANCE) == BUNDLES


def test_the_names_tell_the_code_page(file):
    instance = load({"Зоя": {"посуда": 1}})
    assert load_allocation(file("agent;item\nЗоя;посуда".encode("cp1251")), instance) == [(0,)]


def test_a_workbook_may_hold_the_costs_too(file, workbook):
    path = file(workbook(costs=[["agent", "item", "cost"], ["Z", 7, 1]], plan=[["agent", "item"], ["Z", 7]]))
    assert load_allocation(path, load({"Z": {"7": 1}})) == [(0,)]


def test_fairpyx_counts_nameless_things_from_0(file):
    nameless = load([[1, 2, 3]] * 3)
    assert load_allocation({0: [np.int64(2)], 1: [0, 1], 2: []}, nameless) == [(2,), (0, 1), ()]
    assert load_allocation(file('{"0": [2], "1": [0, 1]}'), nameless) == [(2,), (0, 1), ()]
    for counted_from_1 in ({1: ["e1"], 2: ["e2", "e3"]}, {"a1": [1, 2, 3]}):
        with pytest.raises(InputError, match="unknown"):
            load_allocation(counted_from_1, nameless)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("agent,item\nZoë,sofaa", "line 2, column B: unknown item 'sofaa'; did you mean 'sofa'"),
        ("agent,item\nZoe,sofa", "line 2, column A: unknown agent 'Zoe'; did you mean 'Zoë'"),
        ("agent,item\nZoë,7\nstatus,7", "line 3, column B: .* given twice"),
        ("agent,item\nZoë,7\n,sofa", "line 3, column A: the agent has no name"),
        ("agent,item\nZoë,7", "'sofa' is given to nobody"),
        ("Zoë,7,sofa", "one agent and one item"),
        ("costs,7", "not an allocation"),
        ('{"Zoë": ["7"], "zoë": ["sofa", "Ящик"]}', "'Zoë' is repeated"),
        ('{"Zoë": "sofa"}', "write a list"),
        ("[]", "write an object"),
    ],
)
def test_refusals(file, source, expected):
    with pytest.raises(InputError, match=f"input.txt: .*{expected}"):
        load_allocation(file(source), INSTANCE)


def test_a_result_without_an_allocation():
    with pytest.raises(InputError, match="holds no allocation"):
        load_allocation({"status": "refuted"}, load([[1]]))


@pytest.mark.parametrize("name", ["plan.json", "plan.CSV", "plan.tsv.gz", "plan.xlsx"])
@settings(max_examples=20)
@given(names=st.lists(st.text(st.characters(codec="utf-8"), min_size=1), min_size=1, max_size=4, unique=True))
@example(names=HOSTILE)
@example(names=["item", "agent", "1", "a|b"])
def test_any_names_read_back(tmp_path_factory, name, names):
    path = tmp_path_factory.getbasetemp() / name
    agents = [{"name": each, "kind": "additive", "sizes": [1] * len(names)} for each in names]
    save_allocation(path, {each: [each] for each in names})
    instance = load({"items": names, "agents": agents})
    assert load_allocation(path, instance) == [(at,) for at in range(len(names))]


def test_no_name_becomes_a_formula(tmp_path):
    save_allocation(tmp_path / "plan.csv", {"=SUM(A1)": ["+1", "plain"]})
    assert (tmp_path / "plan.csv").read_bytes() == b"agent,item\r\n'=SUM(A1),'+1\r\n'=SUM(A1),plain\r\n"
    save_allocation(tmp_path / "plan.xlsx", {"=SUM(A1)": ["#N/A"]})
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=SUM(A1)", "s"), ("#N/A", "s")]


@pytest.mark.parametrize(
    ("alike", "unlike"),
    [
        ({"kind": "bin-packing", "capacity": 9, "sizes": [2, 2, 5]}, {"sizes": [2, 8, 5]}),
        ({"kind": "unrelated-machines", "times": [[1, 1, 1], [2, 2, 1]]}, {"times": [[1, 1, 1], [2, 3, 1]]}),
        ({"kind": "coverage", "groups": ["g", "g", "h"]}, {"groups": ["g", "h", "h"]}),
        ({"kind": "table", "costs": [0, 1, 1, 2, 1, 2, 2, 3]}, {"costs": [0, 1, 1, 2, 1, 1, 2, 3]}),
        ({"kind": "additive", "sizes": [1, 1, 2]}, {"cannot": ["mop #2"]}),
    ],
)
def test_a_plain_name_stands_only_for_copies_that_are_alike(alike, unlike):
    def bundles(costs):
        agents = [{"name": "A", **costs}, {"name": "B", "like": "A"}]
        instance = load({"items": ["mop #1", "mop #2", "shop"], "agents": agents})
        return load_allocation({"A": ["mop", "shop"], "B": ["mop"]}, instance)

    assert bundles(alike) == [(0, 2), (1,)]
    with pytest.raises(InputError, match="the copies of 'mop' differ for 'A'"):
        bundles(alike | unlike)


TURNS = {
    "items": ["Bins", "Oven", "W1 Lead", "W2 Lead"],
    "sizes": [1, 2, 3, 4],
    "counts": {"Bins": 3},
    "agents": [{"name": "Ann", "kind": "additive"}, {"name": "Bo", "kind": "additive"}],
}


@pytest.mark.parametrize(
    "text",
    [
        "Bins,Oven,W1 Lead,W2 Lead\nAnn,Bo,Ann,Bo\nAnn\nBo",
        'March\n\nWeek,Starts,bins,Lead,Oven,Notes\nW1,4 Jan,ann,Ann,,busy\nW2,11 Jan,"Ann, Bo",Bo,Bo,',
        "Date,Chore,Person\n1 May,Bins,Ann\n8 May,Bins,Ann;Bo\n,Oven,Bo\n,W1 Lead,Ann\n,W2 Lead,Bo",
    ],
)
def test_a_grid_has_a_column_a_chore_and_a_cell_may_name_several_people(file, text):
    assert load_allocation(file(text), load(TURNS)) == [(0, 1, 4), (2, 3, 5)]


def test_a_grid_may_be_headed_by_words_for_chores_and_people(file):
    instance = load({name: {"Early: Nurse": 1, "Early: Doctor": 1} for name in ("Ann", "Bo")})
    assert load_allocation(file("Shift,Nurse,Doctor\nEarly,Bo,Ann"), instance) == [(1,), (0,)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Bins,Oven\nAnn,Bo", "'Bins' is done 3 times, but is given out 1 times"),
        ("Bins,Oven\nAnn,Bo\nAnn,Bo", "line 3, column B: 'Oven' is given twice"),
        ("Bins,Oven\nAnn,Bob", "line 2, column B: unknown agent 'Bob'"),
        ("Bins,Ovn\nAnn,Bo", "line 2, column B: unknown item 'Ovn'; did you mean 'Oven'"),
    ],
)
def test_refusals_of_a_grid(file, text, expected):
    with pytest.raises(InputError, match=expected):
        load_allocation(file(text), load(TURNS))
