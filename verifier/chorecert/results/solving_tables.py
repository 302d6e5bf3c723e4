"""The tables of the solving commands."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from chorecert import kinds
from chorecert.formats.summary import counted
from chorecert.results import verdicts
from chorecert.results.copy_words import CopyWords
from chorecert.results.figures import Decimals, cost_parts, is_short, styles
from chorecert.results.places import place_name
from chorecert.results.rule_words import RuleWords
from chorecert.results.tabulation import MAX_AGENTS_SHOWN, STOPS, Table, listed, printable, tabulate
from chorecert.results.types import (
    AllocationResult,
    Bundles,
    Interval,
    Result,
    SharesResult,
    SolvingResult,
    Violation,
)
from chorecert.results.verdicts import NAMED_IN_A_SENTENCE
from chorecert_certificates.instance import Instance
from chorecert_certificates.notions import Notion

MAX_CHORES_NAMED = 400  # Past these a table is no longer read, and the files have it all.
MAX_RULES = 8
SHARE_PLACES = 6  # Where the shares are the answer, they are exact up to so many places.
ROUNDED = "Figures are rounded; --json has the exact ones."
PROSE = ("Agent", "Chores", "Partition")

Columns = dict[str, list[str]]


@tabulate.register
def _shares_table(result: SharesResult) -> Table:
    if _has_no_allowed_allocation(result):
        return _table_without_allocation(result)
    words = _words_for(result, [bundle for each in result.partitions.values() for bundle in each])
    names = [*result.shares][:MAX_AGENTS_SHOWN]
    shares = [result.shares[name] for name in names]
    style = styles([shares], SHARE_PLACES)[0].separating((each.lower, each.upper) for each in shares)
    columns = _who(result, names)
    columns["Share" if _team(result) else f"Share (1 of {result.d})"] = [*map(style.figure, shares)]
    notes = [*_left_out(len(result.shares), words), *_restrictions(result), *_rules(result, "Rules:")]
    notes += _carried(result)
    if _rounds(style, shares):
        if all(each.is_exact and is_short(each.upper) for each in shares):
            columns["Exactly"] = [str(each.upper) for each in shares]
        else:
            notes.append(ROUNDED)
    columns["Partition"] = [_partition(result, result.partitions.get(name, []), words) for name in names]
    if result.certificate is None:
        verdict = "Undecided: nothing was proved in time."
    elif result:
        verdict = "Proved: each partition reaches its share, and none does better."
    else:
        verdict = "Undecided. Proved so far: the bounds shown."
    return _table(columns, [*notes, *_stop(result), verdict, *verdicts.high_shares(result)])


@tabulate.register
def _allocation_table(result: AllocationResult) -> Table:
    if _has_no_allowed_allocation(result):
        return _table_without_allocation(result)
    everyone, allocation = [*(result.allocation or result.shares)], result.allocation or {}
    names = everyone[:MAX_AGENTS_SHOWN]
    parts = [part for name, chores in allocation.items() for part in result.packings.get(name, [chores])]
    words = _words_for(result, parts)
    columns, notes = _who(result, names), [*_left_out(len(everyone), words)]
    if allocation:
        columns["Chores"] = [_bundle(result, name, allocation[name], words) for name in names]
    figures = {title: [each[name] for name in names] for title, each in _figures(result).items()}
    styled = [*zip(styles([*figures.values()]), figures.values(), strict=True)]
    columns |= {
        title: [*map(style.figure, column)] for title, (style, column) in zip(figures, styled, strict=True)
    }
    if result.ratios:
        ratios = [result.ratios[name] for name in names]
        columns["Ratio"] = [*map(Decimals.for_ratios(ratios).ratio, ratios)]
    if not result.barred and not result.broken:  # The verdict names those that matter.
        notes += [*_restrictions(result), *_rules(result, "Rules kept:" if allocation else "Rules:")]
        notes += _carried(result, Notion(result.notion).removes)
    notes += [*_balances(result), *_definitions(result)]
    if any(_rounds(*each) for each in styled):
        notes.append(ROUNDED)
    notes += [_violation(result, each, words) for each in result.violations[:MAX_AGENTS_SHOWN]]
    if others := [each.agent for each in result.violations[MAX_AGENTS_SHOWN:]]:
        notes.append(f"Also wronged: {listed(others)}")
    notes += [*verdicts.repair(result), *_stop(result)]
    notes += [*verdicts.fairness(result), *verdicts.high_shares(result)]
    return _table(columns, [*notes, *verdicts.efficiency(result)])


def _words_for(result: Result, bundles: Bundles) -> CopyWords | None:
    """None if the bundles have too many chores to name."""
    words = CopyWords(result.instance)
    return words if sum(len(words.names(bundle)) for bundle in bundles) <= MAX_CHORES_NAMED else None


def _balances(result: AllocationResult) -> Iterator[str]:
    balances = result.balances
    if any(balances.values()):
        style = Decimals.fitting(balances.values())
        some = listed(
            list(balances), MAX_AGENTS_SHOWN, lambda name: f"{printable(name)} {style.signed(balances[name])}"
        )
        rounded = " (rounded)" if any(map(style.rounds, balances.values())) else ""
        yield f"Balances to carry into the next period{rounded}: {some}."


def _has_no_allowed_allocation(result: AllocationResult | SharesResult) -> bool:
    """Whether the rules clash, or the search stopped before it had anything that keeps them."""
    if result.conflict:
        return True
    if result.instance is None or not result.instance.rules or result.status != "undecided":
        return False
    if isinstance(result, SharesResult):
        return not result.partitions
    return result.allocation is None and result.target is None


def _table_without_allocation(result: SolvingResult) -> Table:
    verdict = verdicts.conflict(result) if result.conflict else [verdicts.none_found(result)]
    return Table(notes=[*_stop(result), *verdict])


def _table(columns: Columns, notes: Sequence[str]) -> Table:
    figures = [at for at, title in enumerate(columns) if title not in PROSE]
    return Table([*columns], [*zip(*columns.values(), strict=True)], notes, figures)


def _team(result: Result) -> Instance | None:
    """The instance, if entitlements differ or somebody is restricted."""
    return None if result.instance is None or result.instance.is_symmetric else result.instance


def _entitlements(result: Result) -> dict[str, Fraction]:
    """Empty unless they differ."""
    found = {agent.name: agent.entitlement for agent in team.agents} if (team := _team(result)) else {}
    return found if len({*found.values()}) > 1 else {}


def _who(result: Result, names: Sequence[str]) -> Columns:
    columns = {"Agent": [*map(printable, names)]}
    if entitlements := _entitlements(result):
        style = Decimals.fitting(entitlements.values())
        columns["Entitlement"] = [style.number(entitlements[name]) for name in names]
    return columns


def _figures(result: AllocationResult) -> dict[str, Mapping[str, Interval]]:
    costs = result.costs if result.allocation else {}
    found = {
        **(cost_parts(result.instance, costs) if result.instance else {}),
        "Cost": costs,
        "Burden": result.burdens,
        "Share": result.shares,
        "Limit": result.limits if result.has_limits else {},
    }
    return {title: figures for title, figures in found.items() if figures}


def _rounds(style: Decimals, column: Sequence[Interval]) -> bool:
    return any(style.rounds(end) for each in column for end in (each.lower, each.upper))


def _definitions(result: AllocationResult) -> Iterator[str]:
    if result.burdens:
        yield f"An agent's burden is her cost without {verdicts.removal(result.notion)}."
    if result.ratios and Notion(result.notion).is_envy:
        scaled = ", scaled to her entitlement" * bool(_entitlements(result))
        yield f"Her share is what the lightest of the other bundles would cost her{scaled}."


def _violation(result: AllocationResult, violation: Violation, words: CopyWords | None) -> str:
    text = verdicts.wrong(result, violation)
    scaled = ", scaled to her entitlement," * bool(_entitlements(result))
    if violation.envies is not None:
        return f"{text} She envies {printable(violation.envies)}."
    if violation.partition is None or words is None:
        return text
    lines = _partition(result, violation.partition, words).replace("\n", "\n  ")
    return f"{text} No bundle of this partition{scaled} costs her more than her share:\n  {lines}"


def _bundle(result: AllocationResult, name: str, chores: Sequence[str], words: CopyWords | None) -> str:
    if not chores:
        return "nothing"
    packing, instance = result.packings.get(name), result.instance
    agent = instance and instance.agents[instance.positions[name]]
    noun = kinds.place(result.kinds[name])
    if noun is None or packing is None:
        return listed(words.names(chores)) if words else counted(len(chores), "chore")
    if words is None:
        return f"{counted(len(chores), 'chore')}, {counted(sum(map(bool, packing)), noun)}"
    return "\n".join(
        f"{printable(place_name(agent, at)) if agent else f'{noun} {at + 1}'}: {listed(words.names(part))}"
        for at, part in enumerate(packing)
        if part
    )


def _partition(result: Result, bundles: Bundles, words: CopyWords | None) -> str:
    """In a team each bundle has its holder, whose entitlement and bars it respects."""
    if words is None:
        return counted(sum(map(bool, bundles)), "bundle")
    holders = (
        [f"{printable(name)}: " for name in team.positions]
        if (team := _team(result))
        else [""] * len(bundles)
    )
    return "\n".join(
        f"{who}{{{listed(words.names(bundle))}}}"
        for who, bundle in zip(holders, bundles, strict=False)
        if bundle
    )


def _left_out(agents: int, words: CopyWords | None) -> Iterator[str]:
    if agents > MAX_AGENTS_SHOWN:
        yield f"{counted(agents - MAX_AGENTS_SHOWN, 'more agent')} not shown; --json has them all."
    if words is None:
        yield "There are too many chores to name here; --json lists them."


def _restrictions(result: Result) -> Iterator[str]:
    if (team := _team(result)) and (rules := verdicts.restrictions(team)):
        shown = [
            f"{printable(name)} {verb} {listed(items, 5)}."
            for name, verb, items in rules[:NAMED_IN_A_SENTENCE]
        ]
        yield " ".join(shown) + " Others are restricted too." * (len(rules) > len(shown))


def _rules(result: Result, opening: str) -> Iterator[str]:
    if result.instance is not None and result.instance.rules:
        words = RuleWords(result.instance)
        lines = map(words.rule, words.stated)
        yield verdicts.indented(opening, lines, len(words.stated), MAX_RULES)


def _carried(result: Result, removes: bool = False) -> Iterator[str]:
    note = RuleWords(result.instance).on_carried(removes) if result.instance else ""
    if note:
        yield note


def _stop(result: Result) -> list[str]:
    return [STOPS[result.stopped]] if result.stopped else []
