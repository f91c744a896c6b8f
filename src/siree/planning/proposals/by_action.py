"""What the search starts from, for each action."""

from siree.planning.actions.add_edges import AddEdges
from siree.planning.actions.removal import Removal
from siree.planning.proposals.by_equations import plans_by_equations, without_prices
from siree.planning.proposals.by_trials import TrialProposer, reach_in_two_steps
from siree.planning.proposals.cuts import best_cuts, starting_from
from siree.planning.proposals.early_edges import EarlyEdgeProposer
from siree.planning.proposals.new_edges import NewEdgeProposer
from siree.planning.proposals.removals import RemovalProposer
from siree.planning.regions import standing_out
from siree.planning.request import Proposals, Proposer
from siree.planning.sampler import Sampler
from siree.planning.strategies import removal, seeding
from siree.planning.strategies.by_structure import rd
from siree.planning.strategies.ring import ring
from siree.planning.task import Task

_LONGEST_BOUNDARY = 8  # in budgets: a longer one is not worth pruning
_BETWEENNESS_WORK = 0.05  # as a share of the baseline's own


def proposals_for(task: Task, sampler: Sampler) -> Proposals:
    if isinstance(task.action, Removal):
        return _for_removals(task, sampler, task.action)
    if isinstance(task.action, AddEdges):
        return _for_new_edges(task, sampler)
    return _for_seeds(task, sampler)


def _for_new_edges(task: Task, sampler: Sampler) -> Proposals:
    unpriced = without_prices(task)
    starts = plans_by_equations(unpriced, sampler.usual_work)
    filler = starts[0] if starts else rd(unpriced)
    proposers: list[Proposer] = [NewEdgeProposer(sampler, task.candidates).propose]
    if not task.process.is_own_guide:
        proposers.insert(0, EarlyEdgeProposer(task, sampler).propose)
    return Proposals(proposers, starts, filler)


def _for_removals(task: Task, sampler: Sampler, action: Removal) -> Proposals:
    boundary, complete = action.seed_boundary(task.process, task.allowed)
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
    proposer = RemovalProposer(sampler, task.allowed, action.blocking_keys)
    proposers: list[Proposer] = [proposer.propose, proposer.propose_at_lower_rate]
    if not task.process.is_own_guide:
        by_trials = TrialProposer(sampler, task.allowed, proposer.guess)
        proposers = [by_trials.propose, proposer.propose]
    if cuts.decisive:  # then growing plans from nothing would only waste time
        proposers = [starting_from(cuts.plans[0], task, proposers[0])]
    elif 0 < boundary_price <= _LONGEST_BOUNDARY * task.objective.budget:
        starts.append(boundary)
    return Proposals(proposers, starts, by_strength)


def _for_seeds(task: Task, sampler: Sampler) -> Proposals:
    proposer = TrialProposer(sampler, task.allowed, reach_in_two_steps(sampler, task.allowed))
    strongest = seeding.by_strength(task)
    return Proposals([proposer.propose], [strongest], strongest)
