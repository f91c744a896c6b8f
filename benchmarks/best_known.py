"""Whole commands on cases whose best plans are known, and TIGER's plans for those that remove."""

import csv
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import geometric_mean, median

import networkx as nx
import numpy as np

from benchmarks.judging import by_command, spread_of, task_of, worth
from benchmarks.timing import Row
from benchmarks.workloads import Workloads
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network
from siree.core.subnetworks import largest_component_of
from siree.files.options import Options
from siree.files.read import load
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.task import Task

_RUNS = 300_000
_ALL = "All"
_TIGER = {  # NetShield, and degree and betweenness found again after each removal
    REMOVE_NODES: ("ns_node", "rd_node", "rb_node"),
    REMOVE_EDGES: ("ns_line_edge", "rd_edge", "rb_edge"),
}
_MOST_SEEDS = 3

Case = dict[str, str]
Figures = dict[str, dict[str, list[float]]]  # by network, and then by name


def plans(workloads: Workloads) -> Iterator[Row]:
    figures: Figures = defaultdict(lambda: defaultdict(list))
    for case, _, gain, taken in _planned(workloads, "plans.csv"):
        ratios = {name: gain / float(case[name]) for name in ("best_known", "lei", "exchange")}
        _note(figures, case, ratios | {"seconds": taken})
    for row, own in _rows(figures):
        yield row | {"÷ LEI": spread_of(own["lei"]), "÷ exchange": spread_of(own["exchange"])}


def cuts(workloads: Workloads) -> Iterator[Row]:
    figures: Figures = defaultdict(lambda: defaultdict(list))
    for case, task, saved, taken in _planned(workloads, "cuts.csv"):
        theirs = [_by_tiger(task, method) for method in _TIGER[task.action]]
        best, its_time = max((worth(task, plan, _RUNS // 3), spent) for plan, spent in theirs)
        before = float(case["size_before"])
        own = {"best_known": saved / float(case["best_known"]), "seconds": taken}
        left = {"left": 1 - saved / before, "tiger_left": 1 - best / before}
        _note(figures, case, own | left | {"tiger": saved / best, "tiger_seconds": its_time})
    for row, each in _rows(figures):
        yield row | {
            "÷ TIGER's best": spread_of(each["tiger"]),
            "Its seconds": _times(each["tiger_seconds"]),
            "Outbreak left": f"{geometric_mean(each['left']):.0%}",
            "Left by TIGER": f"{geometric_mean(each['tiger_left']):.0%}",
        }


def _planned(workloads: Workloads, table: str) -> Iterator[tuple[Case, Task, float, float]]:
    """Each case with its task, the worth of the command's plan, and the command's seconds."""
    with workloads.given(table).open(newline="") as lines:
        cases = list(csv.DictReader(lines))
    for number, case in enumerate(cases):
        file, seeds, fraction = workloads.given(case["file"]), case["seeds"], case["seed_fraction"]
        network, transmission = _largest_component(file), float(case["transmission"])
        if seeds:
            model = SIR(transmission=transmission, seeds=seeds.split(","))
        else:
            model = SIR(transmission=transmission, seed_fraction=float(fraction))
        action = ACTIONS[f"remove-{case['remove']}"] if "remove" in case else ADD_EDGES
        task = task_of(network, Dynamics.of(model, network), int(case["budget"]), action=action)
        seeding = ("--seeds", seeds) if seeds else ("--seed-fraction", fraction)
        arguments = file, "--largest-component", "--transmission", transmission, *seeding
        if not number:
            by_command(task, workloads.scratch, *arguments)  # compiles
        plan, taken = by_command(task, workloads.scratch, *arguments)
        yield case, task, worth(task, plan, _RUNS), taken


def _note(figures: Figures, case: Case, measured: dict[str, float]) -> None:
    for network in (Path(case["file"]).name, _ALL):
        for name, value in measured.items():
            figures[network][name].append(value)


def _rows(figures: Figures) -> Iterator[tuple[Row, dict[str, list[float]]]]:
    for network in sorted(figures, key=lambda name: name == _ALL):
        own = figures[network]
        row = {
            "Network": network,
            "Cases": str(len(own["seconds"])),
            "Seconds": _times(own["seconds"]),
            "÷ best known": spread_of(own["best_known"]),
        }
        yield row, own


def _times(seconds: list[float]) -> str:
    """The median, and in brackets the most."""
    return f"{median(seconds):.1f} ({max(seconds):.1f})"


@cache
def _largest_component(file: Path) -> Network:
    return largest_component_of(load(file, Options()))


def _by_tiger(task: Task, method: str) -> tuple[Indices, float]:
    """TIGER knows no seeds, so any that it would remove give way to its next choices."""
    ranked, taken = _ranked_by_tiger(task.network, method, task.budget + _MOST_SEEDS)
    if task.action is REMOVE_NODES:
        ranked = ranked[task.dynamics.seed[ranked] < 1]
    return ranked[: task.budget], taken * task.budget / (task.budget + _MOST_SEEDS)


@cache
def _ranked_by_tiger(network: Network, method: str, count: int) -> tuple[Indices, float]:
    from graph_tiger.attacks import run_attack_method

    graph, start = nx.Graph(network.pairs.tolist()), time.perf_counter()
    return np.array(run_attack_method(graph, method, count, seed=0)), time.perf_counter() - start
