"""The threshold of the paper's equations: where the non-backtracking matrix has the radius 1.

That matrix leads from each arc i → j to each arc j → k with k ≠ i, weighted by the arc's T.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.sparse import coo_array, csgraph
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from siree.core.errors import ConvergenceError
from siree.core.network import Network, arcs_of, simple_network
from siree.core.pairs import Floats, Indices, pair_keys
from siree.kernels.indices import Flags
from siree.planning.centrality.cores import core_numbers

_TOLERANCE = 1e-9  # relative, of the radius and of λ
_MOST_RESTARTS = 2_000  # of Arnoldi's method
_NOT_CONVERGED = (
    "the non-backtracking threshold did not converge, as can happen on a network that is little "
    "more than a few long cycles"
)


def critical_transmission(network: Network, transmissibility: Callable[[float], Floats]) -> float:
    """The λ at which the radius is 1, from T of each arc at any λ. It is NaN without a cycle."""
    kept = _on_cycles(network, transmissibility(1.0) > 0)
    if not kept.any():
        return math.nan
    matrix = _Matrix(arcs_of(network, network.pairs)[kept], network.number_of_nodes())

    @cache
    def log_radius(log_transmission: float) -> float:
        return math.log(matrix.radius(transmissibility(math.exp(log_transmission))[kept]))

    if log_radius(0.0) < _TOLERANCE:  # each cycle stands alone
        return 1.0
    low = -log_radius(0.0)
    while log_radius(low) > 0:
        low -= 1 + log_radius(low)
    return math.exp(brentq(log_radius, low, 0.0, xtol=_TOLERANCE))


def _on_cycles(network: Network, transmits: Flags) -> Flags:
    """The arcs within strong components and their 2-cores. Others only add eigenvalues of 0."""
    nodes, arcs = network.number_of_nodes(), arcs_of(network, network.pairs)
    adjacency = coo_array((np.ones(transmits.sum()), arcs[transmits].T), shape=(nodes, nodes))
    component = csgraph.connected_components(adjacency, connection="strong")[1]
    within = transmits & (component[arcs[:, 0]] == component[arcs[:, 1]])
    in_core = core_numbers(simple_network(network.labels, arcs[within])) >= 2
    return within & in_core[arcs[:, 0]] & in_core[arcs[:, 1]]


class _Matrix:
    """It is never built, as a node of degree k would put k² entries in it."""

    def __init__(self, arcs: Indices, nodes: int) -> None:
        self._source, self._target = np.ascontiguousarray(arcs.T)
        edges = pair_keys(arcs, nodes)
        order = np.argsort(edges, kind="stable")
        both_ways = np.flatnonzero(np.diff(edges[order]) == 0)
        there, back = order[both_ways], order[both_ways + 1]
        self._reverse = np.full(len(arcs), len(arcs))  # past the end, for an arc that has none
        self._reverse[there], self._reverse[back] = back, there
        self._unweighted: float | None = None

    def radius(self, weights: Floats) -> float:
        """With equal weights, one solve serves for every λ."""
        if np.ptp(weights):
            return self._solve(weights)
        self._unweighted = self._unweighted or self._solve(np.ones(len(weights)))
        return self._unweighted * weights[0]

    def _solve(self, weights: Floats) -> float:
        sent = np.zeros(len(weights) + 1)

        def product(vector: Floats) -> Floats:
            np.multiply(weights, vector.ravel(), out=sent[:-1])
            return np.bincount(self._source, sent[:-1])[self._target] - sent[self._reverse]

        matrix = LinearOperator((len(weights),) * 2, product, dtype=float)
        options = {"v0": np.ones(len(weights)), "tol": _TOLERANCE, "maxiter": _MOST_RESTARTS}
        try:
            (rightmost,) = eigs(matrix, 1, which="LR", return_eigenvectors=False, **options)
        except ArpackError as error:
            raise ConvergenceError(_NOT_CONVERGED) from error
        if abs(rightmost.imag) > _TOLERANCE * abs(rightmost):  # the true one is real
            raise ConvergenceError(_NOT_CONVERGED)
        return float(rightmost.real)
