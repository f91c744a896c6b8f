"""The weights that a node's strength adds up. They come from the network, and not from a model."""

import numpy as np

from siree.core.network import Network, arcs_of, cascade_weights
from siree.core.pairs import Floats


def has_weights(network: Network) -> bool:
    """Whether strength says more than degree."""
    return network.weighting is not None or network.contacts is not None


def arc_weights(network: Network) -> Floats:
    """For each arc: its contacts on a timed list, or else its weight, or else 1."""
    edges = network.number_of_edges()
    if network.contacts is not None:
        by_edge = np.bincount(network.contacts.edge, network.contacts.weights, edges).astype(float)
    elif network.weighting == "cascade":
        return cascade_weights(network)
    else:
        by_edge = np.ones(edges) if network.weights is None else network.weights
    return by_edge if network.directed else by_edge.repeat(2)


def edge_weights(network: Network) -> Floats:
    """The mean weight of each edge's arcs, which differ in a cascade."""
    return arc_weights(network).reshape(-1, 1 if network.directed else 2).mean(axis=1)


def sum_out(network: Network, by_arc: Floats | None = None) -> Floats:
    """For each node: the sum over the arcs out of it, or else their number."""
    sources = arcs_of(network, network.pairs)[:, 0]
    return np.bincount(sources, by_arc, network.number_of_nodes()).astype(float)
