"""Eigenvector centrality of a network that gains edges.

It is the leading eigenvector reached from equal weights, so it is defined on a disconnected
network too: it lies on the components with the largest eigenvalue, and is zero elsewhere.
"""

import numpy as np
from scipy.sparse import csgraph

from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Index
from siree.planning.centrality.lanczos import Lanczos
from siree.planning.centrality.matrix import TOLERANCE, CooMatrix
from siree.planning.centrality.walks import by_walks
from siree.theory.rates import RateFunction
from siree.theory.work_limit import WorkLimit

RESOLUTION = 1e-9  # entries this far below the largest cannot be told from zero
LOCAL = 0.25  # if fewer entries than this share are non-zero, their region is solved first
_MARGIN = 16  # hops around that region, within which the entries fall to rounding noise


class Centrality:
    """`inward` sums over the arcs into each node, and `outward` over those out of it.

    Each is scaled to a largest entry of 1, and changes in place. They are equal for as long as
    every arc has a reverse arc of the same weight.
    """

    def __init__(
        self,
        network: Network,
        weight: RateFunction,
        room: int = 0,
        work_limit: WorkLimit | None = None,
    ) -> None:
        nodes, arcs = network.number_of_nodes(), arcs_of(network, network.pairs)
        weights = weight(arcs)
        arcs, weights = arcs[weights > 0], weights[weights > 0]
        self._work_limit, self._used = work_limit or WorkLimit(), len(arcs)
        columns = (*arcs.T.astype(Index), weights)
        self._matrix = CooMatrix(*(np.pad(column, (0, 2 * room)) for column in columns))
        self._original = csr = self._matrix.to_csr(nodes)
        csr.eliminate_zeros()
        self._symmetric = not (csr != csr.T).nnz
        self._component = csgraph.connected_components(csr, directed=False)[1]
        self._lanczos = Lanczos(nodes, self._work_limit)
        self.inward, self.outward = np.ones((2, nodes))
        self._solve()

    def add_arcs(self, arcs: Indices, weights: Floats) -> None:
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
        matrix = CooMatrix._make(column[: self._used] for column in self._matrix)
        work_limit, nodes = self._work_limit, len(self.inward)
        if not self._used:
            self.inward[:] = self.outward[:] = 1.0
        elif self._symmetric:
            vector = self._leading(matrix, self._guess(matrix))
            if self._component.any():
                vector = self._mix_tied_components(vector)
            self.inward[:] = self.outward[:] = _normalised(vector)
        else:
            self.inward[:] = _normalised(by_walks(matrix.transposed(), nodes, work_limit))
            self.outward[:] = _normalised(by_walks(matrix, nodes, work_limit))

    def _leading(self, matrix: CooMatrix, guess: Floats) -> Floats:
        vector, converged = self._lanczos.solve(matrix, guess)
        if converged:
            return vector
        from siree.planning.centrality.lobpcg import refine  # seldom needed, and slow to load

        return refine(matrix.to_csr(len(guess)), vector, self._work_limit)

    def _guess(self, matrix: CooMatrix) -> Floats:
        """The last solution. If it is localised, as on a long network, improve it there first."""
        guess = self.inward.copy()
        if np.count_nonzero(guess) < LOCAL * len(guess):
            distance = csgraph.dijkstra(
                self._original,
                indices=guess.nonzero()[0],
                unweighted=True,
                limit=_MARGIN,
                min_only=True,
            )
            if (near := np.isfinite(distance)).mean() < 2 * LOCAL:
                guess[near] = self._leading(matrix.submatrix(near), guess[near])
        return guess

    def _mix_tied_components(self, vector: Floats) -> Floats:
        """Any mixture of tied components is an eigenvector. This is the one nearest to all ones."""
        row, column, entry = self._matrix
        image = np.bincount(row, entry * vector[column], len(vector))
        total, square, quadratic = (
            np.bincount(self._component, vector * factor) for factor in (1, vector, image)
        )
        square = np.maximum(square, 1e-300)
        eigenvalue = quadratic / square
        leading = eigenvalue >= eigenvalue.max() * (1 - 10 * TOLERANCE)
        return vector * (leading * total / square)[self._component]


def _normalised(vector: Floats) -> Floats:
    vector = vector / vector.max()
    return np.where(vector < RESOLUTION, 0.0, vector)
