"""What may be removed, and when nothing is left to remove."""

import numpy as np

from siree.core.action import Action
from siree.core.network import Indices, arcs_of, distinct, edge_keys
from siree.planning.task import Task


def removable(task: Task) -> Indices:
    """In node order. A known seed never is."""
    if task.candidates is not None:
        return task.candidates
    if task.action is Action.REMOVE_NODES:
        return np.flatnonzero(task.dynamics.seed < 1)
    return task.network.pairs


def boundary(task: Task) -> tuple[Indices, bool]:
    """The removable edges or nodes that a seed could infect by, and whether those are all."""
    items, leaks = removable(task), _arcs_from_seeds(task)
    blocked = leaks[:, 1] if task.action is Action.REMOVE_NODES else edge_keys(task.network, leaks)
    blocked = distinct(blocked)
    fence = items[np.isin(task.action.keys(task.network, items), blocked, assume_unique=True)]
    return fence, len(fence) == len(blocked) and _known_seeds_or_edges(task)


def until_stopped(task: Task, plan: Indices) -> Indices:
    """The plan up to the removal, if there is one, after which no seed can infect anyone."""
    leaks = _arcs_from_seeds(task)
    if task.action is Action.REMOVE_NODES:
        step = np.full(task.network.number_of_nodes(), len(plan))
        step[plan] = np.arange(len(plan))
        return plan[: step[leaks].min(axis=1).max(initial=-1) + 1]
    needed = distinct(edge_keys(task.network, leaks))
    steps = np.flatnonzero(np.isin(edge_keys(task.network, plan), needed))
    return plan[: steps.max(initial=-1) + 1] if len(steps) == len(needed) else plan


def _known_seeds_or_edges(task: Task) -> bool:
    """Removing nodes that may be seeds themselves stops all spread before the whole boundary."""
    seed = task.dynamics.seed
    return task.action is Action.REMOVE_EDGES or not ((seed > 0) & (seed < 1)).any()


def _arcs_from_seeds(task: Task) -> Indices:
    """The arcs along which a seed could infect another node."""
    arcs, seed = arcs_of(task.network, task.network.pairs), task.dynamics.seed
    arcs = arcs[(seed[arcs[:, 0]] > 0) & (seed[arcs[:, 1]] < 1)]
    return arcs[task.dynamics.along(arcs) > 0]
