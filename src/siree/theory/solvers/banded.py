"""A direct solver for long, narrow networks, where it is quicker and surer than multigrid."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from siree.core.network import Floats, Indices
from siree.theory.work_limit import WorkLimit

WIDEST = 24  # a million nodes then take 0.6 GB
_NUDGE = 1e-12  # keeps a part that is exactly at its threshold from being singular


def narrow_order(source: Indices, target: Indices, nodes: int) -> Indices | None:
    """A place for each node that keeps the ends of every arc close, if one is found."""
    ends = (source.astype(np.int32), target.astype(np.int32))
    graph = sparse.csr_array((np.ones(len(source), bool), ends), shape=(nodes, nodes))
    if np.diff(graph.indptr).max() > 2 * WIDEST:
        return None
    place = np.argsort(csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True))
    return place if np.abs(place[source] - place[target]).max(initial=0) <= WIDEST else None


def solve(
    coupling: sparse.csr_array, right: Floats, place: Indices, work_limit: WorkLimit
) -> Floats:
    """x = right + coupling·x, for the `place` that `narrow_order` gave."""
    entries = coupling.tocoo()
    row, column = place[entries.row], place[entries.col]
    width = int(np.abs(row - column).max(initial=0))
    work_limit.spend(len(right) * (10 + width**2 // 3))
    bands, ordered = np.zeros((2 * width + 1, len(right))), np.empty(len(right))
    bands[width + row - column, column], ordered[place] = -entries.data, right
    bands[width] += 1 + _NUDGE
    return linalg.solve_banded((width, width), bands, ordered)[place]
