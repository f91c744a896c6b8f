"""The simulator for fixed networks.

It runs many outbreaks, shared among threads, with a result that depends on the seed alone.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from siree.core.defaults import MAX_STEPS, RUNS
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.core.progress import Progress, silent
from siree.simulation import outbreaks, singles
from siree.simulation.arcs import Arcs, lay_out, slots_of_sets
from siree.simulation.course import time_course
from siree.simulation.hazards import hazards_of
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import stream_seeds
from siree.simulation.simulator import Outcomes, TimeCourse, Variants
from siree.simulation.workers import Workers

_SLOTS_PER_SHARE = 200_000  # about 10 ms of work for a thread
_MOST_SHARED = 64  # batches, as a trial can miss a rare large outbreak
_AFFORDABLE = 4 * 10**9  # runs × edges: a few seconds
_FEW_SLOTS = 20_000  # on which a batch is quick, however small its outbreaks
_MANY_SEEDS = 0.01  # the share of the nodes from which a batch's outbreaks always overlap


class _Runner(NamedTuple):
    """A way to run outbreaks. `run` takes a space, stream seeds, `sizes[stage, run]` and hits."""

    new_space: Callable[[Arcs], Any]
    run: Callable[[Any, Words, Indices, Indices], None]
    batches_per_share: int


class FixedSimulator:
    def run(
        self,
        variants: Variants,
        runs: int,
        rng: np.random.Generator,
        *,
        count_hits: bool = False,
        threads: int = 1,
        progress: Progress = silent,
    ) -> Outcomes:
        # With the fewest open items first, the steps of one plan each go on from the one before.
        order = np.argsort(variants.opened.sum(axis=1), kind="stable")
        ordered = variants._replace(opened=variants.opened[order])
        unchanged = variants.opened.shape == (1, 0)
        method = _quickest(variants.arcs) if unchanged else _in_batches(ordered)
        sizes, hits = _run(
            variants.arcs, method, len(order), runs, rng, count_hits, threads, progress
        )
        back = np.argsort(order)
        return Outcomes(sizes[back], hits[back, :-1])

    def time_course(
        self,
        arcs: Arcs,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> TimeCourse:
        course = time_course(
            arcs, runs, rng, max_steps=MAX_STEPS, threads=threads, progress=progress
        )
        return TimeCourse.in_steps(course)


def affordable_runs(network: Network) -> int:
    """The usual number of runs, or fewer where they would take more than a few seconds."""
    links = network.number_of_edges() if network.contacts is None else len(network.contacts)
    size = network.number_of_nodes() + links
    return min(RUNS, 2 * WIDTH * max(1, _AFFORDABLE // (2 * WIDTH * size)))


def outbreak_sizes(
    network: Network,
    dynamics: Dynamics,
    runs: int,
    rng: np.random.Generator,
    *,
    threads: int = 1,
    progress: Progress = silent,
) -> Indices:
    """The number of nodes that each of some independent outbreaks reaches."""
    variants = Variants.only(lay_out(network, dynamics))
    return FixedSimulator().run(variants, runs, rng, threads=threads, progress=progress).sizes[0]


def _stages(variants: Variants) -> outbreaks.Stages:
    opened = variants.opened
    before = np.vstack([np.zeros_like(opened[:1]), opened[:-1]])
    restarts = np.asarray((before & ~opened).any(axis=1))
    opening = opened & (~before | restarts[:, None])
    slots = slots_of_sets(variants.items, [np.flatnonzero(row) for row in opening])
    return outbreaks.Stages(variants.items.slot, slots, restarts)


def _in_batches(variants: Variants) -> _Runner:
    arcs, stages = variants.arcs, _stages(variants)

    def run(space: outbreaks.BatchWorkspace, seeds: Words, sizes: Indices, hits: Indices) -> None:
        outbreaks.run_batches(arcs, space, stages, seeds, sizes, hits)

    size = (len(arcs.target) + len(arcs.recovery) + 100) * (1 + int(stages.restarts.sum()))
    return _Runner(outbreaks.space_for, run, 1 + _SLOTS_PER_SHARE // size)


def _singly(arcs: Arcs) -> _Runner:
    hazards = hazards_of(arcs)

    def run(space: singles.SingleWorkspace, seeds: Words, sizes: Indices, hits: Indices) -> None:
        singles.run_singly(arcs, hazards, space, seeds, sizes[0], hits[0])

    return _Runner(singles.space_for, run, 1)


def _quickest(arcs: Arcs) -> _Runner:
    """A batch pays for every arc of the nodes that any of its runs touches, and single runs pay
    about as much for each node that each infects. A fixed trial of one batch's runs compares them.
    """
    slots, nodes, seeding = len(arcs.target), len(arcs.recovery), arcs.chance[arcs.start[-2] :]
    in_batches = _in_batches(Variants.only(arcs))
    if slots < _FEW_SLOTS or seeding.sum() > _MANY_SEEDS * nodes:
        return in_batches
    method, space, hits = _singly(arcs), singles.space_for(arcs), np.zeros((1, nodes), np.int64)
    touched, runs = 0, 0
    for seed in stream_seeds(np.random.default_rng(0), WIDTH.bit_length()):
        sizes = np.zeros((1, max(runs, 1)), np.int64)
        method.run(space, seed[None], sizes, hits)
        touched, runs = int(hits.sum()), runs + sizes.size
        if touched > 2 * slots:
            return in_batches
    infected = touched - runs * (1 + np.count_nonzero(seeding == 1))  # less origin and known seeds
    if infected > 2 * np.diff(arcs.start)[hits[0] > 0].sum():
        method = in_batches
    return method._replace(batches_per_share=min(1 + 2 * _SLOTS_PER_SHARE // touched, _MOST_SHARED))


def _run(
    arcs: Arcs,
    method: _Runner,
    stages: int,
    runs: int,
    rng: np.random.Generator,
    count_hits: bool,
    threads: int,
    progress: Progress,
) -> tuple[Indices, Indices]:
    """The sizes by stage and run, and the hits by stage and node."""
    hits_by_thread: list[Indices] = []

    def new_space() -> tuple[Any, Indices]:
        hits = np.zeros((stages, len(arcs.recovery) if count_hits else 0), np.int64)
        hits_by_thread.append(hits)
        return method.new_space(arcs), hits

    def run_share(own: tuple[Any, Indices], job: tuple[Words, int]) -> Indices:
        (space, own_hits), (seeds, wanted) = own, job
        sizes = np.zeros((stages, wanted), np.int64)
        method.run(space, seeds, sizes, own_hits)
        return sizes

    share = method.batches_per_share * WIDTH
    counts = (min(share, runs - first) for first in range(0, runs, share))
    jobs = ((stream_seeds(rng, -(-count // WIDTH)), count) for count in counts)
    result, done = np.empty((stages, runs), np.int64), 0
    for sizes in Workers(new_space, arcs, threads).map(run_share, jobs):
        result[:, done : done + sizes.shape[1]] = sizes
        done += sizes.shape[1]
        progress(done, runs)
    return result, np.sum(hits_by_thread, axis=0)
