"""What each node adds to the size of an outbreak."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from siree.core.pairs import Floats, Indices

_LARGEST_SUM = 2**32 - 1  # of the values in fixed point, which the simulators count in 32 bits


@dataclass(frozen=True, eq=False)
class Values:
    """The worth of each node. None is negative, and their sum is above 0."""

    by_node: Floats
    unit: str = "nodes"  # what a size is a number of, such as "population"

    @classmethod
    def equal(cls, nodes: int) -> "Values":
        return cls(np.ones(nodes))

    @cached_property
    def count_nodes(self) -> bool:
        """Whether a size is simply the number of nodes reached."""
        return self.unit == "nodes" and bool((self.by_node == 1).all())

    @cached_property
    def total(self) -> float:
        return float(self.by_node.sum())

    def share_of(self, chances: Floats) -> float:
        """The mean share of the total that is reached, given each node's chance."""
        return float((chances * self.by_node).sum() / self.total)

    @cached_property
    def scale(self) -> float:
        """The factor from a value to its `fixed_point`. It is 1 for whole values that fit."""
        if self.total <= _LARGEST_SUM and (self.by_node == np.round(self.by_node)).all():
            return 1.0
        room = _LARGEST_SUM - len(self.by_node)  # each value may be rounded up
        return 2.0 ** math.floor(math.log2(room) - math.log2(self.total))

    @cached_property
    def fixed_point(self) -> Indices:
        """The values as integers, so that their sums do not depend on the order of adding."""
        return np.round(self.by_node * self.scale).astype(np.int64)

    def from_fixed_point(self, sizes: Indices) -> Indices | Floats:
        return sizes.copy() if self.scale == 1 else sizes / self.scale

    @cached_property
    def fixed_point_total(self) -> int:
        return int(self.fixed_point.sum())
