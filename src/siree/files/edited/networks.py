"""The network that a plan leaves, such that the same model spreads on it as was planned."""

from dataclasses import replace

import numpy as np

from siree.core.attributes import Attributes
from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.export import ADDED, edge_attributes, rename_if_taken
from siree.core.network import Network, arcs_of, edge_keys, with_explicit_weights
from siree.core.pairs import Floats, Indices, pairs_of
from siree.core.subnetworks import among, with_only_edges


def edited(
    network: Network,
    dynamics: Dynamics,
    change: Change,
    weights: Floats | None = None,
) -> Network:
    """`weights` are the new edges' own. The result's notes tell only of changes to attributes.

    A cascade becomes directed probabilities, since the plan changes the in-degrees that gave them.
    """
    after = replace(with_explicit_weights(network), notes=(), doubts=(), original=None)
    if len(change.removed_nodes):
        return among(after, ~np.isin(np.arange(network.number_of_nodes()), change.removed_nodes))
    both_ways = after.directed != network.directed
    if len(new := change.new_edges):
        own = new_weights(network, dynamics, len(new), weights)
        if both_ways:
            new, own = arcs_of(network, new), own.repeat(2)
        return _with_new(after, new, own)
    removed = arcs_of(network, change.removed_edges) if both_ways else change.removed_edges
    return with_only_edges(
        after, ~np.isin(edge_keys(after, after.pairs), edge_keys(after, removed))
    )


def new_weights(network: Network, dynamics: Dynamics, edges: int, own: Floats | None) -> Floats:
    usual = dynamics.usual_weight(network)
    return np.full(edges, usual) if own is None else np.where(np.isnan(own), usual, own)


def _with_new(network: Network, new: Indices, weights: Floats) -> Network:
    keys = np.concatenate([edge_keys(network, network.pairs), edge_keys(network, new)])
    order = np.argsort(keys)
    pairs = pairs_of(keys[order], network.number_of_nodes())
    table, notes = edge_attributes(
        network.attributes, pairs, weighted=network.weights is not None, directed=network.directed
    )
    notes += rename_if_taken(table, ADDED)
    table[ADDED] = (order >= network.number_of_edges()).tolist()
    old = network.attributes
    attributes = Attributes(
        node_values=old.node_values,
        nodes=old.nodes,
        link_values=table,
        links=pairs,
        weight=old.weight,
    )
    merged = None if network.weights is None else np.concatenate([network.weights, weights])[order]
    return replace(network, pairs=pairs, weights=merged, notes=tuple(notes), attributes=attributes)
