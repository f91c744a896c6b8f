"""Baselines for containment, which look at the network but not at the seeds or the rates.

Degree and betweenness are found again after each removal, or after every few on a large network.
"""

from collections.abc import Callable

import numpy as np

from siree.core.network import Floats, Indices, edge_keys
from siree.planning.items import NODES
from siree.planning.shortlist import best_first
from siree.planning.strategies.betweenness import betweenness
from siree.planning.task import Task
from siree.simulation.arcs import Flags

_VISITS = 2e8  # to edges, in all: a few seconds
_PIVOTS, _FEWEST_PIVOTS = 64, 8  # the sources of shortest paths in a round


def random(task: Task) -> Indices:
    items = task.allowed
    return items[task.rng.choice(len(items), task.budget, replace=False)]


def by_degree(task: Task) -> Indices:
    """An edge counts as the product of its ends' degrees."""
    pairs, nodes = task.network.pairs, task.network.number_of_nodes()

    def scores(present: Flags) -> tuple[Floats, Floats]:
        degrees = np.bincount(pairs[present].ravel(), minlength=nodes).astype(float)
        return degrees, degrees[pairs[:, 0]] * degrees[pairs[:, 1]]

    return _recalculated(task, scores, int(_VISITS / 4 / (nodes + len(pairs))))


def by_betweenness(task: Task, share: float = 1) -> Indices:
    """Exact where a `share` of the usual work allows it, and otherwise from random sources."""
    network, nodes = task.network, task.network.number_of_nodes()
    affordable = share * _VISITS / (nodes + 2 * network.number_of_edges())
    rounds = int(np.clip(affordable / min(_PIVOTS, nodes), 1, max(task.budget, 1)))
    pivots = min(max(int(affordable / rounds), _FEWEST_PIVOTS), nodes)

    def scores(present: Flags) -> tuple[Floats, Floats]:
        sources = np.sort(task.rng.choice(nodes, pivots, replace=False))
        by_edge = np.zeros(len(present))
        by_node, by_edge[present] = betweenness(network, network.pairs[present], sources)
        return by_node, by_edge

    return _recalculated(task, scores, rounds)


def _recalculated(
    task: Task, scores: Callable[[Flags], tuple[Floats, Floats]], rounds: int
) -> Indices:
    """`scores` gives those of the nodes and of the edges, from the edges that are still present."""
    network, items, of_nodes = task.network, task.allowed, task.action.kind is NODES
    rows = items if of_nodes else _rows(task, items)
    present, plan = np.ones(network.number_of_edges(), bool), np.empty(0, np.int64)
    for left in range(min(max(rounds, 1), task.budget), 0, -1):
        score = scores(present)[0 if of_nodes else 1][rows]
        score[plan] = -np.inf
        plan = np.append(plan, best_first(score, (task.budget - len(plan)) // left))
        if of_nodes:
            present &= ~np.isin(network.pairs, rows[plan]).any(axis=1)
        else:
            present[rows[plan]] = False
        task.progress(len(plan), task.budget)
    return items[plan]


def _rows(task: Task, edges: Indices) -> Indices:
    network = task.network
    return np.searchsorted(edge_keys(network, network.pairs), edge_keys(network, edges))
