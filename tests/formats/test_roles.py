"""The options and headings that give roles, and the rules that follow from them. A bar ends a line."""

import json
import warnings
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from chorecert.errors import Doubt
from chorecert.formats import instance_to_json
from chorecert.formats.canonical import as_written
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import parse_instance
from command_line import run

PAIR = "Task,Ann,Bo|a,1,2|b,3,4"
WEEKS = "Week,Role,Points|W1,P,1|W1,S,2|W2,P,1|W2,S,2"
DAYS = "Duty,Start,Points|a,2027-01-04,1|b,2027-01-05,1|c,2027-01-06,1"


@pytest.fixture
def sheet(file):
    """The instance in the users' keys, with its notices under "notices" and its doubts under "doubts"."""

    def sheet(source, people=None, **options):
        people = file(people.replace("|", "\n"), "people.csv") if isinstance(people, str) else people
        source = file(source.replace("|", "\n")) if isinstance(source, str) else source
        with warnings.catch_warnings(record=True, action="always") as caught:
            data = as_written(chorecert.load(source, people=people, **options))
        doubts = "\n".join(str(each.message) for each in caught if each.category is Doubt)
        return data | {"notices": "\n".join(str(each.message) for each in caught), "doubts": doubts}

    return sheet


def sizes(data):
    return {agent["name"]: agent["sizes"] for agent in data["agents"]}


def barred(data):
    return [agent.get("cannot", []) for agent in data["agents"]]


def test_an_option_beats_a_heading_and_a_heading_beats_the_guesser(sheet):
    text = "Course,Staff needed,Ann,Bo|a,2,1,2"
    assert (sheet(text)["items"], list(sizes(sheet(text)))) == (["a #1", "a #2"], ["Ann", "Bo"])
    assert sheet(text, column="Staff needed=skip")["items"] == ["a"]
    assert "rules" not in sheet(text, column={"staff needed": "count"})


def test_with_every_column_given_each_row_of_costs_is_a_person(sheet):
    data = sheet("Kim,a|Ann,1|Miles,2|times,2", column=["Kim=agent", "a=cost"])
    assert sizes(data) == {"Ann": [1, 1], "Miles": [2, 2]}


def test_a_heading_in_both_files_takes_the_role_that_fits_each(sheet):
    roles = ["Name=name", "Name=agent", "Team=skip", "Team=keep"]
    data = sheet("Name,Team,Cost|a,x,1", people="Name,Team|Ann,y", column=roles)
    assert (sizes(data), data["details"], data["notices"]) == (
        {"Ann": [1]},
        {"a": {"keep": {"Team": "x"}}},
        "",
    )


def test_a_chore_with_no_other_name_goes_by_its_date(sheet):
    data = sheet("Day,Ann,Bo,Remark|2027-01-04,1,2,|2027-01-05,2,1,Eve", column="Day=start")
    assert data["items"] == list(data["details"]) == ["2027-01-04", "2027-01-05"]


def test_a_frame_whose_people_go_by_numbers(sheet):
    pd = pytest.importorskip("pandas")
    assert sizes(sheet(pd.DataFrame({"k": [7, 9], "a": [1, 2]}), column={"k": "agent"})) == {
        "7": [1],
        "9": [2],
    }


def test_roles_of_rows(sheet):
    data = sheet(
        PAIR + "|Oran,1,0.5|Devir,2,0|En çok,1,|Qx,9,9",
        column={"Oran": "entitlement", "Devir": "carried", "En çok": "at_most", "Qx": "skip"},
    )
    assert data["items"] == ["a", "b"] and not data["notices"]
    assert (data["agents"][0]["carried"], data["agents"][1]["entitlement"]) == (2, "1/2")
    assert data["rules"] == [{"name": "En çok for Ann", "agents": ["Ann"], "at_most": 1}]


def test_names_join_in_the_order_given_and_a_column_can_be_kept_too(sheet):
    data = sheet(WEEKS, agents=2, column=["Week=name", "Role=name", "Role=keep"])
    assert data["items"] == ["W1: P", "W1: S", "W2: P", "W2: S"]
    assert data["details"]["W2: S"] == {"keep": {"Role": "S"}}


