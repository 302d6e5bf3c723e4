"""The roles of a table in the user's terms, and as the options that would give them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from chorecert.formats.roles import GROUPINGS, Role, Roles, parse_columns
from chorecert.formats.tables.grid import NAMELESS, cell_text
from chorecert.formats.tables.guesser.words import keyword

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
        if value is not None and value is not False and key not in REPLACED:
            for each in value if isinstance(value, list) else [value]:
                words += _option(key.replace("_", "-"), each)
    if roles is None:
        words += [
            word
            for key in ("cost", "count", "transpose")
            if keywords.get(key)
            for word in _option(key, keywords[key])
        ]
    elif roles.layout != "cost" and roles.label_column is None:
        words.append("--transpose" if roles.layout == "chore" else "--no-transpose")
    pairs = [pair for each in (roles, people) if each is not None for pair in _pairs(each)]
    if roles is not None and roles.layout == "cost":  # Such an option names the rows of an agent or a chore.
        headings = {keyword(heading) for heading, _ in pairs}
        pairs += [
            each[:2]
            for each in parse_columns(keywords.get("column"))
            if keyword(each.heading) not in headings
        ]
    for heading, role in dict.fromkeys(pairs):
        words += _option("column", f"{heading}={role}")
    return words


def _option(name: str, value: object) -> list[str]:
    if value is True:
        return [f"--{name}"]
    return [f"--{name}={value}"] if str(value).startswith("-") else [f"--{name}", str(value)]


def _pairs(roles: Roles) -> list[tuple[str, str]]:
    """The headings and their roles. The names come first, in the order in which they join."""
    table = roles.table
    header = [None if label is NAMELESS else cell_text(label) for label in table.rows[0]]
    times = Counter(header)
    columns = [role for role in reversed(roles.columns) if role.name == "prefix"]
    columns += [role for role in roles.columns if role.name == "name"]
    columns += sorted(role for role in roles.columns if role.name not in ("prefix", "name"))
    if roles.layout == "agent" and len(roles.columns_for("cost")) > MOST_SPELT_OUT:
        columns = [role for role in columns if role.name != "cost"]
    # An option cannot tell apart two columns with one heading, nor a row from a column.
    pairs = [
        (header[role.at], _name(role))
        for role in columns
        if times[header[role.at]] == 1 or role.name == "cost"
    ]
    for role in sorted(roles.rows):
        label = cell_text(table.rows[role.at][roles.label_column or 0])
        if (
            label
            and label not in times
            and role.name != "prefix"
            and (roles.layout, role.name) != ("cost", "skip")
        ):
            pairs.append((label, role.name))
    return [
        (label, name) for label, name in pairs if label is not None and name not in (*GROUPINGS, "section")
    ]
