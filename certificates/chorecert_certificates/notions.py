"""Fairness: every agent's burden is at most alpha x her share + beta. The notion says what those are."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf

from chorecert_certificates.bounds import TEAM, ZERO, Bounds, Figure, Span
from chorecert_certificates.containers import Limit
from chorecert_certificates.instance import Bundle
from chorecert_certificates.limits import words

NOTIONS = ("mms", "prop", "prop1", "propx", "ef1", "efx")


@dataclass(frozen=True)
class Notion:
    name: str
    d: int = 1  # only for MMS
    alpha: Figure = Fraction(1)
    beta: Fraction = ZERO
    strict: bool = False  # ask instead for every ratio to be below alpha, which is then positive

    @property
    def is_envy(self) -> bool:
        return self.name in ("ef1", "efx")

    @property
    def removes(self) -> bool:
        return self.name not in ("mms", "prop")

    def burden(self, bounds: Bounds, agent: int, bundle: Bundle) -> Span:
        """Her bundle's cost, less the item that helps her most (PROP1, EF1) or least (PROPX, EFX)."""
        whole = bounds.span(agent, bundle)
        if not self.removes or not bundle:
            return whole
        best = self.name in ("prop1", "ef1")
        removals = bounds.instance.agents[agent].removals(bundle, best)
        rests = [bounds.span(agent, tuple(item for item in bundle if item != gone)) for gone in removals]
        lower, upper = _each_end(min if best else max, rests)
        return Span(lower, min(upper, whole.upper))

    def share(self, bounds: Bounds, agent: int, bundles: Sequence[Bundle] = ()) -> Span:
        """Her MMS, her part of her cost for everything, or the least that another's bundle is to her."""
        instance, entitlement = bounds.instance, bounds.instance.agents[agent].entitlement
        if self.is_envy:
            others = [rival_share(bounds, agent, *each) for each in enumerate(bundles) if each[0] != agent]
            return _each_end(min, others or [Span(inf, inf)])
        if self.name != "mms":
            return bounds.span(agent, instance.everything).times(entitlement / instance.total_entitlement)
        if instance.is_symmetric:
            return bounds.span(agent, instance.everything, self.d)
        return bounds.span(agent, instance.everything, TEAM).times(entitlement)

    def limit(self, share: Figure) -> Limit | None:
        """The burdens that are fair beside this share; None if all are."""
        if self.strict and share == 0:
            return Limit(ZERO)  # Cost 0 has ratio 0 whatever the share.
        if not isinstance(share, Fraction) or not isinstance(self.alpha, Fraction):
            return None
        return Limit(self.alpha * share + self.beta, self.strict)

    def admits(self, burden: Figure, share: Figure) -> bool:
        limit = self.limit(share)
        return limit is None or limit.admits(burden)


def rival_share(bounds: Bounds, agent: int, rival: int, bundle: Bundle) -> Span:
    """Her cost for a rival's bundle, in proportion to their entitlements."""
    span, agents = bounds.span(agent, bundle), bounds.instance.agents
    if bounds.instance.is_symmetric:
        return span
    factor = agents[agent].entitlement / agents[rival].entitlement
    bounds.budget.spend(8 + 8 * words(factor.numerator * factor.denominator))
    return span.times(factor)


def ratio(burden: Figure, share: Figure) -> Figure:
    if burden == 0 or share == inf:
        return ZERO
    return inf if burden == inf or share == 0 else burden / share


def worst_ratio(burdens: Sequence[Span], shares: Sequence[Span]) -> Span:
    pairs = zip(burdens, shares, strict=True)
    return _each_end(max, [Span(ratio(b.lower, s.upper), ratio(b.upper, s.lower)) for b, s in pairs])


def _each_end(pick: Callable[[Iterable[Figure]], Figure], spans: Sequence[Span]) -> Span:
    return Span(pick(span.lower for span in spans), pick(span.upper for span in spans))
