"""The mean outbreak of the real process on a very small graph, exactly.

Call A(v) the set of nodes from which an infection would reach node v, and count v in it. Then v
escapes if and only if no node of A(v) is a seed. What one node transmits is independent of what
another does, so

    P(A(v) = T) = c_v(T) · Π_{j ∉ T} q_j(T),

where c_v(T) is the chance that every node of T reaches v within T, and q_j(T) is the chance that j
infects no neighbour in T. On the subgraph of any set S these chances add up to 1 for each v in S.
So with C(T) = Σ_v c_v(T),

    Σ_{T ⊆ S} C(T) · Π_{j ∈ S − T} q_j(T) = |S|,

which gives C(S) from the C of smaller sets. It is zero unless S is connected. A set of nodes is
held as the bits of an integer.
"""

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import kernel

MOST_NODES = 16  # the work more than doubles with each node


class ExactPrevalence:
    """Of an undirected network with any edges added, where all nodes and edges are alike."""

    def __init__(
        self, network: Network, transmission: float, recovery: float, seed_fraction: float
    ) -> None:
        nodes = network.number_of_nodes()
        self._neighbours = _with_edges(np.zeros(nodes, np.int64), network.pairs)
        counts = np.arange(nodes + 1)
        # The chance of infecting none of k neighbours: in one step, and over the infectious period.
        in_one_step = (1 - transmission) ** counts
        self._spared = recovery * in_one_step / (1 - (1 - recovery) * in_one_step)
        self._unseeded = (1 - seed_fraction) ** counts
        self._sizes = np.bitwise_count(np.arange(2**nodes)).astype(np.int64)

    def __call__(self, plan: Indices | None = None) -> float:
        sets = len(self._sizes)
        scratch = np.zeros(sets), np.zeros(sets, bool), np.empty(sets), np.empty(sets, Index)
        neighbours = self._neighbours if plan is None else _with_edges(self._neighbours, plan)
        escaping = _escaping(neighbours, self._sizes, self._spared, self._unseeded, *scratch)
        return 1 - escaping / len(neighbours)


def _with_edges(neighbours: Indices, pairs: Indices) -> Indices:
    neighbours = neighbours.copy()
    for i, j in pairs.tolist():
        neighbours[i] |= 1 << j
        neighbours[j] |= 1 << i
    return neighbours


@kernel
def _escaping(
    neighbours: Indices,
    sizes: Indices,
    spared: Floats,
    unseeded: Floats,
    from_subsets: Floats,
    connected: Flags,
    terms: Floats,
    supersets: Slots,
) -> float:
    """The mean number of nodes never infected. Each set T adds its term to all that contain it."""
    for node in range(len(neighbours)):
        connected[1 << node] = True
    escaping = 0.0
    for subset in range(1, len(sizes)):
        if not connected[subset]:
            continue
        terms[0], supersets[0], count = sizes[subset] - from_subsets[subset], subset, 1
        for node in range(len(neighbours)):
            if subset >> node & 1:
                continue
            links = sizes[neighbours[node] & subset]
            if links:
                connected[subset | 1 << node] = True
            factor = spared[links]
            for k in range(count):  # each superset so far, with this node too
                term, superset = terms[k] * factor, Index(supersets[k] | 1 << node)
                terms[Index(count + k)], supersets[Index(count + k)] = term, superset
                from_subsets[superset] += term
            count *= 2
        escaping += terms[count - 1] * unseeded[sizes[subset]]  # the last superset is everyone
    return escaping
