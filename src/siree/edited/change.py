"""A plan in the terms that editing someone's own object needs."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from siree.action import Action
from siree.network import Floats, Indices, Network, position_of

Link = tuple[int, int, float | None]  # source, target and weight


@dataclass(frozen=True, eq=False)
class Change:
    network: Network
    action: Action
    plan: Indices
    weights: Floats | None  # of the new edges, where weights were read from the object

    @property
    def weight_name(self) -> str:
        return self.network.attributes.weight or "weight"

    @property
    def needs_direction(self) -> bool:
        """Whether an undirected object could not hold the result."""
        return self.network.directed and self.action is not Action.REMOVE_NODES

    def additions(self, *, one_way: bool) -> list[Link]:
        """In a `one_way` object an undirected edge is two arcs, which share its contacts."""
        if self.action is not Action.ADD_EDGES:
            return []
        weights = [None] * len(self.plan) if self.weights is None else self.weights.tolist()
        links = [(i, j, w) for (i, j), w in zip(self.plan.tolist(), weights, strict=True)]
        if self.network.directed or not one_way:
            return links
        if self.network.weighting == "contacts":
            links = [(i, j, w and w / 2) for i, j, w in links]
        return [arc for i, j, w in links for arc in ((i, j, w), (j, i, w))]

    def labelled_additions(self, *, one_way: bool) -> list[tuple[Hashable, Hashable, float | None]]:
        labels = self.network.labels
        return [(labels[i], labels[j], w) for i, j, w in self.additions(one_way=one_way)]

    def removes_node(self, label: Hashable) -> bool:
        return bool(self.gone_nodes) and position_of(self.network, label) in self.gone_nodes

    def removes_link(self, source: Hashable, target: Hashable) -> bool:
        if self.action is Action.ADD_EDGES:
            return False
        ends = position_of(self.network, source), position_of(self.network, target)
        return ends in self.gone_arcs or not self.gone_nodes.isdisjoint(ends)

    @cached_property
    def gone_nodes(self) -> set[int]:
        return set(self.plan.tolist()) if self.action is Action.REMOVE_NODES else set()

    @cached_property
    def gone_arcs(self) -> set[tuple[int, int]]:
        arcs = (
            {(i, j) for i, j in self.plan.tolist()} if self.action is Action.REMOVE_EDGES else set()
        )
        return arcs if self.network.directed else arcs | {(j, i) for i, j in arcs}
