"""`allocate --from`, against every allowed allocation."""

import warnings
from datetime import date
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import chorecert
from brute_force import Truth
from checker.drawing import add_carried, add_rules, add_terms, random_instance
from chorecert.solving.fewest_moves.parameters import RepairParameters
from chorecert.solving.job import Settings
from chorecert.solving.jobs import repair
from chorecert.solving.requests import allocate_job
from command_line import EXAMPLES
from instances import ALL_KINDS


def repaired(instance, plan, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", chorecert.Notice)
        result = allocate_job(chorecert.load(instance), Settings(), None, plan=plan, **options).run_here()
    assert result.stopped is None
    assert chorecert.check(result.certificate, instance=result.instance)
    return result


def team(sizes, names, **more):
    agents = [{"name": name, "kind": "additive"} for name in names]
    return {"items": list(sizes), "sizes": sizes, "agents": agents} | more


def owners_in(allocation):
    return {item: agent for agent, items in allocation.items() for item in items}


def drawn(random, n, m):
    """An instance with a chore a day, and a plan that may lack some, or name somebody who has gone."""
    carries = random.random() < 0.3
    instance = random_instance(n, m, random, ["additive"] if carries else ALL_KINDS)
    for chance, add in (0.6, add_terms), (carries, add_carried), (0.5, add_rules):
        if random.random() < chance:
            add(instance, random)
    items, names = instance["items"], [agent["name"] for agent in instance["agents"]]
    instance["details"] = {item: {"start": date(2027, 1, day)} for day, item in enumerate(items, 1)}
    owners = {item: random.choice([*names, *names, names[0], "gone"]) for item in items}
    owners = {item: owner for item, owner in owners.items() if item == items[0] or random.random() < 0.9}
    return instance, owners


def check_against_brute_force(random, n, m):
    instance, owners = drawn(random, n, m)
    truth, alpha, days = (
        Truth(instance),
        random.choice([None, None, "3/2", "4/5"]),
        random.choice([0, 0, 1, 3]),
    )
    fixed = {item: owners[item] for item in instance["items"][:days] if item in owners}
    if any(owner == "gone" or item in truth.cannot[owner] for item, owner in fixed.items()):
        fixed, days = {}, 0
    result = repaired(instance, owners, alpha=alpha, keep_before=date(2027, 1, days + 1) if days else None)

    allowed = [each for each in truth.allocations() if fixed.items() <= owners_in(each).items()]
    if not allowed:
        assert result.status == "refuted" and result.conflict
        return
    least = min(map(truth.ratio, allowed))
    if alpha and least > Fraction(alpha):
        assert result.status == "refuted" and (result.allocation is None) == (not fixed)
        if not fixed:
            return
    else:
        assert result.status == "holds"

    def moved(allocation):
        return [item for item, owner in owners.items() if item not in allocation.get(owner, ())]

    within = [each for each in allowed if truth.ratio(each) <= max(least, Fraction(alpha or 1))]
    assert result.allocation in within and result.moved == moved(result.allocation)
    assert result.moved_from == {item: owners[item] for item in result.moved}
    assert result.moved_fewest and len(result.moved) == min(len(moved(each)) for each in within)
    assert all(share.lower <= truth.mms(name) <= share.upper for name, share in result.shares.items())
    return result, truth, [each for each in within if len(moved(each)) == len(result.moved)]


@settings(phases=[Phase.generate])
@given(st.integers())
def test_a_small_repair_moves_the_fewest_and_ties_go_by_leximin(seed):
    random = Random(seed)
    found = check_against_brute_force(random, random.randint(1, 4), random.randint(1, 5))
    if found:
        result, truth, ties = found
        assert truth.leximin(result.allocation) == min(map(truth.leximin, ties))


@settings(max_examples=settings().max_examples // 2, phases=[Phase.generate])
@given(st.integers())
def test_the_methods_for_large_instances_agree_with_brute_force(seed):
    random = Random(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(repair, "is_small", lambda instance: False)
        check_against_brute_force(random, random.randint(2, 3), random.randint(3, 6))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_at_five_people_and_twelve_chores_no_fewer_moves_will_do(seed):
    """The shares are taken from the result, whose certificate was checked."""
    random = Random(seed)
    instance = random_instance(5, 12, random, ["additive", "bin-packing"])
    truth, names = Truth(instance), [agent["name"] for agent in instance["agents"]]
    owners = {item: random.choice(names[:3]) for item in instance["items"]}
    result = repaired(instance, owners)
    assert result.ratio.upper <= 1 and 0 < len(result.moved) <= 6
    for items in combinations(owners, len(result.moved) - 1):
        kept = {
            name: [item for item in owners if owners[item] == name and item not in items] for name in names
        }
        if all(truth.cost(name, kept[name]) <= result.shares[name].upper for name in names):
            for takers in product(names, repeat=len(items)):
                gets = {name: list(kept[name]) for name in names}
                for item, taker in zip(items, takers, strict=True):
                    gets[taker].append(item)
                assert any(truth.cost(name, gets[name]) > result.shares[name].upper for name in names)


def test_five_people_and_twelve_chores_with_carried_work():
    instance = team({f"shift {k}": 1 for k in range(12)}, "ABCDE")
    for agent, carried in zip(instance["agents"], [3, 2, 1, 1, 1], strict=True):
        agent["carried"] = carried
    result = repaired(instance, {"A": instance["items"]})
    assert [len(bundle) for bundle in result.allocation.values()] == [1, 2, 3, 3, 3]
    assert len(result.moved) == 11 and result.moved_fewest


def test_fewest_is_not_claimed_where_it_was_not_shown(monkeypatch):
    instance = team({f"shift {k}": 1 for k in range(14)}, "AB")
    assert "Moved 7 chores, the fewest possible" in str(repaired(instance, {"A": instance["items"]}))
    monkeypatch.setattr(repair, "REPAIR", RepairParameters(program_cells=0))
    result = repaired(instance, {"A": instance["items"]})
    assert not result.moved_fewest and "Moved 7 chores; it is not known whether fewer" in str(result)


def test_a_plan_that_is_still_good_stays():
    first = chorecert.allocate(EXAMPLES / "on-call.json")
    again = chorecert.allocate(EXAMPLES / "on-call.json", plan=first)
    assert (again.allocation, again.moved, again.shares) == (first.allocation, [], first.shares)
    assert "moved" not in first.to_json() and again.to_json()["moved"] == []


def test_notices_say_who_and_what_has_come_and_gone(tmp_path):
    (tmp_path / "plan.csv").write_text('Chore,Owner\n"mop, iron",Ann\ncook,Zoe\nshop,\n')
    with pytest.warns(chorecert.Notice) as notices:
        instance = team({"mop": 1, "cook": 1, "shop": 1}, ["Ann", "Zoë", "Bo"])
        result = chorecert.allocate(instance, plan=tmp_path / "plan.csv")
    assert [str(each.message).partition("plan.csv: ")[2] for each in notices] == [
        "the chores of 'Zoe' must move, as the team has no such name; if 'Zoe' is 'Zoë', correct the plan",
        "the plan has 1 chore that the instance does not, left out here: 'iron'",
        "the plan lacks 1 chore, given out here as new: 'shop'",
    ]
    assert result.allocation["Ann"] == ["mop"] and result.moved_from == {"cook": "Zoe"}


PLAIN, NUMBERED = {"A": ["mop", "mop"], "B": ["mop"]}, {"A": ["mop #1", "mop #2"], "B": ["mop #3"]}


@pytest.mark.parametrize(("plan", "count"), [(PLAIN, 2), (PLAIN, 5), (NUMBERED, 1), (NUMBERED, 5)])
def test_a_chore_may_now_be_done_more_or_less_often(plan, count):
    instance = team({"mop": 1, "dust": 1}, "AB", counts={"mop": count})
    result = repaired(instance, plan | {"B": [*plan["B"], "dust"]})
    assert result.moved == [] and result.ratio.upper == 1


DATED = team(
    {"mon": 1, "tue": 1, "wed": 1, "thu": 1},
    "AB",
    details={
        "mon": {"start": "2027-01-04"},
        "tue": {"start": "2027-01-05 09:00"},
        "wed": {"start": "2027-01-06"},
    },
)


def test_fixed_chores_stay_though_the_ratio_suffers_and_the_shares_do_not_change():
    result = repaired(DATED, {"A": DATED["items"]}, keep_before="2027-01-07")
    assert result.allocation == {"A": ["mon", "tue", "wed"], "B": ["thu"]}
    assert (result.status, result.shares["A"].upper, result.ratio.upper) == ("holds", 2, Fraction(3, 2))
    assert len(repaired(DATED, {"A": DATED["items"]}, keep_before="2027-01-06").moved) == 2


def test_fixed_chores_that_break_a_rule_are_a_conflict():
    instance = DATED | {"rules": [{"name": "rest", "items": ["mon", "tue"], "at_most": 1}]}
    result = chorecert.allocate(instance, plan={"A": DATED["items"]}, keep_before="2027-01-06")
    assert result.status == "refuted" and result.conflict == ["rest", "what A has before 2027-01-06"]
    assert "A gets at least 2 of mon, tue" in str(result) and "rest" in chorecert.report(result).html


@pytest.mark.filterwarnings("ignore::chorecert.Notice")
@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"plan": {"A": ["sun"]}}, "has none of these chores"),
        ({}, {"plan": {"A": ["mon"], "B": ["mon"]}}, "'mon' is given twice"),
        ({}, {"plan": {"A": 3}}, "plan, agent 'A'.*list"),
        ({}, {"plan": {"Z": ["mon"]}, "keep_before": "2027-02-01"}, "'Z', who is no longer in the team"),
        ({"assigned": {"mon": "B"}}, {"keep_before": "2027-02-01"}, "'A', who cannot do it"),
        ({"details": {}}, {"keep_before": "2027-02-01"}, "no chore has a date"),
        ({}, {"keep_before": "1/2/2027"}, "is not a date"),
        ({}, {"efficient": True}, "leave out either"),
        ({}, {"plan": None, "alpha": 2}, "give the plan with --from"),
    ],
)
def test_refusals(changes, options, message):
    with pytest.raises(chorecert.InputError, match=message):
        chorecert.allocate(DATED | changes, **{"plan": {"A": ["mon"]}} | options)


def test_the_local_search_and_the_descent_each_save_moves(monkeypatch):
    random = Random(5)
    instance = team({f"e{k}": random.randint(1, 100) for k in range(120)}, "ABCDEF")
    plan = chorecert.allocate(instance).allocation
    instance["agents"][0]["cannot"] = plan["A"][::3]

    def moves(**parameters):
        monkeypatch.setattr(repair, "REPAIR", RepairParameters(program_cells=0, **parameters))
        return len(repaired(instance, plan).moved)

    assert moves() < min(moves(overload_ticks=0), moves(descent_ticks=0))
