"""What an engine is asked and what it answers. Nothing that an engine says counts until it is checked."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from chorecert.engines.parts import Parts
from chorecert_certificates.containers import Container
from chorecert_certificates.costs.agent import Agent, Layout
from chorecert_certificates.instance import Bundle
from chorecert_certificates.question import Question

T = TypeVar("T")

# A search yields a tick after about 5 ms of work, so that callers can take turns among searches and give
# up on one. Ticks count work and never read a clock: the same seed then gives the same result.
Search = Generator[None, None, T]
Proof = dict[str, Any]  # a refutation, as it stands in a certificate


class Fits(NamedTuple):
    """The items in each copy of each of the question's containers. Empty copies may be left out."""

    contents: Mapping[Container, Sequence[Sequence[int]]]
    layouts: Sequence[Layout] = ()  # Under rules, each taker's layout stands in place of `contents`.


class Refuted(NamedTuple):
    proof: Proof


class Upper(NamedTuple):
    """An upper bound on a share: a partition into at most d bundles, or one for each seat of a team."""

    partition: Sequence[Layout]


class Lower(NamedTuple):
    """A lower bound: the proof refutes `share_question` for this value; if `unbarred`, without bars."""

    value: Fraction
    proof: Proof
    unbarred: bool = False


Bounds = Iterator[Upper | Lower | None]  # None is a tick


class Engine(ABC):
    def __init__(self, seed: int) -> None:
        self.seed = seed

    @abstractmethod
    def decide(self, question: Question) -> Search[Fits | Refuted]:
        """Returns a packing or a refutation. Given time, it answers every question."""

    @abstractmethod
    def narrow(self, agent: Agent, items: Bundle, parts: Parts) -> Bounds:
        """Yields ever tighter bounds on the agent's share of the items, until two of them meet.

        The items are not empty. An `Upper` comes before the first tick.
        """


def partitions(question: Question, fits: Fits) -> list[list[Layout]]:
    """Splits a packing by taker, into the layouts of the bundles that are not empty."""
    if fits.layouts:
        return [[layout] for layout in fits.layouts]
    waiting = [
        [list(items) for items in fits.contents.get(each, ()) if items] for each in question.containers
    ]
    found: list[list[Layout]] = []
    for taker, owned in zip(question.takers, question.owned, strict=True):
        layouts: list[Layout] = []
        while len(layouts) < taker.copies and any(waiting[at] and count for at, count in owned):
            layouts.append([part for at, count in owned for part in _take(waiting[at], count)])
        found.append(layouts)
    return found


def layouts_of(question: Question, fits: Fits) -> list[Layout]:
    """Splits a packing into one layout for each taker, where each taker has one bundle."""
    return [found[0] if found else [] for found in partitions(question, fits)]


def _take(queue: list[list[int]], count: int) -> list[list[int]]:
    taken = queue[:count]
    del queue[:count]
    return taken or [[]]  # An idle machine keeps its place in the layout.


def finish(search: Search[T]) -> T:
    """Run a search to its end."""
    while True:
        try:
            next(search)
        except StopIteration as end:
            answer: T = end.value
            return answer


def within(ticks: int, search: Search[T]) -> Search[T | None]:
    """Runs a search for so many ticks. Returns None if it has not ended; it can then be resumed."""
    for _ in range(ticks):
        try:
            next(search)
        except StopIteration as end:
            answer: T = end.value
            return answer
        yield
    return None


class Runner(NamedTuple, Generic[T]):
    search: Search[T | None]  # None if it gives up
    turn: int = 1  # the ticks that it gets at a time
    delay: int = 0  # the ticks that pass before it joins


def race(runners: Sequence[Runner[T]]) -> Search[T | None]:
    """Runs the searches in weighted round-robin. Returns the first answer, or None if all give up."""
    running, ticks = list(runners), 0
    while running:
        ticks = max(ticks, min(runner.delay for runner in running))
        for runner in [each for each in running if each.delay <= ticks]:
            try:
                for _ in range(runner.turn):
                    yield next(runner.search)
                    ticks += 1
            except StopIteration as end:
                answer: T | None = end.value
                if answer is not None:
                    return answer
                running.remove(runner)
    return None


def first(*searches: Search[T | None]) -> Search[T | None]:
    """Races the searches with equal turns."""
    return race([Runner(search) for search in searches])
