"""A plan in the terms that editing someone's own object needs."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from siree.action import Action
from siree.network import Indices, Network, Pair, position_of


@dataclass(frozen=True, eq=False)
class Change:
    """The network is undirected, as it is for every object that is given as it stands."""

    network: Network
    action: Action
    plan: Indices

    def additions(self, *, as_arcs: bool) -> list[Pair]:
        return self._edges(Action.ADD_EDGES, as_arcs=as_arcs)

    def labelled_additions(self, *, as_arcs: bool = False) -> list[tuple[Hashable, Hashable]]:
        labels = self.network.labels
        return [(labels[i], labels[j]) for i, j in self.additions(as_arcs=as_arcs)]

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
    def gone_arcs(self) -> set[Pair]:
        return set(self._edges(Action.REMOVE_EDGES, as_arcs=True))

    def _edges(self, action: Action, *, as_arcs: bool) -> list[Pair]:
        pairs = [(i, j) for i, j in self.plan.tolist()] if self.action is action else []
        return pairs + [(j, i) for i, j in pairs] * as_arcs
