"""Small tight questions on knapsacks with their true answers, and a judge of what a method says."""

from collections import Counter
from functools import cache
from random import Random

from chorecert.engines.base import finish
from chorecert.engines.packing import weightings
from chorecert.engines.packing.branching import Branching
from chorecert.engines.packing.pool import list_pool
from chorecert.engines.packing.prices import even_prices, priced_volume
from chorecert.engines.packing.problem import Problem, Weighting
from chorecert.engines.packing.work import Context
from chorecert_certificates.containers import Knapsack
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question
from chorecert_certificates.rules import check_refutation


def fits(question):
    """Fill the containers in turn; for each set of items, keep the earliest place at which it can end."""
    containers = [each for each, count in question.containers.items() for _ in range(count)]
    ends = [(0, 0)] + [(len(containers), 0)] * (2 ** len(question.items) - 1)
    for subset, (at, load) in enumerate(ends):
        for item in question.items:
            place, used = at, load
            while (
                place < len(containers) and used + containers[place].sizes[item] > containers[place].capacity
            ):
                place, used = place + 1, 0
            if place < len(containers) and not subset >> item & 1:
                grown = subset | 1 << item
                ends[grown] = min(ends[grown], (place, used + containers[place].sizes[item]))
    return ends[-1][0] < len(containers)


def tight_question(random):
    """The containers have about as much room as the items need, so either answer is likely."""
    m, top = random.randint(4, 9), random.choice([6, 40, 1000, 10**12, 10**400])
    least, noise = random.choice([0, top // 4, top // 2]), random.choice([0, 0, top // 5, top])
    base = [random.randint(least, top) for _ in range(m)]
    shapes = [(random.randint(1, 3), random.randint(0 if k else 1, 3)) for k in range(random.randint(1, 3))]
    spare = random.randint(95, 125)
    containers = {}
    for speed, count in shapes:
        sizes = tuple(size + random.randint(0, noise) for size in base)
        capacity = sum(sizes) * speed * spare // (100 * sum(speed * count for speed, count in shapes))
        containers[Knapsack(sizes, capacity)] = count
    return Question(range(m), containers)


def with_bars(question, random):
    containers = Counter(dict.fromkeys(question.containers, 0))
    for knapsack, count in question.containers.items():
        for _ in range(count):
            containers[knapsack.barring(frozenset(j for j in question.items if random.random() < 0.15))] += 1
    return Question(question.items, containers)


@cache
def cases():
    random = Random(1)
    questions = [tight_question(random) for _ in range(300)]
    questions += [with_bars(question, random) for question in questions[:100]]
    return [(question, Problem.of(question.packing), fits(question)) for question in questions]


def volume(problem):
    return (
        weightings.volume(problem) if problem.common_sizes else priced_volume(problem, even_prices(problem))
    )


def verified(question, problem, answer):
    """What kind of answer it is, once it has been confirmed."""
    if answer is None:
        return "none"
    if isinstance(answer, list):
        contents = problem.contents(answer)
        assert sorted(item for parts in contents for part in parts for item in part) == [*question.items]
        for (knapsack, count), parts in zip(question.containers.items(), contents, strict=True):
            assert len(parts) <= count
            assert all(sum(knapsack.sizes[item] for item in part) <= knapsack.capacity for part in parts)
        return "packing"
    proof = answer.proof(problem) if isinstance(answer, Weighting) else answer
    check_refutation(question, proof, Budget({"proof": proof}))
    return proof["rule"]


def outcomes(method, chosen=None):
    counted = Counter()
    for question, problem, truth in chosen or cases():
        outcome = verified(question, problem, method(problem))
        assert outcome == "none" or (outcome == "packing") == truth
        counted[outcome if outcome != "none" else "missed" if truth else "unrefuted"] += 1
    return counted


def past_volume():
    return [case for case in cases() if volume(case[1]).slack(case[1]) >= 0]


def never():
    raise AssertionError("the fallback is not needed")
    yield


def guided_outcomes(guide):
    """Of the search by cases with this guide, and the steps of all its proofs."""

    def guided(problem):
        pool = finish(list_pool(problem, volume(problem), context := Context(0), 10**6))
        answer = finish(Branching(pool, context, 10**7).guided(guide(pool, context)))
        steps.extend(answer["steps"] if isinstance(answer, dict) else [])
        return answer

    steps = []
    return outcomes(guided, past_volume()), steps
