"""What the search starts from, for each action."""

from siree.planning.actions.add_edges import AddEdges
from siree.planning.actions.removal import Removal
from siree.planning.proposals.by_equations import can_compete, plans_by_equations, without_prices
from siree.planning.proposals.by_trials import (
    TrialProposer,
    reach_in_two_steps,
    savings_on_guide,
    trusting,
)
from siree.planning.proposals.cuts import best_cuts
from siree.planning.proposals.early_edges import EarlyEdgeProposer
from siree.planning.proposals.new_edges import NewEdgeProposer
from siree.planning.request import Proposals, Proposer
from siree.planning.sampler import Sampler
from siree.planning.settings import Cuts
from siree.planning.strategies import removal, seeding
from siree.planning.strategies.by_structure import rd
from siree.planning.task import Task


def proposals_for(task: Task, sampler: Sampler) -> Proposals:
    if isinstance(task.action, Removal):
        return _for_removals(task, sampler, task.action)
    if isinstance(task.action, AddEdges):
        return _for_new_edges(task, sampler)
    return _for_seeds(task, sampler)


def _for_new_edges(task: Task, sampler: Sampler) -> Proposals:
    unpriced = without_prices(task)
    starts = (
        plans_by_equations(unpriced, sampler.usual_work) if can_compete(unpriced, sampler) else []
    )
    filler = starts[0] if starts else rd(unpriced)
    proposers: list[Proposer] = [NewEdgeProposer(sampler, task.candidates).propose]
    if not task.process.is_own_guide:
        proposers.insert(0, EarlyEdgeProposer(task, sampler).propose)
    return Proposals(proposers, starts, filler)


def _for_removals(task: Task, sampler: Sampler, action: Removal) -> Proposals:
    boundary, complete = action.seed_boundary(task.process, task.allowed)
    if complete and task.objective.affords(boundary):
        return Proposals([], [], boundary, optimum=boundary)
    savings = savings_on_guide(sampler, task.allowed)
    proposers = [trusting(savings, task.allowed)]
    if not task.process.is_own_guide:
        proposers.insert(0, TrialProposer(sampler, task.allowed, savings).propose)
    strongest, cuts = removal.by_strength(task), best_cuts(task, sampler)
    if cuts.decisive:
        return Proposals(proposers, cuts.plans, strongest, grows=False)
    orders = strongest, removal.by_betweenness(task, Cuts.BETWEENNESS_SHARE)
    starts = [task.objective.affordable(order) for order in orders]
    return Proposals(proposers, starts + cuts.plans, strongest)


def _for_seeds(task: Task, sampler: Sampler) -> Proposals:
    proposer = TrialProposer(sampler, task.allowed, reach_in_two_steps(sampler, task.allowed))
    return Proposals([proposer.propose], [], filler=seeding.by_strength(task))
