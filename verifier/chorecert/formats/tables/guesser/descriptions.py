"""Which lines describe the chores, and so are no agents. The table has a column for each chore."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from chorecert.formats.names import folded
from chorecert.formats.options import Options
from chorecert.formats.tables.contents import holds_numbers
from chorecert.formats.tables.grid import Grid
from chorecert.formats.tables.guesser import vocabulary as known
from chorecert.formats.tables.guesser.words import (
    Description,
    description,
    is_also_a_name,
    is_person,
    keyword,
    knows_nobody,
    role,
    tokens,
)
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

NEVER_AN_AGENT = {"priority", "importance", "urgency", "rank", "id", "deadline"}
TELLING_LENGTH = 4  # Fewer costs than this may be 1, 2, 3 or all 0 and 1 by chance.


def descriptions(
    table: Grid, chores: Sequence[int], turned: bool, options: Options
) -> dict[int, Description]:
    """`turned` says that the file has a row for each chore. Its columns may then hold anything."""
    labels = {row: table.rows[row][0] for row in range(1, len(table.rows))}
    says = {row: found for row, label in labels.items() if (found := description(label, surely=True))}
    if turned:
        says = _by_some_words(labels) | says
        says = _by_contents(table, chores, [row for row in labels if row not in says]) | says
    elif knows_nobody():  # The options say that this column names people, so Miles is one.
        says = {
            row: found
            for row, found in says.items()
            if found == "count" or not holds_numbers(table.along(row, chores))
        }
    else:
        says = {
            row: found
            for row, found in says.items()
            if found != "label"
            or NEVER_AN_AGENT.intersection(tokens(labels[row]))
            or not holds_numbers(table.along(row, chores))
        }
    named = set(map(folded, options.names))
    peers = [label for row, label in labels.items() if row not in says and not role(label)]
    return {
        row: found
        for row, found in says.items()
        if folded(str(labels[row])) not in named
        and (_is_an_id(row, labels) or not _is_like_peers(labels[row], peers, turned))
    }


def _by_some_words(labels: Mapping[int, Any]) -> dict[int, Description]:
    """In "Lee hours" and "Day hours", the word that both have does not describe a chore."""
    words = {row: set(tokens(label)) for row, label in labels.items()}
    shared = {word for word, n in Counter(w for each in words.values() for w in each).items() if n > 1}
    says = {}
    for row, label in labels.items():
        own = words[row] - shared - known.MODIFIERS - known.CHORES
        if (found := description(label)) and (not own or not words[row] & shared or own == {"id"}):
            says[row] = found
    return says


def _by_contents(table: Grid, chores: Sequence[int], rows: Sequence[int]) -> dict[int, Description]:
    """Row numbers in front of the names, marks of 0 and 1 beside people, and Min with Max."""
    people = [row for row in rows if is_person(table.rows[row][0])]
    others = [row for row in rows if row not in people and len(str(table.rows[row][0])) > 2]
    if not others or len(others) > 100:
        return {}
    texts = {row: [*map(str, table.along(row, chores))] for row in [*others, *people[:1]]}
    marks = [row for row in texts if set(texts[row]) == {"0", "1"} and len(texts[row]) >= TELLING_LENGTH]
    says: dict[int, Description] = {}
    for row in others:
        in_front = table.row_numbers[row] < table.row_numbers[0] < table.row_numbers[-1]
        if (in_front and texts[row] == [str(at + 1) for at in range(len(texts[row]))]) or (
            people and row in marks and people[0] not in marks
        ):
            says[row] = "label"
    extremes = [row for row in others if keyword(table.rows[row][0]) in ("min", "max")]
    if len(extremes) == 2 and _are_extremes(table, chores, extremes, [r for r in rows if r not in extremes]):
        says |= dict.fromkeys(extremes, "cost")
    return says


def _are_extremes(table: Grid, chores: Sequence[int], extremes: Sequence[int], rest: Sequence[int]) -> bool:
    """Whether each of their cells repeats one of the other lines'."""
    return all(
        table.rows[row][at] in (table.rows[other][at] for other in rest)
        for row in extremes
        for at in chores[:100]
    )


def _is_an_id(row: int, labels: Mapping[int, Any]) -> bool:
    """ID or No comes before the initials of people, and not among them."""
    return row == 1 and len(str(labels[row])) == 2 and description(labels[row]) == "label"


def _is_like_peers(label: Any, peers: Sequence[Any], turned: bool) -> bool:
    """Among AB and JK, MS is a person too; so is h among f and g, and Miles beside Ann."""
    if not isinstance(label, str) or not peers:
        return False
    if is_also_a_name(label, surnames=True):
        return not turned or (is_also_a_name(label, surnames=False) and any(map(is_person, peers)))
    if len(label) > 2 or not label.isalpha():
        return False
    shapes = {(len(peer), peer.isupper()) for peer in map(str, peers) if peer.isalpha()}
    return shapes == {(len(label), label.isupper())}


def check_one_each(table: Grid, agents: Sequence[int]) -> None:
    """ "Ann time" and "Ann dislike" are two things said of one person."""
    first: dict[tuple[str, ...], tuple[int, list[str]]] = {}
    for row in agents[:1000]:
        words = tokens(label := table.rows[row][0]) + tokens(label, unit=True)
        name = tuple(word for word in words if word not in known.COSTS and word not in known.RATES)
        if name and len(name) < len(words) and (earlier := first.setdefault(name, (row, words)))[1] != words:
            raise InputError(
                f"{table.place(row, 0)}: {shown(table.rows[earlier[0]][0])} and {shown(label)} seem to be "
                "about one agent; keep one cost for each agent, or rename them if they are two"
            )
