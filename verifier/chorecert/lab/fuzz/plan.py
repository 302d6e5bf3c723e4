"""What a campaign is asked to do, validated. It is all that a worker needs to play a round."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass

from chorecert.algorithms.base import Algorithm
from chorecert.algorithms.registry import ALGORITHMS, choose
from chorecert.lab.fuzz.cases.drafts import Sketch, to_instance
from chorecert.lab.fuzz.cases.forms import ALL_KINDS, CLASSES
from chorecert.lab.fuzz.cases.space import Counts, Space, make_space
from chorecert.lab.fuzz.examiners import BuiltInExaminer, OwnExaminer
from chorecert.lab.fuzz.findings import Examiner
from chorecert.lab.fuzz.guarantee import PLAIN, Guarantee
from chorecert.lab.fuzz.sandbox.keeper import Sandbox
from chorecert.lab.fuzz.sandbox.shipping import Shipped
from chorecert.lab.fuzz.selftest.examiner import SelfExaminer, check_size
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

DEFAULT_HANG_LIMIT = 5.0
SELF_AGENTS, SELF_ITEMS = "1-4", "0-6"  # Brute force tries every allocation.

# An agent of each kind, to ask a built-in algorithm which kinds it covers.
SPECIMENS = {kind: Sketch(CLASSES.get(kind, [kind])[-1], ((1, 1),), (1,)) for kind in ALL_KINDS}


@dataclass(frozen=True, kw_only=True)
class Plan:
    algorithm: str | Shipped | None  # None for chorecert itself
    guarantee: Guarantee | None = None  # None for a built-in algorithm's own
    folder: str = "."
    engine: str = "auto"
    seed: int = 0
    hang_limit: float = DEFAULT_HANG_LIMIT

    @property
    def built_in(self) -> Algorithm | None:
        return ALGORITHMS.get(self.algorithm) if isinstance(self.algorithm, str) else None

    def admit(self, instance: Instance) -> None:
        """Raises InputError if the algorithm cannot be tried on this instance of the user's."""
        if self.algorithm is None:
            check_size(len(instance.agents), len(instance.items))
        elif self.built_in:
            choose(self.built_in.name, instance)
        if self.guarantee:
            self.guarantee.notions(instance)

    @contextmanager
    def examiner(self) -> Iterator[Examiner]:
        examiner: Examiner
        if self.algorithm is None:
            examiner = SelfExaminer()
        elif built_in := self.built_in:
            promise = built_in.guarantees if self.guarantee is None else self.guarantee.notions
            examiner = BuiltInExaminer(built_in, promise, self.engine)
        else:
            sandbox, promise = Sandbox(self.algorithm, self.folder), (self.guarantee or PLAIN).notions
            examiner = OwnExaminer(sandbox, self.hang_limit, promise, self.engine)
        with closing(examiner):
            yield examiner

    def guarantee_in_words(self) -> str:
        if self.guarantee is None and self.built_in:
            return "its own guarantee"
        return (self.guarantee or PLAIN).in_words()


def algorithm_name(given: str) -> str:
    source, colon, function = given.rpartition(":")
    if source and all(part.isidentifier() for part in function.split(".")):
        return given
    if colon or "." in given or "/" in given:
        raise InputError(
            f"algorithm: {fields.shown(given)} names no function; write module:function or file.py:function"
        )
    try:
        return fields.known(given.strip().lower(), "algorithm", ALGORITHMS, "algorithm")
    except InputError as error:
        raise InputError(f"{error} (for your own, write file.py:function)") from None


def space_for(
    algorithm: str | Shipped | None,
    kind: str | Sequence[str] | None,
    agents: Counts | None,
    items: Counts | None,
) -> Space:
    if algorithm is None:
        kinds = ALL_KINDS if kind is None else kind
        space = make_space(
            kinds, SELF_AGENTS if agents is None else agents, SELF_ITEMS if items is None else items
        )
        check_size(space.agents[-1], space.items[-1])
        return space
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        if kind is None:
            raise InputError(
                f"--kind is missing; say which costs the algorithm takes: {', '.join(ALL_KINDS)}"
            )
        return make_space(kind, agents, items)
    objection = ALGORITHMS[algorithm].objection
    covered = [each for each, sketch in SPECIMENS.items() if not objection(to_instance((sketch,)))]
    space = make_space(covered if kind is None else kind, agents, items)
    for each in space.kinds:
        if each not in covered:
            raise InputError(
                f"kind: the algorithm {algorithm} does not cover {each} costs; use {' or '.join(covered)}"
            )
    return space
