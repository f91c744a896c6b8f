"""λ or T of each arc of an adjacency, in the form the kernels read."""

from collections.abc import Callable

import numpy as np

from siree.adjacency import Adjacency
from siree.dynamics import Dynamics
from siree.jit import helper
from siree.network import Floats, Indices, Pair, as_pairs

Rule = Callable[[Indices], Floats]  # from arcs to rates, such as `Dynamics.transmissibility`


class Rates:
    """`values` is by arc, and 0 on absent arcs. If all arcs are alike, it holds the one value."""

    def __init__(self, adjacency: Adjacency, dynamics: Dynamics, rule: Rule) -> None:
        self._adjacency, self.rule = adjacency, rule
        self._alike = dynamics.uniform and not adjacency.directed
        if self._alike:
            self.values = rule(as_pairs([0, 0]))
        else:
            self.values = rule(adjacency.ends()) * adjacency.present

    def by_arc(self) -> Floats:
        return self.values * self._adjacency.present

    def follow(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        """Catch up with an edge that the adjacency has gained or lost."""
        if not self._alike:
            for arc, rate in zip(arcs, self.rule(as_pairs([pair, pair[::-1]])), strict=False):
                self.values[arc] = rate * self._adjacency.present[arc]


def usual_rates(rule: Rule, nodes: int) -> Floats:
    """By source, the rate of a new arc that has no λ of its own. No self-loop has one."""
    return rule(np.arange(nodes).repeat(2).reshape(-1, 2))


@helper
def rate(values: Floats, arc: int) -> float:
    return values[arc] if len(values) > 1 else values[0]
