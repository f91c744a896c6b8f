"""The paper's three baselines, which look at the network but not at the dynamics."""

from collections.abc import Callable

import numpy as np

from siree.adjacency import Adjacency, Index, Slots
from siree.network import Floats, Indices, Pair, as_pairs, latent_count
from siree.strategies.pickers import make_picker
from siree.strategies.task import Task


def dp(task: Task) -> Indices:
    adjacency = Adjacency(task.network, task.budget)
    degree = adjacency.rows.degree.astype(float)

    def rescore(pair: Pair) -> Slots:
        degree[list(pair)] += 1
        return np.array(pair, Index)

    return _by_product(task, adjacency, degree, rescore, tie=0.0)


def ecp(task: Task) -> Indices:
    from siree.strategies.eigenvector import RESOLUTION, Centrality  # SciPy loads slowly

    adjacency = Adjacency(task.network, task.budget)
    centrality = Centrality(task.network, adjacency)
    everyone = np.arange(adjacency.nodes, dtype=Index)

    def rescore(pair: Pair) -> Slots:
        centrality.follow(*pair)
        return everyone

    return _by_product(task, adjacency, centrality.value, rescore, tie=RESOLUTION)


def _by_product(
    task: Task,
    adjacency: Adjacency,
    centrality: Floats,
    rescore: Callable[[Pair], Slots],
    tie: float,
) -> Indices:
    picker = make_picker(adjacency, centrality, centrality, task.candidates)
    plan = []
    for step in range(task.budget):
        pair = picker.best(tie)
        adjacency.add(*pair)
        picker.mark(pair, added=True)
        picker.update(rescore(pair))
        plan.append(pair)
        task.progress(step + 1, task.budget)
    return as_pairs(plan)


def rd(task: Task) -> Indices:
    """Uniformly random latent edges, drawn by their rank in node order."""
    if task.candidates is not None:
        return task.candidates[task.rng.choice(len(task.candidates), task.budget, replace=False)]
    network, nodes = task.network, task.network.number_of_nodes()
    i = np.arange(nodes)
    pairs_before = i * nodes - i * (i + 1) // 2  # pairs whose first node is below i
    first, second = network.pairs.T
    edge_rank = pairs_before[first] + second - first - 1
    latent_before_edge = edge_rank - np.arange(len(edge_rank))
    drawn = task.rng.choice(latent_count(network), task.budget, replace=False)
    rank = drawn + np.searchsorted(latent_before_edge, drawn, side="right")
    first = np.searchsorted(pairs_before, rank, side="right") - 1
    return np.column_stack([first, rank - pairs_before[first] + first + 1])