def test_a_row_for_each_cost_with_two_names_and_gaps(sheet):
    text = "Hafta,İş,Kim,Zor|1,P,Ux,1|1,S,Ux,2|1,P,Iv,3"
    data = sheet(text, column=["Hafta=name", "İş=name", "Kim=agent", "Zor=cost"], values="=7")
    assert (data["items"], sizes(data)) == (["1: P", "1: S"], {"Ux": [1, 2], "Iv": [3, 7]})


@pytest.mark.parametrize(
    ("cells", "values", "expected"),
    [
        ('"Yes, gladly",MAYBE', "yes, gladly=1,maybe=2.5", [1, "5/2"]),
        ("x,", "x=1,=4", [1, 4]),
        ("1.0,-", {1: 3, None: 0}, [3, 0]),
        ("1st,7", "1st=1", [1, 7]),
    ],
)
def test_values(sheet, cells, values, expected):
    assert sizes(sheet(f"agent,a,b|Ann,{cells}", values=values)) == {"Ann": expected}


def test_scores_run_from_1_to_5_and_leave_bars_alone(sheet):
    data = sheet("agent,a,b,c|Ann,-1,3,x|Bo,0,2,1", scores=True)
    assert (sizes(data), barred(data)) == ({"Ann": [5, 1, 3], "Bo": [4, 2, 3]}, [["c"], []])
    assert sizes(sheet("agent,a|Ann,7", scores=True)) == {"Ann": [1]}


def test_a_rows_own_figure_overrides_the_option(sheet):
    data = sheet("Task,Needs,Ann,Bo,Cy|a,,1,1,1|b,1,1,1,1|c,0,1,1,1|Max tasks,,3,,", needs=2, at_most=1)
    assert data["items"] == ["a #1", "a #2", "b"] and not data["notices"]
    assert data["rules"] == [
        {"name": "2 people for a", "items": ["a #1", "a #2"], "at_most": 1},
        {"name": "Max tasks for Ann", "agents": ["Ann"], "at_most": 3},
        {"name": "at most 1 chore each", "agents": ["Bo", "Cy"], "at_most": 1},
    ]


def test_needs_with_counts_owners_and_together(sheet):
    text = "Course,Staff needed,Times,Assigned to,Module,Hours|A,2,2,Ann,M,3|B,2,1,Cy Bo,,4|C,2,1,,M,1"
    data = sheet(text, agents="Ann,Bo,Cy", together="Module")
    assert barred(data) == [["B #1", "B #2"], ["A #1", "A #3", "B #1"], ["A #1", "A #3", "B #2"]]
    assert data["rules"][0] == {"name": "2 people for A", "items": data["items"][:4], "at_most": 2}
    assert [rule["items"] for rule in data["rules"][3:]] == [
        ["A #1", "A #3", "C #1"],
        ["A #2", "A #4", "C #2"],
    ]


def test_an_empty_cell_joins_no_group(sheet):
    data = sheet("Task,Slot,Hours|a,Mon,1|b,,1|c,mon,1|d,,1|e,Tue,1", agents=2, apart=["Slot"])
    assert data["rules"] == [{"name": "apart by Slot (Mon)", "items": ["a", "c"], "at_most": 1}]


def test_the_options_on_rules_apply_to_any_source(sheet):
    people = [{"name": "Ann", "FTE": "50%", "Leave": "b"}, {"name": "Bo"}, {"name": "Cy", "Min": 1}]
    data = sheet({"a": 1, "b": 2}, people=people, needs=2, at_most=2)
    assert data["agents"][0] == {
        "name": "Ann",
        "kind": "additive",
        "sizes": [1, 1, 2, 2],
        "entitlement": "1/2",
        "cannot": ["b #1", "b #2"],
    }
    names = ["2 people for a", "2 people for b", "at most 2 chores each", "Min for Cy"]
    assert [rule["name"] for rule in data["rules"]] == names
    assert len(sheet(chorecert.load([[1, 2], [2, 1]]), at_most=1)["rules"]) == 1


