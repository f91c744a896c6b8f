"""Contacts in time order: agreement and speed against Raphtory, plans against greedy, and scale."""

import math
import os
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import siree
from benchmarks.judging import task_of
from benchmarks.pipeline import unpack_release
from benchmarks.timing import SIREE, Row, cost, seconds
from benchmarks.workloads import ROOT, NoDataError, Workloads
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.judging import judge
from siree.planning.sampler import Sampler
from siree.planning.shortlist import best_first
from siree.planning.strategies.sampled import sampled
from siree.planning.task import Task
from siree.simulation.trials.by_variants import AT_ONCE

_SAMPLES = {
    "workplace": "samples/workplace_InVS15_tij.dat.gz",
    "hospital": "samples/hospital_lyon_contacts.dat.gz",
}
_SPAN = 993_540  # of the workplace's recording, in seconds
_OUR_RUNS, _PEER_RUNS = 200_000, 4_000
_GREEDY_WORK = 6e7  # for each trial: some ten times that of one in the search
_JUDGING_RUNS = 40_000


class PlanCase(NamedTuple):
    contacts: str
    action: str
    budget: int
    model: dict[str, Any]


def _model(transmission: float, period: str, **more: Any) -> dict[str, Any]:
    return {"transmission": transmission, "infectious_period": period, **more}


PLAN_CASES = (
    PlanCase("hospital", "remove-nodes", 5, _model(0.003, "2d", seeds=["1159"], start=140)),
    PlanCase("hospital", "remove-edges", 10, _model(0.005, "2d", seeds=["1157"], start=140)),
    PlanCase("hospital", "remove-nodes", 10, _model(0.0018, "3d", seed_count=1, repeat_every="5d")),
    PlanCase("workplace", "remove-nodes", 10, _model(0.03, "3d", seed_count=1)),
    PlanCase("workplace", "remove-edges", 10, _model(0.05, "2d", seeds=["574"], start="3d")),
    PlanCase("workplace", "choose-seeds", 5, _model(0.02, "2d", start="1d")),
    PlanCase("forum", "remove-nodes", 10, _model(0.3, "20d", seed_count=10, start="30d")),
    PlanCase("forum", "remove-edges", 10, _model(0.3, "15d", seeds=["0", "1"], start="50d")),
    PlanCase("forum", "choose-seeds", 10, _model(0.15, "10d", start="40d")),
)


def against_raphtory(workloads: Workloads) -> Iterator[Row]:
    """From one random seed at a random time, in microseconds for a run on one thread."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    try:
        import raphtory
    except ImportError as error:
        raise NoDataError("It needs Raphtory, from benchmarks/requirements.txt.") from error
    network, graph = read(workloads, "workplace"), raphtory.Graph()
    rows = np.loadtxt(workloads.given(_SAMPLES["workplace"]), dtype=np.int64)
    for moment, i, j in rows.tolist():
        graph.add_edge(moment, i, j)
        graph.add_edge(moment, j, i)
    rng = np.random.default_rng(0)
    seeds = rng.choice(np.unique(rows[:, 1:]), _PEER_RUNS).tolist()
    starts = rng.integers(rows[:, 0].min(), rows[:, 0].max(), _PEER_RUNS).tolist()
    for transmission, period in (0.01, _SPAN), (0.1, _SPAN / 5):
        began = time.perf_counter()
        theirs = [
            len(
                raphtory.algorithms.temporal_SEIR(
                    graph, [seed], transmission, start, 1 / period, rng_seed=run
                )
            )
            for run, (seed, start) in enumerate(zip(seeds, starts, strict=True))
        ]
        their_time = (time.perf_counter() - began) / _PEER_RUNS
        model = siree.SIR(transmission=transmission, infectious_period=period, seed_count=1)

        def simulate(model: siree.SIR = model) -> Any:
            with warnings.catch_warnings(action="ignore"):  # many outlast the recording
                return siree.simulate(network, model, runs=_OUR_RUNS, rng=0, threads=1).sizes

        our_time = seconds(simulate) / _OUR_RUNS
        yield {
            "λ": str(transmission),
            "Infectious period, in spans": f"{period / _SPAN:g}",
            "Our mean": _mean(simulate()),
            "Raphtory's": _mean(theirs),
            "Our µs": f"{our_time * 1e6:.2f}",
            "Raphtory's µs": f"{their_time * 1e6:.0f}",
            "Times as fast": f"{their_time / our_time:.0f}",
        }


def plans(workloads: Workloads) -> Iterator[Row]:
    """The outbreak after our plan and after plain greedy's, in the same fresh outbreaks."""
    for case in PLAN_CASES:
        task = task_for(workloads, case)
        both, rng = [sampled(task), plain_greedy(task)], np.random.default_rng(2**40)
        ours, greedy = judge(
            task.network, task.dynamics, task.action, both, _JUDGING_RUNS, rng
        ).sizes
        yield {
            "Contacts": case.contacts,
            "Action": f"{case.action}, {case.budget}",
            "Ours": _mean(ours),
            "Greedy": _mean(greedy),
            "Ours ÷ greedy": f"{ours.mean() / greedy.mean():.3f}",
        }


def removal_commands(workloads: Workloads) -> Iterator[Row]:
    """Ten removals as a whole command on one thread."""
    options = "--timed --time-unit s --r0 2 --infectious-period 3d --seed-count 1 --threads 1"
    for name, file in _SAMPLES.items():
        command = (SIREE, "contain", workloads.given(file), *options.split(), "--budget", 10)
        row = {"Contacts": name}
        for kind in "nodes", "edges":
            taken = min(cost(*command, "--remove", kind).seconds for _ in range(2))
            row[f"Seconds for {kind}"] = f"{taken:.1f}"
        yield row


