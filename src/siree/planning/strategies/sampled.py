"""`sampled`: the plan that does best in sampled outbreaks of the real process."""

from siree.core.network import Indices
from siree.planning.search import Search
from siree.planning.task import Task
from siree.planning.trials.sampler import Sampler


def sampled(task: Task) -> Indices:
    for_proposals = task.isolated_copy()
    sampler = Sampler(task)
    if not task.budget:
        return sampler.nothing
    search = Search(sampler, task.budget, task.effort, task.progress)
    offers, starts, spare, optimum = task.action.proposals(for_proposals, sampler)
    return search.run(offers, starts, spare) if optimum is None else search.ranked(optimum)