@pytest.mark.parametrize(
    ("text", "leave", "expected"),
    [
        (WEEKS, "W1", ["P: W1", "S: W1"]),
        (WEEKS, "w2 P: W1", ["P: W1", "P: W2", "S: W2"]),
        (WEEKS, "S", ["S: W1", "S: W2"]),
        (WEEKS, "none", []),
        (DAYS, "2027-01-05", ["b"]),
        (DAYS, "2026-12-01..2027-01-05", ["a", "b"]),
        (DAYS, "5 Jan 2027 to 9 Jan 2027; a", ["a", "b", "c"]),
        (DAYS, '"Jan 4, 2027, Jan 6, 2027"', ["a", "c"]),
        (DAYS, "06/01/2027 - 13/01/2027", ["c"]),
        (DAYS, "2027-01-04 12:00..2027-01-05 00:00", ["a"]),
        (DAYS, "2027-03-01", []),
    ],
)
def test_leave(sheet, text, leave, expected):
    assert barred(sheet(text, people=f"Name,Leave|Ann Lee,{leave}|Bo,")) == [expected, []]


def test_one_workbook_holds_the_shifts_and_the_people(sheet, file, workbook):
    shifts = [["Duty", "Start", "Points"], ["a", date(2027, 1, 4), 1], ["b", date(2027, 1, 5), 2]]
    path = file(
        workbook(Team=[["Name", "FTE", "Leave"], ["Ann", 1, date(2027, 1, 5)], ["Bo", 0.5]], May=shifts)
    )
    assert barred(sheet(path, people=path)) == [["b"], []]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Course,Students,Ann,Bo|A,200,1,2|B,90,3,1|C,100,2,2", {}, "'Students' is read as a person"),
        ("Name,Mon,Tue|Ann,1,2|Bo,2,1|Min staff,2,1", {}, "'Min staff' is read as a person"),
        ("Name,a,b,Max nights|Ann,1,2,8|Bo,2,1,8", {}, "the most chores of any sort"),
        ("Name,a,b,Max workload|Ann,1,2,8|Bo,2,1,8", {}, "'Max workload' is read as a chore"),
        ("Task,Max shifts,Ann,Bo|a,1,1,2", {}, "'Max shifts' is left out"),
        ("Preference,Ann,Bo|mop,1,2|dust,3,1", {}, "--scores"),
        ("Task,Away,Hours|a,Ann,1|b,,2", {"agents": "Ann,Bo"}, "--column Away=cannot"),
        (
            "Task,Hours,Ann,Bo|a,8,yes,no",
            {"agents": "Ann,Bo", "cost": "Hours"},
            "nothing under 'Ann' is read",
        ),
        (PAIR, {"people": "Name,Email,Holiday|Ann,a@b.c,a|Bo,,"}, "no role: 'Holiday';"),
        ("Task,Ann,Max Weber,Min|a,1,2,3|max_heap,3,4,5|Leave,1,1,1", {}, ""),
        (DAYS + "|d,,1", {"agents": 2, "rest": 0}, "a chore with no start: 'd'"),
        ("test,seconds|a,1|Max retries,3", {}, ""),
        ("Course,Students,Ann,Bo|A,200,1,2|B,90,3,1|C,100,2,2", {"agents": "Students,Ann,Bo"}, ""),
        ("Task,Ann,Bo|a,1,0|b,0,1", {"values": "1=1,0=0"}, ""),
    ],
)
def test_doubts(sheet, text, options, expected):
    data = sheet(text, **options)
    assert expected in data["doubts"] and bool(expected) == bool(data["doubts"])
    assert expected or "rules" not in data


