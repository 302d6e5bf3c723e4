"""Whole sheets with known results, as they are and in other spellings."""

import csv
import io
import shlex
import warnings
from collections import Counter
from fractions import Fraction
from itertools import chain, pairwise
from pathlib import Path

import pytest

import chorecert
from chorecert.errors import Doubt
from chorecert.formats.canonical import as_written
from chorecert.formats.instances import load_with_roles
from chorecert.formats.tables.explaining import outright_options
from chorecert.formats.tables.guesser import vocabulary
from chorecert_certificates.errors import InputError

SHEETS = Path(__file__).with_name("sheets")
POINTS = "Custom field (Story point estimate)"
ON_CALL = {"people": SHEETS / "on-call-people.csv", "column": ["Starts=start"], "lasts": "7d", "rest": "7d"}
COURSES = {"agents": 14, "column": ["Code=name"], "cost": "Contact hours", "apart": ["Slot"]}
READ = {
    "on-call-shifts": ON_CALL,
    "courses": COURSES | {"at_least": 1, "at_most": 4},
    "availability-01": {"values": "1=1,0=x"},
    "affinity": {"scores": True},
    "expertise": {"scores": True},
    "staff-needed": {},
    "max-row": {},
    "numbers-and-caps": {},
    "carried": {},
    "unavailable": {"agents": "Ann,Bo"},
    "capacity-row": {},
    "blank-times": {},
    "pinned": {},
    "bids": {"values": "yes=1,no=5,conflict=x"},
    "form-words": {"values": "First choice=1,Fine=2,Cannot make it=x"},
    "letters-and-caps": {"values": "P=1,W=2,U=x", "column": ["name=agent", "ta_id=skip"]},
    "form-ratings": {},
    "sections": {"agents": 2, "cost": "students"},
    "jira": {"agents": 2, "cost": POINTS, "values": "=skip"},
}


def load(source, **options):
    """The instance, and its notices. A doubt is marked."""
    path = SHEETS / f"{source}.csv" if isinstance(source, str) else source
    with warnings.catch_warnings(record=True, action="always") as caught:
        instance = chorecert.load(path, **options)
    return instance, "\n".join(f"{'DOUBT ' * (each.category is Doubt)}{each.message}" for each in caught)


def divided(name):
    result = chorecert.allocate(load(name, **READ[name])[0])
    assert result
    return result.allocation


def rows_of(name):
    return list(csv.reader(io.StringIO((SHEETS / f"{name}.csv").read_text(encoding="utf-8-sig"))))


def test_the_on_call_rota_keeps_leave_and_rest_and_evens_out_the_carry_over():
    points = {f"{role}: {week}": int(cost) for week, _, role, cost, _ in rows_of("on-call-shifts")[1:]}
    allocation = divided("on-call-shifts")
    assert len(allocation) == 9 and Counter(chain(*allocation.values())) == Counter(list(points))
    for name, fte, leave, carried in rows_of("on-call-people")[1:]:
        weeks = sorted(int(duty.rpartition("W")[2]) for duty in allocation[name])
        assert not {f"W{week}" for week in weeks} & set(leave.split())
        assert all(later - earlier > 1 for earlier, later in pairwise(weeks))
        assert sum(map(points.get, allocation[name])) + int(carried) <= 20 * Fraction(fte)


def test_the_courses():
    instance, _ = load("courses", **READ["courses"])
    rules = {rule["name"]: rule for rule in as_written(instance)["rules"]}
    assert len(instance.items) == 48 and rules["2 people for CS241"]["items"] == ["CS241 #1", "CS241 #2"]
    assert rules["apart by Slot (Wed 14:00)"]["items"] == ["CS101A", "CS157", "CS199", "CS276"]
    assert (rules["at most 4 chores each"]["at_most"], rules["at least 1 chore each"]["at_least"]) == (4, 1)
    assert chorecert.mms(instance).shares["a1"].upper == 325


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("affinity", {"Ann": ["P1"], "Bo": ["P2"]}),
        ("expertise", {"3": ["Optics"], "11": ["Acoustics"], "26": ["Plasma", "Fluids"]}),
        ("bids", {"Ann": ["1", "3"], "Bo": ["2"]}),
        ("unavailable", {"Ann": ["Primary: W2", "Secondary: W2"], "Bo": ["Primary: W1", "Secondary: W1"]}),
    ],
)
def test_who_gets_what(name, expected):
    assert divided(name) == expected


