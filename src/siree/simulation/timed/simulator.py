"""The simulator for contacts in time order.

It runs many outbreaks, shared among threads, with a result that depends on the seed alone.
"""

import math
from typing import Any

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.core.progress import Progress, silent
from siree.core.times import unit_for
from siree.simulation.arcs import Arcs
from siree.simulation.simulator import Outcomes, TimeCourse, Variants
from siree.simulation.timed.course import CaseLog, CourseHistogram, log_cases
from siree.simulation.timed.events import EventWorkspace
from siree.simulation.timed.methods import ByEvents, Share, quickest, shares_of
from siree.simulation.timed.recording import Recording
from siree.simulation.workers import Workers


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
        method, arcs = quickest(self._recording, variants, runs), variants.arcs
        columns = len(variants.opened)
        hits_by_thread: list[Indices] = []

        def new_space() -> tuple[Any, Indices]:
            hits = np.zeros((len(arcs.recovery) if count_hits else 0, columns), np.int64)
            hits_by_thread.append(hits)
            return method.new_space(), hits

        def run_share(own: tuple[Any, Indices], share: Share) -> tuple[Indices, int]:
            (space, hits), sizes = own, np.zeros((share.runs, columns), np.int64)
            return sizes, method.run(space, share, sizes, hits).unfinished

        workers = Workers(new_space, arcs, min(threads, method.most_threads))
        sizes, unfinished, done = np.empty((columns, runs), np.int64), 0, 0
        for own_sizes, own_unfinished in workers.map(run_share, shares_of(runs, method, rng)):
            sizes[:, done : done + len(own_sizes)] = _by_variant(own_sizes)
            done, unfinished = done + len(own_sizes), unfinished + own_unfinished
            progress(done, runs)
        return Outcomes(sizes, _by_variant(np.sum(hits_by_thread, axis=0))[:, :-1], unfinished)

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
        method, clock = ByEvents(self._recording, Variants.only(arcs)), self._recording.clock
        limit = clock.end - clock.earliest_start
        shortest = min(clock.infectious_period, limit or math.inf)
        unit_name, unit = unit_for(shortest, self._contacts)
        histogram, done = CourseHistogram(unit, shortest, limit), 0

        def log_share(space: EventWorkspace, share: Share) -> tuple[CaseLog, int]:
            return log_cases(method.inputs, space, *share), share.runs

        workers = Workers(method.new_space, arcs, threads)
        for log, logged in workers.map(log_share, shares_of(runs, method, rng)):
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


def _by_variant(differences: Indices) -> Indices:
    """A row for each variant, from the columns that `Method.run` fills."""
    differences[:, 1:] += differences[:, :1]
    return differences.T
