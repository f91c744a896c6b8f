"""One search for adding and removing: race some plans, then mend the winner a part at a time.

Every choice is made on fresh outbreaks, so no plan can be fitted to the samples that judge it.
"""

import math
from itertools import pairwise

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.network import Indices
from siree.core.progress import Progress
from siree.planning.actions.base import Offer
from siree.planning.shortlist import best_first
from siree.planning.trials.sampler import Sampler

_ROUNDS, _FEWEST_ROUNDS = 46, 3  # into which the work is divided
_ROUND_PER_SLOT = 400  # the least that is worth a round: six batches of large outbreaks
_REFILL = 3  # rounds to replace a part of a plan; two more choose the part and judge the result
_RANKING = 3  # rounds to put a plan in order
_RANKINGS, _PRUNINGS = 20, 6  # the most steps to do that, and to bring it down to the budget


class Search:
    def __init__(self, sampler: Sampler, budget: int, effort: int, progress: Progress) -> None:
        self._sampler, self._budget, self._progress = sampler, budget, progress
        size, share = sampler.size, max(effort, 0.5) / EFFORT
        whole = share * sampler.usual_work
        # Effort buys both more rounds and more samples in each.
        rounds = min(whole / (_ROUND_PER_SLOT * size), _ROUNDS * share**0.5)
        self._rounds = max(int(rounds), _FEWEST_ROUNDS)
        self._work = whole / self._rounds
        self._growth = min(budget, max(self._rounds // 4, min(self._rounds // 2, _REFILL)))
        self._mendings = max(self._rounds - self._growth - _RANKING - 1, 0) // (_REFILL + 2)
        self._steps, self._done = 0, 0

    def run(self, offers: list[Offer], starts: list[Indices], spare: Indices) -> Indices:
        """The best plan found, in an order that makes its first items a good plan too.

        Each offer grows a plan, and the first also mends. A start may be longer than the budget.
        The `spare` plan fills any other for which the samples show nothing more to gain.
        """
        again = math.ceil(self._growth / (_REFILL + 2))  # the mendings that one more growth costs
        if len(offers) == 1 and self._growth == self._budget and self._mendings >= 2 * again:
            # An early pick, noisy as it is, can settle the whole plan's shape past all mending.
            offers, self._mendings = offers * 2, self._mendings - again
        self._steps = len(offers) * self._growth + self._mendings * min(_REFILL, self._budget) + 1
        self._spare, nothing = spare, self._sampler.nothing
        plans = [self._trimmed(start) for start in starts]
        plans += [self._grow(offer, nothing, self._growth, nothing) for offer in offers]
        plans = self._race(plans)
        if self._mendings and len(plans) > 1:
            plans = self._race([*plans[:2], self._trimmed(self._union(plans[:3]))])
        best = self._local_search(offers[0], plans[0])
        if self._rounds > self._growth + _RANKING:  # or else it keeps the order of its choosing
            best = self.ranked(best)
        self._progress(self._steps, self._steps)
        return best

    def ranked(self, items: Indices) -> Indices:
        """Open the items a few at a time: the best edges to add first, or the worst removals."""
        sampler, adding = self._sampler, self._sampler.action.sign > 0
        steps = min(self._rounds, _RANKINGS)
        cuts = np.geomspace(1, len(items) + 1, steps + 1).round().astype(int) - 1
        cuts = np.arange(len(items) + 1) if len(items) <= steps else np.unique(cuts)
        items, work = items.copy(), _RANKING * self._work / steps
        for low, high in pairwise(cuts) if adding else reversed(list(pairwise(cuts))):
            plan, shut = (items[:low], items[low:]) if adding else (items[:0], items[:high])
            if len(shut) > 1:
                shut[:] = shut[best_first(sampler.gain_if_opened(plan, shut, work), len(shut))]
        return items

    def _trimmed(self, items: Indices) -> Indices:
        """Exactly the budget."""
        for left in range(min(len(items) - self._budget, _PRUNINGS, self._rounds), 0, -1):
            surplus = (len(items) - self._budget) // left
            items = np.delete(items, self._weakest_first(items)[:surplus], axis=0)
        return self._union([items, self._spare])[: self._budget]

    def _weakest_first(self, plan: Indices) -> Indices:
        """The positions of the items, by what the plan would lose without each."""
        sampler = self._sampler
        worth_of = sampler.loss_if_closed if sampler.action.sign > 0 else sampler.gain_if_opened
        # From the end, where the weak ones are, in case the work runs out.
        worth = worth_of(sampler.nothing, plan[::-1], self._work / 3)
        return len(plan) - 1 - best_first(-worth, len(plan))

    def _grow(
        self, offer: Offer, plan: Indices, rounds: int, dropped: Indices, surplus: int = 0
    ) -> Indices:
        for left in range(rounds, 0, -1):
            if wanted := (self._budget + surplus - len(plan)) // left:
                dropped = dropped[~np.isin(self._keys(dropped), self._keys(plan))]
                plan = np.concatenate([plan, offer(plan, wanted, self._work, dropped)])
            self._done += 1
            self._progress(self._done, self._steps)
        return self._trimmed(plan)

    def _local_search(self, offer: Offer, plan: Indices) -> Indices:
        """In turns, grow past the budget and prune, or drop a weak part and refill it.

        The first finds items that complete the plan's own, and the second those that replace them.
        After a failure, it grows further, or drops the next part.
        """
        rounds, nothing = min(_REFILL, self._budget), self._sampler.nothing
        size = max(min(_REFILL, (self._budget + 1) // 2), min(self._budget // 6, 200))
        winners, skipped, surplus = [plan], 0, max(size, 2)
        for turn in range(self._mendings):
            if turn % 2:
                order = np.roll(self._weakest_first(plan), -skipped)
                dropped, kept = plan[order[:size]], plan[np.sort(order[size:])]
                winner = self._race([plan, self._grow(offer, kept, rounds, dropped)])[0]
                skipped += size * (winner is plan)
            else:
                winner = self._race([plan, self._grow(offer, plan, rounds, nothing, surplus)])[0]
                surplus += size * (winner is plan)
            winners.insert(0, plan := winner)
        return self._race(winners)[0]  # each was beaten once, perhaps by luck

    def _race(self, plans: list[Indices]) -> list[Indices]:
        """The distinct plans, best first, on the same outbreaks. A tie goes to the earlier."""
        distinct = {np.sort(self._keys(plan)).tobytes(): plan for plan in reversed(plans)}
        plans = [plan for plan in plans if any(plan is other for other in distinct.values())]
        if len(plans) == 1:
            return plans
        sign, items = self._sampler.action.sign, self._union(plans)
        holds = np.array([np.isin(self._keys(items), self._keys(plan)) for plan in plans])
        common = holds.all(axis=0)
        opened = [np.flatnonzero(own[~common] == (sign > 0)) for own in holds]
        work = self._work * min(len(plans) / 2, self._rounds**0.5 / 2)
        sizes = self._sampler.gain_of_sets(items[common], items[~common], opened, work)
        return [plans[k] for k in best_first(sign * sizes, len(plans))]

    def _union(self, plans: list[Indices]) -> Indices:
        return self._sampler.action.kind.union(self._sampler.network, plans)

    def _keys(self, items: Indices) -> Indices:
        return self._sampler.action.kind.keys(self._sampler.network, items)
