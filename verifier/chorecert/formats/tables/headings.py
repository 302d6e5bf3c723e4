"""The documented headings, which give a row or column its role without an option."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from chorecert.formats.dates import Dates, parse_clock, parse_written
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import Role, Roles
from chorecert.formats.sources import doubt, notice
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.contents import holds_numbers, is_nobody
from chorecert.formats.tables.grid import SAMPLE, Grid, cell_text
from chorecert.formats.tables.guesser.vocabulary import COSTS, TIME_UNITS
from chorecert.formats.tables.guesser.words import axis, is_coded, keyword, tokens
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

HEADINGS = {
    "needs": r"needs|(?:(?:number|no\.?) of )?(?P<who>\w+) (?:needed|required)",
    "at-most": r"(?:max\.?|maximum|at most)(?: .*)?",
    "at-least": r"(?:min\.?|minimum|at least)(?: .*)?",
    "carried": r"carried(?: over| forward)?|carry ?over|carry forward",
    "cannot": r"unavailable|not available|(?:on )?leave",
    "start": r"starts?(?: date| time)?",
    "end": r"ends?(?: date| time)?",
}
PATTERN = re.compile("|".join(f"(?P<{role.replace('-', '_')}>{words})" for role, words in HEADINGS.items()))
OPENINGS = ("max", "min", "at ", "at_", "at-", "car", "una", "not", "on ", "on_", "on-", "lea")  # of a row's
# These are documented too. The guesser gives their roles, as it knows their synonyms and exceptions.
PLAIN = {
    "name": ("item", "chore", "task"),
    "agent": ("agent", "person"),
    "cost": ("cost",),
    "count": ("count", "times", "quantity"),
    "assigned": ("assigned to", "owner"),
    "entitlement": ("entitlement", "fte", "availability"),
    **{role: (role,) for role in ("cannot", "capacity", "speeds", "kind")},
}
OF_CHORES = ("needs", "cannot")
OF_PEOPLE = ("at-most", "at-least", "carried", "cannot")
BOUNDS = ("at-most", "at-least")
COUNTING = {"at", "most", "least", "number", "no", "of", "#", "assigned", "per", "person"}


def role_of(label: Any) -> str | None:
    """By the heading alone."""
    if not isinstance(label, str):
        return None
    match = PATTERN.fullmatch(keyword(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label[:80])))
    if match is None or is_coded(label) or (match["who"] and axis(match["who"]) != "agent"):
        return None
    return next(role for role in HEADINGS if match[role.replace("-", "_")])


def _fitting_role(label: Any, cells: Iterable[Any]) -> str | None:
    """By the heading, if the cells are of the right sort: a chore may be called Leave, too."""
    role = role_of(label)
    if role is None or role in ("start", "end"):
        return None
    said = [cell for cell in cells if cell is not None and not is_nobody(cell)]
    if role == "cannot":
        return None if said and all(map(is_number, said)) else role
    return role if not said or holds_numbers(said) else None


def headed_columns(table: Grid) -> tuple[list[int], int]:
    """Before the layout is known: the columns with a sure heading, and the side that such headings are on.

    The side is positive if they stand as they would with a row a chore.
    """
    columns, side = [], 0
    for at, label in enumerate(table.rows[0][:SAMPLE]):
        role = role_of(label) and _fitting_role(label, table.sample(at))
        if role and (role not in BOUNDS or _counts_chores(label)):
            columns.append(at)
            side += {"needs": 1, "cannot": 0}.get(role, -1)
        elif role and axis(label) == "agent":  # "Max staff" counts people, and names none.
            columns.append(at)
    for row in (*table.rows[1:SAMPLE], *table.rows[SAMPLE:][-10:]):
        role = _fitting_role(row[0], row[1:SAMPLE]) if row else None
        if role and (role not in BOUNDS or _counts_chores(row[0])):
            side += {"needs": -1, "cannot": 0}.get(role, 1)
    return columns, side


def with_headings(roles: Roles, options: Options) -> Roles:
    """Adds the roles that headings give. The layout is known, and says on which side each can stand."""
    table, names = roles.table, roles.label_column
    for_columns = {"chore": OF_CHORES, "agent": OF_PEOPLE}.get(roles.layout or "", OF_CHORES + OF_PEOPLE)
    for_rows = OF_CHORES if roles.layout == "agent" else OF_PEOPLE
    columns, rows = [], []
    taken = {role.at for role in roles.columns}
    for at, label in enumerate(table.rows[0]):
        role = _fitting_role(label, table.sample(at)) if at not in taken and role_of(label) else None
        if role and role in for_columns and _is_open(role, roles.columns, label, options):
            columns.append(Role(at, role, "heading"))
    taken = {0, *(role.at for role in roles.rows)}
    others = [
        at
        for at in range(min(len(table.column_numbers), SAMPLE))
        if at not in roles.columns_for("name", "agent")
    ]
    for at, row in enumerate(table.rows if names is not None else ()):
        label = row[names or 0]
        if type(label) is not str or (roles.layout != "agent" and label[:3].lower() not in OPENINGS):
            continue  # only quicker, for a million tests
        role = _fitting_role(label, map(row.__getitem__, others)) if at not in taken else None
        if role and role in for_rows and _is_open(role, roles.rows, label, options):
            rows.append(Role(at, role, "heading"))
    return _with_dates(roles.adding(columns, rows), options)


def _is_open(role: str, given: Sequence[Role], label: Any, options: Options) -> bool:
    """Not if an option gives the role to another line, nor if it is somebody's name."""
    if role == "needs" and any(each.name == role for each in given):
        return False
    return cell_text(label) not in options.names


