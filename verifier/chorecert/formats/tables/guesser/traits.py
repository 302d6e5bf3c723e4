"""The columns that describe an agent: her kind, capacity, speeds, entitlement, or what she cannot do."""

import re
from collections.abc import Iterable

from chorecert.formats.sources import notice
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.grid import Grid
from chorecert.formats.tables.guesser.vocabulary import TIME_UNITS
from chorecert.formats.tables.guesser.words import CODED, keyword, misspelt, role, tokens
from chorecert.formats.team import is_percentage
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

TRAITS = ("kind", "capacity", "speeds", "entitlement", "cannot")
SPELT_OUT = ("kind", "capacity", "speeds", "entitlement", "availability")
PER_PERIOD = r"( ?(per |a |/ ?)(day|week|wk|month|sprint))"
TIMED_CAPACITY = re.compile(
    rf"(daily|weekly|monthly|sprint) capacity|capacity( in)?( h| hrs| hours| days|{PER_PERIOD})+"
)
LIKE_ENTITLEMENT = re.compile(  # Unlike the words of ROLES, these could also name a chore.
    r"(work |fair )?shares?|weights?|percent(age)?|(part|full) ?time|employment( rate| level)?|workload|quota"
    r"|available|availability \w+|\w+ (availability|fte)|fte \w+"
    r"|((weekly|working|work|contract|contracted|available) )+(hours|days|time)|(hours|days|time) available"
    rf"|((working|work|available) )?(hours|hrs|h|days){PER_PERIOD}"
)
CAP = re.compile(  # the most that an agent may be given
    r"(max\.?|maximum)( (number of|no\.? of|#))? (chores|tasks|items|jobs|duties|shifts|hours|minutes"
    rf"|time|load){PER_PERIOD}?|((chore|task|shift|time|hours?) )?(limit|cap)|hours|hrs"
)


def trait_of(cell: object, doubtful: bool = True) -> str | None:
    if (found := role(cell)) in TRAITS:
        return found
    if TIMED_CAPACITY.fullmatch(word := keyword(cell)):
        return "capacity"
    return "entitlement" if doubtful and (cell == "%" or LIKE_ENTITLEMENT.fullmatch(word)) else None


def trait_columns(table: Grid, columns: Iterable[int], among_chores: bool) -> dict[str, int]:
    """Each trait's column. Among chores, a word must be nearer to a trait's to count as misspelt."""
    found: dict[str, int] = {}
    for column in columns:
        if CODED.search(str(cell := table.rows[0][column])[:80]):  # only quicker, for a million tests
            continue
        if (trait := trait_of(cell, doubtful=among_chores)) is None:
            if among_chores and CAP.fullmatch(keyword(cell)):
                raise InputError(
                    f"{table.place(0, column)}: {shown(cell)} looks like a limit on each agent; give "
                    f"{column_option(cell, 'entitlement')} to share the work in these proportions, or "
                    f"{column_option(cell, 'at-most')} if it counts her chores. If it is a chore, rename it"
                )
            if near := misspelt(cell, SPELT_OUT, 0.82 if among_chores else 0.75):
                raise InputError(
                    f"{table.place(0, column)}: did you mean {near!r} by {shown(cell)}? "
                    "Mend it, or choose a name less like it"
                )
            continue
        if trait == "capacity" and _is_percentage(table, column):
            trait = "entitlement"
        if (earlier := found.setdefault(trait, column)) != column:
            raise InputError(
                f"{table.place(0, column)}: the {trait} is repeated from {table.place(0, earlier)}; keep one"
            )
        if trait == "entitlement" and role(cell) != trait:
            notice(
                f"{table.place(0, column)}: {shown(cell)} is read as each agent's entitlement, her part of "
                "the work; if it is a chore, rename it"
            )
    if "capacity" in found and "kind" not in found:
        _check_capacity(table, found["capacity"])
    return found


def _is_percentage(table: Grid, column: int) -> bool:
    header = table.rows[0][column]
    if not {"%", "fte", "percent"}.isdisjoint(tokens(header) + tokens(header, unit=True)):
        return True
    return any(map(is_percentage, table.below(column)))


def _check_capacity(table: Grid, column: int) -> None:
    header = table.rows[0][column]
    timed = role(header) is None or TIME_UNITS.intersection(tokens(header, unit=True))
    if timed and table.below(column):
        raise InputError(
            f"{table.place(0, column)}: {shown(header)} is a capacity in time, which could be a bin or an "
            "entitlement; write entitlement here to share the work in these proportions, or just capacity to "
            "count the bins (days, shifts) of this size that each agent fills"
        )