@pytest.mark.parametrize(
    ("name", "loads"),
    [
        ("availability-01", [2, 2, 2]),
        ("staff-needed", [2, 2]),
        ("max-row", [1, 2]),
        ("numbers-and-caps", [1, 2, 3]),
        ("letters-and-caps", [1, 2, 3]),
        ("carried", [1, 3]),
        ("form-words", [2, 2, 2]),
    ],
)
def test_how_many_each_gets(name, loads):
    assert [len(bundle) for bundle in divided(name).values()] == loads


def test_nobody_gets_a_shift_that_she_ruled_out_and_both_teach_algebra():
    header, *rows = rows_of("availability-01")
    allocation = divided("availability-01")
    assert all(row[header.index(shift)] == "1" for row in rows for shift in allocation[row[0]])
    assert all(bundle[0].startswith("Algebra") for bundle in divided("staff-needed").values())


def test_a_form_names_its_chores_in_brackets():
    instance, notices = load("form-ratings")
    assert instance.items == ("Dishes", "Bathroom", "Bins", "Hoovering", "Kitchen", "Shopping", "Bills")
    assert len(instance.agents) == 5 and "'Anything else?'" in notices


@pytest.mark.parametrize(("name", "chores", "share"), [("sections", 5, 60), ("jira", 4, 10)])
def test_lists(name, chores, share):
    instance, _ = load(name, **READ[name])
    assert (len(instance.items), chorecert.mms(instance).shares["a1"].upper) == (chores, share)


def test_a_workbook_in_turkish(file, workbook):
    rows = [
        ["Dönem", "Ders", "Öğretim Üyesi", "Kredi", "AKTS"],
        ["Güz", "Cebir I", "Dr. A. Kaya", 4, 6],
        ["Bahar", "Seminer", "Dr. C. Aydın", 2.5, 3],
    ]
    instance, _ = load(file(workbook(s=rows)), agents=2, cost="Kredi", column={"Ders": "name"})
    assert (instance.items, instance.agents[1].sizes) == (("Cebir I", "Seminer"), (4, 2.5))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("availability-01", ["DOUBT", '0 is read as "costs nothing"', "--values 1=1,0=x"]),
        ("affinity", ["DOUBT", "--scores"]),
        ("capacity-row", ["DOUBT", "--column Capacity=at-most"]),
        ("blank-times", ["line 2, column B is empty, so the count is taken as 1"]),
    ],
)
def test_notices(name, expected):
    notices = load(name)[1]
    assert all(words in notices for words in expected)


def test_a_column_that_the_names_use_is_not_said_to_be_left_out():
    assert load("unavailable", agents="Ann,Bo")[1] == ""


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("bids", {}, "--values yes=COST,no=COST,conflict=COST"),
        ("bids", {"values": "yes=1,no=5"}, "add what it means to --values conflict=COST"),
        ("form-words", {}, "--values 'Fine=COST,Cannot make it=COST,First choice=COST'"),
        ("letters-and-caps", {}, "--values W=COST,U=COST,P=COST"),
        ("leave", {}, "--values leave=COST"),
        ("jira", {"agents": 2}, f"as in --cost '{POINTS}'$"),
        ("jira", {"agents": 2, "cost": POINTS}, "--values =skip"),
        ("dated-rota", {}, "it is a plan, and holds no costs"),
        ("rota-grid", {}, "it is a plan, and holds no costs"),
    ],
)
def test_refusals(name, options, expected):
    with pytest.raises(InputError) as caught:
        load(name, **options)
    assert expected in f"{caught.value}$"


def text_of(rows, **dialect):
    csv.writer(out := io.StringIO(), **dialect).writerows(rows)
    return out.getvalue()


