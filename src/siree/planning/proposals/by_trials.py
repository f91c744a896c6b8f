"""The best items to take next in time order: try many in some outbreaks, and the best in more.

A trial in time order judges thousands of items for little more than the cost of one. So the summed
network is needed only to leave some out where there are more than that.
"""

from collections.abc import Callable

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.network import Floats, Indices
from siree.planning.request import Request
from siree.planning.shortlist import shortlist
from siree.planning.trials.sampler import Sampler
from siree.planning.trials.timed import AT_ONCE

_FINALISTS, _FINALISTS_PER_ITEM = 16, 4
_FIRST_TRIAL = 0.4  # its share of the work, and of a finalist's estimate
_GUESS = 0.2  # the work for a guess, beside that for the trials

# From a plan and the work allowed: a rough benefit for each item.
Guess = Callable[[Indices, float], Floats]


class TrialProposer:
    def __init__(self, sampler: Sampler, items: Indices, guess: Guess) -> None:
        self._sampler, self._items, self._guess = sampler, items, guess
        self._benefits = (
            sampler.gain_if_opened if sampler.action.sign > 0 else sampler.loss_if_closed
        )

    def propose(self, request: Request) -> Indices:
        items, plan, work = self._worth_trying(request), request.plan, request.work
        if not len(items):
            return items
        first = np.nan_to_num(self._benefits(plan, items, _FIRST_TRIAL * work))
        most = _FINALISTS + _FINALISTS_PER_ITEM * len(request.choose(items, first))
        dropped = np.flatnonzero(self._among(items, request.dropped))
        listed = shortlist(dropped, [first * request.priority(items)], most)
        finalists = items[listed]
        if not len(finalists):
            return finalists
        second = np.nan_to_num(self._benefits(plan, finalists, (1 - _FIRST_TRIAL) * work))
        benefits = _FIRST_TRIAL * first[listed] + (1 - _FIRST_TRIAL) * second
        return finalists[request.choose(finalists, benefits)]

    def _worth_trying(self, request: Request) -> Indices:
        items = self._items
        priority = request.priority(items) * ~self._among(items, request.plan)
        if np.count_nonzero(priority) <= AT_ONCE:
            return items[priority > 0]
        guess = self._guess(request.plan, _GUESS * request.work)
        dropped = np.flatnonzero(self._among(items, request.dropped))
        return items[shortlist(dropped, [guess * priority], AT_ONCE)]

    def _among(self, items: Indices, plan: Indices) -> np.ndarray:
        return self._sampler.action.kind.among(self._sampler.network, items, plan)


def reach_in_two_steps(sampler: Sampler, nodes: Indices) -> Guess:
    """For seeds: the value that each of `nodes` would reach on the summed network in two steps."""
    arcs = sampler.arcs
    chance, reach = transmissibility(arcs.chance, arcs.recovery[arcs.source]), arcs.value
    for _ in range(2):
        reach = arcs.value + np.bincount(arcs.source, chance * reach[arcs.target], len(reach))
    return lambda plan, work: reach[nodes].astype(float)
