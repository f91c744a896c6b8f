"""The edges that a network lacks, and so could be added. The paper calls them latent."""

import numpy as np

from siree.core.errors import counted
from siree.core.network import Network, edge_keys, simple_network
from siree.core.pairs import Indices, distinct, pairs_of


def absent_count(network: Network, candidates: Indices | None = None) -> int:
    """How many edges can be added: all that are absent, or the `candidates`."""
    if candidates is not None:
        return len(candidates)
    nodes = network.number_of_nodes()
    return nodes * (nodes - 1) // (1 if network.directed else 2) - network.number_of_edges()


def describe_absent(count: int, *, listed: bool) -> str:
    return counted(count, "latent candidate edge" if listed else "latent edge")


def absent_among(network: Network, pairs: Indices) -> Indices:
    """The distinct `pairs` that could be added, in node order."""
    nodes = network.number_of_nodes()
    proper = pairs[pairs[:, 0] != pairs[:, 1]]
    keys = distinct(edge_keys(network, proper))
    keys = keys[~np.isin(keys, edge_keys(network, network.pairs), assume_unique=True)]
    return pairs_of(keys, nodes)


def absent_pairs(network: Network, nodes: Indices | None = None) -> Indices:
    """Every absent edge, or those between the `nodes`. This takes N² memory."""
    nodes = np.arange(network.number_of_nodes()) if nodes is None else nodes
    pairs = np.column_stack([nodes.repeat(len(nodes)), np.tile(nodes, len(nodes))])
    return absent_among(network, pairs)


def with_edges(network: Network, pairs: Indices) -> Network:
    """The bare structure with `pairs` added. The network's `Dynamics` still applies to it."""
    links = np.concatenate([network.pairs, pairs])
    return simple_network(network.labels, links, directed=network.directed)


def weighting_of_new(network: Network) -> str | None:
    """What a candidate's own weight means. In a cascade it is a probability."""
    return "probability" if network.weighting == "cascade" else network.weighting
