"""The process on a fixed network, and the choice among its simulators."""

import math
from functools import cached_property

import numpy as np

from siree.core.defaults import MAX_STEPS, MAX_THREADS
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.values import Values
from siree.simulation import outbreaks, singles
from siree.simulation.arcs import Arcs, slots_of_sets, without
from siree.simulation.batch import WORK
from siree.simulation.course import time_course
from siree.simulation.events.history import TimeAxis
from siree.simulation.events.simulator import EventSimulator
from siree.simulation.hazards import Hazards, hazards_of
from siree.simulation.lanes import WIDTH
from siree.simulation.process import Process
from siree.simulation.random_bits import stream_states
from siree.simulation.simulator import Share, Simulator, Spent, TimeCourse, Variants
from siree.simulation.trials.batches import Batches
from siree.simulation.trials.protocol import Trials

_SLOTS_PER_SHARE = 200_000  # about 10 ms of work for a thread
_AFFORDABLE_WORK = 10**9  # for outbreaks that run one at a time: a few seconds
_MOST_SHARED = 64  # batches, as a trial can miss a rare large outbreak
_FEW_SLOTS = 20_000  # on which a batch is quick, however small its outbreaks
_MANY_SEEDS = 0.01  # the share of the nodes from which a batch's outbreaks always overlap


