"""Plans on directed networks with a probability on each arc, at γ = 1."""

import heapq
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.judging import by_command, sizes, task_of, worths
from benchmarks.timing import Row
from benchmarks.workloads import EMAIL_SEEDS, Workloads
from siree.api.model import SIR
from siree.core.absent_edges import absent_among
from siree.core.dynamics import Dynamics
from siree.core.network import Network, labelled
from siree.core.pairs import Indices
from siree.files.options import Options
from siree.files.read import load
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.judging import judge
from siree.planning.strategies.registry import ADDING
from siree.planning.task import Task

_RUNS = 1_000_000  # on congress, ten edges gain only a tenth of a node
_GREEDY_RUNS = 10_240
_LISTED = 400
_EMAIL = "samples/email-eu-core.csv.gz"
_PROBABILITIES = Options(directed=True, weights="probability")


def against_greedy(workloads: Workloads) -> Iterator[Row]:
    """`sampled` beside greedy Monte Carlo on a short list, and beside the rest with no list."""
    for file, model in (
        ("samples/congress.edgelist.gz", SIR(transmission=0.05, recovery=1)),
        (_EMAIL, SIR(transmission=0.05, recovery=1, seeds=EMAIL_SEEDS.split(","))),
    ):
        network = load(workloads.given(file), _PROBABILITIES)
        dynamics, rng = Dynamics.of(model, network), np.random.default_rng(0)
        sources = rng.choice(np.flatnonzero(dynamics.seed), 2 * _LISTED)
        pairs = np.column_stack([sources, rng.integers(len(network.labels), size=len(sources))])
        latent = absent_among(network, pairs)
        listed = latent[np.sort(rng.choice(len(latent), _LISTED, replace=False))]
        greedy = _greedy(task_of(network, dynamics, 100, listed))
        for budget in (10, 100):
            task = task_of(network, dynamics, budget, threads=2)
            from_list = [ADDING["sampled"](replace(task, candidates=listed)), greedy[:budget]]
            on_list, by_greedy = worths(task, from_list, _RUNS)
            plans = [strategy(task) for strategy in ADDING.values()]
            gains = dict(zip(ADDING, worths(task, plans, _RUNS), strict=True))
            ours, rival = gains.pop("sampled"), max(gains, key=gains.__getitem__)
            yield {
                "Network": file.split("/")[1].split(".")[0],
                "Links": str(budget),
                "÷ greedy, on the list": f"{on_list / by_greedy:.3f}",
                "÷ the best other strategy": f"{ours / gains[rival]:.3f} ({rival})",
            }


def standard_tasks(workloads: Workloads) -> Iterator[Row]:
    """The tasks of ScaLIM's and GreedyReplace's papers, as whole commands."""
    for name, (task, arguments) in {
        "ca-GrQc: add 100 arcs from 50 seeds": _from_seeds(workloads),
        "email-eu-core: remove 20 nodes": _blocking(workloads),
    }.items():
        arguments = (*arguments, "--directed", "--recovery", 1)
        by_command(task, workloads.scratch, *arguments)  # compiles
        plan, taken = by_command(task, workloads.scratch, *arguments)
        before, after = sizes(task, plan, _RUNS)
        yield {
            "Task": name,
            "Seconds": f"{taken:.1f}",
            "Size before": f"{before.mean():.2f}",
            "After": f"{after.mean():.2f} ± {after.std() / len(after) ** 0.5:.2f}",
        }


def _from_seeds(workloads: Workloads) -> tuple[Task, tuple[object, ...]]:
    """Every missing arc from a seed is a candidate, with a probability like its neighbours'."""
    file, listing = workloads.given("samples/ca-GrQc.txt.gz"), workloads.scratch / "candidates.txt"
    network = load(file, Options(directed=True, weights="cascade"))
    nodes, rng = np.arange(len(network.labels)), np.random.default_rng(0)
    seeds = rng.choice(nodes, 50, replace=False)
    labels = [str(network.labels[seed]) for seed in seeds]
    dynamics = Dynamics.of(SIR(transmission=0, recovery=1, seeds=labels), network)
    pairs = absent_among(network, np.stack(np.meshgrid(seeds, nodes), axis=-1).reshape(-1, 2))
    leaving, entering = (_mean_chance(network, dynamics, end) for end in (0, 1))
    chances = ((leaving[pairs[:, 0]] + entering[pairs[:, 1]]) / 2).round(6)
    rows = zip(labelled(network, pairs), chances, strict=True)
    listing.write_text("".join(f"{i} {j} {chance:.6f}\n" for (i, j), chance in rows))
    task = task_of(network, dynamics.with_weights(network, pairs, chances), 100, pairs)
    return task, (
        file,
        "--weights",
        "cascade",
        "--seeds",
        ",".join(labels),
        "--candidates",
        listing,
    )


def _mean_chance(network: Network, dynamics: Dynamics, end: int) -> np.ndarray:
    """By node, over the arcs that have it at this end."""
    ends, nodes = network.pairs[:, end], len(network.labels)
    total = np.bincount(ends, dynamics.along(network.pairs), nodes)
    return total / np.maximum(np.bincount(ends, minlength=nodes), 1)


def _blocking(workloads: Workloads) -> tuple[Task, tuple[object, ...]]:
    network = load(file := workloads.given(_EMAIL), _PROBABILITIES)
    dynamics = Dynamics.of(SIR(transmission=0, recovery=1, seeds=EMAIL_SEEDS.split(",")), network)
    task = task_of(network, dynamics, 20, action=REMOVE_NODES)
    return task, (file, "--weights", "probability", "--seeds", EMAIL_SEEDS)


def _greedy(task: Task) -> Indices:
    """Each time the candidate with the highest simulated gain. Old gains bound the new (CELF)."""
    assert task.candidates is not None
    heap = [(-np.inf, -1, tuple(pair)) for pair in task.candidates.tolist()]
    plan: list[tuple[int, ...]] = []
    while len(plan) < task.most_items:
        _, known_at, pair = heapq.heappop(heap)
        if known_at == len(plan):
            plan.append(pair)
            continue
        longer = np.array([*plan, pair])
        problem = task.network, task.dynamics, task.action
        before, after = judge(
            *problem, [longer[:-1], longer], _GREEDY_RUNS, task.rng, threads=2
        ).sizes
        heapq.heappush(heap, (-(after - before).mean(), len(plan), pair))
    return np.array(plan)
