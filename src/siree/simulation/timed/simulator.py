"""The simulator for contacts in time order.

It shares outbreaks among threads, with a result that depends on the seed alone. Several variants
go event by event. One alone is swept 512 runs at a time where a fixed trial shows that to be
quicker, which is where outbreaks are large for the number of contacts.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network
from siree.core.progress import Progress, silent
from siree.core.times import unit_for
from siree.simulation.arcs import Arcs
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import stream_seeds
from siree.simulation.simulator import Outcomes, TimeCourse, Variants
from siree.simulation.timed.course import CaseLog, CourseHistogram, log_cases
from siree.simulation.timed.events import (
    NO_LIMIT,
    EventInputs,
    EventWorkspace,
    new_event_workspace,
    run_events,
)
from siree.simulation.timed.recording import Recording
from siree.simulation.timed.seeds import seed_hazards
from siree.simulation.timed.sweep import (
    BYTES_PER_NODE,
    SweepInputs,
    SweepWorkspace,
    new_sweep_workspace,
    sweep,
)
from siree.simulation.workers import Workers

_TRIAL_WORK = 10**6  # a few milliseconds
_SHARE_WORK = 5 * 10**6  # for a thread at a time, so that Ctrl-C is soon felt
_MOST_SHARED = 16 * WIDTH  # runs, as the trial can miss a rare large outbreak
_SWEEP_MEMORY = 2**29  # for the workspaces of all threads
_SWEEP_SPEEDUP = 4  # of an infection in a sweep over one among events
_CONTACT_WORK = 0.5  # of a contact in a sweep
_LONGEST_SWEEP = 10**8  # in work
_LONGEST_CHAIN = 20  # mean lengths of a case, for which a sweep's last outbreak is taken to last


class _Share(NamedTuple):
    """Some of the runs, for one thread."""

    state: Words
    runs: int


class _ShareResult(NamedTuple):
    sizes: Indices  # by variant and run
    unfinished: int


class TimedSimulator:
    def __init__(self, network: Network, dynamics: Dynamics) -> None:
        assert network.contacts is not None
        self._contacts = network.contacts
        self._recording = Recording(network, dynamics)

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
        inputs = EventInputs.of(self._recording, variants)
        work = _work_per_run(inputs, len(variants.opened))
        if variants.opened.shape == (1, 0) and self._sweep_pays(variants.arcs, work):
            shares = _shares(runs, _runs_per_share(work / _SWEEP_SPEEDUP, multiple=WIDTH), rng)
            outcomes = self._by_sweeps(variants.arcs, shares, runs, threads, progress)
            return outcomes if count_hits else outcomes._replace(hits=outcomes.hits[:, :0])
        shares = _shares(runs, _runs_per_share(work), rng)
        return _by_events(inputs, len(variants.opened), shares, runs, count_hits, threads, progress)

    def time_course(
        self,
        arcs: Arcs,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> TimeCourse:
        """It stops with the recording, as seen from the earliest start, unless that repeats."""
        inputs, clock = EventInputs.of(self._recording, Variants.only(arcs)), self._recording.clock
        limit = clock.end - clock.earliest_start
        shortest = min(clock.infectious_period, limit or math.inf)
        unit_name, unit = unit_for(shortest, self._contacts)
        histogram, done = CourseHistogram(unit, shortest, limit), 0

        def log_share(space: EventWorkspace, share: _Share) -> tuple[CaseLog, int]:
            return log_cases(inputs, space, *share), share.runs

        shares = _shares(runs, _runs_per_share(_work_per_run(inputs, 1)), rng)
        workers = Workers(lambda: new_event_workspace(arcs), arcs, threads)
        for log, logged in workers.map(log_share, shares):
            histogram.add(log)
            done += logged
            progress(done, runs)
        infections, onsets, recoveries = histogram.totals() / (runs * float(arcs.value.sum()))
        states = {
            "susceptible": 1 - infections,
            "exposed": infections - onsets,
            "infected": onsets - recoveries,
            "recovered": recoveries,
        }
        if not clock.latent_period:
            del states["exposed"]
        times = np.arange(len(infections), dtype=np.float64) * (histogram.step / unit)
        return TimeCourse(times, states, unit_name)

    def _sweep_pays(self, arcs: Arcs, work_by_events: float) -> bool:
        """A sweep makes infections cheaper, but pays for every contact while any run goes on."""
        clock, nodes = self._recording.clock, len(arcs.recovery)
        lasts = _LONGEST_CHAIN * (clock.latent_period + clock.infectious_period)
        visits = self._recording.contacts * (1 + lasts / clock.repeat_every)
        overhead = _CONTACT_WORK * visits + nodes
        saved = WIDTH * work_by_events * (1 - 1 / _SWEEP_SPEEDUP)
        return overhead < min(saved, _LONGEST_SWEEP) and nodes * BYTES_PER_NODE <= _SWEEP_MEMORY

    def _by_sweeps(
        self, arcs: Arcs, shares: Iterator[_Share], runs: int, threads: int, progress: Progress
    ) -> Outcomes:
        clock, nodes = self._recording.clock, len(arcs.recovery)
        reachable = np.zeros(nodes, bool)
        reachable[arcs.target[arcs.chance > 0]] = True
        inputs = SweepInputs(arcs, self._recording.in_order, clock, seed_hazards(arcs), reachable)
        spaces: list[SweepWorkspace] = []

        def new_space() -> SweepWorkspace:
            spaces.append(space := new_sweep_workspace(arcs))
            return space

        def run_share(space: SweepWorkspace, share: _Share) -> _ShareResult:
            rng = np.random.default_rng(share.state[:, 1])  # a part that the kernel does not use
            starts = rng.uniform(clock.earliest_start, clock.latest_start, share.runs)
            # Runs that start close together share a batch, which can skip the contacts before them.
            order = np.argsort(starts, kind="stable")
            sizes, unfinished = np.empty((1, share.runs), np.int64), 0
            for first in range(0, share.runs, WIDTH):
                batch = order[first : first + WIDTH]
                sweep(inputs, space, starts[batch], share.state)
                sizes[0, batch] = space.sizes[: len(batch)]
                unfinished += int(np.count_nonzero(space.last_recovery > clock.end))
            return _ShareResult(sizes, unfinished)

        workers = Workers(new_space, arcs, min(threads, _SWEEP_MEMORY // (nodes * BYTES_PER_NODE)))
        sizes, unfinished = _joined(workers.map(run_share, shares), 1, runs, progress)
        hits = np.sum([space.hits for space in spaces], axis=0)
        return Outcomes(sizes, hits[None, :-1], unfinished)


def _by_events(
    inputs: EventInputs,
    variants: int,
    shares: Iterator[_Share],
    runs: int,
    count_hits: bool,
    threads: int,
    progress: Progress,
) -> Outcomes:
    arcs = inputs.arcs
    hits_by_thread: list[Indices] = []

    def new_space() -> tuple[EventWorkspace, Indices]:
        hits = np.zeros((len(arcs.recovery) if count_hits else 0, variants), np.int64)
        hits_by_thread.append(hits)
        return new_event_workspace(arcs, inputs.gates.blocks), hits

    def run_share(own: tuple[EventWorkspace, Indices], share: _Share) -> _ShareResult:
        space, hits = own
        sizes = np.zeros((share.runs, variants), np.int64)
        _, _, unfinished = run_events(inputs, space, share.state, share.runs, NO_LIMIT, sizes, hits)
        return _ShareResult(_from_differences(sizes), unfinished)

    results = Workers(new_space, arcs, threads).map(run_share, shares)
    sizes, unfinished = _joined(results, variants, runs, progress)
    return Outcomes(sizes, _from_differences(np.sum(hits_by_thread, axis=0))[:, :-1], unfinished)


def _from_differences(counts: Indices) -> Indices:
    """A row for each variant, from the columns that `run_events` fills."""
    counts[:, 1:] += counts[:, :1]
    return counts.T


def _work_per_run(inputs: EventInputs, variants: int) -> float:
    """By events, in a trial that is always the same."""
    space = new_event_workspace(inputs.arcs, inputs.gates.blocks)
    state, sizes = stream_seeds(np.random.default_rng(0), 1)[0], np.zeros((1, variants), np.int64)
    runs, work, _ = run_events(inputs, space, state, WIDTH, _TRIAL_WORK, sizes, sizes[:0])
    return work / runs


def _runs_per_share(work_per_run: float, multiple: int = 1) -> int:
    return min(multiple * math.ceil(_SHARE_WORK / work_per_run / multiple), _MOST_SHARED)


def _shares(runs: int, each: int, rng: np.random.Generator) -> Iterator[_Share]:
    for first in range(0, runs, each):
        yield _Share(stream_seeds(rng, 1)[0], min(each, runs - first))


def _joined(
    results: Iterator[_ShareResult], variants: int, runs: int, progress: Progress
) -> _ShareResult:
    sizes, unfinished, done = np.empty((variants, runs), np.int64), 0, 0
    for result in results:
        sizes[:, done : done + result.sizes.shape[1]] = result.sizes
        done, unfinished = done + result.sizes.shape[1], unfinished + result.unfinished
        progress(done, runs)
    return _ShareResult(sizes, unfinished)
