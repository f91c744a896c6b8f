"""The ways in which a plan can change a network."""

from enum import Enum

from siree.core.network import Indices, Network, edge_keys


class Action(Enum):
    """A plan is an array of items in order: rows of two nodes for edges, or single nodes."""

    ADD_EDGES = "add edges"
    REMOVE_EDGES = "remove edges"
    REMOVE_NODES = "remove nodes"

    @property
    def sign(self) -> int:
        """The direction in which the plan should move the size of an outbreak."""
        return 1 if self is Action.ADD_EDGES else -1

    @property
    def noun(self) -> str:
        return "node" if self is Action.REMOVE_NODES else "edge"

    def keys(self, network: Network, items: Indices) -> Indices:
        """One number for each item, increasing in node order."""
        return items if self is Action.REMOVE_NODES else edge_keys(network, items)