class FixedProcess(Process):
    has_equations = has_reverse_sets = takes_new_edges = True

    def __init__(self, network: Network, dynamics: Dynamics, values: Values | None = None) -> None:
        super().__init__(network, dynamics, values)
        self.is_own_guide = dynamics.deadline == math.inf and dynamics.intervention.is_removal

    @property
    def guide(self) -> Process:
        return self if self.is_own_guide else self._without_clock

    @cached_property
    def _without_clock(self) -> Process:
        guide = FixedProcess(self.network, self.dynamics.without_clock(), self.values)
        guide.arcs = self.arcs
        return guide

    def simulator(self, variants: Variants, runs: int, work: float = 0) -> Simulator:
        deadline, arcs = self.dynamics.deadline, self._plain_arcs(variants)
        if arcs is None:
            return InBatches(variants) if self.is_own_guide else self._event_simulator(variants)
        if deadline == math.inf:
            return _quickest(arcs)
        if (arcs.recovery == 1).all():  # a case's generation is then its step
            return _in_generations(arcs, int(deadline))
        return self._event_simulator(variants)

    def _plain_arcs(self, variants: Variants) -> Arcs | None:
        """If there is a single variant, and it is just another network."""
        arcs, intervention = variants.arcs, self.dynamics.intervention
        if variants.opened.shape != (1, 0) or (len(variants.shut) and not intervention.is_removal):
            return None
        if arcs.seed_count and len(arcs.target) - arcs.start[-2] > self.network.number_of_nodes():
            return None  # it has seeds of its own beside those that are counted out
        return without(arcs, variants.shut)

    def _event_simulator(self, variants: Variants) -> EventSimulator:
        from siree.simulation.events.gates import gates_of
        from siree.simulation.events.seeds import seed_hazards
        from siree.simulation.events.steps import BySteps, StepInputs

        arcs, gates = variants.arcs, gates_of(variants, self.dynamics.intervention)
        hazards = self._hazards if arcs is self.arcs else hazards_of(arcs)
        seeding, deadline = seed_hazards(variants, gates), self.dynamics.deadline
        return BySteps(
            StepInputs(arcs, hazards, self._hindered, seeding, gates, deadline), variants
        )

    @cached_property
    def _hazards(self) -> Hazards:
        return hazards_of(self.arcs)

    @cached_property
    def _hindered(self) -> Floats:
        """As `StepInputs` has it. A plan that hinders arcs adds none, so these slots hold."""
        intervention, arcs = self.dynamics.intervention, self.arcs
        if intervention.is_removal:
            return np.empty((0, 0))
        links = np.column_stack([arcs.source, arcs.target])[: arcs.start[-2]].astype(np.int64)
        factors = intervention.factors if intervention.onward_efficacy else intervention.factors[:1]
        return np.array([self.dynamics.along(links, factor) for factor in factors])

    def trials(self, rng: np.random.Generator, threads: int = 1) -> Trials:
        if not self.is_own_guide:
            return super().trials(rng, threads)
        from siree.simulation.trials.fixed import FixedTrials

        return FixedTrials(Batches(self.arcs, rng, threads))

    def affordable_runs(self) -> int:
        if self.is_own_guide:
            return super().affordable_runs()
        each = self._event_simulator(Variants.only(self.arcs)).work_per_run
        return min(super().affordable_runs(), WIDTH * math.ceil(_AFFORDABLE_WORK / each / WIDTH))

    @property
    def time_axis(self) -> TimeAxis:
        return TimeAxis.in_steps(self.dynamics.deadline)

    def time_course(
        self,
        variant: Variants | None,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> TimeCourse:
        arcs = self.arcs if variant is None else self._plain_arcs(variant)
        if arcs is None or self.dynamics.deadline < math.inf:
            return super().time_course(variant, runs, rng, threads=threads, progress=progress)
        course = time_course(
            arcs, runs, rng, max_steps=MAX_STEPS, threads=threads, progress=progress
        )
        return TimeCourse.in_steps(course)


class InBatches:
    """512 outbreaks at once, which go through the variants one after another."""

    runs_at_once = runs_per_stream = WIDTH
    most_threads = MAX_THREADS

    def __init__(self, variants: Variants) -> None:
        self._arcs = arcs = without(variants.arcs, variants.shut)
        # With the fewest open items first, the steps of one plan each go on from the one before.
        self._order = np.argsort(variants.opened.sum(axis=1), kind="stable")
        opened = variants.opened[self._order]
        before = np.vstack([np.zeros_like(opened[:1]), opened[:-1]])
        restarts = np.asarray((before & ~opened).any(axis=1))
        opening = opened & (~before | restarts[:, None])
        slots = slots_of_sets(variants.items, [np.flatnonzero(row) for row in opening])
        self._stages = outbreaks.Stages(
            variants.items.slot[variants.items.start[0] :], slots, restarts
        )
        size = (len(arcs.target) + len(arcs.recovery) + 100) * (1 + int(restarts.sum()))
        self.runs_per_share = WIDTH * (1 + _SLOTS_PER_SHARE // size)

    def new_space(self) -> outbreaks.BatchWorkspace:
        return outbreaks.space_for(self._arcs)

    def run(
        self, space: outbreaks.BatchWorkspace, share: Share, sizes: Indices, hits: Indices
    ) -> Spent:
        own, before = np.zeros((len(self._order), share.runs), np.int64), space.batch.counts[WORK]
        outbreaks.run_batches(self._arcs, space, self._stages, share.states, own, hits)
        sizes += own.sum(axis=1) if len(sizes) == 1 else own.T
        return Spent(float(space.batch.counts[WORK] - before))

    def by_variant(self, counts: Indices) -> Indices:
        return counts.T[np.argsort(self._order)]


class Singly:
    """One outbreak at a time, in the network as it is."""

    runs_at_once, runs_per_stream, runs_per_share = 1, WIDTH, WIDTH
    most_threads = MAX_THREADS

    def __init__(self, arcs: Arcs, generations: int = singles.NO_LIMIT) -> None:
        self._arcs, self._hazards, self._generations = arcs, hazards_of(arcs), generations

    def new_space(self) -> singles.SingleWorkspace:
        return singles.space_for(self._arcs)

    def run(
        self, space: singles.SingleWorkspace, share: Share, sizes: Indices, hits: Indices
    ) -> Spent:
        work = singles.run_singly(
            self._arcs, self._hazards, space, *share, self._generations, sizes.ravel(), hits.ravel()
        )
        return Spent(work)

    def by_variant(self, counts: Indices) -> Indices:
        return counts.T


def _in_generations(arcs: Arcs, generations: int) -> Simulator:
    singly, sums = Singly(arcs, generations), np.zeros((1, 1), np.int64)
    trial = Share(stream_states(np.random.default_rng(0), 1), 1)
    work = singly.run(singly.new_space(), trial, sums, sums[:0]).work
    singly.runs_per_share = WIDTH * min(1 + int(_SLOTS_PER_SHARE / work), _MOST_SHARED)
    return singly


def _quickest(arcs: Arcs) -> Simulator:
    """A batch pays for every arc of the nodes that any of its runs touches, and single runs pay
    about as much for each node that each infects. A fixed trial of one batch's runs compares them.
    """
    slots, nodes, seeding = len(arcs.target), len(arcs.recovery), arcs.chance[arcs.start[-2] :]
    in_batches = InBatches(Variants.only(arcs))
    if slots < _FEW_SLOTS or seeding.sum() > _MANY_SEEDS * nodes:
        return in_batches
    singly, hits = Singly(arcs), np.zeros((nodes, 1), np.int64)
    space, touched, runs = singly.new_space(), 0, 0
    for state in stream_states(np.random.default_rng(0), WIDTH.bit_length()):
        share = Share(state[None], max(runs, 1))
        singly.run(space, share, np.zeros((1, 1), np.int64), hits)
        touched, runs = int(hits.sum()), runs + share.runs
        if touched > 2 * slots:
            return in_batches
    infected = touched - runs * (1 + np.count_nonzero(seeding == 1))  # less origin and known seeds
    overlap = infected > 2 * np.diff(arcs.start)[hits[:, 0] > 0].sum()
    quickest: Simulator = in_batches if overlap else singly
    quickest.runs_per_share = WIDTH * min(1 + 2 * _SLOTS_PER_SHARE // touched, _MOST_SHARED)
    return quickest
