"""The documented headings, which give a row or column its role without an option."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from chorecert.formats.dates import parse_clock, parse_written
from chorecert.formats.meanings import value_key
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import LABELS, Role, Roles
from chorecert.formats.sources import doubt
from chorecert.formats.tables.advice import column_option
from chorecert.formats.tables.contents import holds_numbers, is_nobody
from chorecert.formats.tables.grid import SAMPLE, Grid, cell_text
from chorecert.formats.tables.guesser.layout import Headed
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
OPENINGS = ("max", "min", "at", "needs", "carr", "un", "not", "on", "leave", "start", "end")
# These are documented too. The guesser gives their roles, as it knows their synonyms and exceptions.
PLAIN = {
    "name": ("item", "chore", "task"),
    "agent": ("agent", "person"),
    "count": ("count", "times", "quantity"),
    "assigned": ("assigned to", "owner"),
    "entitlement": ("entitlement", "fte", "availability"),
    **{role: (role,) for role in ("cost", "cannot", "capacity", "speeds", "kind")},
}
BOUNDS = ("at-most", "at-least")
OF_CHORES = ("needs", "cannot")
OF_PEOPLE = (*BOUNDS, "carried", "cannot")
FILLERS = {"most", "least", "number", "no", "of", "#", "assigned"}  # in a bound's heading
PER_PERSON = re.compile(r"\b(per|a|each) (person|head)\b|\beach\b", re.IGNORECASE)


def role_of(label: Any) -> str | None:
    """By the heading alone."""
    text = label[:80].lower() if isinstance(label, str) else ""
    if not (text.startswith(OPENINGS) or "needed" in text or "required" in text):
        return None  # only quicker, for a million tests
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
        return None if any(map(is_number, said)) else role
    return role if not said or holds_numbers(said) else None


def _counted_words(label: Any) -> list[str]:
    """What a bound's heading says after Max or Min."""
    text = PER_PERSON.sub("", label)
    return [word for word in tokens(text)[1:] + tokens(text, unit=True) if word not in FILLERS]


def is_sure(role: str, label: Any, chores: Any = None) -> bool:
    """A bound is sure if it counts chores, as "Max shifts" does, or what the heading `chores` names."""
    if role not in BOUNDS:
        return True
    nouns = [noun + ending for noun in tokens(chores)[-1:] for ending in ("s", "es")]
    return len(tokens(label)) > 1 and all(
        axis(word) == "item" or word in nouns for word in _counted_words(label)
    )


def sure_headings(table: Grid) -> Headed:
    """Those that can be told before the layout is known."""
    columns, rows, side = [], [], 0
    for at, label in enumerate(table.rows[0][:SAMPLE]):
        role = _fitting_role(label, table.sample(at)) if role_of(label) else None
        if role and is_sure(role, label):
            columns.append(at)
            side += {"needs": 1, "cannot": 0}.get(role, -1)
        elif role and axis(label) == "agent":  # "Max staff" counts people, and names none.
            columns.append(at)
    positions = range(1, len(table.rows) if table.column_numbers else 0)
    for at in (*positions[:SAMPLE], *positions[SAMPLE:][-10:]):
        label, *cells = table.rows[at][:SAMPLE]
        role = _fitting_role(label, cells)
        if role and is_sure(role, label, table.rows[0][0]):
            rows.append(at)
            side += {"needs": -1, "cannot": 0}.get(role, 1)
    return Headed(columns, rows, side)


def with_headings(roles: Roles, options: Options) -> Roles:
    """Adds the roles that headings give. The layout is known, and says on which side each can stand."""
    table, names = roles.table, roles.label_column
    for_columns = {"chore": OF_CHORES, "agent": OF_PEOPLE}.get(roles.layout or "", OF_CHORES + OF_PEOPLE)
    for_rows = {"chore": OF_PEOPLE, "agent": OF_CHORES}.get(roles.layout or "", (*BOUNDS, "carried"))
    columns, rows = [], []
    taken = {role.at for role in roles.columns}
    for at, label in enumerate(table.rows[0]):
        if at not in taken and role_of(label):
            role = _line_role(roles, label, table.sample(at), for_columns, options)
            columns += [Role(at, role, "heading")] if role else []
    taken, naming = {0, *(role.at for role in roles.rows)}, roles.columns_for("name", "agent")
    for at, row in enumerate(table.rows if names is not None else ()):
        if at not in taken and role_of(row[names or 0]):
            cells = [cell for column, cell in enumerate(row[:SAMPLE]) if column not in naming]
            role = _line_role(roles, row[names or 0], cells, for_rows, options)
            rows += [Role(at, role, "heading")] if role else []
    return _with_dates(roles.adding(columns, rows), options)


