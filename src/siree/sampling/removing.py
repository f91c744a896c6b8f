"""The best edges or nodes to remove next: list those that carry most, and close each in trials."""

import numpy as np

from siree.action import Action
from siree.jit import kernel
from siree.network import Floats, Indices
from siree.sampling.closing import arrivals, closing_each
from siree.sampling.sampler import Sampler
from siree.sampling.shortlist import best_first, shortlist
from siree.simulation.arcs import Arcs, span

_HEATS = (256, 48, 12)  # the items in each, beside those wanted
_SWEEPS = 12


class Removing:
    def __init__(self, sampler: Sampler, items: Indices) -> None:
        """`items` are all that may be removed, in node order."""
        self._sampler, self._items = sampler, items
        self._keys = sampler.action.keys(sampler.network, items)
        arcs = sampler.arcs
        if sampler.action is Action.REMOVE_NODES:
            self._owner = self._positions(arcs.target.astype(np.int64))
        else:
            self._owner = self._positions(np.column_stack([arcs.source, arcs.target]).astype(int))
            self._owner[arcs.start[-2] :] = len(items)

    def offer(self, plan: Indices, wanted: int, work: float, dropped: Indices) -> Indices:
        """Up to `wanted` items that save most after `plan`. The `dropped` ones are tried again."""
        scores = self._traffic(plan, work / 6)
        listed = shortlist(self._positions(dropped), scores, _HEATS[0] + 2 * wanted)
        for kept in (*(size + wanted for size in _HEATS[1:]), wanted):
            if len(listed) > kept:
                saved = closing_each(self._sampler, plan, self._items[listed], work * 5 / 18)
                listed = listed[best_first(saved, kept)]
        return self._items[listed]

    def busiest(self, plan: Indices, wanted: int, work: float, dropped: Indices) -> Indices:
        """The items that outbreaks pass through most, though others could take their place.

        Those others are the busiest next, so this finds cuts that pay only when complete.
        """
        return self._items[shortlist(np.empty(0, int), self._traffic(plan, work / 6)[:1], wanted)]

    def _traffic(self, plan: Indices, work: float) -> list[Floats]:
        """By item: the nodes reached through it, and a guess at those that have no other way."""
        arcs, _ = self._sampler.lay_out(plan)
        first, any_time = arrivals(self._sampler, arcs, work)
        reached = np.bincount(arcs.target, first, len(arcs.recovery))
        share = first / np.maximum(reached[arcs.target], 1e-300)
        alone = share * first / np.maximum(any_time, 1e-300)
        last_step = share if self._sampler.action is Action.REMOVE_NODES else alone
        scores = []
        for onward, last in ((share, share), (alone, last_step)):
            below = reached.copy()
            _sum_below(arcs, onward, reached, below)
            by_item = np.bincount(self._owner, last * below[arcs.target], len(self._items) + 1)
            scores.append(by_item[:-1].astype(float))
        return scores

    def _positions(self, items: Indices) -> Indices:
        """In the list of all items, or just past its end."""
        keys = self._sampler.action.keys(self._sampler.network, items)
        at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[at] == keys, at, len(self._keys))


@kernel
def _sum_below(arcs: Arcs, share: Floats, own: Floats, below: Floats) -> None:
    """A few sweeps of below_i = own_i + Σ share(i → j) · below_j, each way in turn."""
    for sweep in range(_SWEEPS):
        for k in range(len(own)):
            node = k if sweep % 2 else len(own) - 1 - k
            whole = own[node]
            for slot in span(arcs.start, node):
                whole += share[slot] * below[arcs.target[slot]]
            below[node] = whole
