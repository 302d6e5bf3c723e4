"""The people's terms and the options on rules, which apply to an instance in any form.

A table's reader leaves `at-most`, `at-least` and `away` on an agent. They end here, as rules and bars.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from heapq import heappop, heappush
from typing import Any, NamedTuple

from chorecert.formats.absences import Absences
from chorecert.formats.carried import is_reserved
from chorecert.formats.copies import Copies
from chorecert.formats.dates import length_text
from chorecert.formats.details import DAY, YEARS, Details, date_text, details_by_item, first_moment
from chorecert.formats.draft import Draft
from chorecert.formats.names import Names
from chorecert.formats.options import Options
from chorecert.formats.summary import counted
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown
from chorecert_certificates.restrictions import check_rule_size

Rule = dict[str, Any]  # in the keys of the JSON input
ENDING_HERE = ("at-most", "at-least", "away")
INSTANT = timedelta(seconds=1)  # the length of a chore that has only a time, so that two at once overlap


class Bound(NamedTuple):
    """On how many chores one agent gets."""

    figure: int
    heading: str
    where: str


def with_terms(draft: Draft, options: Options) -> Draft:
    """The draft has its whole team by now."""
    agents = _with_people(draft.agents, options.people)
    if options.needs and draft.roles is None:  # A table's reader has applied it, row by row.
        draft = _with_needs(draft, options.needs)
    if options.needs_dates and not any(own.start for own in draft.details.values()):
        option = "--rest" if options.lasts is None else "--lasts"
        raise InputError(f"{option}: no chore has a date; {draft.how_to_date}")
    if options.lasts is not None:
        details = {name: _lasting(own, options.lasts) for name, own in draft.details.items()}
        draft = replace(draft, details=details)
    rules = [*draft.rules, *_bounds(agents, options)]
    if options.rest is not None:
        rules += _rests(details_by_item(draft.details, Copies(draft.items, draft.counts)), options.rest)
    if any("away" in agent for agent in agents):
        absences = Absences(
            draft, [each for agent in agents for each in agent.get("away", ())], options.dates
        )
        agents = [absences.barring(agent) for agent in agents]
    agents = [{key: value for key, value in agent.items() if key not in ENDING_HERE} for agent in agents]
    return replace(draft, agents=agents, rules=rules)


def different_people(chore: str, places: Sequence[str], needs: int) -> Rule:
    """A chore that is done twice by three people has six places, of which nobody takes more than two."""
    return {"name": f"{needs} people for {chore}", "items": places, "at_most": len(places) // needs}


def _with_needs(draft: Draft, needs: int) -> Draft:
    if needs == 1:
        return draft
    if draft.counts or draft.owners or draft.rules:
        raise InputError(
            '--needs would change what its "counts", "assigned" or "rules" mean; leave it out, and give '
            "each chore a count and a rule that nobody gets more than 1 of it"
        )
    chores = [chore for chore in draft.items if not is_reserved(chore)]
    counts = dict.fromkeys(chores, needs)
    copies = Copies(chores, counts)
    places = {chore: [copies.items[at] for at in copies.meant_by(chore, "--needs")] for chore in chores}
    return replace(draft, counts=counts, rules=[different_people(c, places[c], needs) for c in chores])


def _with_people(
    agents: Sequence[dict[str, Any]], people: Mapping[str, dict[str, Any]]
) -> Sequence[dict[str, Any]]:
    if not people:
        return agents
    people = Names([agent["name"] for agent in agents]).rekeyed(people, "--people")
    merged = []
    for agent in agents:
        terms = dict(people[agent["name"]])
        if "away" in agent:
            terms["away"] = [*agent["away"], *terms.get("away", ())]
        for key in sorted(terms.keys() & agent.keys() - {"away"}):
            is_default = key == "kind" and agent[key] == "additive"
            if _figure(terms[key]) != _figure(agent[key]) and not is_default:
                raise InputError(
                    f"--people gives {shown(agent['name'])} another {key} than this file does; keep one"
                )
        merged.append(agent | terms)
    return merged


def _figure(term: Any) -> Any:
    return term.figure if isinstance(term, Bound) else term


def _bounds(agents: Sequence[dict[str, Any]], options: Options) -> Iterator[Rule]:
    """An agent's own figure overrides the option's."""
    for agent in agents:
        least, most = agent.get("at-least"), agent.get("at-most")
        if least and most and least.figure > most.figure:
            raise InputError(
                f"{least.where}: {shown(agent['name'])} is to get at least {least.figure} and at most "
                f"{most.figure}; swap them, or change one"
            )
    for term, key in (("at-most", "at_most"), ("at-least", "at_least")):
        figure, others = getattr(options, key), []
        for agent in agents:
            own = agent.get(term)
            if own is None:
                others.append(agent["name"])
            elif own.figure or key == "at_most":
                yield {
                    "name": f"{own.heading} for {agent['name']}",
                    "agents": [agent["name"]],
                    key: own.figure,
                }
        if others and figure is not None and (figure or key == "at_most"):
            name = f"{term.replace('-', ' ')} {counted(figure, 'chore')} each"
            yield {"name": name, "agents": others, key: figure}


def _lasting(details: Details, length: timedelta) -> Details:
    if details.start is None or details.end is not None:
        return details
    is_timed = isinstance(details.start, datetime) or bool(length % DAY)
    if length.days >= (date(YEARS[-1], 1, 1) - first_moment(details.start).date()).days:
        raise InputError(f"--lasts: a chore would end after the year {YEARS[-2]}; lower it")
    end = first_moment(details.start) + length if is_timed else details.start + length - DAY
    return replace(details, end=end)


def _rests(details: Mapping[str, Details], rest: timedelta) -> Iterator[Rule]:
    size = 0
    for close in too_close(details, rest):
        size += len(close)
        check_rule_size(size, "--rest")
        first, last = (date_text(details[item].start or date.min) for item in (close[0], close[-1]))
        when = last if first == last else f"{first} and {last}"
        name = f"{length_text(rest)} of rest, {when}" if rest else f"no overlap, {last}"
        yield {"name": name, "items": close, "at_most": 1}


def too_close(details: Mapping[str, Details], rest: timedelta) -> Iterator[list[str]]:
    """Each largest set of chores with less than `rest` between any two, in the order of their starts.

    These are the maximal cliques of an interval graph, which one sweep finds.
    """
    spans = sorted((own.span, at, item) for at, (item, own) in enumerate(details.items()) if own.span)
    close: dict[str, None] = {}
    ends: list[tuple[datetime, str]] = []  # a heap, of the chores in `close`
    for (begins, is_over), _, item in spans:
        if len(close) > 1 and begins - ends[0][0] >= rest:
            yield list(close)
        while ends and begins - ends[0][0] >= rest:
            del close[heappop(ends)[1]]
        close[item] = None
        heappush(ends, (max(is_over, begins + INSTANT), item))
    if len(close) > 1:
        yield list(close)
