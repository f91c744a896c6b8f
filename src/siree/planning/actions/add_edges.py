"""Add edges, so that the outbreak is largest."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from siree.core.absent_edges import absent_count, absent_pairs, describe_absent
from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError
from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags
from siree.planning.actions.base import Action, Unfit
from siree.planning.items import EDGES
from siree.simulation.arcs import Arcs, slots_of_links, with_links

if TYPE_CHECKING:
    from siree.simulation.process import Process

_MOST_LISTED = 50_000_000  # pairs of nodes


class AddEdges(Action):
    name, kind, sign, participle = "add-edges", EDGES, 1, "added"
    opens_arcs = items_are_new = True
    can_stop_early = False

    def require_meaningful(self, process: "Process") -> None:
        if not process.takes_new_edges:
            raise InputError(
                "edges cannot be added in time order, since a new edge has no times of contact; "
                "choose seeds instead, or read the list with --weights contacts and without --timed"
            )

    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        return self.possible_among(network, dynamics, np.ones(network.number_of_nodes(), bool))

    def count_possible(self, network: Network, dynamics: Dynamics) -> int:
        return absent_count(network)

    def possible_among(self, network: Network, dynamics: Dynamics, nodes: Flags) -> Indices:
        marked = np.flatnonzero(nodes)
        if len(marked) ** 2 > _MOST_LISTED:
            raise InputError(
                f"{len(marked):,} nodes have too many pairs to list; give the candidates instead"
            )
        return absent_pairs(network, marked)

    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        return [
            Unfit(EDGES.among(network, items, network.pairs), "exists already", "existing edge"),
            Unfit(items[:, 0] == items[:, 1], "joins a node to itself", "self-loop"),
        ]

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        return describe_absent(available, listed=listed)

    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        links = arcs_of(network, items)
        arcs = with_links(arcs, links, dynamics.along(links))
        return arcs, slots_of_links(arcs, links, len(items))

    def change(self, plan: Indices) -> Change:
        return Change(new_edges=plan)

    def baselines(self, process: "Process") -> Sequence[str]:
        return ("lei", "rd")


ADD_EDGES = AddEdges()
