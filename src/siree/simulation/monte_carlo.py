"""Many outbreaks, shared among threads, with a result that depends on the seed alone."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from siree.core.action import Action
from siree.core.defaults import RUNS
from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network
from siree.core.progress import Progress, silent
from siree.simulation import outbreaks, singles
from siree.simulation.arcs import Arcs, Groups, Index, lay_out, with_items
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import stream_seeds
from siree.simulation.workers import Workers

_SLOTS_PER_SHARE = 200_000  # about 10 ms of work for a thread
_MOST_SHARED = 64  # batches, as a trial can miss a rare large outbreak
_AFFORDABLE = 4 * 10**9  # runs × edges: a few seconds
_FEW_SLOTS = 20_000  # on which a batch is quick, however small its outbreaks
_MANY_SEEDS = 0.01  # the share of the nodes from which a batch's outbreaks always overlap
_NO_STAGES = Groups(np.zeros(2, Index), np.zeros(0, Index))


class Estimate(NamedTuple):
    mean: float
    standard_error: float


class Survey(NamedTuple):
    sizes: Indices  # by run
    reached: Indices  # by node: the runs that reached it


class _Method(NamedTuple):
    """A way to run outbreaks. `run` takes a space, stream seeds, `sizes[stage, run]` and hits."""

    new_space: Callable[[Arcs], Any]
    run: Callable[[Any, Words, Indices, Indices], None]
    batches_per_share: int


def estimate(sizes: Indices, nodes: int) -> Estimate:
    """The mean of independent outbreak sizes, as a fraction of the nodes."""
    spread = sizes.std(ddof=1) if len(sizes) > 1 else np.nan
    return Estimate(float(sizes.mean() / nodes), float(spread / np.sqrt(len(sizes)) / nodes))


def affordable_runs(network: Network) -> int:
    """The usual number of runs, or fewer where they would take more than a few seconds."""
    size = network.number_of_nodes() + network.number_of_edges()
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
    arcs = lay_out(network, dynamics)
    return _run(arcs, _quickest(arcs), 1, runs, rng, threads, progress, None)[0]


def survey(
    network: Network,
    dynamics: Dynamics,
    runs: int,
    rng: np.random.Generator,
    *,
    threads: int = 1,
    progress: Progress = silent,
) -> Survey:
    """The outbreaks of `outbreak_sizes`, and who was in them."""
    arcs = lay_out(network, dynamics)
    hits = np.zeros(len(arcs.recovery), np.int64)
    return Survey(_run(arcs, _quickest(arcs), 1, runs, rng, threads, progress, hits)[0], hits[:-1])


def compare(
    network: Network,
    dynamics: Dynamics,
    action: Action,
    plan: Indices,
    runs: int,
    rng: np.random.Generator,
    *,
    steps: Sequence[int] | None = None,
    threads: int = 1,
    progress: Progress = silent,
) -> Indices:
    """A row of sizes for each of the rising `steps`: the same outbreaks, after so many items."""
    steps = [0, len(plan)] if steps is None else list(steps)
    plan = plan[: steps[-1]]
    # Outbreaks can only be taken further, so removals are undone from the last.
    order = slice(None, None, action.sign)
    opened = steps if action.sign > 0 else [len(plan) - step for step in reversed(steps)]
    arcs, items = with_items(lay_out(network, dynamics), network, dynamics, action, plan[order])
    stages = Groups(items.start[[0, *opened, len(plan)]], items.slot)
    return _run(arcs, _in_batches(arcs, stages), len(steps), runs, rng, threads, progress)[order]


def _in_batches(arcs: Arcs, stages: Groups = _NO_STAGES) -> _Method:
    def run(space: outbreaks.Space, seeds: Words, sizes: Indices, hits: Indices) -> None:
        outbreaks.run_batches(arcs, space, stages, seeds, sizes, hits)

    share = 1 + _SLOTS_PER_SHARE // (len(arcs.target) + len(arcs.recovery) + 100)
    return _Method(outbreaks.space_for, run, share)


def _singly(arcs: Arcs) -> _Method:
    hazards = singles.hazards_of(arcs)

    def run(space: singles.Space, seeds: Words, sizes: Indices, hits: Indices) -> None:
        singles.run_singly(arcs, hazards, space, seeds, sizes[0], hits)

    return _Method(singles.space_for, run, 1)


def _quickest(arcs: Arcs) -> _Method:
    """A batch pays for every arc of the nodes that any of its runs touches, and single runs pay
    about as much for each node that each infects. A fixed trial of one batch's runs compares them.
    """
    slots, nodes, seeding = len(arcs.target), len(arcs.recovery), arcs.chance[arcs.start[-2] :]
    if slots < _FEW_SLOTS or seeding.sum() > _MANY_SEEDS * nodes:
        return _in_batches(arcs)
    method, space, hits = _singly(arcs), singles.space_for(arcs), np.zeros(nodes, np.int64)
    touched, runs = 0, 0
    for seed in stream_seeds(np.random.default_rng(0), WIDTH.bit_length()):
        sizes = np.empty((1, max(runs, 1)), np.int64)
        method.run(space, seed[None], sizes, hits)
        touched, runs = touched + int(sizes.sum()) + sizes.size, runs + sizes.size
        if touched > 2 * slots:
            return _in_batches(arcs)
    infected = touched - runs * (1 + np.count_nonzero(seeding == 1))  # less origin and known seeds
    if infected > 2 * np.diff(arcs.start)[hits > 0].sum():
        method = _in_batches(arcs)
    return method._replace(batches_per_share=min(1 + 2 * _SLOTS_PER_SHARE // touched, _MOST_SHARED))


def _run(
    arcs: Arcs,
    method: _Method,
    stages: int,
    runs: int,
    rng: np.random.Generator,
    threads: int,
    progress: Progress,
    hits: Indices | None = None,
) -> Indices:
    hits_by_thread: list[Indices] = []

    def new_space() -> tuple[Any, Indices]:
        hits_by_thread.append(own_hits := np.zeros(0 if hits is None else len(hits), np.int64))
        return method.new_space(arcs), own_hits

    def run_share(own: tuple[Any, Indices], job: tuple[Words, int]) -> Indices:
        (space, own_hits), (seeds, wanted) = own, job
        sizes = np.empty((stages, wanted), np.int64)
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
    if hits is not None:
        hits += sum(hits_by_thread)
    return result