def small_commands(workloads: Workloads) -> Iterator[Row]:
    """Plans of three items on a dozen nodes, in time order and with the times ignored."""
    file = write_forum(workloads.scratch, 12, 150, pairs=30)
    timed = "--timed --time-unit s --infectious-period 30d --repeat-every 200d"
    for verb in "seeds", "contain --remove nodes", "contain --remove edges":
        command = SIREE, *verb.split(), file, "--budget", 3
        own, fixed = (
            min(cost(*command, *options.split()).seconds for _ in range(3))
            for options in (timed, "--columns source,target")
        )
        yield {
            "Command": verb,
            "Seconds": f"{own:.1f}",
            "÷ on a fixed network": f"{own / fixed:.2f}",
        }


def scaling(workloads: Workloads) -> Iterator[Row]:
    """`siree simulate` with 1,024 runs, on a hundred contacts for each node."""
    options = "--timed --time-unit s --transmission 0.05 --infectious-period 20d --seed-count 1"
    for contacts in 10**5, 10**6, 10**7:
        path = write_forum(workloads.scratch, contacts // 100, contacts)
        taken = cost(SIREE, "simulate", path, *options.split(), "--runs", 1024, "--threads", 1)
        path.unlink()
        yield {
            "Contacts": f"{contacts:,}",
            "Seconds": f"{taken.seconds:.1f}",
            "MiB": f"{taken.mebibytes:,.0f}",
        }


def solving_for_r0(workloads: Workloads) -> Iterator[Row]:
    """`siree simulate --r0` on ten million contacts, beside the release whose T was inexact."""
    options = "--timed --time-unit s --r0 2 --infectious-period 20d --seed-count 1 --threads 1"
    source = unpack_release(workloads.scratch / "inexact", "a02e0ee") / "src"
    for pairs in 20_000, 2_000_000:
        path = write_forum(workloads.scratch, pairs // 20, 10**7, pairs)
        command = SIREE, "simulate", path, *options.split(), "--runs", 1024
        ours, then = (
            min(cost(*command, env=os.environ | {"PYTHONPATH": str(own)}) for _ in range(2))
            for own in (ROOT / "src", source)
        )
        yield {
            "Pairs": f"{pairs:,}",
            "Seconds": f"{ours.seconds:.1f}",
            "÷ a02e0ee": f"{ours.seconds / then.seconds:.2f}",
            "MiB": f"{ours.mebibytes:,.0f}",
        }


def read(workloads: Workloads, name: str) -> Network:
    if name in _SAMPLES:
        return siree.read_network(workloads.given(_SAMPLES[name]), timed=True, time_unit="s")
    return siree.read_network(
        write_forum(workloads.scratch, 3000, 40_000), timed=True, time_unit="s"
    )


def task_for(workloads: Workloads, case: PlanCase) -> Task:
    network, action = read(workloads, case.contacts), ACTIONS[case.action]
    dynamics = Dynamics.of(siree.SIR(**case.model), network, default_seeds=action.default_seeds)
    return task_of(network, dynamics, case.budget, action=action)


def plain_greedy(task: Task) -> Indices:
    """Try every item in time order, try the best again in more outbreaks, take one, and repeat."""
    sampler, left, plan = Sampler(task.isolated_copy()), task.allowed, task.allowed[:0]
    benefits = sampler.gain_if_opened if task.action.opens_arcs else sampler.loss_if_closed
    for _ in range(task.most_items):
        leading = best_first(benefits(plan, left, _GREEDY_WORK * (1 + len(left) // AT_ONCE)), 32)
        best = leading[np.nanargmax(benefits(plan, left[leading], _GREEDY_WORK))]
        plan, left = np.concatenate([plan, left[[best]]]), np.delete(left, best, axis=0)
    return plan


def write_forum(folder: Path, nodes: int, contacts: int, pairs: int | None = None) -> Path:
    """A sparse list over some 200 days, in which people come and go and pairs meet in bursts.

    Activity is heavy-tailed. Nodes are numbered from the most active.
    """
    rng, day, pairs = np.random.default_rng(0), 86_400, pairs or contacts // 5
    activity = np.arange(10, nodes + 10) ** -0.7
    peak = rng.uniform(0, 150 * day, nodes)
    peak[:2] = 60 * day
    by_peak = np.argsort(peak)
    # Pairs are drawn among those who are active at about the same time.
    share = np.cumsum(activity[by_peak]) / activity.sum()
    first = rng.random(pairs)
    second = np.abs(1 - np.abs(1 - first - rng.normal(0, 0.1, pairs)))
    ends = by_peak[np.searchsorted(share, np.column_stack([first, second])).clip(max=nodes - 1)]
    ends = ends[ends[:, 0] != ends[:, 1]]
    met = peak[ends].mean(axis=1) + rng.uniform(0, 30 * day, len(ends))
    pair = rng.integers(len(ends), size=contacts)
    moments = (met[pair] + rng.exponential(2 * day, contacts)).astype(np.int64)
    path = folder / f"forum-{contacts}.csv"
    with path.open("w") as file:
        file.write("time,source,target\n")
        for rows in np.array_split(np.column_stack([moments, ends[pair]]), 100):
            file.write(("%d,%d,%d\n" * len(rows)) % tuple(rows.ravel().tolist()))
    return path


def _mean(sample: Any) -> str:
    return f"{np.mean(sample):.2f} ± {np.std(sample) / math.sqrt(len(sample)):.2f}"
