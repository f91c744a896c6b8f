"""Fast trials, for outbreaks that are just what the seeds reach along live arcs."""

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.simulation.arcs import Arcs, slots_of_sets, without
from siree.simulation.trials import (
    dominators,
    gain_if_opened,
    new_edge_gains,
    reverse_reach,
)
from siree.simulation.trials.batches import Batches
from siree.simulation.trials.protocol import Totals, Tried

_FEW_ITEMS = 32  # which are quicker to leave out in turn, 512 outbreaks at a time


class FixedTrials:
    """Beside `Trials`, it has two that measure many new arcs at once."""

    def __init__(self, batches: Batches) -> None:
        self._batches = batches

    def gain_if_opened(self, tried: Tried, work: float) -> Totals:
        arcs, items = self._arcs(tried), tried.items
        return gain_if_opened.measure(self._batches, arcs, items, items, work, try_all=False)

    def loss_if_closed(self, tried: Tried, work: float) -> Totals:
        every = np.arange(len(tried.items.start) - 1)
        if len(every) > _FEW_ITEMS:
            return dominators.measure(self._batches, self._arcs(tried), tried.items, work)
        sets = [every, *(np.delete(every, item) for item in every)]
        sums, runs = self.gain_of_sets(tried, slots_of_sets(tried.items, sets), work)
        return Totals(sums[0] - sums[1:], runs[1:])

    def gain_of_sets(self, tried: Tried, sets: Groups, work: float) -> Totals:
        arcs, items = self._arcs(tried), tried.items
        return gain_if_opened.measure(self._batches, arcs, items, sets, work, try_all=True)

    def reach(self, arcs: Arcs, typical: float, work: float) -> tuple[Floats, Floats]:
        self._batches.make_room(arcs)
        return reverse_reach.estimate(self._batches, arcs, typical, work)

    def new_edges(self, arcs: Arcs, ends: Indices, work: float) -> new_edge_gains.NewEdgeTrials:
        self._batches.make_room(arcs)
        return new_edge_gains.try_new_edges(self._batches, arcs, ends, ends, work)

    def _arcs(self, tried: Tried) -> Arcs:
        self._batches.make_room(tried.arcs)
        return without(tried.arcs, tried.shut)
