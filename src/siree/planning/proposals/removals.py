"""The best edges or nodes to remove next: rank all in some outbreaks, and try the best in more."""

from collections.abc import Callable

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.planning.request import Request
from siree.planning.sampler import Sampler
from siree.planning.shortlist import shortlist
from siree.simulation.arcs import Arcs

_RANKING = 0.55  # its share of the work; the rest goes to trials of the finalists
_FINALISTS, _FINALISTS_PER_ITEM = 24, 2
_NODES_PER_FINALIST = 500  # on a large network the ranking is noisier, and a trial no dearer
_LOWER_RATE = 1 / 3  # of each arc's transmissibility


class RemovalProposer:
    def __init__(
        self, sampler: Sampler, items: Indices, blocking_keys: Callable[[Network, Indices], Indices]
    ) -> None:
        """`items` are all that may be removed, in node order.

        `blocking_keys` gives the key of the item that shuts each arc (source, target). For an arc
        from the origin that no item shuts, it gives a key that no item has.
        """
        self._sampler, self._items = sampler, items
        self._keys = sampler.action.kind.keys(sampler.network, items)
        arcs, no_item = sampler.arcs, len(items)
        links = np.column_stack([arcs.source, arcs.target]).astype(np.int64)
        self._item_of_slot = self._positions(blocking_keys(sampler.network, links))
        # An item that shuts every arc into a node saves all that the node dominates. That is more
        # than the sum of what those arcs dominate, since two of them may be live at once.
        self._item_of_node = np.full(len(arcs.recovery), no_item)
        self._item_of_node[arcs.target] = self._item_of_slot
        shared = arcs.target[self._item_of_node[arcs.target] != self._item_of_slot]
        self._item_of_node[shared] = no_item
        self._item_of_slot[self._item_of_node[arcs.target] != no_item] = no_item

    def propose(self, request: Request) -> Indices:
        """The items that save most after the plan."""
        sampler, items = self._sampler, self._items
        arcs, _ = sampler.lay_out(request.plan)
        saved, runs = self._savings(arcs, _RANKING * request.work)
        most = _FINALISTS + len(arcs.recovery) // _NODES_PER_FINALIST
        most += _FINALISTS_PER_ITEM * len(request.choose(items, saved))
        dropped = self._positions(sampler.action.kind.keys(sampler.network, request.dropped))
        listed = shortlist(dropped, [saved * request.priority(items)], most)
        if not len(listed):
            return items[:0]
        more = sampler.total_loss_if_closed(
            request.plan, items[listed], (1 - _RANKING) * request.work
        )
        benefits = (saved[listed] + more.sums) / (runs + more.runs)
        return items[listed[request.choose(items[listed], benefits)]]

    def propose_at_lower_rate(self, request: Request) -> Indices:
        """The items that would save most if arcs failed more often.

        Each edge of a cut that pays only when complete is then sometimes the only one left.
        """
        arcs, _ = self._sampler.lay_out(request.plan)
        arcs, inner = arcs._replace(chance=arcs.chance.copy()), slice(arcs.start[-2])
        chance, recovery = arcs.chance[inner], arcs.recovery[arcs.source[inner]]
        # The λ whose transmissibility is that share of the arc's own.
        chance *= _LOWER_RATE * recovery / (recovery + chance * (1 - recovery) * (1 - _LOWER_RATE))
        saved, _ = self._savings(arcs, request.work / 6)
        return self._items[request.choose(self._items, saved)]

    def guess(self, plan: Indices, work: float) -> Floats:
        """In proportion to what each item would save after the plan."""
        return self._savings(self._sampler.lay_out(plan)[0], work)[0]

    def _savings(self, arcs: Arcs, work: float) -> tuple[Floats, int]:
        """What each item alone would save, summed over a number of outbreaks."""
        by_node, by_slot, runs = self._sampler.guide_trials.dominated(arcs, work)
        length = len(self._items) + 1
        saved = np.bincount(self._item_of_node, by_node, length).astype(float)
        saved += np.bincount(self._item_of_slot, by_slot, length)
        return saved[:-1], runs

    def _positions(self, keys: Indices) -> Indices:
        """In the list of all items, or just past its end for a key that none has."""
        at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[at] == keys, at, len(self._keys))
