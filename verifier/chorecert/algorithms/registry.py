"""The built-in algorithms by name."""

from chorecert.algorithms.base import Algorithm
from chorecert.algorithms.builtin import (
    bin_2mms,
    bin_ordinal,
    hffd,
    job_ordinal,
    lp_rounding,
    matching,
    round_robin,
    subadditive,
)
from chorecert_certificates import fields
from chorecert_certificates.errors import InputError
from chorecert_certificates.instance import Instance

# From the general to the special: of two with the same guarantee, `allocate` names the later.
ALGORITHMS: dict[str, Algorithm] = {
    module.ALGORITHM.name: module.ALGORITHM
    for module in (subadditive, lp_rounding, matching, bin_ordinal, job_ordinal, round_robin, bin_2mms, hffd)
}


def worth_trying(instance: Instance) -> list[Algorithm]:
    """Returns the algorithms that `allocate` runs when none is named."""
    covering = (each for each in ALGORITHMS.values() if not each.objection(instance))
    return [each for each in covering if each.is_worth_trying(instance)]


def choose(name: str, instance: Instance) -> Algorithm:
    """The algorithm of this name. Raises InputError if there is none, or if it has an objection."""
    algorithm = ALGORITHMS[fields.known(name, "algorithm", ALGORITHMS, "algorithm")]
    if objection := algorithm.objection(instance):
        others = [
            repr(other.name) for other in reversed(ALGORITHMS.values()) if not other.objection(instance)
        ]
        mend = (
            f"use {' or '.join(others)}"
            if others
            else "use `allocate` with no algorithm, which takes any instance"
        )
        raise InputError(f"algorithm {name!r} does not cover this instance, as {objection}; {mend}")
    return algorithm
