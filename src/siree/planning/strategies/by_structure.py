"""The paper's three baselines, which look at the network but not at the outbreak.

DP and ECP score an arc by its weight, times how central its source is as a receiver, times how
central its target is as a sender. On a plain network that is the paper's product of centralities.
"""

from collections.abc import Callable

import numpy as np

from siree.core.absent_edges import absent_count
from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices, Pair, as_pairs
from siree.core.subnetworks import among
from siree.kernels.adjacency import Adjacency
from siree.kernels.indices import Index, Slots
from siree.planning.strategies.pickers import ArcScores, make_picker
from siree.planning.strategies.useful_edges import absent_at, useful_first
from siree.planning.task import Task
from siree.theory.rates import RateFunction

_SAME_STRENGTH = 1e-13  # sums of the same weights in another order differ by less


def weight_function(network: Network, dynamics: Dynamics) -> RateFunction:
    """λ on a weighted network, and otherwise 1. An arc at an immune node has no weight."""
    if network.weighting:
        return dynamics.along
    if not dynamics.immune.any():
        return lambda arcs: np.ones(len(arcs))
    return lambda arcs: np.where(dynamics.immune[arcs].any(axis=1), 0.0, 1.0)


def strengths(network: Network, weight: RateFunction) -> ArcScores:
    """The weight into each node, and out of it."""
    arcs, nodes = arcs_of(network, network.pairs), network.number_of_nodes()
    weights = weight(arcs)
    outward, inward = (np.bincount(ends, weights, nodes).astype(float) for ends in arcs.T)
    return ArcScores(inward, outward, weight)


@useful_first
def dp(task: Task) -> Indices:
    scores = strengths(task.network, weight_function(task.network, task.dynamics))

    def rescore(arcs: Indices, weights: Floats) -> Slots:
        for (source, target), weight in zip(arcs.tolist(), weights.tolist(), strict=True):
            scores.u[target] += weight
            scores.v[source] += weight
        return arcs[0].astype(Index)

    return _by_product(task, scores, rescore, _SAME_STRENGTH)


@useful_first
def ecp(task: Task) -> Indices:
    from siree.planning.centrality.eigenvector import RESOLUTION, Centrality  # SciPy loads slowly

    weight = weight_function(task.network, task.dynamics)
    centrality = Centrality(task.network, weight, task.most_items, task.work_limit)
    all_nodes = np.arange(task.network.number_of_nodes(), dtype=Index)

    def rescore(arcs: Indices, weights: Floats) -> Slots:
        centrality.add_arcs(arcs, weights)
        return all_nodes

    scores = ArcScores(centrality.inward, centrality.outward, weight)
    return _by_product(task, scores, rescore, RESOLUTION)


def _by_product(
    task: Task, scores: ArcScores, rescore: Callable[[Indices, Floats], Slots], tie: float
) -> Indices:
    adjacency = Adjacency(task.network, task.most_items)
    picker = make_picker(adjacency, scores, task.candidates, task.dynamics.immune, task.work_limit)
    plan: list[Pair] = []
    for step in range(task.most_items):
        if plan:
            arcs = as_pairs(plan[-1] if adjacency.directed else [plan[-1], plan[-1][::-1]])
            picker.update(rescore(arcs, scores.weight(arcs)))
        plan.append(picker.best(tie))
        adjacency.add(*plan[-1])
        picker.mark(plan[-1], added=True)
        task.progress(step + 1, task.most_items)
    return as_pairs(plan)


@useful_first
def rd(task: Task) -> Indices:
    """Uniformly random absent edges, drawn by their rank in node order."""
    if task.candidates is not None:
        return task.candidates[
            task.rng.choice(len(task.candidates), task.most_items, replace=False)
        ]
    not_immune = ~task.dynamics.immune
    network = task.network if not_immune.all() else among(task.network, not_immune)
    ranks = task.rng.choice(absent_count(network), task.most_items, replace=False)
    return np.flatnonzero(not_immune)[absent_at(network, ranks)]
