"""Eigenvector centrality of a network that gains edges.

It is the leading eigenvector reached from equal weights, so it is defined on a disconnected
network too: it lies on the components with the largest eigenvalue, and is zero elsewhere.
"""

import numpy as np
from scipy.sparse import csgraph

from siree.core.network import Floats, Indices, Network, arcs_of
from siree.kernels.adjacency import Index
from siree.planning.centrality.lanczos import Lanczos
from siree.planning.centrality.matrix import TOLERANCE, Matrix
from siree.planning.centrality.walks import by_walks
from siree.theory.rates import Rule
from siree.theory.work_limit import WorkLimit

RESOLUTION = 1e-9  # entries this far below the largest cannot be told from zero
LOCAL = 0.25  # a vector that is zero on all but this share of the nodes is first solved nearby
_MARGIN = 16  # edges, within which such a vector fades from the resolution into rounding


class Centrality:
    """`inward` sums over the arcs into each node, and `outward` over those out of it.

    Each is scaled to a largest entry of 1, and changes in place. They are equal for as long as
    every arc has its like in the other direction.
    """

    def __init__(
        self, network: Network, weight: Rule, room: int = 0, work_limit: WorkLimit | None = None
    ) -> None:
        nodes, arcs = network.number_of_nodes(), arcs_of(network, network.pairs)
        weights = weight(arcs)
        arcs, weights = arcs[weights > 0], weights[weights > 0]
        self._allowance, self._used = work_limit or WorkLimit(), len(arcs)
        columns = (*arcs.T.astype(Index), weights)
        self._matrix = Matrix(*(np.pad(column, (0, 2 * room)) for column in columns))
        self._as_given = compressed = self._matrix.compressed(nodes)
        compressed.eliminate_zeros()
        self._symmetric = not (compressed != compressed.T).nnz
        self._component = csgraph.connected_components(compressed, directed=False)[1]
        self._lanczos = Lanczos(nodes, self._allowance)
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
        matrix = Matrix._make(column[: self._used] for column in self._matrix)
        work_limit, nodes = self._allowance, len(self.inward)
        if not self._used:
            self.inward[:] = self.outward[:] = 1.0
        elif self._symmetric:
            vector = self._leading(matrix, self._guess(matrix))
            if self._component.any():
                vector = self._share_fairly(vector)
            self.inward[:] = self.outward[:] = _resolved(vector)
        else:
            self.inward[:] = _resolved(by_walks(matrix.transposed(), nodes, work_limit))
            self.outward[:] = _resolved(by_walks(matrix, nodes, work_limit))

    def _leading(self, matrix: Matrix, guess: Floats) -> Floats:
        vector, converged = self._lanczos.solve(matrix, guess)
        if converged:
            return vector
        from siree.planning.centrality.lobpcg import refine  # seldom needed, and slow to load

        return refine(matrix.compressed(len(guess)), vector, self._allowance)

    def _guess(self, matrix: Matrix) -> Floats:
        """On a long network, added edges soon draw the vector into one small region."""
        guess = self.inward.copy()
        if np.count_nonzero(guess) < LOCAL * len(guess):
            distance = csgraph.dijkstra(
                self._as_given,
                indices=guess.nonzero()[0],
                unweighted=True,
                limit=_MARGIN,
                min_only=True,
            )
            if (near := np.isfinite(distance)).mean() < 2 * LOCAL:
                guess[near] = self._leading(matrix.among(near), guess[near])
        return guess

    def _share_fairly(self, vector: Floats) -> Floats:
        """Any mixture of tied components is an eigenvector. This is the one nearest to all ones."""
        row, column, entry = self._matrix
        image = np.bincount(row, entry * vector[column], len(vector))
        total, square, stretch = (
            np.bincount(self._component, vector * factor) for factor in (1, vector, image)
        )
        square = np.maximum(square, 1e-300)
        eigenvalue = stretch / square
        in_lead = eigenvalue >= eigenvalue.max() * (1 - 10 * TOLERANCE)
        return vector * (in_lead * total / square)[self._component]


def _resolved(vector: Floats) -> Floats:
    vector = vector / vector.max()
    return np.where(vector < RESOLUTION, 0.0, vector)
