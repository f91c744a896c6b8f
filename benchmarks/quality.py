"""`sampled` where the budget is large, and where the true optimum can be found."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import networkx as nx
import numpy as np

from benchmarks.judging import exact_size, task_of, worth
from benchmarks.timing import Row
from benchmarks.workloads import CATALOGUE, Workloads
from siree.api.model import SIR
from siree.core.defaults import RECOVERY
from siree.core.dynamics import Dynamics
from siree.files.convert import from_networkx
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.registry import ADDING, strategies_for

_RUNS = 50_000
_NODES, _EDGES, _GRAPHS, _BUDGET = 8, 12, 10, 3


def many_links(workloads: Workloads) -> Iterator[Row]:
    """N/2 links on the paper's nine networks."""
    networks = [
        workloads.downloaded(name) for name in CATALOGUE if "bundled" not in CATALOGUE[name]
    ]
    for beta in (0.05, 0.1, 0.2, 0.4, 1.0):
        gains = []
        for network in networks:
            dynamics = Dynamics.of(SIR(transmission=beta * RECOVERY), network)
            task = task_of(network, dynamics, len(network.labels) // 2, threads=2)
            plans = [
                ADDING[name](replace(task, rng=np.random.default_rng(0)))
                for name in ("sampled", "lei", "exchange")
            ]
            gains.append([worth(task, plan, _RUNS) for plan in plans])
        ours, *others = np.array(gains).T
        yield {"β": f"{beta:g}"} | {
            f"÷ {name}": f"{np.mean(ours / theirs):.3f} ({np.min(ours / theirs):.3f})"
            for name, theirs in zip(("LEI", "exchange"), others, strict=True)
        }


def optimum(_: Workloads) -> Iterator[Row]:
    """Every plan of three items on random graphs of eight nodes, each judged exactly."""
    models = SIR(transmission=0.3, seeds=[0]), SIR(transmission=0.3, seed_fraction=0.1)
    for action in (ADD_EDGES, REMOVE_EDGES, REMOVE_NODES):
        shares = []
        for number, model in itertools.product(range(_GRAPHS), models):
            network = from_networkx(nx.gnm_random_graph(_NODES, _EDGES, seed=number))
            task = task_of(network, Dynamics.of(model, network), _BUDGET, action=action, threads=2)
            items, ours = task.allowed, strategies_for(action)["sampled"](task)
            plans = [ours, *map(np.array, itertools.combinations(items, _BUDGET))]
            changes = abs(
                np.array([exact_size(task, plan) for plan in plans]) - exact_size(task, items[:0])
            )
            shares.append(changes[0] / changes.max() if changes.max() > 1e-9 else 1.0)
        yield {
            "Plan": action.name,
            "Cases": str(len(shares)),
            "Share of the optimum": f"{fmean(shares):.4f} ({min(shares):.4f})",
            "Optimal": str(sum(share > 1 - 1e-9 for share in shares)),
        }
