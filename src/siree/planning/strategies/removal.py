"""Baselines for containment, which look at the network but not at the seeds or the rates.

The scores are found again after each removal, or after every few on a large network.
"""

from collections.abc import Callable

import numpy as np

from siree.core.change import Change
from siree.core.network import Network, edge_keys
from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags
from siree.planning.centrality.betweenness import betweenness
from siree.planning.centrality.strength import edge_weights
from siree.planning.shortlist import best_first
from siree.planning.task import Task

_VISITS = 2e8  # to edges, in all: a few seconds
_PIVOTS, _FEWEST_PIVOTS = 64, 8  # the sources of shortest paths in a round

# From the edges that are still present: the scores of all the nodes, and those of all the edges.
Scores = Callable[[Flags], tuple[Floats, Floats]]


def by_degree(task: Task) -> Indices:
    """An edge counts as the product of its ends' degrees."""
    return _by_weighted_degree(task, np.ones(task.network.number_of_edges()))


def by_strength(task: Task) -> Indices:
    """An edge counts as its own weight times the product of its ends' strengths."""
    return _by_weighted_degree(task, edge_weights(task.network))


def by_betweenness(task: Task, share: float = 1) -> Indices:
    """Exact where a `share` of the usual work allows it, and otherwise from random sources."""
    network, nodes = task.network, task.network.number_of_nodes()
    affordable = share * _VISITS / (nodes + 2 * network.number_of_edges())
    rounds = int(np.clip(affordable / min(_PIVOTS, nodes), 1, max(task.most_items, 1)))
    pivots = min(max(int(affordable / rounds), _FEWEST_PIVOTS), nodes)

    def scores(present: Flags) -> tuple[Floats, Floats]:
        sources = np.sort(task.rng.choice(nodes, pivots, replace=False))
        by_edge = np.zeros(len(present))
        by_node, by_edge[present] = betweenness(network, network.pairs[present], sources)
        return by_node, by_edge

    return _recalculated(task, scores, rounds)


def _by_weighted_degree(task: Task, weights: Floats) -> Indices:
    nodes = task.network.number_of_nodes()
    i, j = task.network.pairs.T.copy()

    def scores(present: Flags) -> tuple[Floats, Floats]:
        left = weights * present
        strength = np.bincount(i, left, nodes) + np.bincount(j, left, nodes)
        return strength.astype(float), weights * strength[i] * strength[j]

    return _recalculated(task, scores, int(_VISITS / 4 / (nodes + len(weights))))


def _recalculated(task: Task, scores: Scores, rounds: int) -> Indices:
    network, items = task.network, task.allowed
    nodes, (i, j) = network.number_of_nodes(), network.pairs.T
    rows = _rows(network, task.action.change(items))
    removed, plan = np.zeros(nodes + len(i), bool), np.empty(0, np.int64)
    for left in range(min(max(rounds, 1), task.most_items), 0, -1):
        present = ~(removed[nodes:] | removed[i] | removed[j])
        score = np.concatenate(scores(present))[rows]
        score[plan] = -np.inf
        plan = np.append(plan, best_first(score, (task.most_items - len(plan)) // left))
        removed[rows[plan]] = True
        task.progress(len(plan), task.most_items)
    return items[plan]


def _rows(network: Network, change: Change) -> Indices:
    """Where the removed items lie in a list of all the nodes followed by all the edges."""
    keys = edge_keys(network, network.pairs)
    edges = np.searchsorted(keys, edge_keys(network, change.removed_edges))
    return np.concatenate([change.removed_nodes, network.number_of_nodes() + edges])
