"""Choosing seeds: how far they reach, how much of the optimum is proved, and how long it takes."""

import heapq
import time
from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import siree
from benchmarks.exact_seeds import exact_shares, number_of, optimum, random_task
from benchmarks.judging import spread_of, task_of
from benchmarks.peers import cascade_runners
from benchmarks.timing import SIREE, Row, cost
from benchmarks.workloads import Workloads, heavy_tailed
from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of, locate
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.files.convert import from_networkx
from siree.files.options import Options
from siree.files.read import load
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.items import NODES
from siree.planning.judging import judge
from siree.planning.objective import Objective, Prices
from siree.planning.seeds.choose import best_seeds
from siree.planning.task import Task

_BUDGET, _SMALL_BUDGET = 50, 5
_RUNS, _SMALL_RUNS, _GREEDY_RUNS, _PEER_RUNS = 50_000, 400_000, 10_240, 20_000
_JUDGES_SEED = 2**40  # no plan is made with it
_REPEATS = 5
_PROBLEMS = 400


class StandardInstance(NamedTuple):
    name: str
    file: str
    reading: dict[str, Any]
    best_known: float  # the mean reach of 50 seeds at γ = 1

    def network(self, workloads: Workloads) -> Network:
        return load(workloads.given(self.file), Options(**self.reading))

    def command(self, workloads: Workloads) -> list[Any]:
        flags = [f"--{key}" if on is True else f"--{key}={on}" for key, on in self.reading.items()]
        model = ["--recovery", 1] + ([] if self.reading else ["--transmission", 0.1])
        return [SIREE, "seeds", workloads.given(self.file), *flags, *model, "--budget", _BUDGET]


_CASCADE = siree.SIR(transmission=0.1, recovery=1)
_PROBABILITIES = {"header": True, "directed": True, "weights": "probability"}
_INSTANCES = (
    StandardInstance("NetHEPT", "samples/NetHEPT.txt.gz", _PROBABILITIES, 1296.7),
    StandardInstance("ca-GrQc, cascade", "samples/ca-GrQc.txt.gz", {"weights": "cascade"}, 746.3),
    StandardInstance("ca-GrQc, λ = 0.1", "samples/ca-GrQc.txt.gz", {}, 595.7),
)


def standard_instances(workloads: Workloads) -> Iterator[Row]:
    """The default, with CyNetDiff as a second judge of its seeds."""
    for instance in _INSTANCES:
        network = instance.network(workloads)
        result = siree.choose_seeds(network, _CASCADE, _BUDGET)
        reach = _reach(
            _seeding(network, _CASCADE, _BUDGET), [locate(network, result.nodes, "seed")]
        )
        peer = cascade_runners(network, result.apply())["CyNetDiff"]
        command = min(cost(*instance.command(workloads)) for _ in range(2))
        yield {
            "Instance": instance.name,
            "Reach": f"{reach:.1f}",
            "By CyNetDiff": f"{peer(_PEER_RUNS):.1f}",
            "÷ best known": f"{reach / instance.best_known:.4f}",
            "Proved": f"{result.proven_share:.3f}",
            "Command, seconds": f"{command.seconds:.2f}",
        }


def against_imm(workloads: Workloads) -> Iterator[Row]:
    """pynetim's IMM at ε = 0.1, and rising efforts until one reaches as far. Ours is judged too."""
    import pynetim

    for instance in _INSTANCES[:2]:
        network = instance.network(workloads)
        task, arcs = _seeding(network, _CASCADE, _BUDGET), arcs_of(network, network.pairs)
        edges, chances = list(map(tuple, arcs.tolist())), task.dynamics.along(arcs).tolist()
        graph = pynetim.IMGraph(edges, chances, directed=True, renumber=False)
        plans, times = [], []
        for seed in range(_REPEATS):
            start = time.process_time()
            nodes = pynetim.IMMAlgorithm(graph, "IC", epsilon=0.1, random_seed=seed).run(_BUDGET)
            times.append(time.process_time() - start)
            plans.append(np.array(sorted(nodes)))
        target, their_time = _reach(task, plans), median(times)
        yield _race_row(instance.name, "IMM", target, their_time, their_time)
        for effort in range(11):
            plans, times = [], []
            for seed in range(_REPEATS):
                start = time.process_time()
                result = siree.choose_seeds(
                    network, _CASCADE, _BUDGET, effort=effort, rng=seed, threads=1
                )
                times.append(time.process_time() - start)
                plans.append(locate(network, result.nodes, "seed"))
            reach = _reach(task, plans)
            yield _race_row(
                instance.name, f"siree, effort {effort}", reach, median(times), their_time
            )
            if reach >= target:
                break


