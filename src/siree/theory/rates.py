"""λ or T of each arc of an adjacency: an array, or a single number if all arcs have the same."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from siree.core.dynamics import Dynamics
from siree.core.pairs import Floats, Indices, Pair, as_pairs
from siree.kernels.adjacency import Adjacency

RateFunction = Callable[
    [Indices], Floats
]  # from arcs to rates, such as `Dynamics.transmissibility`
ByArc = Floats | float


class Rates:
    """`values` is by arc, and 0 on absent arcs."""

    def __init__(self, adjacency: Adjacency, dynamics: Dynamics, rate_of: RateFunction) -> None:
        self._adjacency, self._rate_of = adjacency, rate_of
        self.values: ByArc
        if dynamics.uniform and not adjacency.directed:
            self.values = rate_of(as_pairs([0, 0])).item()
        else:
            self.values = rate_of(adjacency.ends()) * adjacency.present

    def by_arc(self) -> Floats:
        return np.where(self._adjacency.present, self.values, 0.0)

    def update_edge(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        """Set the rates of an edge that the adjacency has gained or lost."""
        if not isinstance(self.values, float):
            for arc, rate in zip(arcs, self._rate_of(as_pairs([pair, pair[::-1]])), strict=False):
                self.values[arc] = rate * self._adjacency.present[arc]


def default_rates(rate_of: RateFunction, nodes: int) -> Floats:
    """By source, the rate of a new arc with no λ of its own. A self-loop is always such an arc."""
    return rate_of(np.arange(nodes).repeat(2).reshape(-1, 2))


@intrinsic
def rate(_: Any, values: Any, arc: Any) -> Any:
    """In a kernel, the rate of an arc from either form of `ByArc`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if not isinstance(values, types.Array):
            return args[0]
        data = context.make_array(values)(context, builder, args[0]).data
        return builder.load(builder.gep(data, [context.cast(builder, args[1], arc, types.intp)]))

    return types.float64(values, arc), emit
