"""Costs, twins and notions against brute force."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import inf
from random import Random

import pytest

from brute_force import Truth
from checker.claim_truth import holds
from checker.drawing import add_terms
from checker.questions import fits
from chorecert_certificates import InputError, InvalidProofError
from chorecert_certificates.bounds import TEAM, Bounds, Span
from chorecert_certificates.claims import check_claim, parse_claim
from chorecert_certificates.containers import Limit
from chorecert_certificates.impossibility import check_impossible, encode_violations
from chorecert_certificates.instance import parse_allocation, parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.notions import NOTIONS, Notion, ratio, worst_ratio
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.restrictions import Restrictions

SIZES = [3, "1/2", 0, "5/2"]
VARIANTS = [  # Each differs from another in one thing alone: its scale, a size, a capacity, a speed, a group.
    {"kind": "additive", "sizes": SIZES},
    {"kind": "additive", "sizes": [6, 1, 0, 5]},
    {"kind": "additive", "sizes": [6, 1, 1, 5]},
    {"kind": "bin-packing", "sizes": SIZES, "capacity": "13/4"},
    {"kind": "bin-packing", "sizes": SIZES, "capacity": "7/2"},
    {"kind": "bin-packing", "sizes": [6, 1, 1, 5], "capacity": 6},
    {"kind": "job-scheduling", "sizes": SIZES, "speeds": [2, "2/3"]},
    {"kind": "job-scheduling", "sizes": SIZES, "speeds": [2, 2]},
    {"kind": "job-scheduling", "sizes": [6, 1, 0, 5], "speeds": [2, 2]},
    {"kind": "job-scheduling", "sizes": [6, 1, 1, 5], "speeds": [2, 2]},
    {"kind": "unrelated-machines", "times": [SIZES, [1, 2, 2, 4]]},
    {"kind": "unrelated-machines", "times": [[6, 1, 0, 5], [2, 4, 4, 8]]},
    {"kind": "unrelated-machines", "times": [[6, 1, 0, 5], [3, 4, 4, 8]]},
    {"kind": "coverage", "groups": [["u", "v", "u"], "v", [], "w"], "weights": {"u": "1/2", "v": 0}},
    {"kind": "coverage", "groups": [["u", "v"], "v", [], "w"], "weights": {"v": 0, "w": 2}},
    {"kind": "coverage", "groups": [["u", "v"], "v", [], "w"], "weights": {"w": 2}},
    {"kind": "coverage", "groups": [["u", "v"], "v", "u", "w"], "weights": {"w": 2}},
    {"kind": "table", "costs": [f"{subset}/2" for subset in range(16)]},
    {"kind": "table", "costs": [*range(16)]},
    {"kind": "table", "costs": [subset.bit_count() ** 2 + (subset & 2) for subset in range(16)]},
]
SUBSETS = [subset for size in range(5) for subset in combinations(range(4), size)]


def about(agents, random=None):
    """With `random`, they get entitlements or barred items."""
    data = {"items": [*"abcd"], "agents": [{"name": str(at), **agent} for at, agent in enumerate(agents)]}
    data = add_terms(data, random) if random else data
    return parse_instance(data), Truth(data)


@pytest.mark.parametrize("variant", VARIANTS)
def test_items_fit_d_copies_of_the_containers_exactly_when_the_share_is_within_the_limit(variant):
    instance, truth = about([variant])
    figures = [(items, 1, truth.costs["0"](items)) for items in SUBSETS]
    for items, d, figure in figures + [(instance.everything, d, truth.mms("0", d)) for d in (2, 3, 9)]:
        for value, strict in product(
            [figure - Fraction(1, 99), figure, figure + Fraction(1, 99)], [False, True]
        ):
            if value > 0 or (value == 0 and not strict):
                question = Question.of(items, [Taker(instance.agents[0], Limit(value, strict), d)], Budget())
                assert fits(question) == (figure < value if strict else figure <= value)


@pytest.mark.parametrize("variant", VARIANTS)
def test_with_barred_items_just_the_bundles_without_them_still_fit(variant):
    instance, truth = about([variant])
    for value, barred in product([0, 1, 3, 99], [{0}, {2}, {1, 3}, {0, 1, 2, 3}]):
        taker = Taker(instance.agents[0], Limit(Fraction(value)), 1, Restrictions(frozenset(barred)))
        for items in SUBSETS:
            within = truth.costs["0"](items) <= value and barred.isdisjoint(items)
            assert fits(Question.of(items, [taker], Budget())) == within


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_best_layout_shows_the_cost(variant):
    instance, truth = about([variant])
    for items in SUBSETS:
        costs = []
        for places in product(range(3), repeat=len(items)):
            parts = range(max(places, default=-1) + 1)
            try:
                layout = [
                    [item for item, at in zip(items, places, strict=True) if at == part] for part in parts
                ]
                costs.append(instance.agents[0].layout_cost(layout))
            except InvalidProofError:
                continue
        assert min(costs) == truth.costs["0"](items)
        assert not instance.agents[0].direct or max(costs) == min(costs)


def test_twins_are_the_agents_with_one_cost_function():
    assert about(VARIANTS * 2)[0].twins == (*range(len(VARIANTS)),) * 2


def test_twins_may_differ_in_their_terms_and_be_written_with_like():
    likes = [{"like": str(at), "entitlement": 2, "cannot": ["a"]} for at in range(len(VARIANTS))]
    assert about(VARIANTS + likes)[0].twins == (*range(len(VARIANTS)),) * 2


def test_a_table_is_taken_exactly_when_it_is_monotone():
    for costs in product([0, 1], repeat=8):
        monotone = all(
            costs[small] <= costs[large] for small in range(8) for large in range(8) if not small & ~large
        )
        try:
            parse_instance({"items": [*"abc"], "agents": [{"name": "A", "kind": "table", "costs": costs}]})
        except InputError:
            assert costs[0] or not monotone
        else:
            assert monotone and not costs[0]


def known(instance, truth, d, blur):
    """Bounds as if proved: every true figure, each end moved outward by a draw from `blur`."""
    bounds = Bounds(instance, Budget())
    for at, name in enumerate(truth.costs):
        figures = {(at, items, 1): truth.costs[name](items) for items in SUBSETS}
        if truth.is_symmetric:
            figures[at, instance.everything, d] = truth.mms(name, d)
        else:
            figures[at, instance.everything, TEAM] = truth.mms(name) / truth.entitlements[name]
        for key, figure in figures.items():
            bounds.record(key, Span(max(figure - blur(), Fraction(0)), figure + blur()))
    return bounds


@cache
def cases(name):
    """(notion, truth, bounds, whether the bounds are exact), for many mixes of agents."""
    random, found = Random(name), []
    for turn in range(48):
        agents = random.sample(VARIANTS, random.choice([1, 2, 2, 2, 3]))
        instance, truth = about(agents, random if turn // 2 % 2 else None)
        d = 1 if name != "mms" else random.randint(1, 3) if truth.is_symmetric else len(agents)
        blurs = [0, 0, 1, 2, inf] if turn % 2 else [0]
        notion = Notion(
            name, d, Fraction(random.choice([0, 1, 2, 2, 3]), 3), Fraction(random.randint(0, 1), 2)
        )
        found.append((notion, truth, known(instance, truth, d, lambda: random.choice(blurs)), blurs == [0]))  # noqa: B023
    return found


@pytest.mark.parametrize("name", NOTIONS)
def test_proved_spans_hold_the_true_burden_share_and_ratio(name):
    for notion, truth, bounds, exact in cases(name):
        for allocation in [*truth.allocations()][::5]:
            bundles = parse_allocation(allocation, bounds.instance)
            burdens = [notion.burden(bounds, *each) for each in enumerate(bundles)]
            shares = [notion.share(bounds, at, bundles) for at in range(len(bundles))]
            figures = [truth.burden(agent, allocation, name) for agent in truth.costs]
            figures += [truth.share(agent, allocation, name, notion.d) for agent in truth.costs]
            figures.append(truth.ratio(allocation, name, notion.d))
            for span, figure in zip([*burdens, *shares, worst_ratio(burdens, shares)], figures, strict=True):
                assert span == (figure, figure) if exact else span.lower <= figure <= span.upper


def meets(notion, truth, allocation):
    if notion.strict:
        return truth.ratio(allocation, notion.name, notion.d) < notion.alpha
    return not truth.wronged(allocation, notion.name, notion.alpha, notion.beta, notion.d)


def goals(notion, truth):
    """The notion, and the strict ones that ask for a ratio below the best, or below a little more."""
    best = truth.best(notion.name, notion.d)
    ratios = [each for each in (best, best + Fraction(1, 99), inf) if each]
    return [notion, *(Notion(notion.name, notion.d, each, strict=True) for each in ratios)]


@pytest.mark.parametrize("name", ["mms", "prop", "prop1", "propx"])
def test_a_packing_refutes_only_what_no_allocation_meets(name):
    for notion, truth, bounds, exact in cases(name):
        for goal in goals(notion, truth):
            possible = any(meets(goal, truth, each) for each in truth.allocations())
            try:
                check_impossible(bounds, goal, {"rule": "counting"})
            except InvalidProofError:
                assert possible or not exact or goal.removes or goal.alpha == inf
            else:
                assert not possible


@pytest.mark.parametrize("name", NOTIONS)
def test_the_violations_that_are_accepted_rule_out_just_the_unfair_allocations(name):
    for notion, truth, bounds, exact in cases(name)[:12]:
        agents = [*truth.costs]
        offered = [{"agent": agent, "gets": own} for agent in agents for own in SUBSETS]
        if notion.is_envy:
            offered = [
                each | {"rival": rival, "within": within}
                for each, rival, within in product(offered, agents, SUBSETS)
                if not {*within} & {*each["gets"]}
            ]
        for goal in goals(notion, truth)[:2]:
            cnf, gets = encode_violations(
                bounds, goal, [each for each in offered if proved(bounds, goal, each)]
            )
            for allocation in truth.allocations():
                model = {1} | {
                    literal if item in allocation[agent] else -literal
                    for agent, row in zip(agents, gets, strict=True)
                    for item, literal in zip(truth.items, row, strict=True)
                }
                allowed, fair = (
                    all(model & {*clause} for clause in cnf.clauses),
                    meets(goal, truth, allocation),
                )
                assert allowed == fair if exact else allowed or not fair


def proved(bounds, notion, violation):
    try:
        encode_violations(bounds, notion, [violation])
    except InvalidProofError:
        return False
    return True


def claims_near_the_truth(notion, truth, allocation, random):
    """(claim, refutation) of each kind. Costs and shares are left open, and listed in any order."""
    agents, anything = random.sample([*truth.costs], len(truth.costs)), {"lower": "0", "upper": "inf"}
    opening = {"notion": notion.name} | ({"d": notion.d} if notion.name == "mms" else {})
    spans = dict.fromkeys(agents, anything)
    claim = opening | {"allocation": allocation, "costs": spans, "shares": spans, "ratio": anything}
    targets = {"targets": [{"alpha": str(notion.alpha), "beta": str(notion.beta)}]}
    yield claim | targets | {"kind": "fair"}, None
    yield claim | targets | {"kind": "unfair", "wronged": agents[:1]}, None
    worst = truth.ratio(allocation, notion.name, notion.d)
    near = [str(each) for each in (0, worst / 2, worst * 99 / 100, worst, worst + Fraction(1, 99), inf)]
    for _ in range(3):
        figure = {"ratio": {"lower": random.choice(near[:5]), "upper": random.choice(near[2:])}}
        yield claim | figure | {"kind": "ratio"}, None
        if not notion.removes and figure["ratio"]["lower"] not in ("0", "inf"):
            yield claim | figure | {"kind": "best"}, {"rule": "counting"}


@pytest.mark.parametrize("name", NOTIONS)
def test_a_claim_is_accepted_only_if_true_and_always_then_if_the_bounds_are_exact(name):
    random = Random(5)
    for notion, truth, bounds, exact in cases(name):
        for allocation in random.choices([*truth.allocations()], k=2):
            for claim, refutation in claims_near_the_truth(notion, truth, allocation, random):
                true = holds(claim, truth)
                try:
                    check_claim(parse_claim(claim, bounds.instance), bounds, refutation)
                except InvalidProofError:
                    assert not (true and exact), claim
                else:
                    assert true, claim


def test_ratios_and_strict_limits_at_zero_and_infinity():
    figures = [Fraction(0), Fraction(2), inf]
    assert [[ratio(burden, share) for share in figures] for burden in figures] == [
        [0, 0, 0],
        [inf, 1, 0],
        [inf, inf, 0],
    ]
    for alpha, burden, share in product([Fraction(1), Fraction(3), inf], figures[:2], figures):
        assert Notion("mms", 1, alpha, strict=True).admits(burden, share) == (ratio(burden, share) < alpha)
    assert Notion("mms", 1, inf, strict=True).limit(Fraction(2)) is None


def test_an_envy_violation_is_escaped_by_giving_the_rival_another_item():
    bounds = Bounds(about([{"kind": "additive", "sizes": [2, 2, 1, 1]}] * 2)[0], Budget())
    violation = {"agent": "0", "gets": [1, 0], "rival": "1", "within": [2]}
    cnf, (own, rival) = encode_violations(bounds, Notion("ef1"), [violation])
    assert cnf.clauses[-1] == (-own[0], -own[1], rival[0], rival[1], rival[3])
