"""Approximates the inverse of σ − A, for A ≥ 0, by aggregation multigrid.

A product with A moves information by one edge, so an error that is smooth over a width L needs L
products to remove. Merging neighbours into groups gives a network several times smaller, on which
that error is less smooth. Repeating this costs a few products in all, however long the network is.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from siree.core.pairs import Floats, Indices
from siree.kernels.jit import kernel
from siree.theory.solvers.dot import dot

COARSEST = 1_000  # nodes, which are solved directly
_STRONG = 0.25  # of a node's strongest link; the error is not smooth across weaker ones
_DAMPING = 0.8  # of Jacobi's step
_OVERCORRECTION = 1.5  # corrections that are constant on each group fall short of the true one
_MIN_COARSENING = 2.5  # below this, visiting a level twice would cost more than the one above
_UNGROUPED = -1


class _GridLevel(NamedTuple):
    matrix: sparse.csr_array
    step: Floats  # Jacobi's, for a residual of 1
    prolong: sparse.csr_array  # from the groups to their members
    restrict: sparse.csr_array


class Multigrid:
    """For a `matrix` that takes the positive vector `smooth` nearly to zero."""

    def __init__(self, matrix: sparse.csr_array, smooth: Floats) -> None:
        self._levels: list[_GridLevel] = []
        while matrix.shape[0] > COARSEST:
            prolong, smooth = _grouped(matrix, smooth)
            restrict = prolong.T.tocsr()
            self._levels.append(_GridLevel(matrix, _DAMPING / matrix.diagonal(), prolong, restrict))
            matrix = restrict @ (matrix @ prolong)
        self._coarsest = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A")

    def solve(self, right: Floats, depth: int = 0) -> Floats:
        """One K-cycle."""
        if depth == len(self._levels):
            return self._coarsest.solve(right)
        matrix, step, prolong, restrict = self._levels[depth]
        x = step * right
        residual = restrict @ (right - matrix @ x)
        twice = depth + 1 < len(self._levels) and len(right) > _MIN_COARSENING * len(residual)
        coarse = (self._solve_twice if twice else self.solve)(residual, depth + 1)
        x += prolong @ (_OVERCORRECTION * coarse)
        return x + step * (right - matrix @ x)

    def _solve_twice(self, right: Floats, depth: int) -> Floats:
        """Two steps of conjugate gradients, which keep the error from adding up over the levels."""
        matrix = self._levels[depth].matrix
        first = self.solve(right, depth)
        image = matrix @ first
        coefficient = _ratio(first, right, first, image)
        residual = right - coefficient * image
        second = self.solve(residual, depth)
        second -= _ratio(second, image, first, image) * first
        return coefficient * first + _ratio(second, residual, second, matrix @ second) * second


def _ratio(a: Floats, b: Floats, c: Floats, d: Floats) -> float:
    """a·b / c·d, or 0 where nothing is left to solve."""
    return dot(a, b) / denominator if (denominator := dot(c, d)) else 0.0


def _grouped(matrix: sparse.csr_array, smooth: Floats) -> tuple[sparse.csr_array, Floats]:
    """The prolongation, whose columns are `smooth` normalised on each group, and those norms."""
    group = np.full(len(smooth), _UNGROUPED)
    groups = _group(*_strong_links(matrix), group)
    members = np.flatnonzero(group >= 0)
    group, smooth = group[members], smooth[members]
    length = np.sqrt(np.bincount(group, smooth * smooth, groups))
    places = (members.astype(np.int32), group.astype(np.int32))
    shape = (matrix.shape[0], groups)
    return sparse.csr_array((smooth / length[group], places), shape=shape), length


def _strong_links(matrix: sparse.csr_array) -> tuple[Indices, Indices]:
    """Where each node's strong neighbours start, and those neighbours."""
    nodes = matrix.shape[0]
    row = np.repeat(np.arange(nodes), np.diff(matrix.indptr))
    strength = np.where(row == matrix.indices, 0.0, np.abs(matrix.data))
    strongest = np.zeros(nodes)
    np.maximum.at(strongest, row, strength)
    strong = strength > _STRONG * strongest[row]
    start = np.pad(np.bincount(row[strong], minlength=nodes).cumsum(), (1, 0))
    return start, matrix.indices[strong].astype(np.int64)


@kernel
def _group(start: Indices, neighbour: Indices, group: Indices) -> int:
    """A node starts a group with its neighbours if none of them has one. The rest then join one.

    A node with no neighbour stays alone, since Jacobi's step solves it. Returns the groups' count.
    """
    groups = 0
    for node in range(len(group)):
        free = group[node] == _UNGROUPED and start[node] < start[node + 1]
        for slot in range(start[node], start[node + 1]):
            free &= group[neighbour[slot]] == _UNGROUPED
        if free:
            group[node] = groups
            for slot in range(start[node], start[node + 1]):
                group[neighbour[slot]] = groups
            groups += 1
    # A node that joins group g is marked −2 − g for now, so that no other joins through it.
    for node in range(len(group)):
        for slot in range(start[node], start[node + 1]):
            if group[node] == _UNGROUPED and group[neighbour[slot]] >= 0:
                group[node] = -2 - group[neighbour[slot]]
    for node in range(len(group)):
        if group[node] < _UNGROUPED:
            group[node] = -2 - group[node]
    return groups
