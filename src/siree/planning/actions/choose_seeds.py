"""Choose seeds, so that the outbreak is largest. A seed is a sure arc from the origin."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.errors import counted
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.planning.actions.base import Action, Unfit
from siree.planning.centrality.strength import has_weights
from siree.planning.items import NODES
from siree.simulation.arcs import Arcs, slots_of_links, with_links

if TYPE_CHECKING:
    from siree.simulation.process import Process


class ChooseSeeds(Action):
    name, kind, sign, participle = "choose-seeds", NODES, 1, "seeded"
    opens_arcs = True
    default_seeds = False

    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        return np.flatnonzero((dynamics.seed < 1) & ~dynamics.immune)

    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        return [
            Unfit(dynamics.seed[items] == 1, "is a seed already", "known seed"),
            Unfit(dynamics.immune[items], "is immune", "immune node"),
        ]

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        return f"{counted(available, 'candidate node' if listed else 'node')} that can be seeded"

    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        links = np.column_stack([np.full_like(items, network.number_of_nodes()), items])
        arcs = with_links(arcs, links, np.where(dynamics.immune[items], 0.0, 1.0))
        return arcs, slots_of_links(arcs, links, len(items))

    def change(self, plan: Indices) -> Change:
        return Change(new_seeds=plan)

    def baselines(self, process: "Process") -> Sequence[str]:
        return ("strength" if has_weights(process.network) else "degree", "k-core", "random")

    def useful_part(self, process: "Process", plan: Indices) -> Indices:
        from siree.planning.seeds.certainty import seeds_until_sure, sure_arcs

        arcs = process.arcs
        certain = sure_arcs(arcs, times_matter=not process.is_own_guide)
        wanted = np.flatnonzero((arcs.value[:-1] > 0) & ~process.dynamics.immune)
        if len(plan) + certain.sum() <= len(wanted):
            return plan
        return plan[: seeds_until_sure(arcs, certain, plan, wanted)]


CHOOSE_SEEDS = ChooseSeeds()
