"""Small timed networks."""

from dataclasses import replace

import numpy as np

from siree.core.contacts import Contacts
from siree.core.network import edge_keys, simple_network


def timed_network(rows, nodes=None, directed=False, weighting=None, **clock):
    """From rows (time, node, node), with a fourth column if there is a weighting."""
    rows = np.array(rows, float)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    ends = rows[:, 1:3].astype(np.int64)
    network = simple_network(range(nodes or ends.max() + 1), ends, directed=directed)
    edge = np.searchsorted(edge_keys(network, network.pairs), edge_keys(network, ends))
    weights = rows[:, 3].copy() if weighting else None
    contacts = Contacts(rows[:, 0].copy(), edge, weights, **clock)
    return replace(network, weighting=weighting, contacts=contacts)
