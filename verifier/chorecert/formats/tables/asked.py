"""The roles that the options give, and the layout that they imply."""

from collections.abc import Collection, Sequence
from typing import Any

from chorecert.formats.limits import MAX_HEADER_ROW
from chorecert.formats.names import Names, folded
from chorecert.formats.options import Options
from chorecert.formats.roles import GROUPINGS, LABELS, OF_A_CHORE, OF_A_PERSON, Asked, Layout, Role, Roles
from chorecert.formats.tables.grid import NAMELESS, SAMPLE, Grid, cell_text
from chorecert.formats.tables.guesser.words import keyword
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

FOR_CHORES = (*OF_A_CHORE, *GROUPINGS)
LABEL_COLUMNS = 8  # in which a row's heading is looked for


def lines_named(labels: Sequence[Any], heading: str, loosely: bool = True) -> list[int]:
    """The positions of the labels that an option names. `loosely` lets it leave out a unit."""
    texts = [None if label is NAMELESS else cell_text(label) for label in labels]
    names = Names([text for text in texts if text is not None])
    meant = names.match(heading)
    if meant not in names.exact and loosely and keyword(heading):
        bare = [text for text in names.exact if keyword(text) == keyword(heading)]
        meant = bare[0] if len(bare) == 1 else meant
    return [at for at, text in enumerate(texts) if text == meant]


def named_header(grid: Grid, asked: Collection[Asked]) -> int | None:
    """The first row that holds a heading which an option names, if only titles stand above it."""
    headings = {folded(each.heading) for each in asked} - {""}
    rows = [row[:SAMPLE] for row in grid.rows[:MAX_HEADER_ROW]] if headings else []
    sizes = [sum(cell is not None for cell in row[1:]) for row in rows]
    for at, row in enumerate(rows):
        is_first_full = 2 * sizes[at] > max(sizes) and 2 * max(sizes[:at], default=0) <= sizes[at]
        if is_first_full and not headings.isdisjoint(folded(cell_text(cell)) for cell in row):
            return at
    return None


def asked_roles(table: Grid, options: Options) -> Roles:
    """A heading is looked for in the header, and then at the start of the rows."""
    columns: list[Role] = []
    rows: list[Role] = []
    for asked in options.asked:
        if asked in options.in_people and (
            asked.role in OF_A_PERSON or has_another_role(asked, options, FOR_CHORES)
        ):
            continue
        in_header = lines_named(table.rows[0], asked.heading)
        in_rows = [] if in_header or asked in options.in_people else _rows_named(table, asked.heading)
        if not in_header and not in_rows and asked not in options.in_people:
            labels = dict.fromkeys(filter(None, map(cell_text, table.rows[0][:SAMPLE])))
            fields.known(asked.heading, asked.option, labels, "column")
        in_header = in_header[:1] if asked.option != "--column" else in_header
        add_role(columns, in_header, asked)
        add_role(rows, in_rows, asked)
    if sum(role.name == "agent" for role in columns) > 1 or any(role.name == "agent" for role in rows):
        raise InputError(
            "--column: the role agent is for the one column that holds the people's names; give a column or "
            "row that holds one person's costs the role cost, or name the people with --agents"
        )
    if table.column_numbers and sum(role.name == "skip" for role in columns) == len(table.column_numbers):
        raise InputError("--column: every column is skipped; keep those of the costs")
    if any(role.name in ("name", "agent") for role in columns) and NAMELESS in table.rows[-1][:1]:
        columns.append(Role(0, "skip", "option"))  # A frame was given names, as none were found.
    return Roles(table, None, columns, rows)


def has_another_role(asked: Asked, options: Options, roles: Collection[str]) -> bool:
    """Both files may have a heading. Then skip or cannot is for the one in which it has none of these."""
    return any(other.heading == asked.heading and other.role in roles for other in options.asked)


def _rows_named(table: Grid, heading: str) -> list[int]:
    for column in range(min(len(table.column_numbers), LABEL_COLUMNS) if heading else 0):
        found = lines_named([row[column] for row in table.rows[1:]], heading)
        if found:
            return [at + 1 for at in found]
    return []


def add_role(roles: list[Role], positions: Sequence[int], asked: Asked) -> None:
    earlier: dict[int, set[str]] = {}
    for role in roles:
        earlier.setdefault(role.at, set()).add(role.name)
    for at in positions:
        others = earlier.get(at, set())
        both = others | {asked.role}
        if len(both - set(LABELS) - {"end"}) > 1 or (len(both) > 1 and {"skip", "agent"} & both):
            raise InputError(
                f"{asked.option}: {shown(asked.heading)} would be both {min(others - {asked.role})} and "
                f"{asked.role}; give each role its own column"
            )
        if asked.role not in others:
            roles.append(Role(at, asked.role, "option"))


def implied_layout(roles: Roles, options: Options) -> Layout | None:
    """What a row is, if the options say, and if the table has no row for each cost."""
    columns, rows = ({role.name for role in side} for side in (roles.columns, roles.rows))
    of_chores = set(FOR_CHORES) - {"cost"}
    if options.transpose is not None:
        return "chore" if options.transpose else "agent"
    if "agent" in columns:
        return "agent"
    if columns & of_chores or rows.intersection(OF_A_PERSON) or "cost" in columns:
        return "chore"
    return "agent" if rows & of_chores or columns.intersection(OF_A_PERSON) or "cost" in rows else None
