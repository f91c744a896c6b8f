"""A timed network as a graph with an edge for each contact, in time order."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import as_array
from siree.core.contacts import Contacts
from siree.core.export import AttributeTable, ColumnarGraph, rename_if_taken, with_weights
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.files.dates import as_dates


def contact_graph(network: Network, contacts: Contacts) -> tuple[ColumnarGraph, list[str]]:
    """Also gives notes on the attributes that had to be renamed."""
    attributes = network.attributes
    edges: AttributeTable = {}
    if contacts.row is not None:
        names = [name for name in attributes.link_values if name not in attributes.times]
        edges = {name: as_array(attributes.link_values[name])[contacts.row] for name in names}
    notes = rename_if_taken(edges, "time")
    if contacts.weights is not None:
        edges, renamed = with_weights(edges, contacts.weights, attributes.weight)
        notes += renamed
    edges = {"time": _times(contacts)} | edges
    ends = _ends(network, contacts)
    return ColumnarGraph(
        network.labels, ends, network.directed, attributes.of_nodes(), edges
    ), notes


def _times(contacts: Contacts) -> NDArray[Any]:
    if contacts.dated:
        return as_dates(contacts.time)
    whole = not (contacts.time % 1).any() and (np.abs(contacts.time) < 2.0**63).all()
    return contacts.time.astype(np.int64) if whole else contacts.time


def _ends(network: Network, contacts: Contacts) -> Indices:
    """In the order in which they were listed, since other columns may describe one of them."""
    if network.directed or contacts.row is None:
        return network.pairs[contacts.edge]
    links, rows = network.attributes.links, network.attributes.link_rows
    return links[contacts.row if rows is None else np.searchsorted(rows, contacts.row)]
