"""An instance as genes, for a search to start from."""

from fractions import Fraction
from math import lcm

import numpy as np

from chorecert.formats import instance_to_json
from chorecert.lab.search.bundles import Whole
from chorecert.lab.search.landscape import Landscape
from chorecert.lab.search.shape import Shape
from chorecert.solving.job import Settings
from chorecert.solving.jobs.mms import MmsJob
from chorecert_certificates.instance import Instance

LARGEST_SIZE = 1000
ROOM = 20  # Sizes are scaled up to about this, so that a step of 1 is small and a new item is light.


def genes_of(instance: Instance, shape: Shape, settings: Settings) -> Whole:
    """Returns the genes nearest to the instance. New items start small, and new agents as copies."""
    family, agents = Landscape(shape).family, instance_to_json(instance)["agents"]
    job = MmsJob(instance, settings, shape.parts, range(len(agents)))
    job.run_here()
    genes = np.zeros((len(agents), 2, shape.items), np.intp)
    for at, agent in enumerate(agents):
        sizes = [Fraction(0)] * shape.items
        for part, layout in enumerate(job.ledger.partition(at, instance.everything, shape.parts) or []):
            for place, items in enumerate(layout):
                for item in items:
                    sizes[item], machine = family.placed(agent, item, place)
                    genes[at, 1, item] = machine % shape.machines * shape.parts + part
        genes[at, 0] = _whole(sizes)
    return genes[np.arange(shape.agents) % len(agents)]


def _whole(sizes: list[Fraction]) -> list[int]:
    unit, largest = lcm(*(size.denominator for size in sizes)), max(sizes) or Fraction(1)
    factor = min(Fraction(unit * max(1, ROOM // (largest * unit))), LARGEST_SIZE / largest)
    return [max(1, round(size * factor)) for size in sizes]
