"""Fresh batches of outbreaks for every question, as many as a given amount of work pays for.

Work is counted, not timed, and all sums are integers. So the answers are the same on any machine
and for any number of threads.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from siree.core.network import Floats, Indices
from siree.planning.trials.reused_draws import Job
from siree.planning.trials.workspace import Space, new_space
from siree.simulation.arcs import Arcs
from siree.simulation.batch import WORK
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_seeds
from siree.simulation.workers import Workers

_PILOT = 2  # batches, which show what one costs
_MOST_DEALS = 8
_LEAST_COST = 10_000  # added for a batch, so that tiny networks are not sampled without need
_SHARE = 10**8  # the most work handed to a thread at once, so that Ctrl-C is soon felt


Sums = tuple[Indices, ...]
Kernel = Callable[[Space, Job, Sums], None]  # it adds the job's batches into the sums


class Batches:
    def __init__(self, arcs: Arcs, rng: np.random.Generator, threads: int = 1) -> None:
        self._rng, self._threads, self._room = rng, threads, -1
        self.make_room(arcs)

    def make_room(self, arcs: Arcs) -> None:
        """Make sure that the workspaces can hold these arcs."""
        if len(arcs.target) > self._room:
            self._room = 2 * len(arcs.target)
            space = partial(new_space, len(arcs.recovery), self._room)
            self._workers = Workers(space, arcs, self._threads)

    def measure(
        self, kernel: Kernel, shapes: Sequence[int | tuple[int, ...]], work: float
    ) -> tuple[Sums, int]:
        """The kernel's sums, which have these shapes, and the number of outbreaks behind them."""

        def run(space: Space, job: Job) -> tuple[Sums, int]:
            own, before = tuple(np.zeros(s, np.int64) for s in shapes), space.batch.counts[WORK]
            kernel(space, job, own)
            return own, int(space.batch.counts[WORK] - before)

        sums = tuple(np.zeros(s, np.int64) for s in shapes)
        batches, left, wanted = 0, work, _PILOT
        while wanted >= _PILOT:
            draws = _PILOT * math.ceil(wanted / _PILOT / _MOST_DEALS)
            deals = wanted // draws
            seeds = stream_seeds(self._rng, draws * deals)
            shares = self._workers.threads * math.ceil(left / self._workers.threads / _SHARE)
            parts = np.array_split(seeds.reshape(draws, deals, -1), min(shares, draws))
            jobs = (Job(p.reshape(-1, *seeds.shape[1:]), deals, int(work / _PILOT)) for p in parts)
            spent = _LEAST_COST * len(seeds)
            for own, used in self._workers.map(run, jobs):
                spent += used
                for total, part in zip(sums, own, strict=True):
                    total += part
            batches, left = batches + len(seeds), left - spent
            wanted = int(left / spent * len(seeds))
        return sums, batches * WIDTH


def means(sums: Indices, runs: Indices) -> Floats:
    """NaN for what was never tried."""
    with np.errstate(invalid="ignore"):
        return sums / runs
