"""`sampled`: the plan that does best in sampled outbreaks of the real process."""

from siree.core.pairs import Indices
from siree.planning.proposals.by_action import proposals_for
from siree.planning.sampler import Sampler
from siree.planning.search import Search
from siree.planning.seeds.choose import best_seeds
from siree.planning.task import BoundedPlan, Task


def sampled(task: Task) -> Indices:
    for_proposals = task.isolated_copy()
    sampler = Sampler(task)
    if not task.most_items:
        return sampler.nothing
    return Search(task, sampler).run(proposals_for(for_proposals, sampler))


def sampled_seeds(task: Task) -> Indices | BoundedPlan:
    """Where reverse reachable sets do not apply, it needs the search of the other actions."""
    return best_seeds(task) if task.process.has_reverse_sets else sampled(task)
