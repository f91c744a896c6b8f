"""A graph with a column for each attribute: the form from which it is converted or written."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from siree.core.attributes import Attributes
from siree.core.pairs import Indices

AttributeTable = dict[str, Any]  # a `Column` for each name, with None where a value is missing

ADDED = "added"  # the attribute that marks a plan's new edges


@dataclass(frozen=True, eq=False)
class ColumnarGraph:
    labels: Sequence[Hashable]
    pairs: Indices  # a timed network has a row for each contact, and so may repeat a pair
    directed: bool
    nodes: AttributeTable
    edges: AttributeTable

    def to_networkx(self) -> Any:
        import networkx as nx

        graph, labels = nx.DiGraph() if self.directed else nx.Graph(), self.labels
        graph.add_nodes_from(zip(labels, records(self.nodes, len(labels)), strict=True))
        edges = zip(self.pairs.tolist(), records(self.edges, len(self.pairs)), strict=True)
        graph.add_edges_from((labels[i], labels[j], values) for (i, j), values in edges)
        return graph


def edge_attributes(
    attributes: Attributes, pairs: Indices, *, weighted: bool, directed: bool
) -> tuple[AttributeTable, list[str]]:
    """What was listed for the sorted `pairs`, and a note if repeated links differed."""
    table, unsettled = attributes.of_edges(pairs, attributes.link_values, directed=directed)
    if weighted:  # the weights in use were settled when they were read
        unsettled = [name for name in unsettled if name != attributes.weight]
    if not unsettled:
        return table, []
    names = ", ".join(map(str, unsettled))
    return table, [f"left {names} empty where the repeats of an edge differ"]


def with_weights(
    table: AttributeTable, weights: Any, own_name: str | None
) -> tuple[AttributeTable, list[str]]:
    """The weights in use come first as `weight`, and also keep any name of their own."""
    table, notes = dict(table), []
    if own_name is not None:
        table[own_name] = weights
        if re.fullmatch(r"weight|column \d+", str(own_name), re.I):
            del table[own_name]
    for name in [name for name in table if str(name).lower() == "weight"]:
        notes += rename_if_taken(table, name)
    return {"weight": weights} | table, notes


def rename_if_taken(table: AttributeTable, name: str) -> list[str]:
    """Rename the column `name`, if there is one, and say so."""
    if name not in table:
        return []
    other = name
    while other in table:
        other = f"original_{other}"
    table[other] = table.pop(name)
    return [f"the attribute {name} is now {other}"]


def records(table: AttributeTable, rows: int) -> Iterator[dict[str, Any]]:
    for row in range(rows):
        yield {name: column[row] for name, column in table.items() if column[row] is not None}
