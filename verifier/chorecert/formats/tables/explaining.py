"""The roles of a table in the user's terms, and as the options that would give them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from chorecert.formats.roles import GROUPINGS, Role, Roles
from chorecert.formats.tables.grid import NAMELESS, cell_text

MOST_SPELT_OUT = 30  # columns of costs. With more, they are left to be what remains.
REPLACED = ("column", "cost", "count", "transpose")  # The roles say these again.


class Explained(NamedTuple):
    """The role of one column, or of a row that is no ordinary one."""

    place: str
    heading: str
    role: str
    by: str


def explained(roles: Roles) -> list[Explained]:
    table, names = roles.table, roles.label_column or 0
    columns = [
        Explained(table.place(None, role.at), cell_text(table.rows[0][role.at]), _name(role), role.by)
        for role in sorted(roles.columns)
        if NAMELESS not in table.rows[-1][role.at : role.at + 1]
    ]
    rows = [
        Explained(table.place(role.at, None), cell_text(table.rows[role.at][names]), _name(role), role.by)
        for role in sorted(roles.rows)
    ]
    return columns + rows


def _name(role: Role) -> str:
    return "name" if role.name == "prefix" else role.name


def outright_options(keywords: Mapping[str, Any], roles: Roles | None, people: Roles | None) -> list[str]:
    """The words of a command line that leaves no column to a heading or a guess. `keywords` are as given."""
    words = []
    for key, value in keywords.items():
        if value is None or value is False or (key in REPLACED and roles is not None):
            continue
        option = f"--{key.replace('_', '-')}"
        for each in value if isinstance(value, list) else [value]:
            words += (
                [option]
                if each is True
                else [f"{option}={each}"]
                if str(each)[:1] == "-"
                else [option, str(each)]
            )
    if roles is not None and roles.layout != "cost" and roles.label_column is None:
        words.append("--transpose" if roles.layout == "chore" else "--no-transpose")
    pairs = [pair for each in (roles, people) if each is not None for pair in _pairs(each)]
    for heading, role in dict.fromkeys(pairs):
        is_meant_twice = len({other for label, other in pairs if label == heading} & {role, "skip"}) > 1
        if not (is_meant_twice and role == "skip") and (
            roles is not None or f"{heading}={role}" not in words
        ):
            words += (
                [f"--column={heading}={role}"] if heading[:1] == "-" else ["--column", f"{heading}={role}"]
            )
    return words


def _pairs(roles: Roles) -> list[tuple[str, str]]:
    """The headings and their roles. A prefix goes before the name that it tells apart."""
    table, names = roles.table, roles.label_column or 0
    header = [None if label is NAMELESS else cell_text(label) for label in table.rows[0]]
    prefixes = [role for role in reversed(roles.columns) if role.name == "prefix"]
    others = [role for role in roles.columns if role.name != "prefix"]
    others.sort(key=lambda role: (role.name != "name", role.at * (role.name != "name")))
    pairs = [(header[role.at], _name(role)) for role in prefixes + others]
    if roles.layout == "agent" and len(roles.columns_for("cost")) > MOST_SPELT_OUT:
        pairs = [pair for pair in pairs if pair[1] != "cost"]
    pairs = [pair for pair in pairs if pair[0] or (pair[0] == "" and header.count("") == 1)]
    labels = ((cell_text(table.rows[role.at][names]), role.name) for role in sorted(roles.rows))
    pairs += [(label, name) for label, name in labels if label and label not in header and name != "prefix"]
    return [(heading or "", name) for heading, name in pairs if name not in (*GROUPINGS, "section")]
