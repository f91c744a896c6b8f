"""The numbers that describe a network."""

import numpy as np

from siree.core.network import Network, cascade_weights, degrees, edge_keys


def statistics(network: Network) -> dict[str, float]:
    """The columns of the paper's Table 1, and then what direction and weights add to them.

    On a directed network an edge is an arc, and a degree counts the arcs both in and out.
    """
    degree = degrees(network)
    found = {
        "nodes": network.number_of_nodes(),
        "edges": network.number_of_edges(),
        "max_degree": int(degree.max()),
        "mean_degree": float(degree.mean()),
        "second_moment": float((degree**2).mean()),
    }
    if network.directed:
        pairs, out = network.pairs, np.bincount(network.pairs[:, 0], minlength=len(degree))
        returned = np.isin(edge_keys(network, pairs[:, ::-1]), edge_keys(network, pairs))
        found["max_in_degree"] = int((degree - out).max())
        found["max_out_degree"] = int(out.max())
        found["reciprocity"] = float(returned.sum() / max(len(pairs), 1))
    if network.weighting and network.number_of_edges():
        weights = cascade_weights(network) if network.weights is None else network.weights
        found["min_weight"] = float(weights.min())
        found["mean_weight"] = float(weights.mean())
        found["max_weight"] = float(weights.max())
    return found