def _with_dates(roles: Roles, options: Options) -> Roles:
    """Start and End count if they hold dates. Beside times of day, so does Date."""
    table, given = roles.table, {role.name for role in roles.columns}
    if roles.layout == "agent":
        return roles
    busy = {role.at for role in roles.columns if role.name not in ("name", "keep", "apart", "together")}
    free = {at: label for at, label in enumerate(table.rows[0][:SAMPLE]) if at not in busy}
    found = {role_of(label): at for at, label in reversed(free.items())}
    wanted = [
        Role(found[name], name, "heading") for name in ("start", "end") if name in found and name not in given
    ]
    if (
        "start" not in given
        and "start" in found
        and any(parse_clock(cell_text(cell)) for cell in table.sample(found["start"], 5))
    ):
        days = [at for at, label in free.items() if keyword(label) == "date"]
        wanted[:0] = [Role(at, "start", "heading") for at in days[:1]]
    dated = roles.adding(wanted)
    if not wanted or not dated.columns_for("start"):
        return roles
    if options.needs_dates or "start" in given:
        return dated
    # Nothing asks for the dates, so a sheet is not refused for them.
    texts = {cell_text(cell): role.at for role in wanted for cell in table.below(role.at)}
    first = [cell_text(cell) for cell in table.sample(wanted[0].at, 5)]
    if not first or not all(map(parse_written, first)):
        return roles
    dates = Dates(texts, options.dates)
    try:
        for text, at in texts.items():
            if parse_clock(text) is None:
                dates.read(text, table.place(None, at))
    except InputError as error:
        notice(f"no dates are read: {error}")
        return roles
    return dated


def _counted_words(label: Any) -> list[str]:
    """Those after Max or Min."""
    return [word for word in tokens(label)[1:] + tokens(label, unit=True) if word not in COUNTING]


def _counts_chores(label: Any) -> bool:
    """Like "Max shifts", and unlike "Max nights" or "Max Weber"."""
    words = _counted_words(label)
    return all(axis(word) == "item" for word in words) and len(tokens(label)) > 1


def is_no_name(label: str) -> bool:
    """Whether a documented heading that has found no role could hardly be a person's name."""
    role = role_of(label)
    if role in BOUNDS:
        return label != label.title() and len(tokens(label)) > 1 and not label.isupper()
    return role is not None


def settle_bounds(roles: Roles) -> Roles:
    """Once the costs are known: a Max or Min that may count something else than chores is doubted."""
    is_a_list = roles.layout == "chore" and len(roles.columns_for("cost")) == 1
    table, names = roles.table, roles.label_column or 0
    rows = []
    for role in roles.rows:
        label = table.rows[role.at][names]
        is_unsure = role.by == "heading" and role.name in BOUNDS and not _counts_chores(label)
        if not (is_unsure and is_a_list):  # In a list, "Max heap" is a chore.
            rows.append(role)
    checked = [
        (role, table.rows[0][role.at], table.place(0, role.at))
        for role in roles.columns
        if role.name in BOUNDS
    ]
    checked += [
        (role, table.rows[role.at][names], table.place(role.at, names))
        for role in rows
        if role.name in BOUNDS
    ]
    for role, label, where in {
        label: (role, label, where) for role, label, where in reversed(checked)
    }.values():
        if role.by == "heading":
            check_bound(label, role.name, where)
    return replace(roles, rows=rows)


def check_bound(label: Any, role: str, where: str) -> None:
    words = set(_counted_words(label))
    if words & (COSTS | TIME_UNITS) or ("per" in tokens(label) and not _counts_chores(label)):
        raise InputError(
            f"{where}: {shown(label)} looks like a limit on each agent, but not on the number of all her "
            f"chores; give {column_option(label, role)} if it is one, {column_option(label, 'entitlement')} "
            f"to share the work in these proportions, or {column_option(label, 'skip')}"
        )
    if not _counts_chores(label):
        doubt(
            f"{where}: {shown(label)} is read as the {'most' if role == 'at-most' else 'fewest'} chores of "
            f"any sort that each agent gets; confirm it with {column_option(label, role)}, give "
            f"{column_option(label, 'skip')}, or rename it if it is a chore"
        )


def credited(roles: Roles) -> Roles:
    """Where the guesser has only followed a documented heading, the heading is who chose."""
    table, names = roles.table, roles.label_column or 0

    def credit(role: Role, label: Any) -> Role:
        is_plain = role.by == "guess" and keyword(label) in PLAIN.get(role.name, ())
        return role._replace(by="heading") if is_plain else role

    columns = [credit(role, table.rows[0][role.at]) for role in roles.columns]
    return replace(
        roles, columns=columns, rows=[credit(role, table.rows[role.at][names]) for role in roles.rows]
    )
