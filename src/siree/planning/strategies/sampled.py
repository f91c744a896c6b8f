"""`sampled`: the plan that does best in sampled outbreaks of the real process."""

from siree.core.pairs import Indices
from siree.planning.sampler import Sampler
from siree.planning.search import Search
from siree.planning.task import Task


def sampled(task: Task) -> Indices:
    for_proposals = task.isolated_copy()
    sampler = Sampler(task)
    if not task.budget:
        return sampler.nothing
    return Search(task, sampler).run(task.action.proposals(for_proposals, sampler))
