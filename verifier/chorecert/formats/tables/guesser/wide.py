"""The other rows and columns of a table that has a row for each chore, or for each agent."""

import re
from collections.abc import Container, Iterable, Sequence
from typing import Any

from chorecert.formats.matrix import means_cannot
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.roles import LABELS, Role, Roles
from chorecert.formats.sources import notice
from chorecert.formats.tables.chore_names import form_rows, labels_along, section_labels, told_apart
from chorecert.formats.tables.contents import holds_numbers
from chorecert.formats.tables.grid import NAMELESS, Grid, cell_text
from chorecert.formats.tables.guesser.layout import names_first
from chorecert.formats.tables.guesser.lines import Lines, Sorter, left_out
from chorecert.formats.tables.guesser.totals import without_sums, without_totals
from chorecert.formats.tables.guesser.traits import trait_columns
from chorecert.formats.tables.guesser.words import description, heads_names, is_total, keyword, role
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

ABOUT_AN_AGENT = re.compile(  # numbers, but no costs
    r"((employee|staff|student|user) )?(id|#|no\.?|nr)|(employee|staff|student|phone|room) (number|no\.?)"
    r"|age|salary|seniority|tenure|zip( code)?|postcode|mobile number|timestamp"
)
TELEPHONE = re.compile(r"\+?\d[\d -]{6,}")


def guess_wide(roles: Roles, options: Options) -> Roles:
    """The guessing is done on a view with a row for each agent, and a column for each chore."""
    turned = roles.layout == "chore"
    whole = _view(roles)
    of_rows = {each.at: each.name for each in roles.of_agent_lines}
    of_rows |= {each.at: "cost" for each in roles.of_agent_lines if each.name == "cost"}
    of_columns = {each.at: each.name for each in roles.of_chore_lines}
    table = _without_totals(whole, of_rows, of_columns, turned, options)
    given = {at: of_rows[number] for at, number in enumerate(table.row_numbers) if at and number in of_rows}

    columns = range(1, len(table.column_numbers))
    free = [at for at in columns if table.column_numbers[at] not in of_columns]
    traits = trait_columns(table, free, among_chores=True)
    taken = {*traits.values(), *([] if turned else _about_agents(table, free))}
    chores = [
        at for at in columns if at not in taken and of_columns.get(table.column_numbers[at], "cost") == "cost"
    ]
    sorter = Sorter(table, chores, turned, options, given)
    lines = sorter.lines(has_traits=bool(traits) or any(name != "cost" for name in of_columns.values()))
    sections: list[int] = []
    if turned:
        chores, sections = _without_headings(table, chores, lines, given, options)
    elif isinstance(options.agents, int) and len(lines.agents) not in (1, options.agents):
        raise InputError(
            f"--agents shares one list of chores, but each of the {len(lines.agents):,} rows is read as an "
            "agent; leave it out, or give --transpose if each row is a chore"
        )
    prefixes = _prefixes(table, chores, sections, lines, given)
    sorter.announce(lines, used=prefixes)
    agents, chores = without_sums(table, lines.agents, chores, options)

    singles = {"count": lines.count, "assigned": lines.owner, "cannot": lines.cannot}
    in_rows = [(at, name) for name, at in singles.items() if at is not None]
    in_rows += [(at, "prefix") for at in prefixes]
    in_rows += [(at, "cost") for at in agents if at not in given]
    in_columns = [(at, name) for name, at in traits.items()] + [(at, "section") for at in sections]
    in_columns += [(at, "cost") for at in chores if table.column_numbers[at] not in of_columns]
    for_rows = _roles(in_rows, table.row_numbers, whole.row_numbers[1:], of_rows, list_costs=turned)
    for_columns = _roles(in_columns, table.column_numbers, whole.column_numbers[1:], of_columns, not turned)
    return roles.adding(for_rows, for_columns) if turned else roles.adding(for_columns, for_rows)


def _view(roles: Roles) -> Grid:
    """With the names first, and without what an option skips."""
    table = view = roles.table.renumbered()
    rows = {each.at for each in roles.rows if each.name == "skip"}
    columns = set(roles.columns_for("skip"))
    if rows:
        view = view.with_rows(at for at in view.row_numbers if at not in rows)
    if columns:
        view = view.with_columns(at for at in view.column_numbers if at not in columns)
    view = names_first(view, table, roles.label_column)
    return view.transposed() if roles.layout == "chore" else view


def _roles(
    found: Sequence[tuple[int, str]],
    numbers: Sequence[int],
    every: Iterable[int],
    given: Container[int],
    list_costs: bool,
) -> list[Role]:
    """By their positions in the table itself. What has no role by now is skipped. Ordinary rows need none."""
    known = {numbers[at] for at, _ in found}
    roles = [Role(numbers[at], name, "guess") for at, name in found if list_costs or name != "cost"]
    return roles + [Role(at, "skip", "guess") for at in every if at not in known and at not in given]


