"""What removing edges and removing nodes have in common."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from siree.core.errors import counted
from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices, distinct
from siree.planning.actions.base import Action, Proposals
from siree.planning.centrality.strength import has_weights
from siree.planning.proposals.regions import standing_out
from siree.planning.request import Proposer
from siree.planning.strategies.registry import REMOVING
from siree.planning.task import Task

if TYPE_CHECKING:
    from siree.planning.sampler import Sampler

_LONGEST_BOUNDARY = 8  # in budgets: a longer one is not worth pruning
_BETWEENNESS_WORK = 0.05  # as a share of the baseline's own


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
        weighted = has_weights(task.network)
        by_structure = ("strength" if weighted else "degree", "betweenness", "random")
        return ("ring", *by_structure) if len(standing_out(task.dynamics.seed)) else by_structure

    def proposals(self, task: Task, sampler: "Sampler") -> Proposals:
        from siree.planning.proposals.cuts import best_cuts, starting_from
        from siree.planning.proposals.removals import RemovalProposer
        from siree.planning.strategies import removal
        from siree.planning.strategies.ring import ring

        boundary, complete = self.seed_boundary(task)
        boundary_price = task.objective.cost_of(boundary).sum()
        if complete and boundary_price <= task.objective.limit:
            return Proposals([], [], boundary, optimum=boundary)
        by_strength = removal.by_strength(task)
        starts = [by_strength, removal.by_betweenness(task, _BETWEENNESS_WORK)]
        if len(standing_out(task.dynamics.seed)):
            starts.append(ring(task))
        starts = [task.objective.affordable(order) for order in starts]
        cuts = best_cuts(task, sampler)
        starts += cuts.plans
        proposer = RemovalProposer(sampler, task.allowed, self.blocking_keys)
        proposers: list[Proposer] = [proposer.propose, proposer.propose_at_lower_rate]
        if not task.process.is_own_guide:
            from siree.planning.proposals.by_trials import TrialProposer

            by_trials = TrialProposer(sampler, task.allowed, proposer.guess)
            proposers = [by_trials.propose, proposer.propose]
        if cuts.decisive:  # then growing plans from nothing would only waste time
            proposers = [starting_from(cuts.plans[0], task, proposers[0])]
        elif 0 < boundary_price <= _LONGEST_BOUNDARY * task.objective.budget:
            starts.append(boundary)
        return Proposals(proposers, starts, by_strength)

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
    return arcs[task.process.guide.dynamics.along(arcs) > 0]
