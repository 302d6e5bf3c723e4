"""From each agent's overlay to an allocation, by matching jobs to slots. docs/proofs.md has the proof.

An overlay puts every job on one of an agent's machines, as if she had n times as long as her share.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from chorecert import kinds
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Instance


def overlay_of(agent: Agent, partition: Sequence[Layout]) -> Layout:
    """The schedules of a partition, laid over one another."""
    jobs: list[list[int]] = [[] for _ in kinds.machines(agent)]
    for layout in partition:
        for machine, part in enumerate(layout):
            jobs[machine % len(jobs)] += part  # The parts of a plain sum are all on its one machine.
    return jobs


def ceiling(agent: Agent, overlay: Layout, n: int) -> Fraction:
    """Bounds her cost from above: a machine gets at worst its longest job and an n-th of the rest."""
    most = Fraction(0)
    for (sizes, rate), jobs in zip(kinds.machines(agent), overlay, strict=True):
        longest, load = max((sizes[job] for job in jobs), default=0), sum(sizes[job] for job in jobs)
        most = max(most, (longest + Fraction(load - longest, n)) / rate)
    return most


def share_out(instance: Instance, overlays: Mapping[int, Layout]) -> list[Layout]:
    """Each agent's schedule, from the overlays of the first agents with each cost function."""
    n = len(instance.agents)
    places: list[tuple[int, int]] = []  # each slot's agent and machine
    offers: list[list[tuple[float, int]]] = [[] for _ in instance.items]
    for at, twin in enumerate(instance.twins):
        agent, overlay = instance.agents[at], overlays[twin]
        most = ceiling(agent, overlay, n) or 1
        for machine, ((sizes, rate), jobs) in enumerate(zip(kinds.machines(agent), overlay, strict=True)):
            whole, parts = (most * rate).as_integer_ratio()
            for rank, job in enumerate(sorted(jobs, key=sizes.__getitem__, reverse=True)):
                if rank % n == 0:
                    places.append((at, machine))
                offers[job].append((sizes[job] * parts / whole, len(places) - 1))
    # Any matching keeps the guarantee. A job first tries the agents who mind it least.
    taken = match([[slot for _, slot in sorted(each)] for each in offers])
    assert len(taken) == len(instance.items)  # by Hall's theorem
    layouts: list[list[list[int]]] = [[[] for _ in overlays[twin]] for twin in instance.twins]
    for slot, job in sorted(taken.items()):
        at, machine = places[slot]
        layouts[at][machine].append(job)
    return [*layouts]


def match(wishes: Sequence[Sequence[int]]) -> dict[int, int]:
    """A largest matching, as the job in each slot, from the slots that each job may take.

    >>> match([[5, 7], [5]])
    {5: 1, 7: 0}
    """
    taken: dict[int, int] = {}
    for job in range(len(wishes)):
        _admit(job, wishes, taken)
    return taken


def _admit(newcomer: int, wishes: Sequence[Sequence[int]], taken: dict[int, int]) -> None:
    """Along the shortest path to a free slot, if there is one, each job moves into the next one's slot."""
    before: dict[int, int | None] = {}  # for a slot, the slot of the job that would move in
    waiting: list[int | None] = [None]
    for left in waiting:
        for slot in wishes[newcomer if left is None else taken[left]]:
            if slot not in before:
                before[slot] = left
                if slot not in taken:
                    while (earlier := before[slot]) is not None:
                        taken[slot], slot = taken[earlier], earlier
                    taken[slot] = newcomer
                    return
                waiting.append(slot)
