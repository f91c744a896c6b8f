"""`sampled`, where the items are seeds."""

from siree.core.pairs import Indices
from siree.planning.seeds.choose import best_seeds
from siree.planning.strategies.sampled import sampled
from siree.planning.task import Task


def sampled_seeds(task: Task) -> Indices:
    """Time order allows no reverse reachable sets, so it needs the search of the other actions."""
    return best_seeds(task).items if task.network.contacts is None else sampled(task)
