"""Add edges, so that the outbreak is largest."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError
from siree.core.latent import describe_latent, latent_count, latent_pairs
from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags
from siree.planning.actions.base import Action, Proposals, Unfit
from siree.planning.items import EDGES
from siree.planning.strategies.registry import ADDING
from siree.planning.task import Task
from siree.simulation.arcs import Arcs, slots_of_links, with_links

if TYPE_CHECKING:
    from siree.planning.sampler import Sampler
    from siree.simulation.process import Process

_MOST_LISTED = 50_000_000  # pairs of nodes


class AddEdges(Action):
    name, kind, sign, participle = "add-edges", EDGES, 1, "added"
    strategies = ADDING
    items_are_new = True

    def require_meaningful(self, process: "Process") -> None:
        if not process.takes_new_edges:
            raise InputError(
                "edges cannot be added in time order, since a new edge has no times of contact; "
                "choose seeds instead, or read the list with --weights contacts and without --timed"
            )

    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        return self.possible_among(network, dynamics, np.ones(network.number_of_nodes(), bool))

    def count_possible(self, network: Network, dynamics: Dynamics) -> int:
        return latent_count(network)

    def possible_among(self, network: Network, dynamics: Dynamics, nodes: Flags) -> Indices:
        marked = np.flatnonzero(nodes)
        if len(marked) ** 2 > _MOST_LISTED:
            raise InputError(
                f"{len(marked):,} nodes have too many pairs to list; give the candidates instead"
            )
        return latent_pairs(network, marked)

    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        return [
            Unfit(EDGES.among(network, items, network.pairs), "exists already", "existing edge"),
            Unfit(items[:, 0] == items[:, 1], "joins a node to itself", "self-loop"),
        ]

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        return describe_latent(available, listed=listed)

    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        links = arcs_of(network, items)
        arcs = with_links(arcs, links, dynamics.along(links))
        return arcs, slots_of_links(arcs, links, len(items))

    def change(self, plan: Indices) -> Change:
        return Change(new_edges=plan)

    def baselines(self, task: Task) -> Sequence[str]:
        return ("lei", "rd")

    def proposals(self, task: Task, sampler: "Sampler") -> Proposals:
        from siree.planning.proposals.by_equations import plans_by_equations, without_prices
        from siree.planning.proposals.new_edges import NewEdgeProposer

        unpriced = without_prices(task)
        starts = plans_by_equations(unpriced, sampler.usual_work)
        filler = starts[0] if starts else ADDING["rd"](unpriced)
        return Proposals([NewEdgeProposer(sampler, task.candidates).propose], starts, filler)


ADD_EDGES = AddEdges()
