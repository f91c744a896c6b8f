"""Parts of a network, with the weights, contacts and attributes that belong to them."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from siree.core.network import Network
from siree.core.pairs import components


def among(network: Network, kept: NDArray[np.bool_]) -> Network:
    """The `kept` nodes and the edges between them."""
    inside = with_only_edges(network, kept[network.pairs[:, 0]] & kept[network.pairs[:, 1]])
    return replace(
        inside,
        labels=[network.labels[node] for node in np.flatnonzero(kept).tolist()],
        pairs=(np.cumsum(kept) - 1)[inside.pairs],
        attributes=network.attributes.among(kept),
    )


def with_only_edges(network: Network, kept: NDArray[np.bool_]) -> Network:
    """All the nodes, and the `kept` rows of `pairs` with their weights and contacts."""
    return replace(
        network,
        pairs=network.pairs[kept],
        weights=None if network.weights is None else network.weights[kept],
        contacts=None if network.contacts is None else network.contacts.on_edges(kept),
    )


def largest_component_of(network: Network) -> Network:
    component = components(network.pairs, network.number_of_nodes())
    kept = component == np.bincount(component).argmax()
    if kept.all():
        return network
    note = f"kept the largest component: {kept.sum():,} of {len(kept):,} nodes"
    return replace(among(network, kept), notes=(*network.notes, note))
