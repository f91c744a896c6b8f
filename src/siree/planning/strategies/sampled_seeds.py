"""`sampled`, where the items are seeds."""

from siree.core.pairs import Indices
from siree.planning.seeds.choose import best_seeds
from siree.planning.strategies.sampled import sampled
from siree.planning.task import BoundedPlan, Task


def sampled_seeds(task: Task) -> Indices | BoundedPlan:
    """A process with no reverse reachable sets needs the search of the other actions."""
    return best_seeds(task) if task.process.has_reverse_sets else sampled(task)
