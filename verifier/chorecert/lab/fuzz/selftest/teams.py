"""Gives the agents of a drawn instance entitlements, barred items and rules."""

from fractions import Fraction
from random import Random

from chorecert.lab.fuzz.cases.rules import with_rules
from chorecert_certificates.instance import Instance
from chorecert_certificates.restrictions import Restrictions

ENTITLEMENTS = (*map(Fraction, ("1", "1", "2", "3", "1/2", "4/5", "1000", "1/1000")),)
RULE_COUNTS = (0, 0, 0, 0, 1, 2, 3, 5)


def with_terms(instance: Instance, seed: int) -> Instance:
    """Adds random terms and rules. An instance that has some stays as it is, so a saved case replays."""
    if not instance.is_symmetric:
        return instance
    team = _with_entitlements_and_bars(instance, seed)
    count = Random(f"rules {seed}").choice(RULE_COUNTS)
    if not count:
        return team
    draws = [Random(f"rule {seed} {number}") for number in range(count)]
    # Rules that are made for different allocations may leave none allowed.
    owners, m = _owners(team, seed), len(team.items)
    allocations = [owners, owners, owners, [0] * m, [len(team.agents) - 1] * m]
    return with_rules(team, [(draw.choice(allocations), draw) for draw in draws])


def _owners(instance: Instance, seed: int) -> list[int]:
    """For each item, an agent who can do it."""
    owners = []
    for item in instance.everything:
        able = [at for at, agent in enumerate(instance.agents) if item not in agent.barred]
        owners.append(Random(f"owner {seed} {item}").choice(able))
    return owners


def _with_entitlements_and_bars(instance: Instance, seed: int) -> Instance:
    weighted, barring = Random(f"terms {seed}").choice([(0, 0), (0, 0), (1, 0), (0, 1), (1, 1), (1, 1)])
    if not (weighted or barring):
        return instance
    # Each agent draws by herself, so that the others' terms stay as the case shrinks.
    draws = [Random(f"terms {seed} {at}") for at in range(len(instance.agents))]
    entitlements = [draw.choice(ENTITLEMENTS) if weighted else Fraction(1) for draw in draws]
    bars = [{item for item in instance.everything if barring and draw.random() < 0.4} for draw in draws]
    for item in set.intersection(*bars):
        bars[item % len(bars)].remove(item)
    terms = zip(instance.agents, entitlements, map(frozenset, bars), strict=True)
    return Instance(
        instance.items, tuple(each.but(entitlement=w, restrictions=Restrictions(b)) for each, w, b in terms)
    )
