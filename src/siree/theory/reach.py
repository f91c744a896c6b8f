"""Which nodes an outbreak can reach at all, over the arcs that can transmit."""

import numpy as np

from siree.adjacency import Flags
from siree.network import Floats, Indices


def reachable(arcs: Indices, seed: Floats) -> Flags:
    if seed.all():
        return np.ones(len(seed), bool)
    from scipy.sparse import csgraph  # SciPy loads slowly

    origin, seeds = len(seed), np.flatnonzero(seed)
    seeding = np.column_stack([np.full(len(seeds), origin), seeds])
    graph = _matrix(np.concatenate([arcs, seeding]), origin + 1)
    found = np.zeros(origin + 1, bool)
    found[csgraph.breadth_first_order(graph, origin, return_predecessors=False)] = True
    return found[:origin]


def component_sizes(arcs: Indices, nodes: int) -> Indices:
    """By node, the size of its component, whichever way the arcs run."""
    from scipy.sparse import csgraph

    component = csgraph.connected_components(_matrix(arcs, nodes), directed=False)[1]
    return np.bincount(component)[component]


def _matrix(arcs: Indices, nodes: int) -> object:
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(arcs)), arcs.T.astype(np.int32)), shape=(nodes, nodes))
