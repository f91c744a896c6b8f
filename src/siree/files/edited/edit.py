"""A change to a network, looked up by label, for editing the object that it was read from."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from siree.core.change import Change
from siree.core.network import Network, arcs_of, position_of
from siree.core.pairs import Floats, Pair


@dataclass(frozen=True, eq=False)
class Edit:
    network: Network
    change: Change
    weights: Floats | None = None  # of the new edges, if the network has weights in use

    @cached_property
    def weight_name(self) -> str | None:
        """Where the new edges' weights go. A link with no weight already counts as one contact."""
        if self.weights is None:
            return None
        name = self.network.attributes.weight
        return "weight" if name is None and (self.weights != 1).any() else name

    def additions(
        self, *, among_arcs: bool, symmetric: bool = False
    ) -> list[tuple[int, int, float]]:
        """Each new edge and its weight. In an object that holds arcs, an undirected edge is two.

        Counts of contacts are the exception, because reading would add the two up. It does not do
        so in a symmetric matrix.
        """
        edges = self.change.new_edges
        weights = [1.0] * len(edges) if self.weights is None else self.weights.tolist()
        weights = [int(weight) if weight.is_integer() else weight for weight in weights]
        new = [(i, j, weight) for (i, j), weight in zip(edges.tolist(), weights, strict=True)]
        would_add_up = self.network.weighting == "contacts" and not symmetric
        if among_arcs and not (self.network.directed or would_add_up):
            new += [(j, i, weight) for i, j, weight in new]
        return new

    def labelled_additions(self, *, among_arcs: bool) -> list[tuple[Hashable, Hashable, float]]:
        labels, new = self.network.labels, self.additions(among_arcs=among_arcs)
        return [(labels[i], labels[j], weight) for i, j, weight in new]

    def removes_node(self, label: Hashable) -> bool:
        """If only the largest component was read, the nodes outside it are removed too."""
        return (node := position_of(self.network, label)) is None or node in self.gone_nodes

    def removes_link(self, source: Hashable, target: Hashable) -> bool:
        if not (self.gone_nodes or self.gone_arcs):
            return False
        ends = position_of(self.network, source), position_of(self.network, target)
        return ends in self.gone_arcs or not self.gone_nodes.isdisjoint(ends)

    @cached_property
    def gone_nodes(self) -> set[int]:
        return set(self.change.removed_nodes.tolist())

    @cached_property
    def gone_arcs(self) -> set[Pair]:
        return {(i, j) for i, j in arcs_of(self.network, self.change.removed_edges).tolist()}
