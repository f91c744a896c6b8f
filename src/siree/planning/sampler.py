"""Tries the items of a task in sampled outbreaks, whatever the action and the simulator."""

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.planning.settings import Work
from siree.planning.task import Task
from siree.simulation.arcs import Arcs, slots_of_sets, without
from siree.simulation.lanes import WIDTH
from siree.simulation.simulator import Variants
from siree.simulation.trials.batches import Batches, means
from siree.simulation.trials.fixed import FixedTrials
from siree.simulation.trials.protocol import Tried


class Sampler:
    """Trials are of the task's process. `dynamics`, `arcs` and `guide_trials` are of its guide."""

    def __init__(self, task: Task) -> None:
        self._process, self.guide = task.process, task.process.guide
        self.network, self.dynamics, self.action = task.network, self.guide.dynamics, task.action
        self.rng = task.planning_rng()
        self.nothing = task.action.kind.nothing
        self.arcs = self.guide.arcs
        self.size = len(self.arcs.target) + len(self.arcs.recovery)
        size = max(self.size + self._process.contacts, Work.LEAST_SIZE)
        self.usual_work: float = Work.SCALE * size**Work.POWER
        self._trials = trials = self._process.trials(self.rng, task.threads)
        if isinstance(trials, FixedTrials):
            self.guide_trials = trials  # their workspaces are large
        else:
            self.guide_trials = FixedTrials(Batches(self.arcs, self.rng, task.threads))

    def lay_out(self, plan: Indices, items: Indices | None = None) -> tuple[Arcs, Groups]:
        """The guide's arcs once `plan` is carried out, and the slots of some further `items`."""
        arcs, slots, shut = self.tried(plan, self.nothing if items is None else items, guide=True)
        return without(arcs, shut), slots

    def tried(self, plan: Indices, items: Indices, *, guide: bool = False) -> Tried:
        process = self.guide if guide else self._process
        both = np.concatenate([plan, items])
        arcs, slots = self.action.with_items(process.arcs, self.network, process.dynamics, both)
        shut = slots.slot[: 0 if self.action.opens_arcs else slots.start[len(plan)]]
        return Tried(arcs, Groups(slots.start[len(plan) :], slots.slot), shut)

    def reached(self, arcs: Arcs) -> Floats:
        """Each node's rough chance of being reached along some of the guide's arcs."""
        return self.guide.run(Variants.only(arcs), WIDTH, self.rng, count_hits=True).hits[0] / WIDTH

    def gain_if_opened(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean rise from opening each item alone after `plan`, or NaN if it was not tried."""
        return means(*self._trials.gain_if_opened(self.tried(plan, items), work))

    def loss_if_closed(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean fall from shutting each item alone after `plan`, or NaN if it was not tried."""
        return means(*self._trials.loss_if_closed(self.tried(plan, items), work))

    def gain_of_sets(
        self, plan: Indices, items: Indices, sets: list[Indices], work: float
    ) -> Floats:
        """The mean rise from opening each set of positions in `items`, in the same outbreaks."""
        tried = self.tried(plan, items)
        return means(*self._trials.gain_of_sets(tried, slots_of_sets(tried.items, sets), work))
