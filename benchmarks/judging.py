"""Plans, and what they are worth in outbreaks that had no part in choosing them."""

import csv
import os
from functools import cache
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

from benchmarks.timing import SIREE, cost
from benchmarks.workloads import ROOT
from siree.core.defaults import RECOVERY
from siree.core.dynamics import Dynamics
from siree.core.network import Network, locate
from siree.core.pairs import Floats, Indices
from siree.core.subnetworks import largest_component_of
from siree.files.options import Options
from siree.files.read import load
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
    budget: int | Objective,
    candidates: Indices | None = None,
    *,
    action: Action = ADD_EDGES,
    threads: int = 1,
) -> Task:
    objective = budget if isinstance(budget, Objective) else Objective(budget)
    return Task(network, dynamics, action, objective, candidates, threads=threads)


@cache
def largest_component(file: Path) -> Network:
    return largest_component_of(load(file, Options()))


def sizes(task: Task, plan: Indices, runs: int) -> Indices:
    """A row of sizes without the plan, and one with it."""
    return _sizes_after(task, [plan], runs)


def _sizes_after(task: Task, plans: list[Indices], runs: int) -> Indices:
    rng = np.random.default_rng(_JUDGES_SEED)
    network, dynamics, plans = task.network, task.dynamics, [plans[0][:0], *plans]
    values = task.objective.values
    return judge(network, dynamics, task.action, plans, runs, rng, values=values, threads=2).sizes


def worth(task: Task, plan: Indices, runs: int) -> float:
    """The mean nodes gained or saved."""
    return worths(task, [plan], runs)[0]


def worths(task: Task, plans: list[Indices], runs: int) -> list[float]:
    """The mean size that each plan gains or saves, on the same outbreaks."""
    before, *after = _sizes_after(task, plans, runs).mean(axis=1)
    return [task.action.sign * float(size - before) for size in after]


def by_command(
    task: Task, scratch: Path, *arguments: Any, checkout: Path = ROOT
) -> tuple[Indices, float]:
    """The plan that the command writes for this task, and the seconds it takes."""
    output, (verb, kind) = scratch / "plan.csv", task.action.name.split("-")
    command = ("promote",) if verb == "add" else ("contain", "--remove", kind)
    options = "--budget", task.most_items, "--output", output
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    taken = cost(SIREE, *command, *arguments, *options, env=environment).seconds
    ends = ("node",) if task.action is REMOVE_NODES else ("source", "target")
    with output.open(newline="") as lines:
        labels = [row[end] for row in csv.DictReader(lines) for end in ends]
    nodes = locate(task.network, labels, "node")
    return (nodes if task.action is REMOVE_NODES else nodes.reshape(-1, 2)), taken


def spread_of(ratios: list[float]) -> str:
    """The geometric mean, and in brackets the least."""
    return f"{geometric_mean(ratios):.3f} ({min(ratios):.3f})"


def exact_size(task: Task, plan: Indices) -> float:
    """The mean size, from the chance P(A) that the outbreak is exactly A, for every set of nodes.

    For each set S: Σ P(A) / ∏ ψ_i over the A in S and the i in A, where ψ_i is the chance that i
    infects none outside S, is the chance of no seed outside S (Ball, 1986).
    """
    nodes, values = len(task.network.labels), task.objective.values
    linked, seed = np.zeros((nodes, nodes)), task.dynamics.seed.copy()
    linked[tuple(task.network.pairs.T)] = 1
    if task.action is REMOVE_NODES:
        linked[plan] = linked[:, plan] = seed[plan] = 0
    else:
        linked[tuple(plan.T)] = task.action is ADD_EDGES
    sets = np.arange(2**nodes)
    holds = sets[:, None] >> np.arange(nodes) & 1
    one_step = (1 - task.dynamics.transmission) ** ((1 - holds) @ (linked + linked.T))
    infects_none = RECOVERY * one_step / (1 - (1 - RECOVERY) * one_step)
    within = (sets[:, None] & sets) == sets
    no_seed: Floats = np.where(holds, 1, 1 - seed).prod(axis=1)
    chances = np.linalg.solve(within * np.exp(-np.log(infects_none) @ holds.T), no_seed)
    return float(chances @ holds @ (np.ones(nodes) if values is None else values.by_node))
