import json
import pickle
from datetime import date, datetime

import pytest

import chorecert
from chorecert.formats.details import Details, details_of

DUTIES = {
    "items": ["week", "night", "desk"],
    "sizes": [5, 3, 1],
    "counts": {"night": 2},
    "agents": [{"name": "Ann", "kind": "additive", "carried": 1}, {"name": "Bo", "kind": "additive"}],
}
DETAILS = {
    "night #2": {"start": datetime(2027, 1, 6, 22)},
    "Night": {"start": "2027-01-05T22:00", "end": "2027-01-06 06:00", "keep": {"Ward": "A", "Note": ""}},
    "week": {"start": date(2027, 1, 4), "end": "2027-01-10"},
}


def test_a_plain_name_gives_its_details_to_the_copies_that_have_none():
    details = details_of(chorecert.load(DUTIES | {"details": DETAILS}))
    assert details == {
        "week": Details(date(2027, 1, 4), date(2027, 1, 10)),
        "night #1": Details(datetime(2027, 1, 5, 22), datetime(2027, 1, 6, 6), {"Ward": "A", "Note": ""}),
        "night #2": Details(datetime(2027, 1, 6, 22)),
    }
    assert details["week"].span == (datetime(2027, 1, 4), datetime(2027, 1, 11))


def test_details_survive_saving_loading_and_pickling(tmp_path):
    instance = chorecert.load(DUTIES | {"details": DETAILS})
    chorecert.save(instance, tmp_path / "duties.json")
    assert chorecert.load(tmp_path / "duties.json") == instance
    assert chorecert.load(pickle.loads(pickle.dumps(instance))) == instance
    assert details_of(chorecert.load(instance, agents="Ann,Bo:0.5")) == details_of(instance)


def test_a_result_has_the_details_and_its_certificate_does_not(tmp_path):
    instance = chorecert.load(DUTIES | {"details": DETAILS})
    result = chorecert.allocate(instance)
    result.certificate.save(tmp_path / "proof.json")
    assert details_of(result.instance) == details_of(instance)
    assert "details" not in json.loads((tmp_path / "proof.json").read_text())["instance"]
    assert chorecert.check(tmp_path / "proof.json", instance=instance)


@pytest.mark.parametrize(
    ("details", "message"),
    [
        ({"weak": {}}, "details: unknown item 'weak'"),
        ({"week": {"start": "4/1/2027"}}, "item 'week', start: '4/1/2027' is not a date"),
        ({"week": {"start": "2027-02-30"}}, "is not a date"),
        ({"week": {"start": "2027-01-04T09:00+01:00"}}, "a local time"),
        ({"week": {"start": "9999-12-31"}}, "out of range"),
        ({"week": {"end": "2027-01-04"}}, "an end but no start"),
        ({"week": {"start": "2027-01-04", "end": "2027-01-03"}}, "before its start"),
        ({"week": {"keep": {"Room": []}}}, "keep, 'Room'"),
    ],
)
def test_bad_details_are_refused_by_name(details, message):
    with pytest.raises(chorecert.InputError, match=message):
        chorecert.load(DUTIES | {"details": details})
