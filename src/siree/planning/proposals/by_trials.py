"""The best items to take next in time order, by trials of ever fewer items in ever more outbreaks.

The summed network only helps to choose the items that are tried, where there are many.
"""

from collections.abc import Callable

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.pairs import Floats, Indices
from siree.planning.request import Request
from siree.planning.sampler import Sampler
from siree.planning.shortlist import shortlist
from siree.simulation.trials.by_variants import AT_ONCE

_ENTRANTS, _FINALISTS, _FINALISTS_PER_ITEM = 96, 12, 2
# As shares of a request's work. The last two are also the weights in a finalist's estimate.
_GUESS, _SCREENING, _FIRST_TRIAL, _FINAL = 0.1, 0.2, 0.4, 0.5

# From a plan and the work allowed: a rough benefit for each item.
Guess = Callable[[Indices, float], Floats]


class TrialProposer:
    def __init__(self, sampler: Sampler, items: Indices, guess: Guess) -> None:
        self._sampler, self._items, self._guess = sampler, items, guess
        self._earlier = np.zeros(len(items))  # each item's benefit when it was last an entrant

    def propose(self, request: Request) -> Indices:
        items = self._items
        priority = request.priority(items) * ~self._among(items, request.plan)
        dropped = np.flatnonzero(self._among(items, request.dropped))
        entrants = self._entrants(request, priority, dropped)
        first = self._try(request, entrants, _FIRST_TRIAL)
        self._earlier[entrants] = first[entrants]
        most = _FINALISTS + _FINALISTS_PER_ITEM * len(request.choose(items, first))
        finalists = shortlist(dropped, [first * priority], most)
        benefits = _FIRST_TRIAL * first + _FINAL * self._try(request, finalists, _FINAL)
        return items[finalists[request.choose(items[finalists], benefits[finalists])]]

    def _entrants(self, request: Request, priority: Floats, dropped: Indices) -> Indices:
        """The positions of the items for the first trial."""
        listed = np.flatnonzero(priority)
        if len(listed) <= _ENTRANTS:
            return listed
        guess = self._guess(request.plan, _GUESS * request.work) * (priority > 0)
        if len(listed) > AT_ONCE:
            listed = shortlist(dropped, [guess * priority], AT_ONCE)
        scores = [self._try(request, listed, _SCREENING), self._earlier, guess]
        most = _ENTRANTS + 2 * _FINALISTS_PER_ITEM * len(request.choose(self._items, guess))
        return shortlist(dropped, [score * priority for score in scores], most)

    def _try(self, request: Request, listed: Indices, share: float) -> Floats:
        """The benefit of every item, which is 0 for those not listed."""
        sampler, benefits = self._sampler, np.zeros(len(self._items))
        trial = sampler.gain_if_opened if sampler.action.opens_arcs else sampler.loss_if_closed
        benefits[listed] = trial(request.plan, self._items[listed], share * request.work)
        return np.nan_to_num(benefits)

    def _among(self, items: Indices, plan: Indices) -> np.ndarray:
        return self._sampler.action.kind.among(self._sampler.network, items, plan)


def reach_in_two_steps(sampler: Sampler, nodes: Indices) -> Guess:
    """For seeds: the value that each of `nodes` would reach on the summed network in two steps."""
    arcs = sampler.arcs
    chance, reach = transmissibility(arcs.chance, arcs.recovery[arcs.source]), arcs.value
    for _ in range(2):
        reach = arcs.value + np.bincount(arcs.source, chance * reach[arcs.target], len(reach))
    return lambda plan, work: reach[nodes].astype(float)
