"""`sampled` where the budget is large, and where the true optimum can be found."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import networkx as nx
import numpy as np

from benchmarks.judging import task_of, worth
from benchmarks.timing import Row
from benchmarks.workloads import CATALOGUE, Workloads
from siree.api.model import SIR
from siree.core.defaults import RECOVERY
from siree.core.dynamics import Dynamics
from siree.core.latent import latent_pairs
from siree.core.network import Floats, Indices
from siree.files.convert import from_networkx
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.registry import ADDING, REMOVING
from siree.planning.task import Task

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
            items = {
                ADD_EDGES: latent_pairs(network),
                REMOVE_EDGES: network.pairs,
                REMOVE_NODES: np.flatnonzero(task.dynamics.seed < 1),
            }[action]
            ours = (ADDING if action is ADD_EDGES else REMOVING)["sampled"](task)
            plans = [ours, *map(np.array, itertools.combinations(items, _BUDGET))]
            changes = abs(
                np.array([_exact(task, plan) for plan in plans]) - _exact(task, items[:0])
            )
            shares.append(changes[0] / changes.max() if changes.max() > 1e-9 else 1.0)
        yield {
            "Plan": action.value,
            "Cases": str(len(shares)),
            "Share of the optimum": f"{fmean(shares):.4f} ({min(shares):.4f})",
            "Optimal": str(sum(share > 1 - 1e-9 for share in shares)),
        }


def _exact(task: Task, plan: Indices) -> float:
    """The mean size, from the chance P(A) that the outbreak is exactly A, for every set of nodes.

    For each set S: Σ P(A) / ∏ ψ_i over the A in S and the i in A, where ψ_i is the chance that i
    infects none outside S, is the chance of no seed outside S (Ball, 1986).
    """
    linked, seed = np.zeros((_NODES, _NODES)), task.dynamics.seed.copy()
    linked[tuple(task.network.pairs.T)] = 1
    if task.action is REMOVE_NODES:
        linked[plan] = linked[:, plan] = seed[plan] = 0
    else:
        linked[tuple(plan.T)] = task.action is ADD_EDGES
    sets = np.arange(2**_NODES)
    holds = sets[:, None] >> np.arange(_NODES) & 1
    one_step = (1 - task.dynamics.transmission) ** ((1 - holds) @ (linked + linked.T))
    spares = RECOVERY * one_step / (1 - (1 - RECOVERY) * one_step)
    within = (sets[:, None] & sets) == sets
    no_seed: Floats = np.where(holds, 1, 1 - seed).prod(axis=1)
    chances = np.linalg.solve(within * np.exp(-np.log(spares) @ holds.T), no_seed)
    return float(chances @ holds.sum(axis=1))
