"""The process on contacts in time order."""

import math
from functools import cached_property

from siree.core.dynamics import Dynamics
from siree.core.guide import summed_dynamics
from siree.core.network import Network
from siree.core.times import unit_for
from siree.core.values import Values
from siree.simulation.events.history import TimeAxis
from siree.simulation.events.simulator import EventSimulator
from siree.simulation.fixed import FixedProcess
from siree.simulation.process import Process
from siree.simulation.simulator import Simulator, Variants
from siree.simulation.timed.events import ByEvents
from siree.simulation.timed.recording import Recording
from siree.simulation.timed.simulators import quickest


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

    def _event_simulator(self, variants: Variants) -> EventSimulator:
        return ByEvents(self.recording, variants)

    @cached_property
    def time_axis(self) -> TimeAxis:
        """It stops with the recording, as seen from the earliest start, unless that repeats."""
        clock = self.recording.clock
        limit = min(clock.end - clock.earliest_start, clock.deadline)
        shortest = min(clock.infectious_period, limit or math.inf)
        name, unit = unit_for(shortest, self._contacts)
        return TimeAxis.in_unit(name, unit, shortest, limit)
