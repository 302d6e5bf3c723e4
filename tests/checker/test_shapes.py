"""At every kind of place in a certificate, a value of the wrong shape is refused as malformed."""

import json

import pytest

from checker import samples
from checker.forging import JUNK, verdict

# objects whose keys are names
FREE_KEYS = ("shares", "costs", "allocation", "improvement", "weights", "amounts", "cannot")


def routes(value, route=()):
    yield route
    if isinstance(value, list | dict):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from routes(value[key], (*route, key))


def one_of_each_kind_of_place():
    """Places differ by their keys, and by the kinds and rules on the way to them."""
    found = {}
    for name in samples.names("valid"):
        certificate = samples.load(name)
        for route in routes(certificate):
            value, shape = certificate, []
            for last, key in zip((None, *route), route, strict=False):
                if isinstance(value, dict) and last not in FREE_KEYS:
                    shape += [value.get("rule"), last != "claim" and value.get("kind"), key]
                else:
                    shape.append(None)
                value = value[key]
            tag = value.get("rule") or value.get("kind") if isinstance(value, dict) else None
            if value is not None:  # Whatever stands for a null is a refutation with no use.
                found.setdefault((*shape, tag), (name, route))
    return [place for place in found.values() if place[1]]


PLACES = one_of_each_kind_of_place()


def changed(name, route, change):
    """The verdict once change(list or object, key) has been made at this place."""
    owner = certificate = samples.load(name)
    for key in route[:-1]:
        owner = owner[key]
    change(owner, route[-1])
    return verdict(certificate)


def may_be_negative(route):
    """A literal, or a number in an inequality other than that of an unknown."""
    is_literal = route[-4:-3] in (("steps",), ("lemmas",)) and route[-2] == 0
    is_coefficient = route[-4:-3] == ("inequalities",) and route[-2] == 1
    is_bound = route[-3:-2] == ("inequalities",) and route[-1] == 2
    return is_literal or is_coefficient or is_bound or is_in_a_rule(route)


def is_in_a_rule(route):
    return route[-1] == "at_most" or route[-2:-1] == ("amounts",)


@pytest.mark.parametrize("junk", JUNK, ids=ascii)
def test_junk_anywhere(junk):
    for name, route in PLACES:
        found = changed(name, route, lambda owner, key: owner.__setitem__(key, json.loads(json.dumps(junk))))
        is_signed = junk == -1 and may_be_negative(route)
        is_flag = isinstance(junk, bool) and route[-1] in ("efficient", "unbarred")
        if (isinstance(junk, bool) or junk in (-1, "\ud800")) and not is_signed and not is_flag:
            assert found == "malformed", (name, route)


def test_an_unknown_key_anywhere():
    def add_key(owner, key):
        owner[key] = owner[key] | {"extra": 1} if isinstance(owner[key], dict) else -0.5

    assert {changed(name, route, add_key) for name, route in PLACES if not is_in_a_rule(route)} == {
        "malformed"
    }


def test_a_part_left_out_anywhere_ends_in_a_verdict():
    verdicts = {changed(name, route, lambda owner, key: owner.pop(key)) for name, route in PLACES}
    assert verdicts == {"accepted", "rejected", "malformed"}


def test_a_list_made_longer_or_a_number_made_larger_ends_in_a_verdict():
    def grow(owner, key, by):
        if isinstance(owner[key], int | list):
            owner[key] += by if isinstance(owner[key], int) else owner[key][-1:] * by

    for by in (1, 2, 3):
        verdicts = {changed(*place, lambda owner, key, by=by: grow(owner, key, by)) for place in PLACES}
        assert verdicts == {"accepted", "rejected", "malformed"}
