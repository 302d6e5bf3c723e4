"""What was proved about an allocation, in sentences."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from math import ceil, inf

from chorecert.formats.carried import carried_in
from chorecert.formats.summary import counted
from chorecert.results.copy_words import CopyWords
from chorecert.results.figures import NEGLIGIBLE, Decimals, Ends, is_short, ratio_decimal, ratio_figure
from chorecert.results.high_shares import able_counts, high_share_warnings
from chorecert.results.rule_words import RuleWords
from chorecert.results.tabulation import listed, printable
from chorecert.results.types import (
    AllocationResult,
    BestResult,
    Interval,
    SharesResult,
    SolvingResult,
    Violation,
)
from chorecert_certificates.bounds import Figure
from chorecert_certificates.instance import Instance

NAMED_IN_A_SENTENCE = 10
MAX_REASONS = 40  # lines that say why an allocation is not allowed, or why none is
IN_JSON = "; --json has them all"


def indented(opening: str, lines: Iterable[str], count: int, most: int, hint: str = "") -> str:
    """The opening, and under it the first of `count` lines. The `hint` says where the others are."""
    more = [f"... and {count - most:,} more{hint}"] if count > most else []
    return "\n  ".join([opening, *islice(lines, most), *more])


def restrictions(instance: Instance) -> list[tuple[str, str, list[str]]]:
    """Each an agent, "cannot do" or "alone can do", and the items."""
    agents = instance.agents
    visible = carried_in(instance).visible
    able = able_counts(instance)[:visible]
    reserved = {item for item, count in enumerate(able) if count == 1} if len(agents) > 2 else set()
    unlisted = reserved.union(instance.everything[visible:])
    found = [(agent.name, "cannot do", agent.barred - unlisted) for agent in agents]
    found += [
        (agent.name, "alone can do", frozenset(reserved - agent.barred)) for agent in agents if reserved
    ]
    words = CopyWords(instance)
    return [
        (name, verb, words.names(instance.items[item] for item in sorted(items)))
        for name, verb, items in found
        if items
    ]


def removes_best(notion: str) -> bool:
    return notion in ("prop1", "ef1")


def removal(notion: str) -> str:
    """What a burden leaves out."""
    return f"the one chore whose removal helps her {'most' if removes_best(notion) else 'least'}"


def at_worst(ratio: Ends) -> str:
    """What a bound on the worst ratio of cost to share means for people."""
    worst = ratio.upper
    if not isinstance(worst, Fraction):
        return (
            "somebody whose share is 0 has a cost"
            if ratio.lower == inf
            else "the worst ratio has no bound yet"
        )
    if worst <= 1:
        percent = ceil(100 * worst)
        return f"nobody pays more than {f'{percent}% of ' * (percent < 100)}her share"
    if worst - 1 <= NEGLIGIBLE:
        return "nobody pays more than one part in a million above her share"
    if worst >= 2:
        return f"nobody pays more than {_rounded_up(worst, 2)} times her share"
    excess = 100 * (worst - 1)
    places = next(places for places in range(1, 6) if excess * 10**places >= 1)
    return f"nobody pays more than {_rounded_up(excess, places)}% above her share"


def fairness(result: AllocationResult) -> Iterator[str]:
    """The verdict on fairness, and after it whatever puts it in its place."""
    ratio = result.ratio or Interval()
    if result.barred or result.broken:
        yield from _not_allowed(result)
    elif result.target is not None:
        yield _on_target(result, ratio)
        if result.guarantee == result.target:
            yield f"That is the guarantee of the algorithm {result.algorithm}."
        elif result.guarantee:
            yield f"The algorithm {result.algorithm} guarantees {result.guarantee} on every instance."
    elif result.certificate is None:
        yield "Undecided: nothing was proved in time."
    elif isinstance(result, BestResult):
        least = ratio_figure(ratio)
        proved = f"Proved: the worst ratio is {least}, and no {_allocation(result)} has a lower one."
        yield proved if result else f"Undecided. Proved so far: the best allocation's worst ratio is {least}."
    else:
        yield from _on_ratio(result, ratio)


def _allocation(result: SolvingResult) -> str:
    return "allocation that keeps the rules" if result.instance and result.instance.rules else "allocation"


def none_found(result: SolvingResult) -> str:
    if result.stopped != "time-limit":
        return "Undecided: no allocation that keeps the rules was found, but there may be one."
    return (
        "Undecided: no allocation that keeps the rules was found in time, but there may be one. "
        "Give a longer --time-limit, or loosen a rule."
    )


def conflict(result: SolvingResult) -> Iterator[str]:
    """The rules that cannot all be kept, and the bars that have a part in it."""
    lines: Iterable[str] = map(printable, result.conflict)
    count = len(result.conflict)
    if result.instance is not None:
        words = RuleWords(result.instance)
        rules = words.named(result.conflict)
        lines, count = map(words.rule, rules), len(rules)
    opening = "This rule cannot be kept:" if count == 1 else "These rules cannot all be kept:"
    yield indented(opening, lines, count, MAX_REASONS, IN_JSON)
    barred = result.conflict_barred
    if barred:
        lines = (f"{printable(who)} cannot do {listed(barred[who], NAMED_IN_A_SENTENCE)}." for who in barred)
        yield indented("given that:", lines, len(barred), MAX_REASONS, IN_JSON)
    if not result.conflict_minimal:
        yield "The search stopped before it had shown each of these to be needed, so a shorter list may do."
    elif count > 1 or barred:
        yield "Each of these is needed for the conflict, though the instance may hold others."
    yield "Refuted: no allocation is allowed."


def high_shares(result: AllocationResult | SharesResult) -> list[str]:
    """What to know of shares that somebody might take comfort from."""
    if result.instance is None or result.d is None:
        return []
    if isinstance(result, AllocationResult) and (result.allocation is None or result.violations):
        return []
    shares = {result.instance.positions[name]: share for name, share in result.shares.items()}
    return high_share_warnings(result.instance, shares, result.d)


def _not_allowed(result: AllocationResult) -> Iterator[str]:
    instance = result.instance
    if result.broken and instance is not None and result.allocation is not None:
        words = RuleWords(instance)
        numbers = {item: at for at, item in enumerate(instance.items)}
        bundles = [[numbers[item] for item in result.allocation[name]] for name in instance.positions]
        breaches = words.breaches(bundles)
        lines = (words.breach(at, rule, bundles[at]) for at, rule in breaches)
        yield indented("It breaks these rules:", lines, len(breaches), MAX_REASONS, IN_JSON)
    yield "Refuted: the allocation is not allowed." + (
        f" {_breaches(result.barred)}" if result.barred else ""
    )


def _on_target(result: AllocationResult, ratio: Interval) -> str:
    """The status may be about efficiency, so it does not tell. Only a verdict comes with limits."""
    worst = f"The worst ratio is {ratio_decimal(ratio)}."
    if result.allocation is None and result.status == "refuted":
        return f"Refuted: no {_allocation(result)} meets {result.target}."
    if result.violations:
        return f"Refuted: the allocation does not meet {result.target}. {worst}"
    if result or result.limits:
        return f"Proved: the allocation meets {result.target}. {worst}"
    return f"Undecided: {result.target} is neither proved nor refuted."


def _on_ratio(result: AllocationResult, ratio: Interval) -> Iterator[str]:
    if ratio.lower < ratio.upper == inf:
        yield f"Undecided: {at_worst(ratio)}."
        return
    is_the_point = ratio.is_exact and ratio.upper > 1 and is_short(ratio.upper)
    yield f"Proved: {at_worst(ratio)}." + f" The worst ratio is {ratio_figure(ratio)}." * is_the_point
    if ratio.upper <= 1 + NEGLIGIBLE:
        return
    if ratio.lower <= 1:
        yield "The figures are proved only within these ranges, so perhaps nobody is above her share."
        return
    if result.guarantee:
        yield f"That is within {result.guarantee}, which the algorithm {result.algorithm} guarantees."
    if result.kept_before is None:
        yield "`chorecert best` decides whether any allocation does better."


def _breaches(barred: Mapping[str, list[str]]) -> str:
    named = [*barred.items()][:NAMED_IN_A_SENTENCE]
    text = "; ".join(
        f"{printable(agent)} cannot do {listed(items, NAMED_IN_A_SENTENCE)}" for agent, items in named
    )
    return f"{text}{'; --json has the others' * (len(barred) > len(named))}."


def wrong(result: AllocationResult, violation: Violation) -> str:
    """Her cost, and the limit that it passes."""
    burden, share = violation.burden, violation.share
    limit = result.limits.get(violation.agent, share)
    style = Decimals.fitting([burden.lower, limit.upper]).separating([(limit.upper, burden.lower)])

    def shown(value: Figure) -> str:
        return (
            style.number(value)
            if style.rounds(value)
            else Decimals.fitting([value], style.places).number(value)
        )

    noun = "burden" if result.burdens else "cost"
    paid = f"her {noun} is {'at least ' * (not burden.is_exact)}{shown(burden.lower)}"
    most = f"{'at most ' * (not limit.is_exact)}{shown(limit.upper)}"
    passed = f"her share of {most}" if limit == share else f"her limit of {most} ({result.target})"
    return f"{printable(violation.agent)} is wronged: {paid}, above {passed}."


def repair(result: AllocationResult) -> Iterator[str]:
    """Which chores of the plan have moved, and whether fewer could have."""
    if result.moved is None or result.allocation is None:
        return
    if result.kept_before:
        yield f"The plan's chores that start before {result.kept_before} stay where they are."
    if not result.moved:
        yield "No chore of the plan has moved."
        return
    before: dict[str, list[str]] = {}
    for item, agent in result.moved_from.items():
        before.setdefault(agent, []).append(item)
    moves = list(_moves(before, result.allocation, CopyWords(result.instance)))
    known = "; it is not known whether fewer would do"
    if result.moved_fewest:
        known = ", the fewest possible at this ratio"
    opening = f"Moved {counted(len(result.moved), 'chore')}{known}:"
    yield indented(opening, moves, len(moves), MAX_REASONS, IN_JSON)


def efficiency(result: AllocationResult) -> Iterator[str]:
    if result.efficient:
        yield f"Proved: it is efficient. No {_allocation(result)} costs somebody less and nobody more."
    elif result.improvement is not None and result.allocation is not None:
        moves = list(_moves(result.allocation, result.improvement, CopyWords(result.instance)))
        opening = f"These moves cost {_gains(result)}, and nobody more:"
        yield indented(opening, moves, len(moves), NAMED_IN_A_SENTENCE, IN_JSON)
        yield "Refuted: the allocation is not efficient."
    elif result.asked_efficient and not result.barred and not result.broken:
        yield "Undecided: efficiency is neither proved nor refuted."


def _moves(
    before: Mapping[str, list[str]], after: Mapping[str, list[str]], words: CopyWords
) -> Iterator[str]:
    owners = {item: agent for agent, items in after.items() for item in items}
    for giver, items in before.items():
        handed: dict[str, list[str]] = {}
        for item in items:
            if owners[item] != giver:
                handed.setdefault(owners[item], []).append(item)
        for taker, moved in handed.items():
            chores = listed(words.names(moved), NAMED_IN_A_SENTENCE)
            yield f"from {printable(giver)} to {printable(taker)}: {chores}"


def _gains(result: AllocationResult) -> str:
    gains = []
    for agent, after in result.improved_costs.items():
        if after.upper < (before := result.costs[agent]).lower:
            style = Decimals.fitting([after.upper, before.lower]).separating([(after.upper, before.lower)])
            gains.append(f"{printable(agent)} {style.figure(after)} instead of {style.figure(before)}")
    return ", ".join(gains[:NAMED_IN_A_SENTENCE]) or "somebody less"


def _rounded_up(value: Fraction, places: int) -> str:
    up = Fraction(ceil(value * 10**places), 10**places)
    return Decimals.fitting([up], places).number(up)
