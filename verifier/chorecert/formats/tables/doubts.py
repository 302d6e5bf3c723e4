"""Readings that are possible, but suspect. Each gets a doubt, which names the option that settles it."""

import re
from contextlib import suppress
from typing import Any

from chorecert.formats.absences import entries
from chorecert.formats.matrix import Matrix
from chorecert.formats.meanings import value_key
from chorecert.formats.names import Names
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import Roles
from chorecert.formats.sources import doubt
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.contents import is_nobody
from chorecert.formats.tables.grid import SAMPLE, cell_text
from chorecert.formats.tables.headings import BOUNDS, is_no_name, is_sure, role_of
from chorecert_certificates.fields import shown

LIKING = re.compile(
    r"(?<![a-z])(affinit(y|ies)|prefer(ence)?s?|prefs?|scores?|ratings?|bids?|expertise|interest|suitability"
    r"|similarity|happiness|satisfaction|enjoy(ment)?|like)(?![a-z])"
)
FAR = 8  # times the others' numbers, for every chore
FEWEST_CHORES = 3  # With fewer, that may be chance.
MOST_LINES = 50  # agents, and chores, that are compared


def give_doubts(matrix: Matrix, roles: Roles, options: Options) -> None:
    if not options.values and not options.scores:
        _doubt_marks(matrix)
        _doubt_liking(roles)
    is_told = options.names or any(role[1:] == ("cost", "option") for role in roles.of_agent_lines)
    if not is_told and roles.layout != "cost":
        _doubt_people(matrix)
    _doubt_bins(matrix, roles)
    _doubt_limits(matrix, roles)
    if options.names and roles.layout == "chore":
        _doubt_left_out(roles, Names(options.names))


def _doubt_marks(matrix: Matrix) -> None:
    marks = set()
    for row in matrix.rows:
        for cell in row:
            marks.add(value_key(cell))
            if not marks <= {"0", "1"}:
                return
    if len(marks) == 2 and len(matrix.agents) > 1:
        doubt(
            'the table holds only 0 and 1, and 0 is read as "costs nothing"; if 0 means that she is not '
            "available, give --values 1=1,0=x. If they are costs, --values 1=1,0=0 says so"
        )


def _doubt_liking(roles: Roles) -> None:
    """The heading of the costs, the corner above them, or a form's question."""
    header = roles.table.rows[0]
    costs = [cell_text(header[at]) for at in roles.columns_for("cost")[:SAMPLE]]
    found = [LIKING.search(text.lower()) for text in costs]
    labels = costs if found and all(found) else []
    if len(costs) > 1 and roles.label_column is not None:
        labels.append(cell_text(header[roles.label_column]))
    for label in labels:
        if LIKING.search(label.lower()):
            doubt(f"{shown(label)} is read as a cost, so lower is better; if higher is better, give --scores")
            return


def _size(cell: Any) -> float:
    with suppress(ArithmeticError, TypeError, ValueError):
        return abs(float(cell))
    return 0


def _are_far(one: list[float], other: list[float]) -> bool:
    ratios = [own / theirs for own, theirs in zip(one, other, strict=True) if own and theirs]
    return len(ratios) >= FEWEST_CHORES and (min(ratios) >= FAR or max(ratios) <= 1 / FAR)


def _doubt_people(matrix: Matrix) -> None:
    """A line of totals, years or head counts is far from the people's costs, or is headed like a rule."""
    if len(matrix.agents) < 2:
        return
    is_additive = all(traits["kind"] == "additive" for traits in matrix.traits)
    rows = [[_size(cell) for cell in row[:MOST_LINES]] for row in matrix.rows[:MOST_LINES]]
    for at, (name, row) in enumerate(zip(matrix.agents, rows, strict=False)):
        if is_additive and 2 * sum(_are_far(row, other) for other in rows) >= len(rows):
            others = f"those of {shown(matrix.agents[1 - at])}" if len(rows) == 2 else "the others'"
            cause = f"her numbers are on quite another scale than {others}"
        elif is_no_name(name):
            cause = "it looks like a heading"
        else:
            continue
        doubt(
            f"{shown(name)} is read as a person, but {cause}; for a row or column that is no person, give "
            "--column HEADING=skip, or another role. Naming the people with --agents confirms them"
        )
        return


def _doubt_left_out(roles: Roles, team: Names) -> None:
    """A column that the guesser leaves out, though it is headed by one of the people, or names some."""

    def is_known(text: str) -> bool:
        return team.match(text) in team.exact

    for role in [role for role in roles.columns if role[1:] == ("skip", "guess")][:MOST_LINES]:
        label = cell_text(roles.table.rows[0][role.at])
        texts = [cell_text(cell) for cell in roles.table.sample(role.at, MOST_LINES) if not is_nobody(cell)]
        if is_known(label):
            doubt(
                f"nothing under {shown(label)} is read, not even what she cannot do; name her in a column "
                "headed Unavailable, or leave out --cost"
            )
            return
        if not all(map(is_number, texts)) and all(
            is_known(entry) for text in texts for entry in entries(text, is_known)
        ):
            doubt(
                f"{shown(label)} names people, but is left out; give {column_option(label, 'cannot')} if "
                f"they cannot do those chores, {column_option(label, 'assigned')} if they must, or "
                f"{column_option(label, 'skip')}"
            )


def _doubt_limits(matrix: Matrix, roles: Roles) -> None:
    """A chore like "Max workload", which stands first or last, and is a whole number for everybody."""
    is_told = any(role[1:] == ("cost", "option") for role in roles.of_chore_lines)
    for at in (0, -1) if matrix.items and not is_told else ():
        label = matrix.items[at]
        role = role_of(label) or ""
        is_whole = all(value_key(row[at]).isdecimal() for row in matrix.rows)
        if role in BOUNDS and is_whole and (len(matrix.agents) > 1 or is_sure(role, label)):
            doubt(
                f"{shown(label)} is read as a chore; if it bounds how many chores each agent gets, give "
                f"{column_option(label, role)}"
            )
            return


def _doubt_bins(matrix: Matrix, roles: Roles) -> None:
    """A capacity that is less than the number of chores may well count them."""
    table, names = roles.table, roles.label_column or 0
    labels = [(role, table.rows[0][role.at]) for role in roles.columns if role.name == "capacity"]
    labels += [(role, table.rows[role.at][names]) for role in roles.rows if role.name == "capacity"]
    if not labels or labels[0][0].by == "option" or roles.columns_for("kind"):
        return
    capacities = [value_key(traits.get("capacity")) for traits in matrix.traits]
    chores, label = sum(matrix.counts.values()) or len(matrix.items), labels[0][1]
    if all(text.isdecimal() and _size(text) < chores for text in capacities):
        doubt(
            f"{shown(label)} is read as the size of each agent's bins, and her cost as how many she fills; "
            f"if it is the most chores that she gets, give {column_option(label, 'at-most')}. "
            f"{column_option(label, 'capacity')} confirms the bins"
        )
