"""At the edge of brute force, where other code runs: leximin, efficiency and the shares of teams."""

from random import Random

import pytest

import chorecert
from brute_force import Truth, TruthOfCopies
from checker.drawing import add_terms, random_instance
from chorecert.solving.job import Settings
from chorecert.solving.jobs.best import BestJob
from chorecert.solving.requests import allocate_job, make_notion, mms_job
from instances import ALL_KINDS, NOTIONS


def drawn(n, m, seed, kinds=ALL_KINDS):
    """Every third one is even."""
    random = Random(seed)
    instance = random_instance(n, m, random, kinds)
    return add_terms(instance, random) if seed % 3 else instance


def copies(n, counts, seed, kinds=ALL_KINDS[:-1]):
    return TruthOfCopies(drawn(n, len(counts), seed, kinds), counts)


def divided(instance, notion):
    """By `best` under the notion, or else by `allocate --efficient`."""
    loaded = chorecert.load(instance)
    if notion:
        result = BestJob(loaded, Settings(), make_notion(loaded, notion)).run_here()
    else:
        result = allocate_job(loaded, Settings(), None, efficient=True).run_here()
    assert result.status == "holds" and chorecert.check(result.certificate, instance=instance)
    return result.allocation


@pytest.mark.parametrize("notion", NOTIONS[:4])
def test_the_quicker_truths_are_the_truth(notion):
    for seed in range(6):
        quick = copies(3, [2, 2], seed)
        assert quick.best_leximin_by_parts(notion) == Truth(quick.instance(as_tables="A")).best_leximin(
            notion
        )


@pytest.mark.parametrize(("seed", "notion"), [*enumerate([None, None, *NOTIONS])])
def test_five_agents_get_the_least(seed, notion):
    truth = Truth(instance := drawn(5, 4 if notion in ("ef1", "efx") else 6, seed))
    least = (
        truth.best_leximin(notion)
        if notion in ("ef1", "efx")
        else truth.best_leximin_by_parts(notion or "mms")
    )
    assert truth.leximin(divided(instance, notion), notion or "mms") == least


@pytest.mark.parametrize(("seed", "notion"), [*enumerate([None, None, *NOTIONS[:4]])])
def test_five_agents_with_twelve_chores_get_the_least(seed, notion):
    truth = copies(5, [6, 4, 2], seed)
    allocation = divided(truth.instance(as_tables="E" * (seed % 2)), notion)
    assert truth.leximin(allocation, notion or "mms") == truth.best_leximin_by_parts(notion or "mms")


@pytest.mark.parametrize("counts", [[2, 2, 2, 1], [6, 4, 3]], ids=["more agents", "more chores"])
@pytest.mark.parametrize(("seed", "notion"), [*enumerate([None, None, *NOTIONS])])
def test_beyond_that_no_move_or_swap_is_better(counts, seed, notion):
    truth = copies(6 if sum(counts) <= 12 else 3, counts, seed)
    allocation, notion = divided(truth.instance(), notion), notion or "mms"
    reached = truth.leximin(allocation, notion)
    assert all(truth.leximin(each, notion) >= reached for each in truth.neighbours(allocation))


@pytest.mark.parametrize("kind", ALL_KINDS)
@pytest.mark.parametrize("seed", [1, 2])
def test_the_shares_of_a_team_with_many_chores(kind, seed):
    """A table has 16 items at most."""
    truth = copies(3, [6, 4, 3], seed) if kind == "table" else copies(3, [9, 6, 3], seed, [kind])
    instance = truth.instance(as_tables="A" * (kind == "table"))
    result = mms_job(chorecert.load(instance), Settings(), None, "A").run_here()
    assert not truth.is_symmetric and chorecert.check(result.certificate, instance=instance)
    assert result.shares["A"] == chorecert.Interval(truth.mms("A"), truth.mms("A"))


def test_a_small_entitlement_gets_its_first_bin_late():
    """A weighting that was made while she had no bin says nothing of hers, which bar other items."""
    random = Random(0)
    for _ in range(30):
        cost = {"kind": "bin-packing", "sizes": random.choices(range(2, 13), k=3), "capacity": 12}
        agents = [
            {"name": "A", **cost, "entitlement": random.choice([5, 20]), "cannot": random.sample("ab", 1)},
            {"name": "B", **cost, "cannot": random.choice([[], ["c"]])},
        ]
        truth = TruthOfCopies({"items": [*"abc"], "agents": agents}, [4, 4, 4])
        result = mms_job(chorecert.load(truth.instance()), Settings(), None, "A").run_here()
        assert result.shares["A"] == chorecert.Interval(truth.mms("A"), truth.mms("A"))
