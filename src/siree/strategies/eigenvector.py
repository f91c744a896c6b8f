"""Eigenvector centrality of a network that gains edges.

It is the leading eigenvector reached from equal weights, so it is defined on a disconnected
network too: it lies on the components with the largest eigenvalue, and is zero elsewhere.
"""

import numpy as np
from scipy.sparse import csgraph

from siree.adjacency import Index
from siree.network import Floats, Indices, Network, arcs_of
from siree.strategies import leading
from siree.theory.allowance import Allowance
from siree.theory.rates import Rule

RESOLUTION = 1e-9  # entries this far below the largest cannot be told from zero


class Centrality:
    """`inward` sums over the arcs into each node, and `outward` over those out of it.

    Each is scaled to a largest entry of 1, and changes in place. They are equal for as long as
    every arc has its like in the other direction.
    """

    def __init__(
        self, network: Network, weight: Rule, room: int = 0, allowance: Allowance | None = None
    ) -> None:
        nodes, arcs = network.number_of_nodes(), arcs_of(network, network.pairs)
        weights = weight(arcs)
        arcs, weights = arcs[weights > 0], weights[weights > 0]
        self._allowance, self._used = allowance or Allowance(), len(arcs)
        columns = (*arcs.T.astype(Index), weights)
        self._matrix = leading.Matrix(*(np.pad(column, (0, 2 * room)) for column in columns))
        compressed = self._matrix.compressed(nodes)
        compressed.eliminate_zeros()
        self._symmetric = not (compressed != compressed.T).nnz
        self._component = csgraph.connected_components(compressed, directed=False)[1]
        self.inward, self.outward = np.ones((2, nodes))
        self._solve()

    def follow(self, arcs: Indices, weights: Floats) -> None:
        """Add the one or two arcs of an edge."""
        if not weights.any():
            return
        places = slice(self._used, self._used + len(arcs))
        self._used = places.stop
        matrix, component = self._matrix, self._component
        (matrix.row[places], matrix.column[places]), matrix.entry[places] = arcs.T, weights
        self._symmetric &= len(arcs) == 2 and weights[0] == weights[1]
        i, j = arcs[0]
        low, high = sorted((component[i], component[j]))
        if low != high:
            component[component == high] = low
        if not (self.inward[i] and self.inward[j]):  # another component may now be in the lead
            self.inward[component == low] += 0.1
        self._solve()

    def _solve(self) -> None:
        matrix = leading.Matrix._make(column[: self._used] for column in self._matrix)
        allowance, nodes = self._allowance, len(self.inward)
        if not self._used:
            self.inward[:] = self.outward[:] = 1.0
        elif self._symmetric:
            vector = leading.of_symmetric(matrix, self.inward, allowance)
            if self._component.any():
                vector = self._share_fairly(vector)
            self.inward[:] = self.outward[:] = _resolved(vector)
        else:
            self.inward[:] = _resolved(leading.by_walks(matrix.transposed(), nodes, allowance))
            self.outward[:] = _resolved(leading.by_walks(matrix, nodes, allowance))

    def _share_fairly(self, vector: Floats) -> Floats:
        """Any mixture of tied components is an eigenvector. This is the one nearest to all ones."""
        image = np.zeros(len(vector))
        leading.add_product(*self._matrix, vector, image)
        total, square, stretch = (
            np.bincount(self._component, vector * factor) for factor in (1, vector, image)
        )
        square = np.maximum(square, 1e-300)
        eigenvalue = stretch / square
        in_lead = eigenvalue >= eigenvalue.max() * (1 - 10 * leading.TOLERANCE)
        return vector * (in_lead * total / square)[self._component]


def _resolved(vector: Floats) -> Floats:
    vector = vector / vector.max()
    return np.where(vector < RESOLUTION, 0.0, vector)
