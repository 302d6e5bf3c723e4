"""The bars and the rules, and the claims that turn on them or on moving chores."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from chorecert.formats.summary import counted
from chorecert.reports.drawing import chore_list
from chorecert.reports.evidence import Evidence
from chorecert.reports.markup import Html, joined, name, table, tag
from chorecert.reports.sentences import DIGITS
from chorecert.results.balances import balances_of
from chorecert.results.figures import Decimals, styles
from chorecert.results.rule_words import RuleWords
from chorecert.results.verdicts import restrictions
from chorecert_certificates.conflict import Conflict
from chorecert_certificates.instance import Bundle

MAX_LINES = 300
MAX_NAMES = 40  # in a line
MIN_FOLDED = 4  # rules


def bars(evidence: Evidence) -> Html:
    found = restrictions(evidence.instance)
    lines = [
        joined([name(who), f" {verb} ", chore_list(items, MAX_NAMES), "."]) for who, verb, items in found
    ]
    return _lines(lines, len(lines))


def rules(evidence: Evidence) -> Html:
    """Of a long run of rules whose names agree up to a comma, all but the first are folded."""
    words, lines = _words(evidence), []
    for _, run in groupby(words.stated[:MAX_LINES], key=lambda rule: rule.name.partition(", ")[0]):
        first, *others = (Html(words.rule(rule)) for rule in run)
        if len(others) < MIN_FOLDED:
            lines += [first, *others]
        else:
            summary = tag("summary", f"{len(others):,} more like it")
            lines.append(joined([first, tag("details", summary, _lines(others, len(others)))]))
    return _lines(lines, len(words.stated))


def balances(evidence: Evidence) -> str:
    """Empty unless all have the same additive costs, and somebody has a balance."""
    costs = {each.agent.name: each.cost.upper for each in evidence.standings()}
    found = balances_of(evidence.instance, costs) if evidence.claim.bundles else {}
    if not any(found.values()):
        return ""
    style = Decimals.fitting(found.values(), digits=DIGITS)
    rows = [[name(who), style.signed(balance)] for who, balance in found.items()]
    note = "What each has done beyond her part so far. A negative figure is what she has still to do."
    rounded = " Figures are rounded." if any(map(style.rounds, found.values())) else ""
    listing = table(["Person", "Balance"], rows[:MAX_LINES])
    return joined([tag("p.note", note + rounded), listing, _more(len(rows), "agent")])


def breaches(evidence: Evidence) -> Html:
    bundles, lines = evidence.claim.bundles, []
    for agent, bundle in zip(evidence.instance.agents, bundles, strict=True):
        barred = evidence.listed(sorted(agent.barred.intersection(bundle)))
        if barred:
            chores = chore_list(barred, MAX_NAMES)
            lines.append(joined([name(agent.name), " is given ", chores, ", which she cannot do."]))
    words = _words(evidence)
    broken = words.breaches(bundles)
    rule_lines = [Html(words.breach(at, rule, bundles[at])) for at, rule in broken[:MAX_LINES]]
    return joined(
        [
            _lines(lines, len(lines)) if lines else "",
            tag("p", "It breaks these rules:") if broken else "",
            _lines(rule_lines, len(broken)) if broken else "",
        ]
    )


def conflict(evidence: Evidence, clash: Conflict) -> Html:
    words = _words(evidence)
    rules = words.named(clash.rules)
    parts = [
        tag("p", "This rule cannot be kept:" if len(rules) == 1 else "These rules cannot all be kept:"),
        _lines([Html(words.rule(rule)) for rule in rules[:MAX_LINES]], len(rules)),
    ]
    bars = []
    for agent, barred in zip(evidence.instance.agents, clash.barred, strict=True):
        chores = evidence.listed(sorted(barred))
        if chores:
            bars.append(joined([name(agent.name), " cannot do ", chore_list(chores, MAX_NAMES), "."]))
    if bars:
        parts += [tag("p", "given that:"), _lines(bars, len(bars))]
    note = "The certificate proves that these clash, whatever the costs. It does not say that each is needed."
    return joined([*parts, tag("p.note", note)])


def _words(evidence: Evidence) -> RuleWords:
    return RuleWords(evidence.instance, name, MAX_NAMES, stress=partial(tag, "b"))


def improvement(evidence: Evidence, better: Sequence[Bundle]) -> Html:
    claim, instance = evidence.claim, evidence.instance
    changes = [
        (at, before, after)
        for at, (before, after) in enumerate(zip(claim.bundles, better, strict=True))
        if before != after
    ]
    costs = [[evidence.bounds.span(at, pair[side]) for at, *pair in changes] for side in (0, 1)]
    style = max(styles(costs, digits=DIGITS), key=lambda each: each.places)
    style = style.separating((then.upper, now.lower) for now, then in zip(*costs, strict=True))

    def only_in(one: Sequence[int], other: Sequence[int]) -> str:
        return chore_list(evidence.listed(sorted(set(one) - set(other))), MAX_NAMES)

    rows = [
        [
            name(instance.agents[at].name),
            only_in(before, after),
            only_in(after, before),
            *map(style.figure, spans),
        ]
        for (at, before, after), *spans in zip(changes[:MAX_LINES], *costs, strict=False)
    ]
    header = ["Agent", "Gives up", "Takes on", "Cost now", "Cost then"]
    opening = tag("p", "These moves cost somebody less and nobody more.")
    return joined([opening, table(header, rows, first_figure=3), _more(len(changes), "agent")])


def _lines(lines: Sequence[Html], count: int) -> Html:
    return joined([tag("ul", *(tag("li", line) for line in lines[:MAX_LINES])), _more(count, "line")])


def _more(count: int, noun: str) -> str:
    left_out = counted(count - MAX_LINES, f"more {noun}")
    return tag("p.note", f"The certificate has {left_out}.") if count > MAX_LINES else ""
