"""Decides whether an allocation is fair, tightening only the bounds that the verdict still needs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from chorecert.engines import grid
from chorecert.engines.base import Search
from chorecert.solving.ledger import Ledger
from chorecert.solving.parameters import EFFORT
from chorecert_certificates.bounds import Key
from chorecert_certificates.errors import LimitError
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion


def verdict(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle], agent: int) -> bool | None:
    """Whether the bounds so far show the allocation fair to her; None if they leave it open."""
    burden, share = notion.burden(ledger, agent, bundles[agent]), notion.share(ledger, agent, bundles)
    if notion.admits(burden.upper, share.lower):
        return True
    return None if notion.admits(burden.lower, share.upper) else False


def share_keys(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle] = ()) -> list[Key]:
    agents = range(len(ledger.instance.agents))
    return ledger.keys_read_by(lambda: [notion.share(ledger, agent, bundles) for agent in agents])


def figure_keys(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle]) -> list[Key]:
    """The bounds behind all that is shown of an allocation."""
    costs = ledger.keys_read_by(lambda: [notion.burden(ledger, *each) for each in enumerate(bundles)])
    return share_keys(ledger, notion, bundles) + costs


def tighten_figures(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle]) -> Search[None]:
    """Give every figure its cheap bounds, and make those exact that come easily."""
    keys = figure_keys(ledger, notion, bundles)
    for key in keys:
        ledger.start([key])
        yield
    yield from ledger.tighten(keys, EFFORT.brief_ticks)


def judge(ledger: Ledger, notion: Notion, bundles: Sequence[Bundle]) -> Search[list[int]]:
    """The agents who are wronged."""
    wronged, waiting = [], list(range(len(bundles)))
    for round_ in count():
        turn, waiting, worked = waiting, [], set[Key]()
        for agent in turn:
            fair = verdict(ledger, notion, bundles, agent)
            if fair is None:
                waiting.append(agent)
                yield from _work(
                    ledger, notion, bundles, agent, worked, round_ >= EFFORT.rounds_before_aiming
                )
            elif not fair:
                wronged.append(agent)
        if not waiting:
            break
        if not worked:
            raise LimitError("the verdict needs a proof that passes the checker's limits")
    return sorted(wronged)


def _work(
    ledger: Ledger, notion: Notion, bundles: Sequence[Bundle], agent: int, worked: set[Key], aim: bool
) -> Search[None]:
    """Work for one tick on each open bound of hers that is not yet in `worked`."""
    bundle = bundles[agent]
    burden, share = notion.burden(ledger, agent, bundle), notion.share(ledger, agent, bundles)
    costs = ledger.keys_read_by(lambda: notion.burden(ledger, agent, bundle))
    shares = ledger.keys_read_by(lambda: notion.share(ledger, agent, bundles))
    factors = _factors(ledger, notion, agent, bundles)
    if notion.is_envy:  # Bundles that she is known not to envy need no more work.
        shares = [
            key for key in shares if not notion.admits(burden.upper, ledger.span(*key).lower * factors[key])
        ]

    # The values that would show it fair: a cost within the limit, or a share that allows the cost.
    aims: dict[Key, Fraction] = {}
    who, limit = ledger.instance.agents[agent], notion.limit(share.lower)
    if aim and limit is not None:
        aims |= dict.fromkeys(costs, grid.above(who, limit.value))
    if aim and isinstance(burden.upper, Fraction) and isinstance(notion.alpha, Fraction) and notion.alpha:
        enough = (burden.upper - notion.beta) / notion.alpha
        aims |= {key: grid.at_least(who, enough / factors[key], ledger.parts(key[2])) for key in shares}

    for key in shares + costs:
        if key not in worked:
            changes = ledger.changes
            aimed = key in aims and ledger.aim(key, aims[key])
            if ledger.step(key) or aimed or ledger.changes > changes:
                worked.add(key)
                yield


def _factors(ledger: Ledger, notion: Notion, agent: int, bundles: Sequence[Bundle]) -> dict[Key, Fraction]:
    """Her share is the least of these bounds, each times its factor."""
    instance = ledger.instance
    own = instance.agents[agent].entitlement
    if notion.is_envy:
        held = zip(bundles, instance.agents, strict=True)
        return {ledger.key(agent, bundle): own / rival.entitlement for bundle, rival in held}
    if notion.name == "mms":
        return {ledger.share_key(agent, notion.d): Fraction(1) if instance.is_symmetric else own}
    return {ledger.key(agent, instance.everything): own / instance.total_entitlement}
