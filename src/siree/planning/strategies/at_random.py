"""The baseline that draws its items at random, for any action that can list them."""

from siree.core.pairs import Indices
from siree.planning.task import Task


def at_random(task: Task) -> Indices:
    items = task.allowed
    return items[task.rng.choice(len(items), task.most_items, replace=False)]
