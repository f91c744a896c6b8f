"""A network's weights and attributes as columns, and as a NetworkX graph."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from siree.core.network import Indices, Network, arcs_of, cascade_weights, edge_keys, labelled

Table = dict[str, list[Any]]  # None where a value is missing

ADDED = "added"  # the attribute that marks a plan's new edges


def explicit(network: Network) -> Network:
    """A cascade as the probabilities that it stands for, which differ by direction."""
    if network.weighting != "cascade":
        return network
    arcs, attributes = arcs_of(network, network.pairs), replace(network.attributes, weight=None)
    if not network.directed:
        rows = attributes.link_rows
        rows = np.arange(len(attributes.links)) if rows is None else rows
        both_ways = arcs_of(network, attributes.links)
        attributes = replace(attributes, links=both_ways, link_rows=rows.repeat(2))
    order = np.lexsort(arcs.T[::-1])
    return replace(
        network,
        pairs=arcs[order],
        directed=True,
        weighting="probability",
        weights=cascade_weights(network)[order],
        attributes=attributes,
    )


def edge_attributes(network: Network, pairs: Indices) -> tuple[Table, list[str]]:
    """What was listed for the sorted `pairs`, and a note if repeated links differed."""
    keys = edge_keys(network, network.attributes.links), edge_keys(network, pairs)
    table, unsettled = network.attributes.of_edges(*keys, network.attributes.link_values)
    if network.weights is not None:  # the weights in use were settled when they were read
        unsettled = [name for name in unsettled if name != network.attributes.weight]
    note = f"left {', '.join(map(str, unsettled))} empty where the repeats of an edge differ"
    return table, [note] * bool(unsettled)


def edge_table(network: Network) -> tuple[Table, list[str]]:
    """The edges' attributes. Weights in use come first as `weight`, and keep their own name too."""
    table, notes = edge_attributes(network, network.pairs)
    if network.weights is None:
        return table, notes
    weights, own_name = network.weights.tolist(), network.attributes.weight
    if own_name is not None:
        table[own_name] = weights
        if re.fullmatch(r"weight|column \d+", str(own_name), re.I):  # no name of its own
            del table[own_name]
    for name in [name for name in table if str(name).lower() == "weight"]:
        notes += make_way(table, name)
    return {"weight": weights} | table, notes


def make_way(table: Table, name: str) -> list[str]:
    """Rename the column `name`, if there is one, and say so."""
    if name not in table:
        return []
    other = name
    while other in table:
        other = f"original_{other}"
    table[other] = table.pop(name)
    return [f"the attribute {name} is now {other}"]


def to_networkx(network: Network) -> Any:
    import networkx as nx

    network = explicit(network)
    edges, _ = edge_table(network)
    if network.weights is None:  # NetworkX's algorithms would heed weights that were not asked for
        make_way(edges, "weight")
    graph = nx.DiGraph() if network.directed else nx.Graph()
    nodes = records(network.attributes.of_nodes(), len(network.labels))
    graph.add_nodes_from(zip(network.labels, nodes, strict=True))
    ends = zip(labelled(network, network.pairs), records(edges, len(network.pairs)), strict=True)
    graph.add_edges_from((*pair, values) for pair, values in ends)
    return graph


def records(table: Table, rows: int) -> Iterator[dict[str, Any]]:
    for row in range(rows):
        yield {name: column[row] for name, column in table.items() if column[row] is not None}
