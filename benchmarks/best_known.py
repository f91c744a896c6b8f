"""Cases whose best plans are known: our quality and time, beside another checkout's and TIGER's."""

import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.judging import by_command, largest_component, spread_of, task_of, worths
from benchmarks.timing import Row
from benchmarks.workloads import ROOT, Workloads, listed_cases
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.registry import strategies_for
from siree.planning.task import Task

_RUNS = 300_000
_STRIDE = 5  # each network has eight cases in a row, so this meets every network and kind of case
_TIGER = {  # NetShield, and degree and betweenness found again after each removal
    REMOVE_NODES: ("ns_node", "rd_node", "rb_node"),
    REMOVE_EDGES: ("ns_line_edge", "rd_edge", "rb_edge"),
}
_MOST_SEEDS = 3

# It uses only what every release has. The first case is run twice, to load the kernels.
_TIME_CALLS = """
import json, sys, time, warnings, siree
warnings.simplefilter("ignore")
calls, seconds = json.load(sys.stdin), []
for file, model, function, options in calls[:1] + calls:
    network = siree.read_network(file, largest_component=True)
    start = time.perf_counter()
    getattr(siree, function)(network, siree.SIR(**model), **options)
    seconds.append(time.perf_counter() - start)
print(json.dumps(seconds[1:]))
"""

Case = dict[str, str]
Figures = dict[str, list[float]]  # by name, with an entry for each case


def plans(workloads: Workloads) -> Iterator[Row]:
    for row, own in _measured(workloads, "plans.csv", ("lei", "exchange")):
        yield row | {"÷ LEI": spread_of(own["lei"]), "÷ exchange": spread_of(own["exchange"])}


def cuts(workloads: Workloads) -> Iterator[Row]:
    for row, own in _measured(workloads, "cuts.csv", ("its_reduction",)):
        yield row | {"÷ the best heuristic": spread_of(own["its_reduction"])}


