"""Plans carried out the plain way, on a copy of the network."""

from dataclasses import replace

import numpy as np

from siree.core.absent_edges import absent_pairs, with_edges
from siree.core.network import edge_keys, simple_network
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES


def items_of(network, dynamics, action):
    """All that a plan may hold."""
    if action is REMOVE_NODES:
        return np.flatnonzero(dynamics.seed < 1)
    return absent_pairs(network) if action is ADD_EDGES else network.pairs


def carried_out(network, dynamics, action, plan):
    if action is ADD_EDGES:
        return with_edges(network, plan), dynamics
    if action is REMOVE_NODES:
        gone = np.isin(network.pairs, plan).any(axis=1)
        seed = dynamics.seed.copy()
        seed[plan] = 0
        dynamics = replace(dynamics, seed=seed)
    else:
        gone = np.isin(edge_keys(network, network.pairs), edge_keys(network, plan))
    return simple_network(network.labels, network.pairs[~gone], directed=network.directed), dynamics
