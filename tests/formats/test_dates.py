"""Dates as they are written, and the rules that --rest makes of them."""

import warnings
from datetime import date, datetime, time, timedelta
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chorecert
from chorecert.errors import Notice
from chorecert.formats.canonical import as_written
from chorecert.formats.details import details_of
from chorecert_certificates.errors import InputError

DAY = date(2027, 1, 4)


@pytest.fixture
def dated(file):
    """The start and the end of each chore, from rows of cells under a header."""

    def dated(*rows, header="Start", **options):
        text = "\n".join(f"c{at}\t{row}\t1" for at, row in enumerate(rows))
        instance = chorecert.load(file(f"Duty\t{header}\tPoints\n{text}"), **{"rest": 0} | options)
        return [(own.start, own.end) for own in details_of(instance).values()]

    return dated


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-04", "2027/1/4", "2027.01.04", "20270104", "2027年1月4日", "2027-Jan-04", "4 Jan 2027"),
        *("04-Jan-27", "4th of January 2027", "4. January 2027", "Jan 4, 2027", "January 4th 2027"),
        *("Monday, 4 January 2027", "Mon 04/01/2027", "Mon, 1/4/2027", "2027-01-04 00:00:00"),
    ],
)
def test_a_day(dated, text):
    assert dated(text) == [(DAY, None)]


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-04 21:30", "2027-01-04T21:30:00.000Z", "2027-01-04T21:30+01:00", "4 Jan 2027, 9:30pm"),
        *("2027/01/04 9:30:00 PM EST", "January 4, 2027 at 9:30 p.m."),
    ],
)
def test_a_time(dated, text):
    assert dated(text) == [(datetime(2027, 1, 4, 21, 30), None)]


def test_the_order_of_day_and_month_is_learnt_or_told(dated):
    assert dated("04/01/2027", "13/01/2027")[0] == dated("1/4/27", "1/13/27")[0] == (DAY, None)
    assert dated("04.01.2027", dates="day-first") == dated("01-04-2027", dates="month-first") == [(DAY, None)]
    assert dated("01/01/2027") == [(date(2027, 1, 1), None)]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        (
            ["04/01/2027", "05/01/2027"],
            {},
            "line 2, column B: in '04/01/2027' the day and the month could be",
        ),
        (["13/01/2027", "01/13/2027", "04/01/2027"], {}, "could be swapped"),
        (["13/01/2027"], {"dates": "month-first"}, "is no date if month-first"),
        (["2027-02-30"], {}, "is not a date"),
        (["Tue 4 Jan 2027"], {}, "is not a date"),
        (["4 Jan"], {}, "with its year"),
        (["46391"], {}, "is not a date"),
        (["2027-01-04 25:00"], {}, "is not a date"),
        (["09:00"], {}, "has no date"),
        (["2027-01-04 09:00Z", "2027-01-04 09:00+02:00"], {}, "several zones"),
        (["2027-01-04\t2027-01-03"], {"header": "Start\tEnd"}, "column C: '2027-01-03' is before the start"),
        (["2027-01-04"], {"lasts": "999999w"}, "would end after the year"),
        (["2027-01-04"], {"lasts": "0"}, "takes some time"),
    ],
)
def test_refusals(dated, rows, options, expected):
    with pytest.raises(InputError) as caught:
        dated(*rows, **options)
    assert expected in str(caught.value)


def test_dates_that_nothing_needs_do_not_stop_a_sheet(dated):
    with pytest.warns(Notice, match="no dates are read, .* could be swapped"):
        assert dated("04/01/2027", rest=None) == []


def test_lengths(dated):
    assert dated("2027-01-04", lasts="1w") == [(DAY, date(2027, 1, 10))]
    assert dated("2027-01-04 09:00", lasts="1h 30min")[0][1] == datetime(2027, 1, 4, 10, 30)
    assert dated("2027-01-04", lasts=timedelta(hours=36))[0][1] == datetime(2027, 1, 5, 12)
    both = dated("2027-01-04\t2027-01-05", "2027-01-04\t", header="Start\tEnd", lasts="3d")
    assert both == [(DAY, date(2027, 1, 5)), (DAY, date(2027, 1, 6))]


def test_a_date_beside_times_of_day_and_a_night_shift(dated):
    night = dated("4 Jan 2027\t7 pm\t07:00", header="Date\tStart\tEnd")
    assert night == [(datetime(2027, 1, 4, 19), datetime(2027, 1, 5, 7))]


@pytest.mark.parametrize("clock", [time(), time(16)])
def test_a_stored_midnight_is_a_day_unless_other_cells_have_times(file, workbook, clock):
    pd = pytest.importorskip("pandas")
    rows = [["Duty", "Start", "End", "Points"], ["a", datetime.combine(DAY, clock), datetime(2027, 1, 5), 1]]
    expected = datetime(2027, 1, 5) + timedelta(days=not clock.hour)
    for source in (file(workbook(s=rows)), pd.DataFrame(rows[1:], columns=rows[0])):
        assert details_of(chorecert.load(source))["a"].span[1] == expected


@settings(max_examples=100)
@given(st.lists(st.tuples(st.integers(0, 20), st.integers(1, 6)), min_size=2, max_size=8), st.integers(0, 4))
def test_rest_forbids_just_the_pairs_that_are_too_close(shifts, rest):
    def clock(hours):
        return str(datetime(2027, 1, 4, 0, 30) + timedelta(hours=hours))

    rows = [[f"s{at}", clock(start), clock(start + hours), 1] for at, (start, hours) in enumerate(shifts)]
    with warnings.catch_warnings(action="ignore"):
        data = as_written(
            chorecert.load([["Duty", "Start", "End", "Points"], *rows], agents=2, rest=f"{rest}h")
        )
    groups = [frozenset(rule.get("items", data["items"])) for rule in data.get("rules", ())]
    close = {
        frozenset((f"s{one}", f"s{other}"))
        for (one, (a, m)), (other, (b, n)) in combinations(enumerate(shifts), 2)
        if max(b - (a + m), a - (b + n)) < rest
    }
    assert {frozenset(pair) for group in groups for pair in combinations(group, 2)} == close
    assert not any(one <= other or other <= one for one, other in combinations(groups, 2))