@pytest.mark.parametrize(
    ("source", "options", "expected"),
    [
        ("Task,Size,Owner|a,S,Ann|b,L,Bo|c,S,Ann", {"agents": "Ann,Bo"}, "--values S=COST,L=COST"),
        (PAIR, {"column": "Ann"}, "write HEADING=ROLE"),
        (PAIR, {"column": "Ann=boss"}, "unknown role 'boss'; a chore has name"),
        (PAIR, {"column": "Anne=skip"}, "did you mean 'Ann'"),
        (PAIR, {"column": ["Ann=cost", "Ann=count"]}, "would be both cost and count"),
        (PAIR, {"column": ["Ann=agent", "Bo=agent"]}, "the one column that holds the people's names"),
        (PAIR, {"column": ["Task=name", "Ann=carried"]}, "so the column 'Ann' cannot have the role carried"),
        (PAIR, {"values": "yes"}, "'yes' has no meaning"),
        (PAIR, {"values": "yes=much"}, "'much' is not a cost"),
        (PAIR, {"values": "yes=0,5,no=1"}, "write it with a point"),
        (PAIR, {"values": "yes=1,Yes=2"}, "two meanings"),
        (PAIR, {"needs": 0}, "--needs: found 0"),
        (PAIR, {"at_least": 2, "at_most": 1}, "--at-least is above --at-most"),
        (PAIR, {"rest": "7"}, "with its unit"),
        (PAIR, {"rest": "7d"}, "no chore has a date; add a column"),
        (PAIR, {"people": "Ann|Bo"}, "head it Name"),
        (PAIR, {"people": "Name|Ann|Bo", "agents": 2}, "leave out --agents"),
        (PAIR, {"people": "Name|Ann|Bo|Cy"}, "--people names 'Cy', who has no costs here"),
        (PAIR, {"people": "Name,Leave|Ann,2027-01-04|Bo,"}, "is a date, but no chore has one"),
        (PAIR, {"people": "Name,Min,Max|Ann,2,1|Bo,,"}, "at least 2 and at most 1"),
        (PAIR + "|FTE,1,1", {"people": "Name,FTE|Ann,1|Bo,0.5"}, "gives 'Bo' another entitlement"),
        (PAIR + "|Max hours,8,8", {}, "not on the number of all her chores"),
        (PAIR + "|Max shifts,1,1|Max tasks,2,2", {}, "the at-most is repeated"),
        ("Task,Ux,Iv,Oz|a,1,2,3", {"agents": "Ux,Iv"}, "'Oz' is not among the people named"),
        ("Week,Task,Points|W1,a,1|W2,b,1", {"people": "Name,Leave|A1,W1|B1,"}, "give --column Week=keep"),
        (
            WEEKS,
            {"people": "Name,Leave|Ann,W9|Bo,"},
            "line 2, column B: agent 'Ann', cannot: unknown item 'W9'",
        ),
        (DAYS, {"people": "Name,Leave|Ann,4 Jan|Bo,"}, "write a real day with its year"),
        (DAYS, {"people": "Name,Leave|Ann,2027-01-06..2027-01-04|Bo,"}, "ends before it starts"),
        ("Duty,Day,Points|a,2027-01-04,1", {"rest": 0}, "give --column Day=start$"),
        ("Task,Owner,Hours|a,Ann; Bo,1|b,,1", {"agents": "Ann,Bo"}, "which needs 1"),
        ("Task,Satır,Votes|a,1,0|b,2,0|c,3,0|d,4,0", {"agents": 2}, "add a column of costs$"),
        ({"a": 1}, {"scores": True}, "--scores does not apply"),
        ({"a": 1}, {"column": "a=skip"}, "--column does not apply"),
    ],
)
def test_refusals(sheet, source, options, expected):
    with pytest.raises(InputError) as caught:
        sheet(source, **options)
    assert expected in f"{caught.value}$"


