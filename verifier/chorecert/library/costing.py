"""`cost`: what one bundle costs one agent. It is made to be called often, from inside an algorithm."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from operator import index
from typing import Any

from chorecert import kinds
from chorecert.engines.base import Search
from chorecert.formats import load
from chorecert.results.types import Interval, SharesResult
from chorecert.runtime.host import can_load_solvers
from chorecert.solving.job import Job
from chorecert.solving.requests import DEFAULT_TIME_LIMIT, make_settings
from chorecert_certificates import fields
from chorecert_certificates.costs.agent import Agent
from chorecert_certificates.errors import InputError, LimitError
from chorecert_certificates.instance import Bundle, Instance
from chorecert_certificates.restrictions import UNRESTRICTED

FEW_ITEMS = 12  # Up to here, a child process would cost more than the work.
MAX_REMEMBERED = 20_000

_remembered: dict[Hashable, Fraction] = {}  # by cost function and bundle


def cost(
    instance: object,
    agent: Agent | str | int,
    items: Iterable[str | int],
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Fraction:
    """The agent's exact cost for the items, whether or not she can do them.

    The agent and the items are given by name or by position; the agent may also be one of `instance.agents`.
    In a loop, give an `Instance`, which is not read again. Bins and machines take a search, which raises
    TimeoutError at the limit.

    >>> cost({"Ana": {"cook": 3, "shop": 0.1, "dust": 0.2}}, "Ana", {"shop", "dust"})
    Fraction(3, 10)
    """
    loaded = instance if isinstance(instance, Instance) else load(instance)
    at = _position(agent.name if isinstance(agent, Agent) else agent, loaded.positions, "agent")
    who, bundle = loaded.agents[at], _bundle(items, _numbers(loaded.items))
    if who.direct or not bundle:
        return who.layout_cost([bundle])
    if len(bundle) == 1:
        return kinds.cost_alone(who, bundle[0])
    if (known := _remembered.get(key := (who.kind, who.key, bundle))) is None:
        if len(_remembered) >= MAX_REMEMBERED:
            _remembered.clear()
        known = _remembered[key] = CostJob(loaded.items, who, bundle, time_limit).exact()
    return known


@lru_cache(maxsize=8)
def _numbers(items: tuple[str, ...]) -> dict[str, int]:
    return {item: at for at, item in enumerate(items)}


def _bundle(items: Iterable[str | int], numbers: Mapping[str, int]) -> Bundle:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise InputError(f"items: found {fields.shown(items)}; give a list or a set of items")
    bundle = sorted(_position(item, numbers, "item") for item in items)
    if len({*bundle}) < len(bundle):
        raise InputError("items: an item is listed twice; give it once")
    return tuple(bundle)


def _position(given: Any, positions: Mapping[str, int], what: str) -> int:
    if isinstance(given, bool) or not hasattr(given, "__index__"):
        return positions[fields.known(given, what, positions, what)]
    at = fields.whole(index(given), what, 0, len(positions) - 1)
    if positions.get(str(at), at) != at:
        raise InputError(f"{what}: {at} is the position of one and the name of another; give names, as text")
    return at


class CostJob(Job[SharesResult]):
    """A bundle's cost is its MMS^1, so the checker verifies both its ends."""

    def __init__(
        self, items: tuple[str, ...], agent: Agent, bundle: Bundle, time_limit: float | None
    ) -> None:
        alone = Instance(items, (agent.but(restrictions=UNRESTRICTED),))
        super().__init__(alone, make_settings("auto", 0, time_limit))
        self.bundle = bundle

    def exact(self) -> Fraction:
        result = self.run_here() if len(self.bundle) <= FEW_ITEMS and can_load_solvers() else self.run()
        [figure] = result.shares.values()
        if figure.is_exact:
            return Fraction(figure.lower)
        if result.stopped == "interrupt":
            raise KeyboardInterrupt
        known = f"the cost lies from {figure.lower} to {figure.upper}"
        if result.stopped == "size-limit":
            raise LimitError(f"{known}; its exact figure needs a proof that passes the checker's limits")
        raise TimeoutError(f"{known}; raise time_limit to find it exactly")

    def search(self) -> Search[None]:
        yield from self.ledger.exact(0, self.bundle)

    def result(self) -> SharesResult:
        return self._result(Interval(*self.ledger.span(0, self.bundle)))

    def nothing(self) -> SharesResult:
        return self._result(Interval())

    def _result(self, figure: Interval) -> SharesResult:
        name = self.instance.agents[0].name
        return SharesResult(status="holds" if figure.is_exact else "undecided", d=1, shares={name: figure})
