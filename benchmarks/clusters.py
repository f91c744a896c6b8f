"""Whole commands on clusters of seeds, around which a minimum cut just fits the budget."""

from collections.abc import Iterator

from benchmarks.judging import by_command, largest_component, sizes, task_of
from benchmarks.timing import Row
from benchmarks.workloads import Workloads, listed_cases
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.strategies.registry import strategies_for

_RUNS = 20_000


def measure(workloads: Workloads) -> Iterator[Row]:
    compiled = False
    for case in listed_cases("clusters.csv"):
        file, seeds, rate = workloads.given(case["file"]), case["seeds"], case["transmission"]
        network, action = largest_component(file), ACTIONS[f"remove-{case['remove']}"]
        dynamics = Dynamics.of(SIR(transmission=float(rate), seeds=seeds.split(",")), network)
        task = task_of(network, dynamics, int(case["budget"]), action=action)
        arguments = file, "--largest-component", "--transmission", rate, "--seeds", seeds
        if not compiled:
            by_command(task, workloads.scratch, *arguments)
            compiled = True
        plan, taken = by_command(task, workloads.scratch, *arguments)
        before, after = sizes(task, plan, _RUNS).mean(axis=1)
        ring = sizes(task, strategies_for(action)["ring"](task), _RUNS)[1].mean()
        yield {
            "Network": file.name,
            "Budget": f"{case['budget']} {case['remove']}",
            "Before": f"{before:,.0f}",
            "Left by ring": f"{ring:,.1f}",
            "Left": f"{after:,.1f}",
            "÷ best known": f"{after / float(case['left_by_best_known']):.3f}",
            "Seconds": f"{taken:.1f}",
        }