def _without_totals(
    table: Grid, of_rows: dict[int, str], of_columns: Container[int], turned: bool, options: Options
) -> Grid:
    if "cost" not in of_rows.values():
        table = without_totals(table, [0], options, of_rows, may_be_costs=turned)
    nameless = [at for at, name in enumerate(table.rows[0]) if at and name is None]
    beside = [row for row, cells in enumerate(table.rows) if any(is_total(cells[at]) for at in nameless)]
    if beside or any(map(is_total, table.rows[0][1:])):  # Total may stand under Room, beside the chores.
        table = without_totals(table.transposed(), [0, *beside[:1]], options, of_columns).transposed()
    return table


def _about_agents(table: Grid, columns: Sequence[int]) -> list[int]:
    """The columns that hold notes, roles, addresses, staff numbers, or a form's other answers."""
    found, is_form = [], bool(form_rows(table.rows[0][1:]))
    for at in columns:
        label = table.rows[0][at]
        word = keyword(label)
        if ABOUT_AN_AGENT.fullmatch(word) or _holds_telephones(table, at, word):
            found.append(at)
        elif not holds_numbers(cells := table.sample(at, 20)):
            worded = any(isinstance(cell, str) and not means_cannot(cell) for cell in cells)
            text = cell_text(label)
            is_question = text.endswith("?") or (is_form and not text.endswith("]"))
            described = description(label, surely=True) == "label" or (worded and heads_names(label))
            if (
                (described or is_question)
                and (worded or not any(map(means_cannot, cells)))
                and not any(map(is_number, table.below(at)))
            ):
                found.append(at)
    left_out(table.with_rows([0]).transposed(), found, "as it holds no costs")
    return found


def _holds_telephones(table: Grid, column: int, word: str) -> bool:
    """The phone may also be a chore."""
    return word in ("phone", "mobile") and all(
        TELEPHONE.fullmatch(str(cell)) for cell in table.sample(column)
    )


def _without_headings(
    table: Grid, chores: Sequence[int], lines: Lines, given: dict[int, str], options: Options
) -> tuple[list[int], list[int]]:
    """A heading has no costs. In the column of names it could be a chore whose costs were forgotten."""
    ignored = {*lines.texts, *(row for row, name in given.items() if name in LABELS)} - set(lines.agents)
    filled = [table.rows[row] for row in range(1, len(table.rows)) if row not in ignored]
    header = table.rows[0]
    bare = [at for at in chores if table.rows[lines.agents[0]][at] is None]  # only quicker
    bare = [at for at in bare if all(row[at] is None for row in filled)]
    named = [at for at in bare if header[at] is not None]
    marked = all(
        isinstance(text := header[at], str) and (text.isupper() or text.endswith(":")) for at in named
    )
    gone = set(bare)
    if named and not (
        "" not in options.values  # which says what an empty cell costs
        and named[0] == chores[0]
        and (len(named) > 1 or marked)
        and named[-1] != chores[-1]
        and gone.isdisjoint(at + 1 for at in named)
    ):
        gone, named = gone.difference(named), []
    if named:
        notice(f"read as headings, since they have no costs: {_some([header[at] for at in named])}")
    return [at for at in chores if at not in gone], named


def _some(labels: Sequence[Any]) -> str:
    return ", ".join(map(shown, labels[:12])) + (f" and {len(labels) - 12:,} more" if labels[12:] else "")


def _prefixes(
    table: Grid, chores: Sequence[int], sections: Sequence[int], lines: Lines, given: dict[int, str]
) -> list[int]:
    """The lines of text that tell chores of one name apart. A date is the last resort."""
    header = table.rows[0]
    if len({*map(str, map(header.__getitem__, chores))}) == len(chores) or NAMELESS in header[1:2]:
        return []
    names = [cell_text(header[at]) for at in chores]
    joined = [labels_along(table, row) for row, name in given.items() if name == "name"]
    for labels in (*joined, section_labels(table, sections)):
        names = told_apart(names, [labels[at] for at in chores])
    texts = [row for row in lines.texts if role(table.rows[row][0]) not in ("note", "owner")]
    texts += [row for row, name in given.items() if name in LABELS and name not in ("name", "start")]
    found = []
    for row in [*sorted(texts), *(row for row, name in given.items() if name == "start")]:
        labels = labels_along(table, row)
        longer = told_apart(names, [labels[at] for at in chores])
        if longer != names:
            found.append(row)
        names = longer
    return found
