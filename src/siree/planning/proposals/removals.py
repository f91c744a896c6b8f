"""The best edges or nodes to remove next: rank all in some outbreaks, and try the best in more."""

import numpy as np

from siree.core.network import Floats, Indices
from siree.planning.items import NODES
from siree.planning.shortlist import best_first, shortlist
from siree.planning.trials.dominators import dominated
from siree.planning.trials.sampler import Sampler
from siree.simulation.arcs import Arcs

_FINALISTS, _PER_ITEM = 8, 2
_NODES_PER_FINALIST = 500  # on a large network the ranking is noisier, and a trial no dearer
_THINNED = 1 / 3


class Removing:
    def __init__(self, sampler: Sampler, items: Indices) -> None:
        """`items` are all that may be removed, in node order."""
        self._sampler, self._items = sampler, items
        self._keys = sampler.action.kind.keys(sampler.network, items)
        if sampler.action.kind is not NODES:
            arcs = sampler.arcs
            self._owner = self._positions(np.column_stack([arcs.source, arcs.target]).astype(int))
            self._owner[arcs.start[-2] :] = len(items)

    def offer(self, plan: Indices, wanted: int, work: float, dropped: Indices) -> Indices:
        """Up to `wanted` items that save most after `plan`. The `dropped` ones are tried again."""
        arcs, _ = self._sampler.lay_out(plan)
        saved, runs = self._savings(arcs, 0.8 * work)
        most = _FINALISTS + _PER_ITEM * wanted + len(arcs.recovery) // _NODES_PER_FINALIST
        listed = shortlist(self._positions(dropped), [saved], most)
        more, more_runs = self._sampler.total_loss_if_closed(plan, self._items[listed], 0.2 * work)
        return self._items[listed[best_first((saved[listed] + more) / (runs + more_runs), wanted)]]

    def thinned(self, plan: Indices, wanted: int, work: float, dropped: Indices) -> Indices:
        """The best items if arcs failed more often.

        Each edge of a cut that pays only when complete is then sometimes the only one left.
        """
        arcs, _ = self._sampler.lay_out(plan)
        inner = slice(arcs.start[-2])
        chance, recovery = arcs.chance[inner], arcs.recovery[arcs.source[inner]]
        # The λ whose transmissibility is that share of the arc's own.
        chance *= _THINNED * recovery / (recovery + chance * (1 - recovery) * (1 - _THINNED))
        return self._items[shortlist(np.empty(0, int), [self._savings(arcs, work / 6)[0]], wanted)]

    def _savings(self, arcs: Arcs, work: float) -> tuple[Floats, int]:
        """By item, summed over a number of outbreaks."""
        by_node, by_slot, runs = dominated(self._sampler.batches, arcs, work)
        if self._sampler.action.kind is NODES:
            return by_node[self._items].astype(float), runs
        return np.bincount(self._owner, by_slot, len(self._items) + 1)[:-1].astype(float), runs

    def _positions(self, items: Indices) -> Indices:
        """In the list of all items, or just past its end."""
        keys = self._sampler.action.kind.keys(self._sampler.network, items)
        at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[at] == keys, at, len(self._keys))
