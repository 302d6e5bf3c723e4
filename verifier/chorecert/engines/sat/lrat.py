"""Turns CaDiCaL's LRAT trace into the steps that the checker replays."""

from collections.abc import Sequence
from itertools import count, islice

from chorecert.engines.base import Search
from chorecert.errors import InternalError

Steps = list[list[list[int]]]  # each is [clause, hints]
LINES_A_TICK = 400


def core_steps(trace: bytes, given: int) -> Search[Steps]:
    """Trims the trace to the steps that the empty clause needs, numbered after the `given` clauses."""
    lines: dict[int, bytes] = {}
    for line in trace.splitlines():
        number, _, rest = line.partition(b" ")
        if not rest.startswith(b"d"):
            lines[int(number)] = rest
    empty = next((name for name, rest in lines.items() if rest.startswith(b"0")), None)
    if empty is None:
        raise InternalError("CaDiCaL's proof does not reach the empty clause")

    core: list[tuple[int, list[int], list[int]]] = []
    needed = {empty}
    for name in reversed(lines):
        if name in needed:
            numbers = list(map(int, lines[name].split()))
            end = numbers.index(0)
            core.append((name, numbers[:end], numbers[end + 1 : -1]))
            needed.update(core[-1][2])
            if len(core) % LINES_A_TICK == 0:
                yield
    core.reverse()

    # CaDiCaL derives clauses while it is still reading, so the formula's take the numbers left over.
    originals = islice((name for name in count(1) if name not in lines), given)
    position = dict(zip([*originals, *(name for name, _, _ in core)], count(1)))
    return [[clause, list(map(position.__getitem__, hints))] for _, clause, hints in core]


def renumbered(steps: Steps, kept: Sequence[int], given: int) -> Steps:
    """The steps for a formula that keeps only these of its `given` clauses, all numbered from 1."""
    position = dict(zip([*kept, *range(given + 1, given + len(steps) + 1)], count(1)))
    return [[clause, [position[hint] for hint in hints]] for clause, hints in steps]
