"""Remove nodes, so that the outbreak is smallest. A known seed cannot be removed."""

from typing import TYPE_CHECKING

import numpy as np

from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags
from siree.planning.actions.base import Unfit
from siree.planning.actions.removal import Removal, arcs_from_seeds
from siree.planning.items import NODES
from siree.simulation.arcs import Arcs, slots_into

if TYPE_CHECKING:
    from siree.simulation.process import Process


class RemoveNodes(Removal):
    name, kind = "remove-nodes", NODES

    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        return np.flatnonzero(~_is_out_of_reach(dynamics))

    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        reason = "is a known seed, and a seed cannot be removed"
        return [Unfit(_is_out_of_reach(dynamics)[items], reason, "known seed")]

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        limit = super().describe_limit(network, available, listed)
        if listed or available == network.number_of_nodes():
            return limit
        return f"{limit}; a node that is sure to be a seed cannot be"

    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        return arcs, slots_into(arcs, items)

    def blocking_keys(self, network: Network, arcs: Indices) -> Indices:
        return arcs[:, 1]

    def change(self, plan: Indices) -> Change:
        return Change(removed_nodes=plan)

    def seed_boundary(self, process: "Process", allowed: Indices) -> tuple[Indices, bool]:
        """Where seeds are random, a plan can do more than shut them in: it can remove them."""
        boundary, complete = super().seed_boundary(process, allowed)
        seed = process.dynamics.seed
        return boundary, complete and not ((seed > 0) & (seed < 1)).any()

    def useful_part(self, process: "Process", plan: Indices) -> Indices:
        """Once nothing can spread, removing a node can still keep it from being a seed."""
        step = np.full(process.network.number_of_nodes(), len(plan))
        step[plan] = np.arange(len(plan))
        seed, value = process.dynamics.seed, process.arcs.value[:-1]
        spread_ends = step[arcs_from_seeds(process)].min(axis=1).max(initial=-1)
        seeding_ends = step[(seed > 0) & (seed < 1) & (value > 0)].max(initial=-1)
        return plan[: max(spread_ends, seeding_ends) + 1]


def _is_out_of_reach(dynamics: Dynamics) -> Flags:
    """A plan can do nothing about a known seed, unless it hinders its onward tries."""
    return (dynamics.seed == 1) & (not dynamics.intervention.takes_known_seeds)


REMOVE_NODES = RemoveNodes()
