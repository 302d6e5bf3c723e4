import csv
import json
from datetime import datetime

import openpyxl
import pytest

import chorecert
from chorecert.formats.schedule import save_schedule
from chorecert.results.schedule import schedule_rows
from command_line import run, write

DETAILS = {
    "night": {"start": "2027-01-05 22:00", "end": "2027-01-06 06:00", "keep": {"Owner": "Bo", "Times": "0"}},
    "week": {"start": "2027-01-04", "end": "2027-01-10", "keep": {"Size": "=XL"}},
    "day": {"start": "2027-01-31"},
    "call": {"start": "2027-02-01 09:30"},
}
DUTIES = {
    "items": ["any", "night", "week", "day", "call"],
    "sizes": [1] * 5,
    "agents": [{"name": "Ann", "kind": "additive"}, {"name": "Bo", "kind": "additive"}],
    "details": DETAILS,
}
PLAN = {"Ann": ["any", "night", "day"], "Bo": ["week", "call"]}


def saved(path, instance=DUTIES, plan=PLAN):
    result = chorecert.certify(instance, plan)
    save_schedule(path, schedule_rows(result, result.instance))
    return path


def events_in(path):
    """Each event's lines by their names, read as RFC 5545 says."""
    lines = path.read_bytes().decode().replace("\r\n ", "").split("\r\n")
    assert (lines[0], lines[-2:]) == ("BEGIN:VCALENDAR", ["END:VCALENDAR", ""]) and "VERSION:2.0" in lines
    starts = [at for at, line in enumerate(lines) if line == "BEGIN:VEVENT"]
    return [
        dict(line.split(":", 1) for line in lines[at + 1 : lines.index("END:VEVENT", at)]) for at in starts
    ]


def test_a_table_is_in_order_of_time_and_has_the_kept_columns(tmp_path):
    assert list(csv.reader(saved(tmp_path / "s.csv").read_text().splitlines())) == [
        ["agent", "item", "place", "size", "start", "end", "Size (kept)", "Owner", "Times"],
        ["Bo", "week", "", "1", "2027-01-04", "2027-01-10", "'=XL", "", ""],
        ["Ann", "night", "", "1", "2027-01-05 22:00", "2027-01-06 06:00", "", "Bo", "0"],
        ["Ann", "day", "", "1", "2027-01-31", "2027-01-31", "", "", ""],
        ["Bo", "call", "", "1", "2027-02-01 09:30", "", "", "", ""],
        ["Ann", "any", "", "1", "", "", "", "", ""],
    ]
    sheet = openpyxl.load_workbook(saved(tmp_path / "s.xlsx")).active
    assert (sheet["E3"].value, sheet["G2"].data_type) == (datetime(2027, 1, 5, 22), "s")


@pytest.mark.parametrize("name", ["s.csv", "s.tsv", "s.xlsx", "s.json"])
def test_certify_reads_a_schedule_back_whatever_was_kept(tmp_path, name):
    assert chorecert.certify(DUTIES, saved(tmp_path / name)).allocation == PLAN


def test_dates_and_the_times_on_machines_stand_side_by_side(tmp_path):
    agents = [{"name": "CI", "kind": "job-scheduling", "speeds": [2]}]
    instance = {"items": ["day"], "sizes": [3], "agents": agents, "details": {"day": DETAILS["day"]}}
    [row] = json.loads(saved(tmp_path / "s.json", instance, {"CI": ["day"]}).read_text())
    assert (row["start"], row["machine start"], row["machine end"]) == ("2027-01-31", 0, 1.5)


def test_a_calendar_has_whole_days_and_times(tmp_path):
    with pytest.warns(chorecert.Notice, match="leaves out the chores that have no date, such as 'any'"):
        events = events_in(saved(tmp_path / "s.ics"))
    assert [{key: each[key] for key in each if key.startswith(("DTSTART", "DTEND"))} for each in events] == [
        {"DTSTART;VALUE=DATE": "20270104", "DTEND;VALUE=DATE": "20270111"},
        {"DTSTART": "20270105T220000", "DTEND": "20270106T060000"},
        {"DTSTART;VALUE=DATE": "20270131", "DTEND;VALUE=DATE": "20270201"},
        {"DTSTART": "20270201T093000"},
    ]
    assert (events[1]["SUMMARY"], events[1]["DESCRIPTION"]) == ("Ann: night", r"Owner: Bo\nTimes: 0")
    assert all(each["DTSTAMP"].endswith("Z") and 0 <= int(each["SEQUENCE"]) < 2**31 for each in events)


@pytest.mark.filterwarnings("ignore::chorecert.Notice")
def test_a_uid_survives_a_repair_but_not_a_new_period(tmp_path):
    def uids(*arguments):
        return [each["UID"] for each in events_in(saved(tmp_path / "s.ics", *arguments))]

    before = uids()
    assert len(set(before)) == 4 and uids(DUTIES, {"Bo": PLAN["Ann"], "Ann": PLAN["Bo"]}) == before
    assert uids(DUTIES | {"details": DETAILS | {"call": {"start": "2027-05-01 09:30"}}})[3] not in before


def test_names_stay_text_in_a_calendar(tmp_path):
    agent, item = "a\r\nEND:VEVENT\rX\0", "C:\\New;洗濯," * 9
    instance = {"items": [item], "agents": [{"name": agent, "kind": "additive", "sizes": [1]}]}
    instance["details"] = {item: {"start": "2027-01-04", "keep": {"x\nUID": "\x1b"}}}
    path = saved(tmp_path / "s.ics", instance, {agent: [item]})
    [event] = events_in(path)
    assert event["SUMMARY"].replace("\u2060", "") == r"a\nEND:VEVENT\\rX\\x00: " + r"C:\\New\;洗濯\," * 9
    assert event["DESCRIPTION"] == r"x\nUID: \\x1b"
    assert max(map(len, path.read_bytes().split(b"\r\n"))) <= 75


def test_a_calendar_without_dates_is_refused_before_the_work(tmp_path):
    done = run(
        "allocate", write(tmp_path / "d.json", DUTIES | {"details": {}}), "--schedule", tmp_path / "s.ics"
    )
    assert (done.returncode, done.stdout) == (2, "") and "no chore has a date" in done.stderr