HEADINGS = ["Task", "Name", "Ann", "Bo", "Points", "Start", "End", "Staff needed", "Max shifts", "Leave", ""]
CELLS = [*HEADINGS, *"0 1 1 2 2 3 -1 0.5 x yes 2027-01-04 5/1/27 09:00 Total FTE".split(), "", "Carried over"]  # noqa: SIM905
ROLES = "name cost count needs assigned cannot start end keep agent entitlement at-most at-least carried skip"
tables = st.integers(1, 5).flatmap(
    lambda width: st.tuples(
        st.lists(st.sampled_from(HEADINGS), min_size=width, max_size=width),
        st.lists(st.lists(st.sampled_from(CELLS), min_size=width, max_size=width), max_size=4),
    ).map(lambda parts: "\n".join(map(",".join, [parts[0], *parts[1]])))
)
columns = st.tuples(st.sampled_from([*HEADINGS, "1"]), st.sampled_from(ROLES.split())).map("=".join)
choices = {
    "column": st.lists(columns, max_size=3),
    "agents": st.sampled_from([2, "Ann,Bo"]),
    "values": st.sampled_from(["yes=1,=x", "=skip", "x=0,1=x", "=2"]),
    "scores": st.just(True),
    "needs": st.just(2),
    "at_least": st.just(1),
    "apart": st.sampled_from(HEADINGS[:5]),
    "together": st.sampled_from(HEADINGS[:5]),
    "lasts": st.sampled_from(["7d", "8h"]),
    "rest": st.sampled_from(["0", "1d"]),
    "transpose": st.booleans(),
}
options = st.lists(st.sampled_from([*choices, "column", "column"]), max_size=3).flatmap(
    lambda keys: st.fixed_dictionaries({key: choices[key] for key in keys})
)


@settings(max_examples=300)
@given(tables, st.none() | st.none() | tables, options)
def test_any_table_with_any_options_is_read_or_refused(tmp_path_factory, text, people, options):
    folder = tmp_path_factory.getbasetemp()
    (folder / "any.csv").write_text(text)
    (folder / "people.csv").write_text(people or "")
    with warnings.catch_warnings(action="ignore"):
        try:
            instance = chorecert.load(folder / "any.csv", people=people and folder / "people.csv", **options)
        except InputError:
            return
    assert parse_instance(instance_to_json(instance)).same_as(instance)


def test_read_shows_the_roles_and_saves_the_instance(file, tmp_path):
    path, saved = file(WEEKS.replace("|", "\n"), "w.csv"), tmp_path / "saved.json"
    people = file("Name,FTE,Leave\nAnn,1,W1\nB\x1bo,0.5,\nCy,1,", "p.csv")
    arguments = ["read", path, "--people", people, "--apart", "Week", "--cost", "Points"]
    done = run(*arguments, "--out", saved)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert done.returncode == 0 and "\x1b" not in done.stdout
    assert {"column B Role name a guess", "column C Points cost your option", "P: W1 Ann 1"} <= set(lines)
    assert "column C Leave cannot its heading" in lines
    assert "apart by Week (W1): Nobody gets more than 1 of P: W1, S: W1." in lines
    understood = json.loads(run(*arguments, "--json").stdout)
    assert understood["instance"] == json.loads(saved.read_text())
    again = json.loads(run("read", path, *understood["options"], "--json").stdout)
    assert again["instance"] == understood["instance"]
    assert {line["by"] for line in again["roles"] + again["people"]} == {"option"}


def test_doubts_stand_beside_the_verdict_and_in_the_json(file):
    path = file("Duty,Start,Ann,Bo\na,2027-01-04,0,1\nb,2027-01-04,0,1\nc,2027-01-05,1,0")
    *_, marks, nothing, overlap = run("allocate", path).stdout.splitlines()
    assert all(line.startswith("Check the reading: ") for line in (marks, nothing, overlap))
    assert (
        "only 0 and 1" in marks and "nobody pays anything" in nothing and "'Ann' has 'a' and 'b'" in overlap
    )
    notices = json.loads(run("allocate", path, "--json").stdout)["notices"]
    assert [f"Check the reading: {notice}." for notice in notices] == [marks, nothing, overlap]


@pytest.mark.parametrize(
    ("people", "place"),
    [
        ("Name,Leave\nAnn,W9\nBo,\n", "line 2, column B"),
        ("Name,Min,Max\nAnn,1,2\nBo,3,1\n", "line 3, column B"),
    ],
)
def test_a_fault_among_the_people_names_their_file(tmp_path, people, place):
    (tmp_path / "duties.csv").write_text("Chore,Cost\nW1,1\nW2,2\n")
    (tmp_path / "team.csv").write_text(people)
    with pytest.raises(chorecert.InputError, match=f"team.csv, {place}"):
        chorecert.load(tmp_path / "duties.csv", people=tmp_path / "team.csv")