def _line_role(
    roles: Roles, label: Any, cells: Sequence[Any], fitting: Sequence[str], options: Options
) -> str | None:
    """The role of one row or column, where only those of `fitting` can stand."""
    role, given = _fitting_role(label, cells), {each.name for each in (*roles.columns, *roles.rows)}
    if role is None or label in options.names:
        return None
    if is_sure(role, label, _chores_heading(roles)):
        if role in fitting and (role not in given or role == "cannot"):
            return role
        if role not in fitting and "carried" in fitting and "needs" not in fitting:
            return None  # It stands among the chores, and may be one.
        cause = "another has its role" if role in fitting else "it is about people, and not about each chore"
        doubt(f"{shown(label)} is left out, as {cause}; {column_option(label, 'skip')} confirms that")
        return "skip"
    # "Max reviews" and a bare "Max" may be caps. "Max Weber" and "max_heap" are none.
    words = _counted_words(label)
    is_whole = all(value_key(cell).isdecimal() for cell in cells if is_number(cell))
    is_likely = is_whole and (not words or words[-1].endswith("s")) and roles.layout != "cost"
    return role if is_likely and role in fitting and role not in given else None


def _chores_heading(roles: Roles) -> Any:
    names = roles.label_column
    return None if names is None or roles.layout == "agent" else roles.table.rows[0][names]


def _with_dates(roles: Roles, options: Options) -> Roles:
    """Start and End count if they hold dates. Beside times of day, so does Date."""
    table, given = roles.table, {role.name for role in roles.columns}
    busy = {role.at for role in roles.columns if role.name not in LABELS}
    free = {at: label for at, label in enumerate(table.rows[0][:SAMPLE]) if at not in busy}
    found: list[Role] = []
    for name in ("start", "end") if roles.layout != "agent" else ():
        headed = [at for at, label in free.items() if role_of(label) == name and name not in given]
        if not headed or (name == "end" and not found and "start" not in given):
            continue
        texts = [cell_text(cell) for cell in table.sample(headed[0], 20)]
        days = [at for at, label in free.items() if keyword(label) == "date"][:1]
        if name == "start" and days and any(parse_clock(text) is not None for text in texts):
            found += [Role(days[0], name, "heading"), Role(headed[0], name, "heading")]
        elif options.needs_dates or any(_is_planned(text, name == "end") for text in texts):
            found.append(Role(headed[0], name, "heading"))
    return roles.adding(found)


def _is_planned(text: str, may_be_clock: bool) -> bool:
    """Whether it is a date, or a time to the minute. A log of past runs has seconds."""
    written = parse_written(text)
    if written is None:
        return may_be_clock and parse_clock(text) is not None
    return not re.search(r":\d\d:(?!00(?!\.0*[1-9]))", text)


def is_no_name(label: str) -> bool:
    """Whether a documented heading that has found no role could hardly be a person's name."""
    role = role_of(label)
    if role in BOUNDS:
        return label != label.title() and len(tokens(label)) > 1 and not label.isupper()
    return role is not None


def settle_bounds(roles: Roles) -> Roles:
    """Once the costs are known: a Max or Min that may count something else than chores is doubted."""
    table, names = roles.table, roles.label_column or 0
    if roles.layout == "chore" and len(roles.columns_for("cost")) == 1:
        # A list has no people to be capped, so "Max retries" is a chore.
        return replace(
            roles, rows=[role for role in roles.rows if role.by != "heading" or role.name not in BOUNDS]
        )

    def is_unsure(role: Role, label: Any) -> bool:
        return role.by == "heading" and not is_sure(role.name, label, _chores_heading(roles))

    for role in roles.rows:
        if is_unsure(role, table.rows[role.at][names]):
            check_bound(table.rows[role.at][names], role.name, table.place(role.at, names))
    for role in roles.columns:
        if is_unsure(role, table.rows[0][role.at]):
            check_bound(table.rows[0][role.at], role.name, table.place(0, role.at))
    return roles


def check_bound(label: Any, role: str, where: str) -> None:
    """Refuses a bound on hours or for each week, and doubts one that may count only some chores."""
    words = set(_counted_words(label))
    if words & (COSTS | TIME_UNITS | {"per"}):
        raise InputError(
            f"{where}: {shown(label)} looks like a limit on each agent, but not on the number of all her "
            f"chores; give {column_option(label, role)} if it is one, {column_option(label, 'entitlement')} "
            f"to share the work in these proportions, or {column_option(label, 'skip')}"
        )
    if not is_sure(role, label):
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
    rows = [credit(role, table.rows[role.at][names]) for role in roles.rows]
    return replace(roles, columns=columns, rows=rows)
