"""Eigenvector centrality of a network that gains edges.

It is the leading eigenvector reached from equal weights, so it is defined on a disconnected
network too: it lies on the components with the largest eigenvalue, and is zero elsewhere.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from siree.adjacency import Adjacency, Rows, slots_of
from siree.errors import ConvergenceError
from siree.jit import kernel
from siree.network import Floats, Network, components

RESOLUTION = 1e-9  # entries this far below the largest cannot be told from zero
_TOLERANCE = 1e-13
_LANCZOS_VECTORS = 10
_LANCZOS_RESTARTS = 100
_INVERSE_STEPS = 200


class Centrality:
    """`value` is scaled to a largest entry of 1, and changes in place."""

    def __init__(self, network: Network, adjacency: Adjacency) -> None:
        self._adjacency = adjacency
        self._component = components(network)
        self.value = np.ones(adjacency.nodes)
        self._solve()

    def follow(self, i: int, j: int) -> None:
        """Catch up with an edge that the adjacency has gained."""
        component = self._component
        low, high = sorted((component[i], component[j]))
        if low != high:
            component[component == high] = low
        if not (self.value[i] and self.value[j]):  # another component may now be in the lead
            self.value[component == low] += 0.1
        self._solve()

    def _solve(self) -> None:
        if self._adjacency.nodes <= 2 or not self._adjacency.rows.degree.any():
            return
        vector = _leading_eigenvector(self._adjacency, self.value)
        if self._component.any():
            vector = self._share_fairly(vector)
        vector /= vector.max()
        self.value[:] = np.where(vector < RESOLUTION, 0.0, vector)

    def _share_fairly(self, vector: Floats) -> Floats:
        """Any mixture of tied components is an eigenvector. This is the one nearest to all ones."""
        product = np.empty(len(vector))
        _multiply(self._adjacency.rows, vector, product)
        total, square, stretch = (
            np.bincount(self._component, vector * factor) for factor in (1, vector, product)
        )
        square = np.maximum(square, 1e-300)
        eigenvalue = stretch / square
        leading = eigenvalue >= eigenvalue.max() * (1 - 10 * _TOLERANCE)
        return vector * (leading * total / square)[self._component]


def _leading_eigenvector(adjacency: Adjacency, guess: Floats) -> Floats:
    """`guess` is non-negative, and not zero where the answer lies."""
    rows, nodes = adjacency.rows, adjacency.nodes

    def multiply(vector: Floats) -> Floats:
        product = np.empty(nodes)
        _multiply(rows, np.array(vector).ravel(), product)
        return product

    try:
        _, vectors = linalg.eigsh(
            linalg.LinearOperator((nodes, nodes), multiply, dtype=float),
            k=1,
            which="LA",
            v0=guess,
            ncv=min(nodes, _LANCZOS_VECTORS),
            maxiter=_LANCZOS_RESTARTS,
            tol=_TOLERANCE,
            rng=0,
        )
    except linalg.ArpackError:
        return _inverse_iteration(_matrix(adjacency))
    return np.abs(vectors[:, 0])


@kernel
def _multiply(rows: Rows, vector: Floats, product: Floats) -> None:
    for node in range(len(vector)):
        total = 0.0
        for slot in slots_of(rows, node):
            total += vector[rows.neighbour[slot]]
        product[node] = total


def _matrix(adjacency: Adjacency) -> sparse.csc_array:
    rows, nodes = adjacency.rows, adjacency.nodes
    neighbours = np.concatenate([rows.neighbour[adjacency.slots(node)] for node in range(nodes)])
    owners = np.repeat(np.arange(nodes), rows.degree)
    return sparse.csc_array((np.ones(len(owners)), (owners, neighbours)), shape=(nodes, nodes))


def _inverse_iteration(matrix: sparse.csc_array) -> Floats:
    """Noda's iteration, for paths and lattices: Lanczos stalls on them, but they factorise cheaply.

    The shift max (Ax)_i / x_i never falls below the leading eigenvalue, so x stays positive.
    """
    vector = np.ones(matrix.shape[0])
    identity = sparse.eye_array(len(vector), format="csc")
    for _ in range(_INVERSE_STEPS):
        shift = (matrix @ vector / vector).max() * (1 + _TOLERANCE)
        factors = linalg.splu(shift * identity - matrix, permc_spec="MMD_AT_PLUS_A")
        previous, vector = vector, factors.solve(vector)
        vector = np.maximum(vector / vector.max(), 1e-200)
        if np.abs(vector - previous).max() < RESOLUTION:
            return vector
    raise ConvergenceError(f"eigenvector centrality did not converge in {_INVERSE_STEPS} steps")
