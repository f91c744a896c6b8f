"""How close each strategy comes to the best plan, on graphs small enough to try every plan.

Plans are judged twice: by the equations, and by the exact mean outbreak of the real process. The
graphs are undirected, and all their nodes and edges have the same rates.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any

import networkx as nx
import numpy as np

from siree.core.absent_edges import absent_pairs, with_edges
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.study.case import Case, Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans
from siree.study.parts import case_with
from siree.study.streams import stream
from siree.study.synthetic import scale_free
from siree.theory.exact import MOST_NODES, ExactPrevalence
from siree.theory.exhaustive import exhaustive_gains
from siree.theory.prevalence import prevalence

_MOST_SYMMETRIES = 500  # leaving some out only costs time
_ROUNDING = 1e-9  # more than the error in a solution of the equations


def small_case(number: int, settings: dict[str, Any]) -> Case:
    name = f"small-{number}"
    network = scale_free(stream(settings["rng_seed"], name), **settings["generator"])
    return case_with(name, network, settings)


def best_gains(case: Case, betas: Sequence[float]) -> Iterator[Row]:
    """The most that any plan gains. The true gain is NaN on a graph that is too large for it."""
    for beta in betas:
        dynamics, exact = case.dynamics(beta), _exact_prevalence(case, beta)
        predicted, best_true = 0.0, exact() if exact else math.nan
        for first, last, prevalences in _every_plan(case.network, dynamics, case.edges_to_add):
            predicted = max(predicted, float(prevalences.max()))
            if exact:
                # The equations never understate an outbreak, so they rule out many plans.
                for edge in last[prevalences + _ROUNDING > best_true]:
                    best_true = max(best_true, exact(np.vstack([first, edge])))
        yield case.row(
            beta,
            best_gain=predicted - prevalence(case.network, dynamics),
            best_true_gain=best_true - exact() if exact else math.nan,
        )


def true_gains(case: Case, strategies: Sequence[str], betas: Sequence[float]) -> Iterator[Row]:
    """Each strategy's gain by the equations, with its true gain beside it."""
    plans = Plans(case)
    for row in gains(plans, strategies, betas):
        true_gain = math.nan
        if exact := _exact_prevalence(case, row["beta"]):
            after = [exact(plan) for plan in plans.of(row["strategy"], row["beta"])]
            true_gain = float(np.mean(after)) - exact()
        yield row | {"true_gain": true_gain}


def _exact_prevalence(case: Case, beta: float) -> ExactPrevalence | None:
    if case.network.number_of_nodes() > MOST_NODES or case.seed_fraction is None:
        return None
    transmission = case.dynamics(beta).transmission
    return ExactPrevalence(case.network, transmission, case.recovery, case.seed_fraction)


def _every_plan(
    network: Network, dynamics: Dynamics, budget: int
) -> Iterator[tuple[Indices, Indices, Floats]]:
    """Every set of `budget` latent edges, in groups that differ only in their last edge.

    A group is its first edges, its last edges, and the prevalence with each by the equations. It is
    left out if a symmetry of the graph turns each of its plans into one that came earlier.
    """
    pairs = absent_pairs(network)
    images = _images_under_symmetries(network, pairs)
    for others in combinations(range(len(pairs) - 1), budget - 1):
        if min(np.sort(images[:, list(others)]).tolist()) < list(others):
            continue
        first, last = pairs[list(others)], pairs[max(others, default=-1) + 1 :]
        partial = with_edges(network, first)
        yield first, last, prevalence(partial, dynamics) + exhaustive_gains(partial, dynamics, last)


def _images_under_symmetries(network: Network, pairs: Indices) -> Indices:
    """For each of some automorphisms, the position in `pairs` to which it takes each pair."""
    nodes = network.number_of_nodes()
    graph = nx.empty_graph(nodes)
    graph.add_edges_from(network.pairs.tolist())
    automorphisms = islice(nx.vf2pp_all_isomorphisms(graph, graph), _MOST_SYMMETRIES)
    moved = np.array([[mapping[node] for node in range(nodes)] for mapping in automorphisms])
    position = np.zeros((nodes, nodes), np.int64)
    i, j = pairs.T
    position[i, j] = position[j, i] = np.arange(len(pairs))
    return position[moved[:, i], moved[:, j]]
