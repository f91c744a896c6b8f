"""Which of the allowed edges could carry anything, and latent edges by their rank in node order."""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from siree.core.network import (
    Indices,
    Network,
    among,
    as_pairs,
    latent_count,
    with_edges,
)
from siree.planning.objective import Objective
from siree.planning.task import Task

Planning = Callable[[Task], Indices]


def useful_first(strategy: Planning) -> Planning:
    """Keep a strategy from edges at immune nodes, and from candidates whose own λ is 0.

    If the budget outlasts all the others, the first of those in node order fill it.
    """

    @functools.wraps(strategy)
    def plan(task: Task) -> Indices:
        network, immune, listed = task.network, task.dynamics.immune, task.candidates
        if listed is None:
            useful = None
            available = latent_count(among(network, ~immune) if immune.any() else network)
        else:
            dead = task.dynamics.along(listed) == 0 if network.weighting else immune[listed].any(1)
            useful, available = listed[~dead], int((~dead).sum())
        budget = min(task.budget, available)
        found = (
            strategy(replace(task, objective=Objective(budget), candidates=useful))
            if budget
            else as_pairs([])
        )
        if budget == task.budget:
            return found
        ranks = np.arange(task.budget - budget)
        rest = (
            latent_at(with_edges(network, found), ranks) if listed is None else listed[dead][ranks]
        )
        return np.concatenate([found, rest])

    return plan


def latent_at(network: Network, ranks: Indices) -> Indices:
    """The same as `latent_pairs(network)[ranks]`, without listing them all."""
    nodes = network.number_of_nodes()
    i = np.arange(nodes)
    # How many pairs start below i. Those that start at i skip (i, i), or every (i, j ≤ i).
    before = i * (nodes - 1) if network.directed else i * nodes - i * (i + 1) // 2
    first, second = network.pairs.T
    skipped = second > first if network.directed else first + 1
    latent_before_edge = before[first] + second - skipped - np.arange(len(first))
    rank = ranks + np.searchsorted(latent_before_edge, ranks, side="right")
    first = np.searchsorted(before, rank, side="right") - 1
    place = rank - before[first]
    return np.column_stack([first, place + (place >= first if network.directed else first + 1)])
