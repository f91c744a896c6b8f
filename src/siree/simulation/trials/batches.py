"""Runs a trial kernel on fresh batches of outbreaks, as many as a given amount of work pays for.

Two batches show what one costs, and the rest of the work is then shared among the threads. Work is
counted, not timed, and all sums are integers. So the answers are the same on any machine and for
any number of threads.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.simulation.arcs import Arcs
from siree.simulation.batch import WORK, Batch, Reach, new_batch, new_reach
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_states
from siree.simulation.trials.reused_draws import BatchSeries
from siree.simulation.workers import Workers

_FEWEST_BATCHES = 2
_MOST_PER_DRAW = 8  # batches that share one draw of the live arcs
_LEAST_COST = 10_000  # added for a batch, so that tiny networks are not sampled without need
_MOST_WORK_AT_ONCE = 10**8  # for one thread, so that Ctrl-C is soon felt


class TrialWorkspace(NamedTuple):
    batch: Batch
    reached: Reach
    changed: Reach  # the nodes that one trial finds beyond those


def new_workspace(nodes: int, slots: int) -> TrialWorkspace:
    return TrialWorkspace(new_batch(nodes, slots), new_reach(nodes), new_reach(nodes))


Sums = tuple[Indices, ...]
Kernel = Callable[[TrialWorkspace, BatchSeries, Sums], None]  # it adds its results into the sums


class Batches:
    def __init__(self, arcs: Arcs, rng: np.random.Generator, threads: int = 1) -> None:
        self._rng, self._threads, self._room = rng, threads, -1
        self.make_room(arcs)

    def make_room(self, arcs: Arcs) -> None:
        """Make sure that the workspaces can hold these arcs."""
        if len(arcs.target) > self._room:
            self._room = 2 * len(arcs.target)
            space = partial(new_workspace, len(arcs.recovery), self._room)
            self._workers = Workers(space, arcs, self._threads)

    def measure(
        self, kernel: Kernel, shapes: Sequence[int | tuple[int, ...]], work: float
    ) -> tuple[Sums, int]:
        """The kernel's sums, which have these shapes, and the number of outbreaks behind them."""

        def run(space: TrialWorkspace, series: BatchSeries) -> tuple[Sums, int]:
            own, before = tuple(np.zeros(s, np.int64) for s in shapes), space.batch.counts[WORK]
            kernel(space, series, own)
            return own, int(space.batch.counts[WORK] - before)

        sums = tuple(np.zeros(s, np.int64) for s in shapes)
        done, work_left, wanted = 0, work, _FEWEST_BATCHES
        while wanted >= _FEWEST_BATCHES:
            parts = self._new_series(wanted, work_left, int(work / _FEWEST_BATCHES))
            batches = sum(len(series.states) for series in parts)
            spent = _LEAST_COST * batches
            for own, used in self._workers.map(run, parts):
                spent += used
                for total, part in zip(sums, own, strict=True):
                    total += part
            done, work_left = done + batches, work_left - spent
            wanted = int(work_left / spent * batches)
        return sums, done * WIDTH

    def _new_series(self, batches: int, work: float, trial_work: int) -> list[BatchSeries]:
        """About so many batches, which should cost this `work`, in parts for the threads."""
        draws = _FEWEST_BATCHES * math.ceil(batches / _FEWEST_BATCHES / _MOST_PER_DRAW)
        per_draw, threads = batches // draws, self._workers.threads
        states = stream_states(self._rng, draws * per_draw)
        count = min(threads * math.ceil(work / threads / _MOST_WORK_AT_ONCE), draws)
        parts = np.array_split(states.reshape(draws, per_draw, -1), count)
        return [BatchSeries(p.reshape(-1, *states.shape[1:]), per_draw, trial_work) for p in parts]


def means(sums: Indices, runs: Indices) -> Floats:
    """NaN for what was never tried."""
    with np.errstate(invalid="ignore"):
        return sums / runs
