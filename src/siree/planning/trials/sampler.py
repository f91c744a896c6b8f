"""Fresh batches of outbreaks for every question, as many as a given amount of work pays for.

Work is counted, not timed, and all sums are integers. So the answers are the same on any machine
and for any number of threads.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from siree.core.action import Action
from siree.core.dynamics import Dynamics
from siree.core.network import Floats, Indices, Network
from siree.planning.trials.reused_draws import Job
from siree.planning.trials.workspace import Space, new_space
from siree.simulation.arcs import Arcs, Groups, lay_out, with_items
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


class Sampler:
    def __init__(
        self,
        network: Network,
        dynamics: Dynamics,
        action: Action,
        rng: np.random.Generator,
        threads: int = 1,
    ) -> None:
        self.network, self.dynamics, self.action, self.rng = network, dynamics, action, rng
        self.arcs = lay_out(network, dynamics)
        self.nothing = np.empty((0,) if action is Action.REMOVE_NODES else (0, 2), np.int64)
        self._threads = threads
        self._make_room(len(self.arcs.target))

    def lay_out(self, plan: Indices, items: Indices | None = None) -> tuple[Arcs, Groups]:
        """The arcs once `plan` is carried out, with those of further `items` there, and grouped."""
        both = plan if items is None else np.concatenate([plan, items])
        arcs, slots = with_items(self.arcs, self.network, self.dynamics, self.action, both)
        if self.action.sign < 0:
            arcs = arcs._replace(chance=arcs.chance.copy())
            arcs.chance[slots.slot[: slots.start[len(plan)]]] = 0
        if len(arcs.target) > self._room:
            self._make_room(len(arcs.target))
        return arcs, Groups(slots.start[len(plan) :], slots.slot)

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
            seeds = stream_seeds(self.rng, draws * deals)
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

    def _make_room(self, slots: int) -> None:
        self._room = 2 * slots
        space = partial(new_space, len(self.arcs.recovery), self._room)
        self._workers = Workers(space, self.arcs, self._threads)


def means(sums: Indices, runs: Indices) -> Floats:
    """NaN for what was never tried."""
    with np.errstate(invalid="ignore"):
        return sums / runs
