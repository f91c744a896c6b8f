"""What each part of `sampled` is worth: it is switched off, in a case where it matters."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from statistics import fmean
from unittest.mock import patch

import networkx as nx
import numpy as np

from benchmarks import grids, timed
from benchmarks.best_known import task_of_case
from benchmarks.judging import task_of, worths
from benchmarks.timing import Row
from benchmarks.workloads import Workloads, heavy_tailed, listed_cases
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.files.convert import from_networkx
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.proposals import by_action, by_trials, cuts, new_edges
from siree.planning.search import Search
from siree.planning.settings import Cuts, Shortlists
from siree.planning.strategies import removal
from siree.planning.strategies.sampled import sampled
from siree.planning.task import Task
from siree.simulation.fixed import FixedProcess
from siree.simulation.process import Process
from siree.simulation.timed import simulators
from siree.simulation.trials import new_edge_gains
from siree.simulation.trials.fixed import FixedTrials

_RUNS = 20_000
Switches = dict[str, AbstractContextManager]


def measure(workloads: Workloads) -> Iterator[Row]:
    """Means over three random seeds with --all-cases, and otherwise one."""
    rng_seeds = range(3 if workloads.all_cases else 1)
    for case, task, switches in _cases(workloads):
        sampled(replace(task.isolated_copy(), effort=0))  # it loads the kernels
        plans, seconds = [], []
        for switch in nullcontext(), *switches.values():
            with switch:
                began = time.process_time()
                plans += [sampled(replace(task, rng=np.random.default_rng(k))) for k in rng_seeds]
                seconds.append(time.process_time() - began)
        whole, *benefits = map(fmean, np.split(np.array(worths(task, plans, _RUNS)), len(seconds)))
        for part, benefit, taken in zip(switches, benefits, seconds[1:], strict=True):
            yield {
                "Without": part,
                "Case": case,
                "Benefit": f"{benefit / whole:.2f}",
                "CPU time": f"{taken / seconds[0]:.1f}",
            }


def _cases(workloads: Workloads) -> Iterator[tuple[str, Task, Switches]]:
    def listed(table: str, row: int, **changes: str) -> tuple[str, Task]:
        task = task_of_case(workloads, listed_cases(table)[row - 1] | changes)
        name = f"{table}, case {row}" + "".join(f", {key} {to}" for key, to in changes.items())
        return name, replace(task, threads=1)

    yield (
        *listed("plans.csv", 37, budget="166"),
        {"The equations' start": _giving(by_action, "plans_by_equations", [])},
    )
    yield (
        *listed("plans.csv", 10),
        {
            "The shortlist within two steps": patch.object(
                new_edges, "_guess_onward", lambda _, u: 0 * u
            )
        },
    )
    yield (
        *listed("plans.csv", 9),
        {"The shortlist of local peaks": patch.object(new_edges, "_peaks", lambda _, v: v)},
    )
    yield (
        *listed("plans.csv", 12),
        {"Hubs in trials of new edges": patch.object(new_edge_gains, "_SHARE_OF_NODES", 1e-3)},
    )
    yield (
        "20 new edges on a grid",
        grids.task_on_grid(100, grids.ABOVE),
        {
            "The backward search": patch.object(
                FixedTrials, "reach", _without_marks(FixedTrials.reach)
            ),
        },
    )
    yield (
        *listed("cuts.csv", 14),
        {"Dominator trees": patch.object(by_action, "savings_on_guide", _two_steps)},
    )
    yield (
        *listed("cuts.csv", 29),
        {"The start `betweenness`": patch.object(removal, "by_betweenness", _nothing)},
    )
    large = _removing(heavy_tailed(30_000), 20, transmission=0.05, seed_fraction=0.001)
    yield (
        "20 edges of 90,000",
        large,
        {"The start `strength`": patch.object(removal, "by_strength", _nothing)},
    )
    groups = from_networkx(nx.planted_partition_graph(8, 50, 0.25, 0.0004, seed=1))
    yield (
        "12 edges among 8 communities",
        _removing(groups, 12, transmission=0.5, seed_count=1),
        {"Moves": patch.object(Search, "_local_search", lambda _, __, plan: plan)},
    )
    yield (
        *listed("clusters.csv", 18),
        {
            "Minimum cuts": _giving(by_action, "best_cuts", cuts.BestCuts([])),
            "Stopping at a decisive cut": patch.object(Cuts, "DECISIVE", np.inf),
            "Fast trials of sets of items": patch.object(FixedProcess, "trials", Process.trials),
        },
    )
    yield (
        *listed("clusters.csv", 7, budget="28"),
        {"Pruning a cut by its escapes": patch.object(Cuts, "ESCAPE_WORK", 0)},
    )
    yield (
        "10 nodes of the timed forum",
        timed.task_for(workloads, timed.PLAN_CASES[6]),
        {"The sweep": _giving(simulators, "_can_sweep", False)},
    )
    forum = timed.task_for(workloads, timed.PLAN_CASES[7])
    yield (
        "10 edges of the timed forum",
        forum,
        {
            "Screening": patch.object(
                by_trials.TrialProposer, "_try", _without_screening(by_trials.TrialProposer._try)
            )
        },
    )


def _giving(owner: object, name: str, result: object) -> AbstractContextManager:
    return patch.object(owner, name, return_value=result)


def _removing(network: Network, budget: int, **model: float) -> Task:
    return task_of(network, Dynamics.of(SIR(**model), network), budget, action=REMOVE_EDGES)


def _nothing(task: Task, *_: object) -> np.ndarray:
    return task.action.kind.nothing


def _two_steps(sampler: object, nodes: np.ndarray) -> by_trials.Guess:
    """The value within two steps of each node that is not yet removed."""
    guess = by_trials.reach_in_two_steps(sampler, nodes)
    return lambda plan, work: guess(plan, work) * ~np.isin(nodes, plan)


def _without_marks(reach: Callable) -> Callable:
    return lambda *arguments: (reached := reach(*arguments)[0], 0 * reached)


def _without_screening(trial: Callable) -> Callable:
    def later_trial(proposer: object, request: object, listed: np.ndarray, share: float) -> object:
        return trial(proposer, request, listed, share) if share != Shortlists.SCREENING else 0

    return later_trial
