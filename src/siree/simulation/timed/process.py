"""The process on contacts in time order."""

import math
from functools import cached_property

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.guide import summed_dynamics
from siree.core.network import Network
from siree.core.progress import Progress, silent
from siree.core.times import unit_for
from siree.core.values import Values
from siree.simulation.fixed import FixedProcess
from siree.simulation.process import Process
from siree.simulation.simulator import Share, Simulator, TimeCourse, Variants, shares_of
from siree.simulation.timed.course import CaseLog, CourseHistogram, log_cases
from siree.simulation.timed.events import EventWorkspace
from siree.simulation.timed.recording import Recording
from siree.simulation.timed.simulators import ByEvents, quickest
from siree.simulation.workers import Workers


class TimedProcess(Process):
    is_own_guide = has_equations = has_reverse_sets = takes_new_edges = False

    def __init__(self, network: Network, dynamics: Dynamics, values: Values | None = None) -> None:
        super().__init__(network, dynamics, values)
        assert network.contacts is not None
        self._contacts, self.contacts = network.contacts, len(network.contacts)

    @cached_property
    def recording(self) -> Recording:
        return Recording(self.network, self.dynamics)

    @cached_property
    def guide(self) -> Process:
        return FixedProcess(self.network, summed_dynamics(self.network, self.dynamics), self.values)

    def simulator(self, variants: Variants, runs: int, work: float = 0) -> Simulator:
        return quickest(self.recording, variants, runs, work)

    def time_course(
        self, runs: int, rng: np.random.Generator, *, threads: int = 1, progress: Progress = silent
    ) -> TimeCourse:
        """It stops with the recording, as seen from the earliest start, unless that repeats."""
        arcs, clock = self.arcs, self.recording.clock
        simulator = ByEvents(self.recording, Variants.only(arcs))
        limit = clock.end - clock.earliest_start
        shortest = min(clock.infectious_period, limit or math.inf)
        unit_name, unit = unit_for(shortest, self._contacts)
        histogram, done = CourseHistogram(unit, shortest, limit), 0

        def log_share(space: EventWorkspace, share: Share) -> tuple[CaseLog, int]:
            return log_cases(simulator.inputs, space, share.states[0], share.runs), share.runs

        workers = Workers(simulator.new_space, arcs, threads)
        for log, logged in workers.map(log_share, shares_of(runs, simulator, rng)):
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
