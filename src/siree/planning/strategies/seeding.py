"""Baselines for choosing seeds: the most central nodes. Only the arcs out of a node count."""

from siree.core.pairs import Floats, Indices
from siree.planning.centrality.cores import core_numbers
from siree.planning.centrality.strength import arc_weights, sum_out
from siree.planning.shortlist import best_first
from siree.planning.task import Task


def by_degree(task: Task) -> Indices:
    return _highest(task, sum_out(task.network))


def by_strength(task: Task) -> Indices:
    return _highest(task, sum_out(task.network, arc_weights(task.network)))


def by_core_number(task: Task) -> Indices:
    """The innermost core first (Kitsak et al., 2010), and within a core the highest degree."""
    network = task.network
    return _highest(task, core_numbers(network) * network.number_of_nodes() + sum_out(network))


def _highest(task: Task, score: Floats) -> Indices:
    return task.allowed[best_first(score[task.allowed], task.most_items)]
