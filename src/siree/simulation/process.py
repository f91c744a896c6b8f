"""How something spreads on one network. Nothing above this asks whether it is fixed or timed."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from siree.core.defaults import RUNS
from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of
from siree.core.progress import Progress, silent
from siree.core.values import Values
from siree.kernels.groups import grouped
from siree.kernels.indices import Index
from siree.simulation.arcs import Arcs
from siree.simulation.events.cases import INFECTION, ONSET
from siree.simulation.events.history import CourseHistogram, LoggedRuns, TimeAxis
from siree.simulation.events.simulator import EventSimulator
from siree.simulation.lanes import WIDTH
from siree.simulation.simulator import Outcomes, Simulator, TimeCourse, Variants, drive, shares_of
from siree.simulation.trials.by_variants import VariantTrials
from siree.simulation.trials.protocol import Trials
from siree.simulation.workers import Workers

_AFFORDABLE = 4 * 10**9  # runs × (nodes + edges or contacts): a few seconds


class Process(ABC):
    """`process_of` in `selection.py` builds one."""

    is_own_guide: bool  # an outbreak is just what the seeds reach along arcs that are live or not
    has_equations: bool  # the paper's equations describe it
    has_reverse_sets: bool  # its reach is monotone and submodular in the seeds
    takes_new_edges: bool
    contacts = 0  # that it replays

    def __init__(self, network: Network, dynamics: Dynamics, values: Values | None = None) -> None:
        self.network, self.dynamics, self.values = network, dynamics, values

    @cached_property
    def arcs(self) -> Arcs:
        """With the true chance of one try along each: for a step, or for a contact."""
        return lay_out(self.network, self.dynamics, self.values)

    @property
    @abstractmethod
    def guide(self) -> "Process":
        """A like process on a fixed network, for shortlists, cuts and baselines. It judges nothing.

        It has the same slots, and a chance of 0 only along arcs that can never transmit here.
        """

    @abstractmethod
    def simulator(self, variants: Variants, runs: int, work: float = 0) -> Simulator:
        """The quickest for at least so many runs, and as many more as `work` pays for."""

    def run(
        self,
        variants: Variants | None,
        runs: int,
        rng: np.random.Generator,
        *,
        count_hits: bool = False,
        threads: int = 1,
        progress: Progress = silent,
    ) -> Outcomes:
        """The same fresh outbreaks in every variant, or with None in the network as it is."""
        variants = variants or Variants.only(self.arcs)
        simulator = self.simulator(variants, runs)
        return drive(
            simulator,
            variants,
            runs,
            rng,
            count_hits=count_hits,
            threads=threads,
            progress=progress,
        )

    def trials(self, rng: np.random.Generator, threads: int = 1) -> Trials:
        return VariantTrials(self.simulator, rng, threads)

    @abstractmethod
    def _event_simulator(self, variants: Variants) -> EventSimulator: ...

    @property
    @abstractmethod
    def time_axis(self) -> TimeAxis: ...

    def log(
        self,
        variant: Variants | None,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> Iterator[LoggedRuns]:
        """Every case of fresh outbreaks in a single variant, some runs at a time.

        Fewer runs from the same `rng` are the first of these.
        """
        variant = variant or Variants.only(self.arcs)
        simulator, timing, done = self._event_simulator(variant), self.dynamics.timing, 0
        workers = Workers(simulator.new_space, variant.arcs, threads)
        for cases in workers.map(simulator.log, shares_of(runs, simulator, rng)):
            own = range(done, min(done + simulator.runs_per_share, runs))
            done = own.stop
            cases.run[:] += own.start
            if timing and not timing.latent_period:  # the simulator has them a moment apart
                cases.times[:, ONSET] = cases.times[:, INFECTION]
            progress(done, runs)
            yield LoggedRuns(own, cases)

    def time_course(
        self,
        variant: Variants | None,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> TimeCourse:
        """The mean share in each state, until the last outbreak has ended."""
        axis, value, timing = self.time_axis, self.arcs.value, self.dynamics.timing
        histogram = CourseHistogram(axis)
        for logged in self.log(variant, runs, rng, threads=threads, progress=progress):
            histogram.add(logged.cases, value)
        infections, onsets, recoveries = histogram.totals() / (runs * float(value.sum()))
        states = {
            "susceptible": 1 - infections,
            "exposed": infections - onsets,
            "infected": onsets - recoveries,
            "recovered": recoveries,
        }
        if not (timing and timing.latent_period):
            del states["exposed"]
        times = np.arange(len(infections), dtype=np.float64) * histogram.step
        return TimeCourse(axis.shown(times), states, axis.name)

    def affordable_runs(self) -> int:
        """The usual number of runs, or fewer where they would take more than a few seconds."""
        size = self.network.number_of_nodes() + (self.contacts or self.network.number_of_edges())
        return min(RUNS, 2 * WIDTH * max(1, _AFFORDABLE // (2 * WIDTH * size)))


def lay_out(network: Network, dynamics: Dynamics, values: Values | None = None) -> Arcs:
    origin, links = network.number_of_nodes(), arcs_of(network, network.pairs)
    seeds = np.arange(origin) if dynamics.seed_count else np.flatnonzero(dynamics.seed)
    source = np.concatenate(
        [links[:, 0], np.full(len(seeds), origin)], dtype=Index, casting="unsafe"
    )
    target = np.concatenate([links[:, 1], seeds], dtype=Index, casting="unsafe")
    chance = np.concatenate([dynamics.along(links), dynamics.seed[seeds]])
    start, order = grouped(source, origin + 1)
    value = np.ones(origin, np.int64) if values is None else values.fixed_point
    return Arcs(
        start,
        source[order],
        target[order],
        chance[order],
        np.append(dynamics.recovery, 1),
        np.append(value, 0),
        int(dynamics.seed_count),
    )
