"""Fast trials, for outbreaks that are just what the seeds reach along live arcs."""

from siree.kernels.groups import Groups
from siree.simulation.arcs import Arcs, without
from siree.simulation.trials import gain_if_opened, loss_if_closed
from siree.simulation.trials.batches import Batches
from siree.simulation.trials.protocol import Totals, Tried


class FixedTrials:
    def __init__(self, batches: Batches) -> None:
        self.batches = batches

    def gain_if_opened(self, tried: Tried, work: float) -> Totals:
        arcs, items = self._arcs(tried), tried.items
        return gain_if_opened.measure(self.batches, arcs, items, items, work, try_all=False)

    def loss_if_closed(self, tried: Tried, work: float) -> Totals:
        return loss_if_closed.measure(self.batches, self._arcs(tried), tried.items, work)

    def gain_of_sets(self, tried: Tried, sets: Groups, work: float) -> Totals:
        arcs, items = self._arcs(tried), tried.items
        return gain_if_opened.measure(self.batches, arcs, items, sets, work, try_all=True)

    def _arcs(self, tried: Tried) -> Arcs:
        self.batches.make_room(tried.arcs)
        return without(tried.arcs, tried.shut)
