"""Remove edges, so that the outbreak is smallest. In time order, an edge is all of its contacts."""

from typing import TYPE_CHECKING

import numpy as np

from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of, edge_keys
from siree.core.pairs import Indices, distinct
from siree.kernels.groups import Groups
from siree.planning.actions.base import Unfit
from siree.planning.actions.removal import Removal, arcs_from_seeds
from siree.planning.items import EDGES
from siree.simulation.arcs import Arcs, slots_of_links

if TYPE_CHECKING:
    from siree.simulation.process import Process


class RemoveEdges(Removal):
    name, kind = "remove-edges", EDGES

    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        return network.pairs

    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        return [Unfit(~EDGES.among(network, items, network.pairs), "is not an edge of the network")]

    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        return arcs, slots_of_links(arcs, arcs_of(network, items), len(items))

    def blocking_keys(self, network: Network, arcs: Indices) -> Indices:
        return edge_keys(network, arcs)

    def change(self, plan: Indices) -> Change:
        return Change(removed_edges=plan)

    def useful_part(self, process: "Process", plan: Indices) -> Indices:
        needed = distinct(edge_keys(process.network, arcs_from_seeds(process)))
        steps = np.flatnonzero(np.isin(edge_keys(process.network, plan), needed))
        return plan[: steps.max(initial=-1) + 1] if len(steps) == len(needed) else plan


REMOVE_EDGES = RemoveEdges()