def as_stored(cell):
    return float(cell) if cell.replace(".", "", 1).lstrip("-").isdecimal() else cell or None


VARIANTS = {
    "semicolons": lambda rows, workbook: text_of(rows, delimiter=";"),
    "tabs in utf-16": lambda rows, workbook: text_of(rows, delimiter="\t").encode("utf-16"),
    "quotes and cr": lambda rows, workbook: text_of(rows, quoting=csv.QUOTE_ALL, lineterminator="\r"),
    "a title": lambda rows, workbook: text_of([["Spring rota"], [], *rows]),
    "margins": lambda rows, workbook: text_of([[], *(["", *row, ""] for row in rows), [""] * 3]),
    "stray spaces": lambda rows, workbook: text_of([[f" {cell}\xa0" for cell in row] for row in rows]),
    "markdown": lambda rows, workbook: "\n".join(f"| {' | '.join(row)} |" for row in rows),
    "a workbook": lambda rows, workbook: workbook(s=[[*map(as_stored, row)] for row in rows]),
}


@pytest.mark.parametrize("name", READ)
def test_a_variant_reads_like_the_clean_file(file, workbook, name):
    clean = as_written(load(name, **READ[name])[0])
    for variant, spelt in VARIANTS.items():
        options = dict(READ[name])
        if "people" in options:
            options["people"] = file(spelt(rows_of("on-call-people"), workbook), "people")
        assert as_written(load(file(spelt(rows_of(name), workbook)), **options)[0]) == clean, variant


@pytest.mark.parametrize(
    "name", ["staff-needed", "max-row", "carried", "numbers-and-caps", "availability-01"]
)
def test_a_sheet_on_its_side(file, name):
    rows = [list(row) for row in zip(*rows_of(name), strict=True)]
    rows[0][0] = ""
    assert as_written(load(file(text_of(rows)), **READ[name])[0]) == as_written(load(name, **READ[name])[0])


class Unread(frozenset):
    """A list of names that must not be consulted."""

    __contains__ = isdisjoint = __or__ = __iter__ = None


@pytest.fixture
def without_lists_of_names(monkeypatch):
    def forbid():
        for words in ("GIVEN_NAMES", "ALSO_GIVEN_NAMES", "ALSO_SURNAMES"):
            monkeypatch.setattr(vocabulary, words, Unread())

    return forbid


@pytest.mark.parametrize("name", READ)
def test_the_outright_options_say_the_same_and_leave_nothing_to_a_guess(without_lists_of_names, name):
    path = SHEETS / f"{name}.csv"
    with warnings.catch_warnings(action="ignore"):
        first = load_with_roles(path, **READ[name])
        words = shlex.split(shlex.join(outright_options(READ[name], first.roles, first.people)))
        options = {key: value for key, value in READ[name].items() if key != "cost"}
        options["column"] = [words[at + 1] for at, word in enumerate(words) if word == "--column"]
        without_lists_of_names()
        again = load_with_roles(path, **options)
    assert {role.by for role in again.roles.columns} == {"option"}
    if name == "sections":  # Names that an option joins are always joined.
        assert again.instance.agents == first.instance.agents
    else:
        assert as_written(again.instance) == as_written(first.instance)


@pytest.mark.parametrize(
    "people", [["Thandiwe", "Oluwaseun", "Xochitl"], ["Miles", "Price", "Max"], "王李张"]
)
@pytest.mark.parametrize("turned", [False, True])
def test_named_people_are_found_in_any_language(file, without_lists_of_names, people, turned):
    rows = [["Görev", *people], ["Ann", 1, 2, 3], ["Bo", 4, 5, 6], ["Qx", 7, 8, 9]]
    without_lists_of_names()
    instance, notices = load(file(text_of(zip(*rows, strict=True) if turned else rows)), agents=list(people))
    assert (instance.items, notices) == (("Ann", "Bo", "Qx"), "")
    assert [(agent.name, agent.sizes[0]) for agent in instance.agents] == [
        *zip(people, (1, 2, 3), strict=True)
    ]
