"""All that a search knows of each kind of cost."""

from typing import Literal, NamedTuple


class Traits(NamedTuple):
    family: str  # its class in families.py, which is not imported here because it needs NumPy
    keys: tuple[str, ...]  # of an agent, in JSON
    unit: Literal["machine", "bin", "group"] | None  # what `--machines` counts

    @property
    def is_sized(self) -> bool:
        """Tells whether an agent of this kind gives each item one size."""
        return "sizes" in self.keys

    @property
    def has_speeds(self) -> bool:
        return "speeds" in self.keys

    @property
    def counts_bins(self) -> bool:
        return self.unit == "bin"


TRAITS = {
    "job-scheduling": Traits("Speeds", ("sizes", "speeds"), "machine"),
    "unrelated-machines": Traits("Times", ("times",), "machine"),
    "bin-packing": Traits("Bins", ("sizes", "capacity"), "bin"),
    "additive": Traits("Sums", ("sizes",), None),
    "coverage": Traits("Groups", ("groups", "weights"), "group"),
}
USUAL_KIND = next(iter(TRAITS))
