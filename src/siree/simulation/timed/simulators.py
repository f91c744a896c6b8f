"""The two simulators for contacts in time order, and the choice between them.

Events cost in proportion to the outbreaks. A sweep costs in proportion to the recording, but runs
512 outbreaks for it.
"""

import numpy as np

from siree.core.pairs import Indices
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_states
from siree.simulation.simulator import Share, Simulator, Spent, Variants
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
_BATCH_WORK = (
    60_000  # of a sweep's steps in Python, which on a short recording are most of its time
)


class _InDifferences:
    """Every column but the first counts its difference from the first."""

    runs_at_once: int

    def _share_out(self, work_per_run: float) -> None:
        batches = max(int(_SHARE_WORK / (work_per_run * self.runs_at_once)), 1)
        self.work_per_run = work_per_run
        self.runs_per_stream = self.runs_per_share = min(batches * self.runs_at_once, _MOST_SHARED)

    def by_variant(self, counts: Indices) -> Indices:
        counts[:, 1:] += counts[:, :1]
        return counts.T


class ByEvents(_InDifferences):
    runs_at_once, most_threads = 1, NO_LIMIT

    def __init__(self, recording: Recording, variants: Variants) -> None:
        """A trial that is always the same shows what a run costs."""
        self.inputs = EventInputs.of(recording, variants)
        state = stream_states(np.random.default_rng(0), 1)[0]
        sums = np.zeros((1, len(variants.opened)), np.int64)
        space = self.new_space()
        runs, work, _ = run_events(self.inputs, space, state, WIDTH, _TRIAL_WORK, sums, sums[:0])
        self._share_out(work / runs)

    def new_space(self) -> EventWorkspace:
        return new_event_workspace(self.inputs.arcs, self.inputs.gates.blocks)

    def run(self, space: EventWorkspace, share: Share, sizes: Indices, hits: Indices) -> Spent:
        state, runs = share.states[0], share.runs
        return Spent(*run_events(self.inputs, space, state, runs, NO_LIMIT, sizes, hits)[1:])


class BySweeps(_InDifferences):
    """It serves only where every arc that can transmit has the recording's own chance."""

    runs_at_once = WIDTH

    def __init__(self, recording: Recording, variants: Variants, event_work: float) -> None:
        """`event_work`, for one run by events, shows how many tries will succeed."""
        self._inputs, self._variants = SweepInputs.of(recording, variants), len(variants.opened)
        self._nodes, clock = len(variants.arcs.recovery), recording.clock
        lasts = _LONGEST_CHAIN * (clock.latent_period + clock.infectious_period)
        visits = recording.contacts * (1 + lasts / clock.repeat_every)
        successes = min(visits, WIDTH * event_work / _EVENT_WORK_PER_SUCCESS)
        self._share_out(self._work(visits, successes) / WIDTH)
        self.most_threads = _SWEEP_MEMORY // sweep_bytes(self._nodes, self._variants)

    def new_space(self) -> SweepWorkspace:
        return new_sweep_workspace(self._inputs.arcs, self._variants)

    def run(self, space: SweepWorkspace, share: Share, sizes: Indices, hits: Indices) -> Spent:
        clock, rng = self._inputs.clock, np.random.default_rng(share.states[0, 0])
        space.thinning.state[:] = stream_states(rng, 1)[0]
        starts = rng.uniform(clock.earliest_start, clock.latest_start, share.runs)
        # Runs that start close together share a batch, which can skip the contacts before them.
        order, work, unfinished = np.argsort(starts), 0.0, 0
        for batch in np.split(order, range(WIDTH, share.runs, WIDTH)):
            visits, successes, going = sweep(self._inputs, space, starts[batch])
            tally(self._inputs, space, batch, sizes, hits)
            work += _BATCH_WORK + self._work(visits, successes)
            unfinished += going
        return Spent(work, unfinished)

    def _work(self, visits: float, successes: float) -> float:
        by_variant = _VARIANT_WORK * self._variants * (successes + self._nodes)
        return _VISIT_WORK * visits + _SUCCESS_WORK * successes + by_variant


def quickest(recording: Recording, variants: Variants, runs: int, work: float) -> Simulator:
    by_events = ByEvents(recording, variants)
    if not recording.has_usual_chances(variants.arcs):
        return by_events
    by_sweeps = BySweeps(recording, variants, by_events.work_per_run)
    affordable = min(max(runs * by_events.work_per_run, work), _LONGEST_BATCH)
    fits = by_sweeps.most_threads > 0 and WIDTH * by_sweeps.work_per_run <= affordable
    return by_sweeps if fits and by_sweeps.work_per_run < by_events.work_per_run else by_events
