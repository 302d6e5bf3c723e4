"""Rules on inputs with known answers, and on inputs too large for brute force."""

import json
from itertools import combinations, islice
from pathlib import Path
from random import Random

import pytest

import chorecert
from brute_force import Truth
from chorecert.engines.base import finish, within
from chorecert.solving.job import Settings
from chorecert.solving.jobs.allocate import AllocateJob
from chorecert.solving.jobs.mms import MmsJob
from chorecert.solving.minimax import Minimax
from command_line import run

CASES = Path(__file__).parent / "rules"


def team(chores, people, rules):
    agents = [{"name": f"p{at}", "kind": "additive"} for at in range(people)]
    return {
        "items": [f"s{at}" for at in range(chores)],
        "sizes": [1] * chores,
        "agents": agents,
        "rules": rules,
    }


def clashes(edges):
    return [{"name": f"{a}-{b}", "items": [f"s{a}", f"s{b}"], "at_most": 1} for a, b in edges]


def rota(people, days, seed):
    """Three shifts a day with personal costs. Nobody works twice in two days."""
    random = Random(seed)
    rules = [
        {"items": [f"s{at}" for at in range(3 * day, 3 * day + 6)], "at_most": 1} for day in range(days - 1)
    ]
    instance = team(3 * days, people, rules)
    for agent in instance["agents"]:
        agent["sizes"] = [random.randint(5, 40) for _ in instance["items"]]
    del instance["sizes"]
    return instance


def job_for(instance):
    return AllocateJob(chorecert.load(instance), Settings())


@pytest.mark.parametrize(
    ("name", "shares", "costs"),
    [
        ("clash", [8, 8], [4, 8]),
        ("minimum", [10, 10], [6, 10]),
        ("together", [8, 8], [6, 8]),
        ("machines", [6, 3], [0, 6]),
    ],
)
def test_known_shares_and_costs(name, shares, costs):
    result = chorecert.allocate(CASES / f"{name}.json")
    assert [(share.lower, share.upper) for share in result.shares.values()] == list(
        zip(shares, shares, strict=True)
    )
    assert sorted(cost.upper for cost in result.costs.values()) == costs
    assert chorecert.check(result.certificate)


@pytest.mark.parametrize("command", ["allocate", "mms", "exists", "best"])
def test_a_known_conflict(command):
    done = run(command, CASES / "no-way.json", "--json")
    answer = json.loads(done.stdout)
    assert done.returncode == 1 and answer["conflict"] == ["Cy is on a course", "rest after Wednesday"]
    assert answer["conflict_barred"] == {"Bo": ["wed", "thu"]} and answer["conflict_minimal"]


def test_a_pigeonhole_has_a_short_proof():
    result = job_for(team(30, 7, [{"name": "four each", "at_most": 4}])).run_here()
    assert result.conflict == ["four each"] and chorecert.check(result.certificate)
    assert len(result.certificate.text) < 5000


def test_the_conflict_leaves_out_the_clashes_that_do_not_matter():
    """The Grötzsch graph needs four colours, and three once any edge is gone. A tail changes neither."""
    cycle = [(at, (at + 1) % 5) for at in range(5)]
    edges = (
        cycle
        + [(a, 5 + b) for a, b in cycle]
        + [(b, 5 + a) for a, b in cycle]
        + [(5 + a, 10) for a in range(5)]
    )
    result = job_for(team(14, 3, clashes([(0, 11), (11, 12), *edges, (12, 13), (13, 11)]))).run_here()
    assert result.conflict == [f"{a}-{b}" for a, b in edges] and result.conflict_minimal
    assert chorecert.check(result.certificate)


def test_caps_that_are_too_low_are_found_among_many_rules():
    pairs = clashes((at, at + 1) for at in range(0, 1500, 2))
    job = job_for(team(1500, 20, [*pairs, {"name": "cap", "at_most": 74}]))
    finish(within(250, job.feasibility.decide()))  # By then the whole program has not been built.
    assert job.answer().status == "refuted"
    finish(job.feasibility.minimize())
    assert job.answer().conflict == ["cap"]


def test_at_every_tick_the_result_is_undecided_or_a_proved_conflict():
    job, seen = job_for(team(7, 3, clashes([*combinations(range(4), 2), (4, 5), (5, 6), (3, 4)]))), []
    for _ in job.steps():
        result = job.answer()
        assert result.allocation is None and (not result.conflict or chorecert.check(result.certificate))
        seen.append((result.status, result.conflict_minimal))
    assert list(dict.fromkeys(seen)) == [("undecided", False), ("refuted", False)]
    assert len(job.answer().conflict) == 6 and job.answer().conflict_minimal


def test_at_every_tick_the_allocation_is_allowed():
    instance = rota(7, 12, seed=1)
    job, truth, results = job_for(instance), Truth(instance), []
    for _ in islice(job.steps(), 0, 300, 5):
        results.append(job.answer())
    assert results[0].status == "undecided" and results[0].allocation is None and results[-1].allocation
    assert not any(truth.disallowed(result.allocation) for result in results if result.allocation)


@pytest.mark.parametrize(
    ("search", "people", "days", "ticks"),
    [(Minimax.search_neighbourhoods, 12, 40, 60), (Minimax.restart_local_search, 9, 20, 100)],
)
def test_a_further_search_lowers_the_ratio_that_the_first_leaves(search, people, days, ticks):
    job = job_for(rota(people, days, seed=1))
    finish(job.feasibility.decide())
    finish(within(200, job.best.run_heuristics()))
    before = job.best.ratio
    finish(within(ticks, search(job.best)))
    assert job.best.ratio < before


def test_a_share_that_the_rules_do_not_raise_is_proved_without_them():
    job = MmsJob(chorecert.load(rota(7, 12, seed=2)), Settings(), 7, [0])
    result = job.run_here()
    assert result.shares["p0"].is_exact and "lemmas" not in result.certificate.text
