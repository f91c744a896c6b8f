"""Trials on a fixed network."""

from siree.kernels.groups import Groups
from siree.planning.trials import gain_if_opened, loss_if_closed
from siree.planning.trials.batches import Batches
from siree.planning.trials.protocol import Totals
from siree.simulation.arcs import Arcs


class FixedTrials:
    def __init__(self, batches: Batches) -> None:
        self._batches = batches

    def gain_if_opened(self, arcs: Arcs, items: Groups, work: float) -> Totals:
        return gain_if_opened.measure(self._batches, arcs, items, items, work, try_all=False)

    def loss_if_closed(self, arcs: Arcs, items: Groups, work: float) -> Totals:
        return loss_if_closed.measure(self._batches, arcs, items, work)

    def gain_of_sets(self, arcs: Arcs, items: Groups, sets: Groups, work: float) -> Totals:
        return gain_if_opened.measure(self._batches, arcs, items, sets, work, try_all=True)
