"""One copy of a coverage container, whose load is updated as items are added and removed."""

from chorecert_certificates.containers import Container, Knapsack
from chorecert_certificates.costs.coverage import Cover


def as_cover(container: Container) -> Cover:
    """A knapsack is a cover in which each item has a group to itself."""
    if isinstance(container, Knapsack):
        return Cover(tuple(zip(range(container.extent))), container.sizes, container.capacity)
    assert isinstance(container, Cover)
    return container


class Bin:
    def __init__(self, cover: Cover) -> None:
        self.touches, self.weights = cover.touches, cover.weights
        self.capacity = self.room = cover.capacity
        self.items: set[int] = set()
        self.members: dict[int, set[int]] = {}  # the items in it that touch each group

    def alone(self, item: int) -> int:
        return sum(map(self.weights.__getitem__, self.touches[item]))

    def extra(self, item: int) -> int:
        """Returns the room that adding the item would take up."""
        total = 0
        for group in self.touches[item]:
            if group not in self.members:
                total += self.weights[group]
        return total

    def part(self, amount: int) -> float:
        """Returns an amount as a fraction of the capacity, at most 1."""
        return min(amount, self.capacity + 1) / (self.capacity + 1)

    def add(self, item: int) -> None:
        self.items.add(item)
        for group in self.touches[item]:
            if group in self.members:
                self.members[group].add(item)
            else:
                self.members[group] = {item}
                self.room -= self.weights[group]

    def remove(self, item: int) -> None:
        self.items.remove(item)
        for group in self.touches[item]:
            self.members[group].remove(item)
            if not self.members[group]:
                del self.members[group]
                self.room += self.weights[group]
