"""Tries the items of a task in sampled outbreaks, whatever the action and the simulator."""

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.planning.task import Task
from siree.simulation.arcs import Arcs, slots_of_sets, without
from siree.simulation.trials.batches import Batches, means
from siree.simulation.trials.fixed import FixedTrials
from siree.simulation.trials.protocol import Totals, Tried

_WORK, _AT_SIZE = 1.8e8, 5000  # at the default effort, for so many slots, nodes and contacts
_GROWTH, _LEAST_SIZE = 3 / 8, 2500  # the work grows as this power of any larger size


def _usual_work(size: int) -> float:
    """A larger network needs more work for the same precision, but cannot afford as much more."""
    return float(_WORK * (max(size, _LEAST_SIZE) / _AT_SIZE) ** _GROWTH)


class Sampler:
    """Trials are of the task's process. `dynamics`, `arcs` and `guide_trials` are of its guide."""

    def __init__(self, task: Task) -> None:
        self._process, guide = task.process, task.process.guide
        self.network, self.dynamics, self.action = task.network, guide.dynamics, task.action
        self.rng = task.planning_rng()
        self.nothing = task.action.kind.nothing
        self.arcs = guide.arcs
        self.size = len(self.arcs.target) + len(self.arcs.recovery)
        self.usual_work = _usual_work(self.size + self._process.contacts)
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
        process = self._process.guide if guide else self._process
        both = np.concatenate([plan, items])
        arcs, slots = self.action.with_items(process.arcs, self.network, process.dynamics, both)
        shut = slots.slot[: 0 if self.action.opens_arcs else slots.start[len(plan)]]
        return Tried(arcs, Groups(slots.start[len(plan) :], slots.slot), shut)

    def gain_if_opened(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean rise from opening each item alone after `plan`, or NaN if it was not tried."""
        return means(*self._trials.gain_if_opened(self.tried(plan, items), work))

    def loss_if_closed(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean fall from shutting each item alone after `plan`, or NaN if it was not tried."""
        return means(*self.total_loss_if_closed(plan, items, work))

    def total_loss_if_closed(self, plan: Indices, items: Indices, work: float) -> Totals:
        return self._trials.loss_if_closed(self.tried(plan, items), work)

    def gain_of_sets(
        self, plan: Indices, items: Indices, sets: list[Indices], work: float
    ) -> Floats:
        """The mean rise from opening each set of positions in `items`, in the same outbreaks."""
        tried = self.tried(plan, items)
        return means(*self._trials.gain_of_sets(tried, slots_of_sets(tried.items, sets), work))
