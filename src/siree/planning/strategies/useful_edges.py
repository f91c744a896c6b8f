"""Keeps strategies to the absent edges that can transmit, and finds absent edges by their rank."""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from siree.core.absent_edges import absent_count, with_edges
from siree.core.network import Network
from siree.core.pairs import Indices, as_pairs
from siree.core.subnetworks import among
from siree.planning.objective import Objective
from siree.planning.task import Task

_Strategy = Callable[[Task], Indices]


def useful_first(strategy: _Strategy) -> _Strategy:
    """Keep a strategy from useless edges: those at immune nodes, and candidates whose λ is 0.

    If the budget exceeds the number of useful edges, useless ones fill it in node order.
    """

    @functools.wraps(strategy)
    def plan(task: Task) -> Indices:
        network, immune, listed = task.network, task.dynamics.immune, task.candidates
        if listed is None:
            useful = None
            available = absent_count(among(network, ~immune) if immune.any() else network)
        else:
            useless = immune[listed].any(axis=1)
            if network.weighting:
                useless |= task.dynamics.along(listed) == 0
            useful, available = listed[~useless], int((~useless).sum())
        found = as_pairs([])
        if budget := min(task.most_items, available):
            found = strategy(replace(task, objective=Objective(budget), candidates=useful))
        if budget == task.most_items:
            return found
        ranks = np.arange(task.most_items - budget)
        if listed is None:
            return np.concatenate([found, absent_at(with_edges(network, found), ranks)])
        return np.concatenate([found, listed[useless][ranks]])

    return plan


def absent_at(network: Network, ranks: Indices) -> Indices:
    """The same as `absent_pairs(network)[ranks]`, without listing them all."""
    nodes = network.number_of_nodes()
    i = np.arange(nodes)
    # How many pairs start below i. Those that start at i skip (i, i), or every (i, j ≤ i).
    before = i * (nodes - 1) if network.directed else i * nodes - i * (i + 1) // 2
    first, second = network.pairs.T
    skipped = second > first if network.directed else first + 1
    absent_before_edge = before[first] + second - skipped - np.arange(len(first))
    rank = ranks + np.searchsorted(absent_before_edge, ranks, side="right")
    first = np.searchsorted(before, rank, side="right") - 1
    place = rank - before[first]
    return np.column_stack([first, place + (place >= first if network.directed else first + 1)])
