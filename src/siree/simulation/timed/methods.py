"""The two ways to run outbreaks in time order, behind one interface, and the choice between them.

Events cost in proportion to the outbreaks. A sweep costs in proportion to the recording, but runs
512 outbreaks for it. Work is counted in units of a few nanoseconds.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np

from siree.core.pairs import Indices
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import stream_seeds
from siree.simulation.simulator import Variants
from siree.simulation.timed.events import (
    NO_LIMIT,
    EventInputs,
    EventWorkspace,
    new_event_workspace,
    run_events,
)
from siree.simulation.timed.recording import Recording
from siree.simulation.timed.sweep import (
    SweepInputs,
    SweepWorkspace,
    new_sweep_workspace,
    sweep,
    sweep_bytes,
    tally,
)

_TRIAL_WORK = 3 * 10**5  # a millisecond or two
_SHARE_WORK = 10**7  # for a thread at a time, so that Ctrl-C is soon felt
_MOST_SHARED = 16 * WIDTH  # runs, as the trial can miss a rare large outbreak
_LONGEST_BATCH = 6 * 10**8  # in work: a second or two, as a batch cannot be interrupted
_SWEEP_MEMORY = 2**29  # for the workspaces of all threads
_LONGEST_CHAIN = 15  # mean lengths of a case, for which a batch's last outbreak is taken to last
# The work of a sweep: for a contact, for a success, and for each variant at a success or a node.
_VISIT_WORK, _SUCCESS_WORK, _VARIANT_WORK = 1, 40, 1.8
_EVENT_WORK_PER_SUCCESS = 120


class Share(NamedTuple):
    """Some of the runs, for one thread."""

    state: Words  # of a random stream
    runs: int


class Spent(NamedTuple):
    work: float
    unfinished: int  # runs of the first variant


class Method(Protocol):
    work_per_run: float  # as estimated
    runs_at_once: int
    most_threads: int

    def new_space(self) -> Any: ...

    def run(self, space: Any, share: Share, sizes: Indices, hits: Indices) -> Spent:
        """Add to `sizes[run, variant]`, or to its only row, and to `hits[node, variant]` unless
        that is empty. Every column but the first gets its difference from the first.
        """


class ByEvents:
    runs_at_once, most_threads = 1, NO_LIMIT

    def __init__(self, recording: Recording, variants: Variants) -> None:
        """A trial that is always the same shows what a run costs."""
        self.inputs = EventInputs.of(recording, variants)
        state = stream_seeds(np.random.default_rng(0), 1)[0]
        sums = np.zeros((1, len(variants.opened)), np.int64)
        space = self.new_space()
        runs, work, _ = run_events(self.inputs, space, state, WIDTH, _TRIAL_WORK, sums, sums[:0])
        self.work_per_run = work / runs

    def new_space(self) -> EventWorkspace:
        return new_event_workspace(self.inputs.arcs, self.inputs.gates.blocks)

    def run(self, space: EventWorkspace, share: Share, sizes: Indices, hits: Indices) -> Spent:
        return Spent(*run_events(self.inputs, space, *share, NO_LIMIT, sizes, hits)[1:])


class BySweeps:
    runs_at_once = WIDTH

    def __init__(self, recording: Recording, variants: Variants, event_work: float) -> None:
        """`event_work`, for one run by events, shows how many tries will succeed."""
        self._inputs, self._variants = SweepInputs.of(recording, variants), len(variants.opened)
        self._nodes, clock = len(variants.arcs.recovery), recording.clock
        lasts = _LONGEST_CHAIN * (clock.latent_period + clock.infectious_period)
        visits = recording.contacts * (1 + lasts / clock.repeat_every)
        successes = min(visits, WIDTH * event_work / _EVENT_WORK_PER_SUCCESS)
        self.work_per_run = self._work(visits, successes) / WIDTH
        self.most_threads = _SWEEP_MEMORY // sweep_bytes(self._nodes, self._variants)

    def new_space(self) -> SweepWorkspace:
        return new_sweep_workspace(self._inputs.arcs, self._variants)

    def run(self, space: SweepWorkspace, share: Share, sizes: Indices, hits: Indices) -> Spent:
        clock, rng = self._inputs.clock, np.random.default_rng(share.state[0])
        space.thinning.state[:] = stream_seeds(rng, 1)[0]
        starts = rng.uniform(clock.earliest_start, clock.latest_start, share.runs)
        # Runs that start close together share a batch, which can skip the contacts before them.
        order, work, unfinished = np.argsort(starts), 0.0, 0
        for batch in np.split(order, range(WIDTH, share.runs, WIDTH)):
            visits, successes, going = sweep(self._inputs, space, starts[batch])
            tally(self._inputs, space, batch, sizes, hits)
            work, unfinished = work + self._work(visits, successes), unfinished + going
        return Spent(work, unfinished)

    def _work(self, visits: float, successes: float) -> float:
        by_variant = _VARIANT_WORK * self._variants * (successes + self._nodes)
        return _VISIT_WORK * visits + _SUCCESS_WORK * successes + by_variant


def quickest(recording: Recording, variants: Variants, runs: int = 0, work: float = 0) -> Method:
    """For at least so many runs, and as many more as `work` pays for."""
    by_events = ByEvents(recording, variants)
    by_sweeps = BySweeps(recording, variants, by_events.work_per_run)
    affordable = min(max(runs * by_events.work_per_run, work), _LONGEST_BATCH)
    fits = by_sweeps.most_threads > 0 and WIDTH * by_sweeps.work_per_run <= affordable
    return by_sweeps if fits and by_sweeps.work_per_run < by_events.work_per_run else by_events


def shares_of(runs: int, method: Method, rng: np.random.Generator) -> Iterator[Share]:
    batches = int(_SHARE_WORK / (method.work_per_run * method.runs_at_once))
    each = min(max(batches, 1) * method.runs_at_once, _MOST_SHARED)
    for first in range(0, runs, each):
        yield Share(stream_seeds(rng, 1)[0], min(each, runs - first))
