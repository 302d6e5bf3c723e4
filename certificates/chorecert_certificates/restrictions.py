"""The one place that answers "may this agent have this bundle?"."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from chorecert_encodings.cnf import Cnf


@dataclass(frozen=True)
class Restrictions:
    """What limits one agent's bundle, apart from its cost. It is false if nothing does."""

    barred: frozenset[int] = frozenset()  # the items that she is never given

    def __bool__(self) -> bool:
        return bool(self.barred)

    def allows(self, bundle: Collection[int]) -> bool:
        return not self.breaches(bundle)

    def breaches(self, bundle: Collection[int]) -> list[int]:
        """The items of the bundle that she cannot do."""
        return [item for item in bundle if item in self.barred]

    def constrain(self, cnf: Cnf, gets: Sequence[int]) -> None:
        """Add clauses that can be satisfied exactly when the items whose literal is true are allowed."""
        for item in sorted(self.barred):
            cnf.add(-gets[item])


UNRESTRICTED = Restrictions()
