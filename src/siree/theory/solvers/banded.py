"""A direct solver for long, narrow networks, where it is quicker and surer than multigrid."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from siree.core.pairs import Floats, Indices
from siree.theory.work_limit import WorkLimit

MAX_BANDWIDTH = 24  # a million nodes then take 0.6 GB
DIAGONAL_SHIFT = 1e-12  # keeps the matrix regular where a component is exactly at its threshold


def narrow_order(source: Indices, target: Indices, nodes: int) -> Indices | None:
    """Each node's position in an order with a small bandwidth, or None if none is found."""
    ends = (source.astype(np.int32), target.astype(np.int32))
    graph = sparse.csr_array((np.ones(len(source), bool), ends), shape=(nodes, nodes))
    if np.diff(graph.indptr).max() > 2 * MAX_BANDWIDTH:
        return None
    position = np.argsort(csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True))
    return (
        position
        if np.abs(position[source] - position[target]).max(initial=0) <= MAX_BANDWIDTH
        else None
    )


def solve(
    coupling: sparse.csr_array, right: Floats, position: Indices, work_limit: WorkLimit
) -> Floats:
    """Solve x = right + coupling·x, given the positions from `narrow_order`."""
    entries = coupling.tocoo()
    row, column = position[entries.row], position[entries.col]
    width = int(np.abs(row - column).max(initial=0))
    work_limit.spend(len(right) * (10 + width**2 // 3))
    bands, ordered = np.zeros((2 * width + 1, len(right))), np.empty(len(right))
    bands[width + row - column, column], ordered[position] = -entries.data, right
    bands[width] += 1 + DIAGONAL_SHIFT
    return linalg.solve_banded((width, width), bands, ordered)[position]
