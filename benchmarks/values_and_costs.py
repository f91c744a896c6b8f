"""Values and prices: beside plain greedy on real networks, and the optimum on tiny ones."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median

import networkx as nx
import numpy as np

from benchmarks.judging import exact_size, largest_component, spread_of, task_of, worths
from benchmarks.timing import Row, seconds
from benchmarks.workloads import Workloads
from siree.api.model import SIR
from siree.core.absent_edges import absent_among
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.files.convert import from_networkx
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.objective import Objective, Prices
from siree.planning.sampler import Sampler
from siree.planning.shortlist import best_first
from siree.planning.strategies.registry import strategies_for
from siree.planning.task import Task

_ACTIONS = ADD_EDGES, REMOVE_EDGES, REMOVE_NODES
_NETWORKS = {  # with λ
    "samples/got-edges.csv": 0.15,
    "samples/fb-pages-food.edges": 0.12,
    "mirror/inf-USAir97.zip": 0.05,
    "mirror/download.tsv.maayan-faa.tar.bz2": 0.15,
}
_TARGET_SHARE, _LISTED_PAIRS, _BUDGET_IN_MEDIAN_PRICES = 0.04, 1000, 8
_RUNS = 200_000
_GREEDY_WORK = 2e7  # at least, for each of a step's two trials: five rounds of the search
_GREEDY_FINALISTS = 32
_TINY_NODES, _TINY_EDGES, _TINY_GRAPHS, _TINY_BUDGET = 8, 12, 10, 3.0


def against_greedy(workloads: Workloads) -> Iterator[Row]:
    """The better of greedy by benefit and by benefit for the price, and the time without either."""
    ratios, slowdowns = [], []
    for row, task in cases(workloads):
        rivals = [greedy(task, by_ratio) for by_ratio in (True, False)]
        ours, *theirs = worths(task, [_sampled(task), *rivals], _RUNS)
        plain = replace(task, objective=Objective(len(rivals[0])))
        with_prices, without = (seconds(lambda t=t: _sampled(t), 1) for t in (task, plain))
        ratios.append(ours / max(theirs))
        slowdowns.append(with_prices / without)
        yield row | {"÷ greedy": f"{ratios[-1]:.3f}", "Time ÷ plain": f"{slowdowns[-1]:.2f}"}
    yield dict.fromkeys(row, "") | {
        "Network": "All",
        "÷ greedy": spread_of(ratios),
        "Time ÷ plain": f"{median(slowdowns):.2f} ({max(slowdowns):.2f})",
    }


def optimum(_: Workloads) -> Iterator[Row]:
    """Every plan that the budget pays for on random graphs of eight nodes, each judged exactly."""
    models = SIR(transmission=0.3, seeds=[0]), SIR(transmission=0.3, seed_fraction=0.1)
    for action in _ACTIONS:
        shares = []
        for number in range(_TINY_GRAPHS):
            rng = np.random.default_rng(number)
            network = from_networkx(nx.gnm_random_graph(_TINY_NODES, _TINY_EDGES, seed=number))
            dynamics = Dynamics.of(models[number % 2], network)
            items = action.possible_items(network, dynamics)
            prices = Prices(network, action.kind, items, rng.uniform(0.7, 2.5, len(items)))
            objective = Objective(_TINY_BUDGET, _heavy_tailed_values(network, rng), prices)
            task = task_of(network, dynamics, objective, items, action=action, threads=2)
            plans = [_sampled(task), *_affordable_plans(task)]
            sizes = np.array([exact_size(task, plan) for plan in plans])
            benefits = abs(sizes - exact_size(task, items[:0]))
            shares.append(benefits[0] / benefits.max() if benefits.max() > 1e-9 else 1.0)
        yield {
            "Plan": action.name,
            "Cases": str(len(shares)),
            "Share of the optimum": f"{fmean(shares):.4f} ({min(shares):.4f})",
            "Optimal": str(sum(share > 1 - 1e-9 for share in shares)),
        }


def cases(workloads: Workloads) -> Iterator[tuple[Row, Task]]:
    """Each network with each action. The kinds of value, seeding and price take turns."""
    kinds = {"a target group": _target_group, "heavy-tailed": _heavy_tailed_values}
    for number, (file, action) in enumerate(itertools.product(_NETWORKS, _ACTIONS)):
        network = largest_component(workloads.given(file))
        for turn, (kind, draw_values) in enumerate(kinds.items()):
            if turn != number % 2 and not workloads.all_cases:
                continue
            rng, known_seeds = np.random.default_rng([number, turn]), (number // 2 + turn) % 2
            seeds = [network.labels[node] for node in rng.choice(len(network.labels), 8, False)]
            seeding = {"seeds": seeds} if known_seeds else {"seed_fraction": 0.02}
            dynamics = Dynamics.of(SIR(transmission=_NETWORKS[file], **seeding), network)
            prices = _uneven_prices(
                network, action, _candidates(network, dynamics, action, rng), rng
            )
            budget = _BUDGET_IN_MEDIAN_PRICES * float(np.median(prices.amounts))
            objective = Objective(budget, draw_values(network, rng), prices)
            row = {
                "Network": Path(file).name,
                "Plan": action.name,
                "Values": kind,
                "Seeds": "8 known" if known_seeds else "2% at random",
            }
            yield row, task_of(network, dynamics, objective, prices.items, action=action, threads=2)


def greedy(task: Task, by_ratio: bool) -> Indices:
    """At each step, simulate every affordable item, then the best again, and take the best."""
    sampler, objective = Sampler(task.isolated_copy()), task.objective
    benefit_of = sampler.gain_if_opened if task.action.opens_arcs else sampler.loss_if_closed
    plan, items, work = sampler.nothing, task.allowed, _GREEDY_WORK
    while True:
        items = items[objective.cost_of(items) <= objective.limit - objective.cost_of(plan).sum()]
        if not len(items):
            return plan
        while np.isnan(benefits := benefit_of(plan, items, work)).any():
            work *= 2  # it ran out before every item was tried
        prices = objective.cost_of(items) if by_ratio else np.ones(len(items))
        finalists = best_first(benefits / prices, _GREEDY_FINALISTS)
        benefits = benefit_of(plan, items[finalists], _GREEDY_WORK)
        best = finalists[np.nanargmax(benefits / prices[finalists])]
        plan, items = np.concatenate([plan, items[[best]]]), np.delete(items, best, axis=0)


def _sampled(task: Task) -> Indices:
    return strategies_for(task.action)["sampled"](task.isolated_copy())


def _candidates(
    network: Network, dynamics: Dynamics, action: Action, rng: np.random.Generator
) -> Indices:
    if action is not ADD_EDGES:
        return action.possible_items(network, dynamics)
    return absent_among(network, rng.integers(len(network.labels), size=(_LISTED_PAIRS, 2)))


def _uneven_prices(
    network: Network, action: Action, items: Indices, rng: np.random.Generator
) -> Prices:
    """Log-normal, and dearer at the nodes of high degree, where the best items tend to be."""
    degrees = np.bincount(network.pairs.ravel())[action.kind.ends(items)].mean(axis=1)
    amounts: Floats = degrees**0.5 * rng.lognormal(0, 0.6, len(items))
    return Prices(network, action.kind, items, amounts)


def _target_group(network: Network, rng: np.random.Generator) -> Values:
    nodes = len(network.labels)
    return Values((rng.permutation(nodes) < _TARGET_SHARE * nodes).astype(float), "targets")


def _heavy_tailed_values(network: Network, rng: np.random.Generator) -> Values:
    return Values(rng.pareto(1.2, len(network.labels)), "points")


def _affordable_plans(task: Task) -> Iterator[Indices]:
    for count in range(1, task.most_items + 1):
        plans = map(np.array, itertools.combinations(task.allowed, count))
        yield from filter(task.objective.affords, plans)
