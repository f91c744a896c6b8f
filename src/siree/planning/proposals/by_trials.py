"""The best items to take next for any process: trials of ever fewer items in ever more outbreaks.

The guide only helps to choose the items that are tried, where there are many.
"""

from collections.abc import Callable

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.pairs import Floats, Indices
from siree.planning.request import Proposer, Request
from siree.planning.sampler import Sampler
from siree.planning.settings import Shortlists
from siree.planning.shortlist import shortlist
from siree.simulation.trials.batches import means
from siree.simulation.trials.by_variants import AT_ONCE

# From a plan and the work allowed: a rough benefit for each item.
Guess = Callable[[Indices, float], Floats]


class TrialProposer:
    def __init__(self, sampler: Sampler, items: Indices, guess: Guess) -> None:
        self._sampler, self._items, self._guess = sampler, items, guess

    def propose(self, request: Request) -> Indices:
        items, kind = self._items, self._sampler.action.kind
        priority = request.priority(items) * ~kind.among(self._sampler.network, items, request.plan)
        first = self._try(request, self._entrants(request, priority), Shortlists.FIRST_TRIAL)
        most = Shortlists.FINALISTS + Shortlists.PER_ITEM * len(request.choose(items, first))
        finalists = shortlist([first * priority], most)
        final = self._try(request, finalists, Shortlists.FINAL)
        benefits = Shortlists.FIRST_TRIAL * first + Shortlists.FINAL * final
        return items[finalists[request.choose(items[finalists], benefits[finalists])]]

    def _entrants(self, request: Request, priority: Floats) -> Indices:
        """The positions of the items for the first trial."""
        listed = np.flatnonzero(priority)
        if len(listed) <= Shortlists.ENTRANTS:
            return listed
        guess = self._guess(request.plan, Shortlists.GUESS * request.work) * (priority > 0)
        if len(listed) > AT_ONCE:
            listed = shortlist([guess * priority], AT_ONCE)
        scores = [self._try(request, listed, Shortlists.SCREENING), guess]
        wanted = len(request.choose(self._items, guess))
        most = Shortlists.ENTRANTS + len(scores) * Shortlists.PER_ITEM * wanted
        return shortlist([score * priority for score in scores], most)

    def _try(self, request: Request, listed: Indices, share: float) -> Floats:
        """The benefit of every item, which is 0 for those not listed."""
        sampler, benefits = self._sampler, np.zeros(len(self._items))
        trial = sampler.gain_if_opened if sampler.action.opens_arcs else sampler.loss_if_closed
        benefits[listed] = trial(request.plan, self._items[listed], share * request.work)
        return np.nan_to_num(benefits)


def savings_on_guide(sampler: Sampler, items: Indices) -> Guess:
    """For removals: what each of all the `items` would save on the guide."""
    slots = sampler.lay_out(sampler.nothing, items)[1]

    def savings(plan: Indices, work: float) -> Floats:
        tried = sampler.tried(plan, sampler.nothing, guide=True)._replace(items=slots)
        return means(*sampler.guide_trials.loss_if_closed(tried, work))

    return savings


def trusting(guess: Guess, items: Indices) -> Proposer:
    """A proposer that takes the items of the best guesses, with no further trial."""
    return lambda request: items[request.choose(items, guess(request.plan, request.work))]


def reach_in_two_steps(sampler: Sampler, nodes: Indices) -> Guess:
    """For seeds: the value that each of `nodes` would reach on the guide in two steps."""
    arcs = sampler.arcs
    chance, reach = transmissibility(arcs.chance, arcs.recovery[arcs.source]), arcs.value
    for _ in range(2):
        reach = arcs.value + np.bincount(arcs.source, chance * reach[arcs.target], len(reach))
    return lambda plan, work: reach[nodes].astype(float)
