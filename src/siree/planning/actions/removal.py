"""What removing edges and removing nodes have in common."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from siree.core.network import Indices, Network, arcs_of, counted, distinct
from siree.planning.actions.base import Action, Proposals
from siree.planning.proposals.removals import RemovalProposer
from siree.planning.strategies import removal
from siree.planning.strategies.registry import REMOVING
from siree.planning.task import Task
from siree.planning.trials.sampler import Sampler

_LONGEST_BOUNDARY = 8  # in budgets: a longer one is not worth pruning


class Removal(Action):
    sign, participle = -1, "removed"
    strategies = REMOVING

    @abstractmethod
    def blocking_keys(self, network: Network, arcs: Indices) -> Indices:
        """The key of the item that shuts each arc (source, target)."""

    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        noun = f"candidate {self.kind.noun}" if listed else self.kind.noun
        return f"{counted(available, noun)} that can be removed"

    def baselines(self, task: Task) -> Sequence[str]:
        network, dynamics = task.network, task.dynamics
        weighted = network.weighting or network.contacts is not None
        by_structure = ("strength" if weighted else "degree", "betweenness", "random")
        seeds_stand_out = np.ptp(dynamics.seed[~dynamics.immune]) > 0
        return ("ring", *by_structure) if seeds_stand_out else by_structure

    def proposals(self, task: Task, sampler: Sampler) -> Proposals:
        boundary, complete = self.seed_boundary(task)
        if complete and task.objective.affords(boundary):
            return Proposals([], [], boundary, optimum=boundary)
        by_degree = removal.by_degree(task)
        starts = [by_degree, removal.by_betweenness(task, share=0.25)]
        if 0 < len(boundary) <= _LONGEST_BOUNDARY * task.budget:
            starts.append(boundary)
        proposer = RemovalProposer(sampler, task.allowed, self.blocking_keys)
        return Proposals([proposer.propose, proposer.propose_at_lower_rate], starts, by_degree)

    def seed_boundary(self, task: Task) -> tuple[Indices, bool]:
        """The allowed items by which a seed could infect others, and whether no plan does more."""
        needed = distinct(self.blocking_keys(task.network, arcs_from_seeds(task)))
        keys = self.kind.keys(task.network, task.allowed)
        boundary = task.allowed[np.isin(keys, needed, assume_unique=True)]
        return boundary, len(boundary) == len(needed)


def arcs_from_seeds(task: Task) -> Indices:
    """The arcs along which a seed could infect another node."""
    arcs, seed = arcs_of(task.network, task.network.pairs), task.dynamics.seed
    arcs = arcs[(seed[arcs[:, 0]] > 0) & (seed[arcs[:, 1]] < 1)]
    return arcs[task.dynamics.along(arcs) > 0]
