"""The usual measures of a node's centrality. Each scores a node for where its arcs lead."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices
from siree.planning.centrality.betweenness import betweenness
from siree.planning.centrality.cores import core_numbers
from siree.planning.centrality.eigenvector import Centrality
from siree.planning.centrality.strength import arc_weights, sum_out

_DAMPING = 0.85
_PAGERANK_STEPS = 200  # 0.85^200 is below 1e-14


def _betweenness(network: Network) -> Floats:
    return betweenness(network, network.pairs, np.arange(network.number_of_nodes()))[0]


def _eigenvector(network: Network) -> Floats:
    return Centrality(network, lambda _: arc_weights(network)).outward


def _pagerank(network: Network) -> Floats:
    """Of a walk against the arcs, which ends up at the nodes that can infect many."""
    nodes, weights = network.number_of_nodes(), arc_weights(network)
    source, target = arcs_of(network, network.pairs).T
    into = np.bincount(target, weights, nodes)[target]
    shares = np.divide(weights, into, out=np.zeros(len(weights)), where=into > 0)
    step, rank = csr_array((shares, (source, target)), shape=(nodes, nodes)), np.ones(nodes)
    for _ in range(_PAGERANK_STEPS):
        rank = 1 + _DAMPING * (step @ rank)
    return rank / rank.sum()


MEASURES: dict[str, Callable[[Network], Floats | Indices]] = {
    "degree": sum_out,
    "strength": lambda network: sum_out(network, arc_weights(network)),
    "k-core": core_numbers,
    "betweenness": _betweenness,
    "eigenvector": _eigenvector,
    "pagerank": _pagerank,
}