def against_greedy(_: Workloads) -> Iterator[Row]:
    """Small networks at γ = 0.5, without and with heavy-tailed values and uneven prices."""
    graphs = {
        "Karate club": nx.karate_club_graph(),
        "Les Misérables": nx.les_miserables_graph(),
        "Scale-free, 150": nx.barabasi_albert_graph(150, 2, seed=0),
        "Small world, 150": nx.watts_strogatz_graph(150, 6, 0.1, seed=0),
    }
    for r0 in (0.6, 1.3, 3):
        for priced in (False, True):
            ratios, proved = [], []
            for graph in graphs.values():
                task = _seeding(from_networkx(graph), siree.SIR(r0=r0), _SMALL_BUDGET)
                task = _with_values_and_prices(task) if priced else task
                plan, bound = best_seeds(task)
                rivals = [_greedy(task, per_price) for per_price in {False, priced}]
                reach, *others = _shares(task, [plan, *rivals])
                ratios.append(reach / max(others))
                proved.append(reach / bound)
            yield {
                "R0": f"{r0:g}",
                "Values and prices": "yes" if priced else "no",
                "÷ greedy": spread_of(ratios),
                "Proved": spread_of(proved),
            }


def against_brute_force(_: Workloads) -> Iterator[Row]:
    """Random problems on eight nodes, where every plan is judged exactly."""
    rng, found = np.random.default_rng(0), []
    for _number in range(_PROBLEMS):
        task = random_task(rng, nodes=8, effort=1)
        (plan, bound), shares = best_seeds(task), exact_shares(task)
        priced = task.objective.prices is not None
        found.append((priced, shares[number_of(plan)], optimum(task, shares), bound))
    priced, reached, best, bounds = np.array(found).T
    for label, among in {"no": priced == 0, "yes": priced == 1}.items():
        some = among & (best > 1e-9)
        yield {
            "Prices": label,
            "Problems": str(among.sum()),
            "Bounds too low": str((bounds < best - 1e-9)[among].sum()),
            "Plan ÷ optimum": spread_of((reached[some] / best[some]).tolist()),
            "Proved": spread_of((reached[some] / bounds[some]).tolist()),
        }


def million_nodes(workloads: Workloads) -> Iterator[Row]:
    """Whole commands with a budget of 50."""
    small = workloads.as_file(workloads.g1)
    for command in ("promote", "seeds"):
        cost(SIREE, command, small)  # compiles
    file = workloads.as_file(heavy_tailed(10**6))
    promote = cost(SIREE, "promote", file, "--budget", _BUDGET)
    for label, transmission in {"weak": 0.005, "strong": 0.2}.items():
        ours = cost(SIREE, "seeds", file, "--budget", _BUDGET, "--transmission", transmission)
        yield {
            "Spread": f"{label}, λ = {transmission}",
            "Seconds": f"{ours.seconds:.1f}",
            "MiB": f"{ours.mebibytes:,.0f}",
            "Time ÷ promote's": f"{ours.seconds / promote.seconds:.2f}",
        }


def _seeding(network: Network, model: siree.SIR, budget: int) -> Task:
    dynamics = Dynamics.of(model, network, default_seeds=False)
    return task_of(network, dynamics, budget, action=CHOOSE_SEEDS)


def _with_values_and_prices(task: Task) -> Task:
    """A node's price rises with its degree, and is 1 on average."""
    rng, nodes = np.random.default_rng(0), task.allowed
    amounts = np.bincount(task.network.pairs.ravel()) ** 0.5 * rng.lognormal(0, 0.5, len(nodes))
    values = Values(rng.lognormal(0, 1.5, len(nodes)), "value")
    prices = Prices(task.network, NODES, nodes, amounts / amounts.mean())
    return replace(task, objective=Objective(task.most_items, values, prices), candidates=nodes)


def _shares(task: Task, plans: list[Indices], runs: int = _SMALL_RUNS) -> Floats:
    """The mean share of the value that each plan reaches, in the same fresh outbreaks."""
    values = task.objective.values or Values.equal(task.network.number_of_nodes())
    problem, rng = (task.network, task.dynamics, task.action), np.random.default_rng(_JUDGES_SEED)
    sizes = judge(*problem, plans, runs, rng, values=values, threads=2).sizes
    return sizes.mean(axis=1) / values.fixed_point_total


def _reach(task: Task, plans: list[Indices]) -> float:
    """In nodes, as a mean over the plans."""
    return float(_shares(task, plans, _RUNS).mean()) * task.network.number_of_nodes()


def _race_row(instance: str, tool: str, reach: float, seconds: float, imm_seconds: float) -> Row:
    return {
        "Instance": instance,
        "Tool": tool,
        "Reach": f"{reach:.1f}",
        "CPU seconds": f"{seconds:.3f}",
        "Times as fast as IMM": f"{imm_seconds / seconds:.1f}",
    }


def _greedy(task: Task, per_price: bool) -> Indices:
    """Each time the affordable node of highest simulated gain. Old gains bound the new (CELF)."""
    objective, rng = task.objective, np.random.default_rng(0)
    heap, plan = [(-np.inf, -1, node) for node in task.allowed.tolist()], NODES.nothing
    while heap:
        _, known_at, node = heapq.heappop(heap)
        longer = np.append(plan, node)
        if not objective.affords(longer):
            continue
        if known_at == len(plan):
            plan = longer
            continue
        problem = task.network, task.dynamics, task.action, [plan, longer]
        before, after = judge(*problem, _GREEDY_RUNS, rng, values=objective.values).sizes
        price = objective.cost_of(longer)[-1] if per_price else 1
        heapq.heappush(heap, (-(after - before).mean() / price, len(plan), node))
    return plan
