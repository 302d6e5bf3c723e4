from fractions import Fraction

import pytest

import chorecert
from chorecert.results.copy_words import CopyWords

ENTITLEMENTS = {"Ann": 1, "Bo": 1, "Cy": Fraction(3, 5)}
SIZES = {"night": 7, "day": 3, "desk": 1}


def period(carried):
    agents = [
        {"name": name, "kind": "additive", "entitlement": part, "carried": carried.get(name, 0)}
        for name, part in ENTITLEMENTS.items()
    ]
    return {"items": list(SIZES), "sizes": SIZES, "agents": agents}


def test_balances_fed_back_stay_the_work_done_beyond_ones_part():
    done, carried = dict.fromkeys(ENTITLEMENTS, 0), {}
    for _ in range(6):
        result = chorecert.allocate(period(carried))
        for name, chores in result.allocation.items():
            done[name] += sum(map(SIZES.get, chores))
        rate = sum(done.values()) / sum(ENTITLEMENTS.values())
        assert result.balances == {name: done[name] - rate * part for name, part in ENTITLEMENTS.items()}
        assert max(map(abs, result.balances.values())) < max(SIZES.values())
        carried = result.to_json()["balances"]


def test_the_table_gives_balances_only_for_the_same_sums():
    result = chorecert.certify({"A": {"x": 3, "y": 1}, "B": {"x": 3, "y": 1}}, {"A": ["x"], "B": ["y"]})
    assert "Balances to carry into the next period: A +1, B -1." in str(result)
    assert "balances" not in chorecert.allocate({"A": {"x": 3, "y": 1}, "B": {"x": 3, "y": 2}}).to_json()
    vans = [{"name": name, "kind": "bin-packing", "capacity": 3} for name in "AB"]
    assert not chorecert.allocate({"items": ["x"], "sizes": [1], "agents": vans}).balances


def test_copies_are_counted_in_the_table_however_many():
    agents = [{"name": "A", "kind": "additive"}, {"name": "B", "kind": "additive", "cannot": ["Oven"]}]
    instance = {"items": ["Dishes", "Oven"], "sizes": [1, 1], "counts": [1000, 28], "agents": agents}
    result = chorecert.allocate(instance)
    assert "Dishes x 486, Oven x 28 " in str(result) and "B cannot do Oven x 28." in str(result)
    assert len(result.allocation["B"]) == 514


@pytest.mark.parametrize(
    ("items", "changes"),
    [
        (["PR #1", "PR #7"], {}),
        (["PR #1", "PR #2"], {"sizes": [1, 2]}),
        (["PR #1", "PR #2"], {"assigned": {"PR #1": "A"}}),
        (["PR #1", "PR #2"], {"rules": [{"items": ["PR #1"], "at_most": 0, "agents": ["A"]}]}),
        (["PR #1", "PR #2"], {"details": {"PR #1": {"start": "2027-01-04"}}}),
        (["PR #1", "PR #2", "PR x 2"], {}),
    ],
)
def test_chores_that_differ_keep_their_numbers(items, changes):
    agents = [{"name": name, "kind": "additive"} for name in "AB"]
    instance = chorecert.load({"items": items, "sizes": [1] * len(items), "agents": agents} | changes)
    assert CopyWords(instance).names(items) == items
