"""Plans, and what they are worth in outbreaks that had no part in choosing them."""

import csv
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

from benchmarks.timing import SIREE, cost
from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network, locate
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.judging import judge
from siree.planning.objective import Objective
from siree.planning.task import Task

_JUDGES_SEED = 2**40  # no plan is made with it


def task_of(
    network: Network,
    dynamics: Dynamics,
    budget: int,
    candidates: Indices | None = None,
    *,
    action: Action = ADD_EDGES,
    threads: int = 1,
) -> Task:
    return Task(network, dynamics, action, Objective(budget), candidates, threads=threads)


def sizes(task: Task, plan: Indices, runs: int) -> Indices:
    rng = np.random.default_rng(_JUDGES_SEED)
    network, dynamics, plans = task.network, task.dynamics, [plan[:0], plan]
    values = task.objective.values
    return judge(network, dynamics, task.action, plans, runs, rng, values=values, threads=2).sizes


def worth(task: Task, plan: Indices, runs: int) -> float:
    """The mean nodes gained or saved."""
    before, after = sizes(task, plan, runs)
    return task.action.sign * float((after - before).mean())


def by_command(task: Task, scratch: Path, *arguments: Any) -> tuple[Indices, float]:
    """The plan that the command writes for this task, and the seconds it takes."""
    output, (verb, kind) = scratch / "plan.csv", task.action.name.split("-")
    command = ("promote",) if verb == "add" else ("contain", "--remove", kind)
    taken = cost(SIREE, *command, *arguments, "--budget", task.budget, "--output", output).seconds
    ends = ("node",) if task.action is REMOVE_NODES else ("source", "target")
    with output.open(newline="") as lines:
        labels = [row[end] for row in csv.DictReader(lines) for end in ends]
    nodes = locate(task.network, labels, "node")
    return (nodes if task.action is REMOVE_NODES else nodes.reshape(-1, 2)), taken


def spread_of(ratios: list[float]) -> str:
    """The geometric mean, and in brackets the least."""
    return f"{geometric_mean(ratios):.3f} ({min(ratios):.3f})"
