"""The formula for "these items fit these containers"."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from chorecert_encodings.cnf import FALSE, Cnf
from chorecert_encodings.linear import at_most

Inside = Mapping[int, int]  # for each item, the literal that puts it into one container
Constraint = Callable[[Cnf, Inside], None]  # adds the clauses that say what that container holds


def encode_packing(
    items: Sequence[int], containers: Iterable[tuple[Constraint, int]]
) -> tuple[Cnf, list[list[Inside]]]:
    """Returns the formula for so many copies of each container, and inside[container][copy][item]."""
    cnf, inside = Cnf(), []
    for constrain, count in containers:
        copies: list[Inside] = [{item: cnf.fresh() for item in items[copy:]} for copy in range(count)]
        for copy, literals in enumerate(copies):
            constrain(cnf, literals)
            if copy:
                _break_symmetry(cnf, copies[copy - 1], literals)
        inside.append(copies)
    places = [literals for copies in inside for literals in copies]
    for item in items:
        cnf.add(*(literals[item] for literals in places if item in literals))
    return cnf, inside


def _break_symmetry(cnf: Cnf, earlier: Inside, later: Inside) -> None:
    """Copies of a container are interchangeable, so they may be ordered by their first items."""
    opened = FALSE
    for item, literal in earlier.items():
        if item in later:
            cnf.add(-later[item], opened)
        before, opened = opened, cnf.fresh()
        cnf.add(-opened, before, literal)


def limit_coverage(
    cnf: Cnf, inside: Inside, touches: Sequence[Sequence[int]], weights: Sequence[int], capacity: int
) -> None:
    """The groups that the items inside touch weigh at most the capacity."""
    touched: dict[int, int] = {}
    for item, literal in inside.items():
        for group in touches[item]:
            if group not in touched:
                touched[group] = cnf.fresh()
            cnf.add(-literal, touched[group])
    at_most(cnf, [(weights[group], literal) for group, literal in touched.items()], capacity)


def limit_to_listed(cnf: Cnf, inside: Inside, holds: bytes) -> None:
    """The set inside has a 1 in `holds`."""
    for items in minimal_unlisted(list(inside), holds):
        cnf.add(*(-inside[item] for item in items))


def minimal_unlisted(items: Sequence[int], holds: bytes) -> Iterator[list[int]]:
    """The sets of these items that have a 0 in `holds`, but a 1 without any one of their items."""
    subsets = [0]
    for item in items:
        subsets += [subset | 1 << item for subset in subsets]
    for subset in subsets:
        if not holds[subset] and all(holds[subset ^ 1 << j] for j in items if subset >> j & 1):
            yield [item for item in items if subset >> item & 1]
