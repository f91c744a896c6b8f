"""Tries the items of a task in sampled outbreaks, whatever the action and the simulator."""

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.planning.task import Task
from siree.planning.trials.batches import Batches, means
from siree.planning.trials.fixed import FixedTrials
from siree.planning.trials.protocol import Totals, Trials
from siree.simulation.arcs import Arcs, lay_out, slots_of_sets

_WORK, _AT_SIZE = 1.8e8, 5000  # at the default effort, for so many slots, nodes and contacts
_GROWTH, _LEAST_SIZE = 3 / 8, 2500  # the work grows as this power of any larger size


def _usual_work(size: int, network: Network) -> float:
    """A larger network needs more work for the same precision, but cannot afford as much more."""
    contacts = 0 if network.contacts is None else len(network.contacts)
    return float(_WORK * (max(size + contacts, _LEAST_SIZE) / _AT_SIZE) ** _GROWTH)


class Sampler:
    """In time order, `arcs` and `batches` are of the summed network, and serve only as a guide."""

    def __init__(self, task: Task) -> None:
        self.network, self.dynamics, self.action = task.network, task.dynamics, task.action
        self.rng = task.planning_rng()
        self.nothing = task.action.kind.nothing
        self.arcs = lay_out(task.network, task.dynamics, task.objective.values)
        self.size = len(self.arcs.target) + len(self.arcs.recovery)
        self.usual_work = _usual_work(self.size, task.network)
        self.batches = Batches(self.arcs, self.rng, task.threads)
        self._trials: Trials = FixedTrials(self.batches)
        if task.network.contacts is not None:
            from siree.planning.trials.timed import TimedTrials

            self._trials = TimedTrials(task.network, task.dynamics, self.rng, task.threads)

    def lay_out(self, plan: Indices, items: Indices | None = None) -> tuple[Arcs, Groups]:
        """The arcs once `plan` is carried out, and the slots of some further `items` among them."""
        both = plan if items is None else np.concatenate([plan, items])
        arcs, slots = self.action.with_items(self.arcs, self.network, self.dynamics, both)
        if self.action.sign < 0:
            arcs = arcs._replace(chance=arcs.chance.copy())
            arcs.chance[slots.slot[: slots.start[len(plan)]]] = 0
        self.batches.make_room(arcs)
        return arcs, Groups(slots.start[len(plan) :], slots.slot)

    def gain_if_opened(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean rise from opening each item alone after `plan`, or NaN if it was not tried."""
        return means(*self._trials.gain_if_opened(*self.lay_out(plan, items), work))

    def loss_if_closed(self, plan: Indices, items: Indices, work: float) -> Floats:
        """The mean fall from shutting each item alone after `plan`, or NaN if it was not tried."""
        return means(*self.total_loss_if_closed(plan, items, work))

    def total_loss_if_closed(self, plan: Indices, items: Indices, work: float) -> Totals:
        return self._trials.loss_if_closed(*self.lay_out(plan, items), work)

    def gain_of_sets(
        self, plan: Indices, items: Indices, sets: list[Indices], work: float
    ) -> Floats:
        """The mean rise from opening each set of positions in `items`, in the same outbreaks."""
        arcs, slots = self.lay_out(plan, items)
        return means(*self._trials.gain_of_sets(arcs, slots, slots_of_sets(slots, sets), work))
