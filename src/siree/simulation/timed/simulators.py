"""The two simulators for contacts in time order, and the choice between them.

Events cost in proportion to the outbreaks. A sweep costs in proportion to the recording, but runs
512 outbreaks for it.
"""

import math

import numpy as np

from siree.core.pairs import Indices
from siree.simulation.arcs import Arcs
from siree.simulation.events.simulator import InDifferences
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_states
from siree.simulation.simulator import Share, Simulator, Spent, Variants
from siree.simulation.timed.events import ByEvents
from siree.simulation.timed.recording import Recording
from siree.simulation.timed.sweep import (
    SweepInputs,
    SweepWorkspace,
    new_sweep_workspace,
    sweep,
    sweep_bytes,
    tally,
)

_LONGEST_BATCH = 6 * 10**8  # in work: a second or two, as a batch cannot be interrupted
_SWEEP_MEMORY = 2**29  # for the workspaces of all threads
_LONGEST_CHAIN = 15  # mean lengths of a case, for which a batch's last outbreak is taken to last
# The work of a sweep: for a contact, for a success, and for each variant at a success or a node.
_VISIT_WORK, _SUCCESS_WORK, _VARIANT_WORK = 1, 40, 1.8
_EVENT_WORK_PER_SUCCESS = 120
_BATCH_WORK = 60_000  # of a sweep's steps in Python, most of its time on a short recording


class BySweeps(InDifferences):
    runs_at_once = WIDTH

    def __init__(self, recording: Recording, variants: Variants, event_work: float) -> None:
        """`event_work`, for one run by events, shows how many tries will succeed."""
        self._inputs, self._variants = SweepInputs.of(recording, variants), len(variants.opened)
        self._nodes, clock = len(variants.arcs.recovery), recording.clock
        lasts = _LONGEST_CHAIN * (clock.latent_period + clock.infectious_period)
        visits = recording.contacts * (1 + lasts / clock.repeat_every)
        successes = min(visits, WIDTH * event_work / _EVENT_WORK_PER_SUCCESS)
        super().__init__(self._work(visits, successes) / WIDTH)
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


def _can_sweep(recording: Recording, arcs: Arcs) -> bool:
    """A sweep keeps no outbreak's own clock, and has one chance for both ways of a contact."""
    between_nodes = arcs.chance[: arcs.start[-2]]
    usual = ((between_nodes == recording.chance) | (between_nodes == 0)).all()
    return (
        bool(usual) and recording.intervention.is_removal and recording.clock.deadline == math.inf
    )


def quickest(recording: Recording, variants: Variants, runs: int, work: float) -> Simulator:
    by_events = ByEvents(recording, variants)
    if not _can_sweep(recording, variants.arcs):
        return by_events
    by_sweeps = BySweeps(recording, variants, by_events.work_per_run)
    affordable = min(max(runs * by_events.work_per_run, work), _LONGEST_BATCH)
    fits = by_sweeps.most_threads > 0 and WIDTH * by_sweeps.work_per_run <= affordable
    return by_sweeps if fits and by_sweeps.work_per_run < by_events.work_per_run else by_events
