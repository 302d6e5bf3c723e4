"""Gives the agents of a drawn instance entitlements and barred items."""

from fractions import Fraction
from random import Random

from chorecert_certificates.instance import Instance
from chorecert_certificates.restrictions import Restrictions

ENTITLEMENTS = (*map(Fraction, ("1", "1", "2", "3", "1/2", "4/5", "1000", "1/1000")),)


def with_terms(instance: Instance, seed: int) -> Instance:
    """Some seeds leave it even. One that is not even stays as it is, so a saved case replays."""
    weighted, barring = Random(f"terms {seed}").choice([(0, 0), (0, 0), (1, 0), (0, 1), (1, 1), (1, 1)])
    if not instance.is_symmetric or not (weighted or barring):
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
