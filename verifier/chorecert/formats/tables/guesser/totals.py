"""Rows and columns that only add up the others."""

from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from math import isclose, nan
from typing import Any

from chorecert.formats.notation import readings
from chorecert.formats.options import Options
from chorecert.formats.sources import notice
from chorecert.formats.tables.grid import Grid
from chorecert.formats.tables.guesser.words import is_person, is_total
from chorecert_certificates.errors import InputError
from chorecert_certificates.fields import shown

FEWEST_TERMS = 6  # With fewer, a sum may well come out by chance.


def check_total(label: Any, where: str, options: Options, may_be_costs: bool = False) -> None:
    if not options.totals:
        raise InputError(
            f"{where}{': ' * bool(where)}{shown(label)} may be a sum of the others; give --totals drop to "
            "leave it out, or --totals keep if it is an agent or item"
            + ", or name it with --cost if it holds the costs"
            * may_be_costs
        )


def without_totals(
    table: Grid,
    name_columns: Sequence[int],
    options: Options,
    given: Container[int],
    may_be_costs: bool = False,
) -> Grid:
    """Without the rows that are called Total or the like, unless their numbers are among the `given`."""
    if options.totals == "keep" or (may_be_costs and len(table.rows) == 2):
        return table
    rows = range(len(table.rows))
    totals = {row: at for row in rows[1:] for at in name_columns if is_total(table.rows[row][at])}
    totals = {row: at for row, at in totals.items() if table.row_numbers[row] not in given}
    if not totals:
        return table
    row, column = min(totals.items())
    check_total(table.rows[row][column], table.place(row, column), options, may_be_costs)
    return table.with_rows(row for row in rows if row not in totals)


def without_sums(
    table: Grid, agents: list[int], chores: list[int], options: Options
) -> tuple[list[int], list[int]]:
    """A last agent or chore that adds up the others, whatever it is called. It may be chance, so it stays."""
    rows = table.rows

    def is_dropped(row: int, column: int) -> bool:
        if not isinstance(label := rows[row][column], str) or is_person(label):
            return False
        fate = "is left out" if options.totals else "is read like them; to leave it out, give --totals drop"
        notice(f"{table.place(row, column)}: {shown(label)} is the sum of the others, and {fate}")
        return bool(options.totals)

    if options.totals == "keep":
        return agents, chores
    if len(agents) > 2 and len(chores) > 1 and (len(agents) - 1) * len(chores) >= FEWEST_TERMS:
        sums = (_adds_up((rows[row][at] for row in agents[:-1]), rows[agents[-1]][at]) for at in chores)
        agents = agents[:-1] if all(sums) and is_dropped(agents[-1], 0) else agents
    if len(chores) > 3 and (len(chores) - 1) * len(agents) >= FEWEST_TERMS:
        sums = (_adds_up((rows[row][at] for at in chores[:-1]), rows[row][chores[-1]]) for row in agents)
        chores = chores[:-1] if all(sums) and is_dropped(0, chores[-1]) else chores
    return agents, chores


def _adds_up(terms: Iterable[Any], total: Any) -> bool:
    goal, reached = _roughly(total), 0.0
    for term in terms:
        if not (reached := reached + _roughly(term)) <= goal * 1.001:
            return False
    return goal > 0 and isclose(reached, goal)


def _roughly(cell: Any) -> float:
    with suppress(ArithmeticError, TypeError, ValueError):
        return abs(float(min(readings(cell).values()) if isinstance(cell, str) else cell))
    return nan