def against_tiger(workloads: Workloads) -> Iterator[Row]:
    """The best of TIGER's plans, made here and now. It takes minutes for each network."""
    cases = _cases(workloads, "cuts.csv")
    figures = []
    for case in cases:
        task = task_of_case(workloads, case)
        theirs, times = zip(*(_by_tiger(task, name) for name in _TIGER[task.action]), strict=True)
        ours = strategies_for(task.action)["sampled"](task)
        saved, *by_tiger = worths(task, [ours, *theirs], _RUNS // 3)
        best, before = int(np.argmax(by_tiger)), float(case["size_before"])
        figures.append(
            {
                "ratio": saved / by_tiger[best],
                "seconds": times[best],
                "left": 1 - saved / before,
                "their_left": 1 - by_tiger[best] / before,
            }
        )
    for row, own in _by_network(cases, figures):
        yield row | {
            "÷ TIGER's best": spread_of(own["ratio"]),
            "Its seconds": _times(own["seconds"]),
            "Outbreak left": f"{geometric_mean(own['left']):.0%}",
            "Left by TIGER": f"{geometric_mean(own['their_left']):.0%}",
        }


def _measured(
    workloads: Workloads, table: str, columns: tuple[str, ...]
) -> Iterator[tuple[Row, Figures]]:
    """A row for each network, with our benefit divided by each of the table's `columns`."""
    cases = _cases(workloads, table)
    checkouts = [ROOT, workloads.against] if workloads.against else [ROOT]
    calls = [_call_seconds(workloads, cases, checkout) for checkout in checkouts]
    figures = []
    for number, case in enumerate(cases):
        task, arguments = task_of_case(workloads, case), _arguments(workloads, case)
        made = [by_command(task, workloads.scratch, *arguments, checkout=c) for c in checkouts]
        benefits = worths(task, [plan for plan, _ in made], _RUNS)
        own = {name: benefits[0] / float(case[name]) for name in ("best_known", *columns)}
        own |= {"command": made[0][1], "call": calls[0][number]}
        own |= {"other_command": made[-1][1], "other_call": calls[-1][number]}
        figures.append(own | {"other": benefits[0] / benefits[-1]})
    for row, each in _by_network(cases, figures):
        row["Command, s"], row["Call, s"] = _times(each["command"]), _times(each["call"])
        row["÷ best known"] = spread_of(each["best_known"])
        if workloads.against:
            row["Benefit ÷ the other's"] = spread_of(each["other"])
            for way in ("command", "call"):
                ratio = median(each[way]) / median(each[f"other_{way}"])
                row[f"Median {way} ÷ the other's"] = f"{ratio:.2f}"
        yield row, each


def _cases(workloads: Workloads, table: str) -> list[Case]:
    return listed_cases(table)[:: 1 if workloads.all_cases else _STRIDE]


def _model(case: Case) -> dict[str, Any]:
    if case["seeds"]:
        return {"transmission": float(case["transmission"]), "seeds": case["seeds"].split(",")}
    return {name: float(case[name]) for name in ("transmission", "seed_fraction")}


def task_of_case(workloads: Workloads, case: Case) -> Task:
    network = largest_component(workloads.given(case["file"]))
    dynamics = Dynamics.of(SIR(**_model(case)), network)
    action = ACTIONS[f"remove-{case['remove']}"] if "remove" in case else ADD_EDGES
    return task_of(network, dynamics, int(case["budget"]), action=action, threads=2)


def _arguments(workloads: Workloads, case: Case) -> tuple[object, ...]:
    seeds, fraction = case["seeds"], case["seed_fraction"]
    seeding = ("--seeds", seeds) if seeds else ("--seed-fraction", fraction)
    file = workloads.given(case["file"])
    return file, "--largest-component", "--transmission", case["transmission"], *seeding


def _call_seconds(workloads: Workloads, cases: list[Case], checkout: Path) -> list[float]:
    """Of `siree.promote` or `siree.contain`, in one process. This also fills the kernel cache."""
    calls = []
    for case in cases:
        function, options = "promote", {"budget": int(case["budget"])}
        if "remove" in case:
            function, options = "contain", options | {"remove": case["remove"]}
        calls.append((str(workloads.given(case["file"])), _model(case), function, options))
    done = subprocess.run(
        [sys.executable, "-c", _TIME_CALLS],
        input=json.dumps(calls),
        env=os.environ | {"PYTHONPATH": str(checkout / "src")},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


def _by_network(
    cases: list[Case], figures: list[dict[str, float]]
) -> Iterator[tuple[Row, Figures]]:
    networks = [Path(case["file"]).name for case in cases]
    for network in [*dict.fromkeys(networks), "All"]:
        chosen = [
            own for own, its in zip(figures, networks, strict=True) if network in (its, "All")
        ]
        gathered = defaultdict(list)
        for own in chosen:
            for name, figure in own.items():
                gathered[name].append(figure)
        yield {"Network": network, "Cases": str(len(chosen))}, gathered


def _times(seconds: list[float]) -> str:
    """The median, and in brackets the most."""
    return f"{median(seconds):.2f} ({max(seconds):.2f})"


def _by_tiger(task: Task, method: str) -> tuple[Indices, float]:
    """TIGER knows no seeds, so any that it would remove give way to its next choices."""
    ranked, taken = _ranked_by_tiger(task.network, method, task.most_items + _MOST_SEEDS)
    if task.action is REMOVE_NODES:
        ranked = ranked[task.dynamics.seed[ranked] < 1]
    return ranked[: task.most_items], taken * task.most_items / (task.most_items + _MOST_SEEDS)


@cache
def _ranked_by_tiger(network: Network, method: str, count: int) -> tuple[Indices, float]:
    from graph_tiger.attacks import run_attack_method

    graph, start = nx.Graph(network.pairs.tolist()), time.perf_counter()
    return np.array(run_attack_method(graph, method, count, seed=0)), time.perf_counter() - start
