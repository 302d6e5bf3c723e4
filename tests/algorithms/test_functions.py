"""The algorithms as users reach them: through `allocate`, and as plain functions."""

import pytest

import chorecert
from brute_force import Truth
from chorecert import algorithms
from chorecert.algorithms.registry import ALGORITHMS
from chorecert.solving.job import Settings
from chorecert.solving.jobs import algorithm as algorithm_job
from chorecert.solving.parameters import EffortParameters

SIZES = [[7, 6, 0, 4, 3, 3], [1, 9, 9, 2, 5, 0], [5, 5, 5, 5, 5, 5], [2, 0, 8, 1, 10, 6]]


def instance_for(name, n, m):
    extra = {"kind": "job-scheduling", "speeds": [1, 3]}
    if name.startswith("bin"):
        extra = {"kind": "bin-packing", "capacity": 10}
    if name == "hffd":
        extra = {"kind": "additive"}
    agents = [{"name": f"a{at}", "sizes": sizes[:m], **extra} for at, sizes in enumerate(SIZES[:n])]
    return {"items": [*"uvwxyz"[:m]], "agents": agents}


@pytest.mark.parametrize(("n", "m"), [(4, 6), (1, 6), (3, 1), (2, 0)])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_function_returns_the_allocation_whose_guarantee_is_certified(name, n, m):
    source = instance_for(name, n, m)
    allocation = getattr(algorithms, name.replace("-", "_"))(source)
    result = chorecert.allocate(source, algorithm=name)
    assert (result.status, result.allocation) == ("holds", allocation)
    assert chorecert.check(result.certificate.to_json()).status == "holds"
    for notion in ALGORITHMS[name].guarantees(chorecert.load(source)):
        assert Truth(source).wronged(allocation, d=notion.d, alpha=notion.alpha, beta=notion.beta) == []


def vans(bins):
    """Two agents whose share is so many full bins, of which best fit needs 11 for every 9."""
    sizes = [51, 26, 23] * (2 * bins // 3) + [27, 27, 23, 23] * (bins // 3)
    van = {"kind": "bin-packing", "sizes": sizes * 2, "capacity": 100}
    return {
        "items": [f"e{j}" for j in range(2 * len(sizes))],
        "agents": [van | {"name": name} for name in "AB"],
    }


def test_round_robin_certifies_one_bin_over_the_share_when_the_engine_packs_so():
    result = chorecert.allocate(vans(18), algorithm="round-robin")
    assert result.target == "2 x MMS and MMS + 1" and result.shares["A"].lower == 18
    assert result.guarantee == "2 x MMS" and str(result).endswith("guarantees 2 x MMS on every instance.")
    assert max(map(len, result.packings.values())) <= 19
    assert "2 x MMS and MMS + 1" in chorecert.check(result.certificate).claim


def test_round_robin_claims_only_twice_the_share_without_that_packing(monkeypatch):
    monkeypatch.setattr(algorithm_job, "EFFORT", EffortParameters(long_ticks=0))
    monkeypatch.setattr(algorithm_job, "tighten_figures", lambda *_: ())
    result = algorithm_job.AlgorithmJob(chorecert.load(vans(18)), Settings(), "round-robin").run_here()
    assert result and result.target == "2 x MMS" and len(result.packings["A"]) == 22
