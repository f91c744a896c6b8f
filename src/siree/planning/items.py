"""The two kinds of item that a plan can hold. A plan is an array of them, in order."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from siree.core.network import Network, edge_keys, labelled
from siree.core.node_table import NodeTable
from siree.core.pairs import Indices, as_pairs, pairs_of


class ItemKind(ABC):
    noun: str
    columns: tuple[str, ...]  # that name an item in a table, one for each of its nodes

    @property
    @abstractmethod
    def nothing(self) -> Indices:
        """A plan with no items."""

    @abstractmethod
    def keys(self, network: Network, items: Indices) -> Indices:
        """One number for each item, increasing in node order."""

    @abstractmethod
    def from_keys(self, network: Network, keys: Indices) -> Indices: ...

    @abstractmethod
    def labelled(self, network: Network, items: Indices) -> list[Any]:
        """The items in the user's labels."""

    @abstractmethod
    def attribute(
        self, network: Network, table: NodeTable | None, name: str, items: Indices
    ) -> list[Any] | None:
        """What the network, or a table of its nodes, says of each of some items that it has."""

    def ends(self, items: Indices) -> Indices:
        """A row with the nodes of each item."""
        return items.reshape(-1, len(self.columns))

    def among(self, network: Network, items: Indices, others: Indices) -> np.ndarray:
        """Whether each of `items` is one of `others`."""
        return np.isin(self.keys(network, items), self.keys(network, others))

    def union(self, network: Network, plans: list[Indices]) -> Indices:
        """The distinct items of the plans, in the order in which they first appear."""
        items = np.concatenate(plans)
        return items[np.sort(np.unique(self.keys(network, items), return_index=True)[1])]


class Nodes(ItemKind):
    """An item is a node's position."""

    noun, columns = "node", ("node",)

    @property
    def nothing(self) -> Indices:
        return np.empty(0, np.int64)

    def keys(self, network: Network, items: Indices) -> Indices:
        return items

    def from_keys(self, network: Network, keys: Indices) -> Indices:
        return keys

    def labelled(self, network: Network, items: Indices) -> list[Any]:
        return [network.labels[node] for node in items.tolist()]

    def attribute(
        self, network: Network, table: NodeTable | None, name: str, items: Indices
    ) -> list[Any] | None:
        from siree.files.nodes import node_attribute

        cells = node_attribute(network, table, name)
        return cells and [cells[node] for node in items.tolist()]


class Edges(ItemKind):
    """An item is a row with the positions of two nodes."""

    noun, columns = "edge", ("source", "target")

    @property
    def nothing(self) -> Indices:
        return as_pairs([])

    def keys(self, network: Network, items: Indices) -> Indices:
        return edge_keys(network, items)

    def from_keys(self, network: Network, keys: Indices) -> Indices:
        return pairs_of(keys, network.number_of_nodes())

    def labelled(self, network: Network, items: Indices) -> list[Any]:
        return labelled(network, items)

    def attribute(
        self, network: Network, table: NodeTable | None, name: str, items: Indices
    ) -> list[Any] | None:
        from siree.files.nodes import edge_attribute

        cells = edge_attribute(network, name)
        if cells is None or not self.among(network, items, network.pairs).all():
            return None
        rows = np.searchsorted(self.keys(network, network.pairs), self.keys(network, items))
        return [cells[row] for row in rows.tolist()]


NODES, EDGES = Nodes(), Edges()
