"""What removing edges and removing nodes have in common."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from siree.core.errors import counted
from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices, distinct
from siree.planning.actions.base import Action
from siree.planning.centrality.strength import has_weights
from siree.planning.regions import standing_out

if TYPE_CHECKING:
    from siree.simulation.process import Process


class Removal(Action):
    sign, opens_arcs, participle = -1, False, "removed"

    @abstractmethod
    def blocking_keys(self, network: Network, arcs: Indices) -> Indices:
        """The key of the item that shuts each arc (source, target)."""

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        noun = f"candidate {self.kind.noun}" if listed else self.kind.noun
        return f"{counted(available, noun)} that can be removed"

    def baselines(self, process: "Process") -> Sequence[str]:
        names = ("strength" if has_weights(process.network) else "degree", "betweenness", "random")
        return ("ring", *names) if len(standing_out(process.dynamics.seed)) else names

    def seed_boundary(self, process: "Process", allowed: Indices) -> tuple[Indices, bool]:
        """The allowed items by which a seed could infect others, and whether no plan does more."""
        needed = distinct(self.blocking_keys(process.network, arcs_from_seeds(process)))
        boundary = allowed[np.isin(self.kind.keys(process.network, allowed), needed)]
        return boundary, len(boundary) == len(needed) and process.dynamics.intervention.is_removal


def arcs_from_seeds(process: "Process") -> Indices:
    """The arcs along which a seed could infect another node."""
    arcs, seed = arcs_of(process.network, process.network.pairs), process.dynamics.seed
    arcs = arcs[(seed[arcs[:, 0]] > 0) & (seed[arcs[:, 1]] < 1)]
    return arcs[process.guide.dynamics.along(arcs) > 0]
