"""Which nodes an outbreak can reach at all, over the arcs that can transmit."""

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags


def reachable(arcs: Indices, seed: Floats) -> Flags:
    if seed.all():
        return np.ones(len(seed), bool)
    from scipy.sparse import csgraph, csr_array  # SciPy loads slowly

    origin, seeds = len(seed), np.flatnonzero(seed)
    seeding = np.column_stack([np.full(len(seeds), origin), seeds])
    ends = np.concatenate([arcs, seeding]).T.astype(np.int32)
    graph = csr_array((np.ones(ends.shape[1]), ends), shape=(origin + 1, origin + 1))
    found = np.zeros(origin + 1, bool)
    found[csgraph.breadth_first_order(graph, origin, return_predecessors=False)] = True
    return found[:origin]
