"""The search for the best plan within a budget, whatever the action, the values and the prices.

It grows some plans greedily, compares them with the action's own starting plans, improves the
winner by local search, and puts its items in order. Every choice is made on fresh outbreaks, so no
plan can be fitted to the samples that judge it. Without prices every item costs 1.
"""

import math
from itertools import pairwise

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.pairs import Floats, Indices
from siree.planning.knapsack import least_loss, per_price, weakest_first
from siree.planning.request import Proposals, Proposer, Request
from siree.planning.sampler import Sampler
from siree.planning.shortlist import best_first
from siree.planning.task import Task

_ROUNDS, _FEWEST_ROUNDS = 46, 3  # into which the work is divided
_LEAST_WORK_PER_SLOT = 400  # that is worth a round: six batches of large outbreaks
_REFILL_ROUNDS = 3  # to replace a part of a plan; two more choose the part and judge the result
_ORDERING_ROUNDS = 3
_MOST_ORDERING_STEPS, _MOST_PRUNING_STEPS = 20, 6
_PATIENCE = 3  # failed moves in a row, after which the search has settled
_SHORT_PLAN = 40  # items
_NEGLIGIBLE = 1e-3  # as a share of a plan's benefit


class Search:
    """Until the last step, a plan holds only paid items: every free one is taken for granted."""

    def __init__(self, task: Task, sampler: Sampler) -> None:
        self._task, self._objective, self._sampler = task, task.objective, sampler
        self._kind, self._opens_arcs = task.action.kind, task.action.opens_arcs
        self._nothing = self._filler = self._kind.nothing

        listed = self._nothing if task.candidates is None else task.candidates
        prices = self._objective.cost_of(listed)
        self._free, prices = listed[prices == 0], prices[prices > 0]
        self._cheapest = prices.min() if len(prices) else 1.0
        self._uneven_prices = bool((prices > self._cheapest).any())
        self._most_items = task.most_items - len(self._free)

        # Effort buys both more rounds and more samples in each.
        share = max(task.effort, 0.5) / EFFORT
        whole = share * sampler.usual_work
        rounds = min(whole / (_LEAST_WORK_PER_SLOT * sampler.size), _ROUNDS * share**0.5)
        self._rounds = max(int(rounds), _FEWEST_ROUNDS)
        self._work = whole / self._rounds
        growth = max(self._rounds // 4, min(self._rounds // 2, _REFILL_ROUNDS))
        self._growth_rounds = min(growth, self._most_items)
        left = max(self._rounds - self._growth_rounds - _ORDERING_ROUNDS - 1, 0)
        self._moves = left // (_REFILL_ROUNDS + 2)
        self._patience = _PATIENCE * math.ceil(share**0.5)
        self._steps_done = self._steps = 0

    def run(self, proposals: Proposals) -> Indices:
        """The best plan found, in an order that makes its first items a good plan too."""
        if proposals.optimum is not None:
            return self._ordered(proposals.optimum)
        plan = self._best_paid_items(proposals) if self._most_items else self._nothing
        plan = np.concatenate([self._useful_free_items(plan), plan])
        worth_ordering = (
            self._uneven_prices or self._rounds > self._growth_rounds + _ORDERING_ROUNDS
        )
        if self._task.ordered and worth_ordering:
            plan = self._ordered(plan)  # otherwise it keeps the order of its choosing
        self._task.progress(self._steps + 1, self._steps + 1)
        return plan

    def _best_paid_items(self, proposals: Proposals) -> Indices:
        self._filler, main = self._paid(proposals.filler), proposals.proposers[0]
        growths, moves = [(propose, True) for propose in proposals.proposers], self._moves
        moves_per_growth = math.ceil(self._growth_rounds / (_REFILL_ROUNDS + 2))
        item_by_item = len(growths) == 1 and self._growth_rounds == self._most_items
        if self._uneven_prices or (item_by_item and moves >= 2 * moves_per_growth):
            # Greedy by benefit for the price can be arbitrarily bad alone (Leskovec et al., 2007).
            # With even prices, greedy by benefit only repeats it. That is still worth some moves,
            # as a noisy early pick can settle a plan's shape in a way that no move undoes.
            growths.append((main, False))
            moves = max(moves - moves_per_growth, 0)
        self._steps = len(growths) * self._growth_rounds + moves * _REFILL_ROUNDS

        plans = [self._fitted(main, self._paid(start)) for start in proposals.starts]
        for propose, by_ratio in growths:
            grown = self._grown(propose, self._nothing, self._growth_rounds, by_ratio=by_ratio)
            plans.append(self._fitted(main, grown))
        plans = self._best_first(plans)
        if moves and len(plans) > 1:
            merged = self._fitted(main, self._union(plans[:3]))
            plans = self._best_first([*plans[:2], merged])
        return self._local_search(main, plans[0], moves)

    def _grown(
        self,
        propose: Proposer,
        plan: Indices,
        rounds: int,
        *,
        by_ratio: bool = True,
        dropped: Indices | None = None,
        surplus: float = 0,
        work_share: float = 1,
    ) -> Indices:
        """Spend what is left of the budget and a `surplus`, an equal share in each round."""
        budget, dropped = self._objective.limit, self._nothing if dropped is None else dropped
        for rounds_left in range(rounds, 0, -1):
            money = budget + surplus - self._cost(plan)
            if money >= self._cheapest:
                request = Request(
                    plan=self._with_free(plan),
                    dropped=dropped[~self._among(dropped, plan)],
                    work=work_share * self._work,
                    objective=self._objective,
                    to_spend=money / rounds_left,
                    # A plan that is to be pruned anyway may take one dear item for many others.
                    limit=budget if surplus else money,
                    per_price=by_ratio,
                )
                plan = np.concatenate([plan, propose(request)])
            self._steps_done = min(self._steps_done + 1, self._steps)
            self._task.progress(self._steps_done, self._steps + 1)
        return plan

    def _fitted(self, propose: Proposer, plan: Indices) -> Indices:
        """The plan pruned to the budget, with any money that is left spent on more items."""
        plan = self._pruned(plan)
        money = self._objective.limit - self._cost(plan)
        if money >= self._cheapest:
            deserved = self._growth_rounds * money / self._objective.limit  # in rounds
            rounds = min(math.ceil(deserved), _REFILL_ROUNDS)
            plan = self._grown(propose, plan, rounds, work_share=min(max(deserved, 0.25), 1))
        return self._objective.affordable(self._union([plan, self._filler]))

    def _pruned(self, plan: Indices) -> Indices:
        """Drop the weakest items in a few steps, as each changes what the others are worth."""
        plan = plan[self._objective.cost_of(plan) <= self._objective.limit]
        for steps_left in range(min(_MOST_PRUNING_STEPS, self._rounds), 0, -1):
            if self._objective.affords(plan):
                break
            excess = self._cost(plan) - self._objective.limit
            weak = least_loss(self._worth(plan), self._objective.cost_of(plan), excess)
            plan = np.delete(plan, weak[: max(len(weak) // steps_left, 1)], axis=0)
        return plan

    def _local_search(self, propose: Proposer, plan: Indices, moves: int) -> Indices:
        """In turns, grow past the budget and prune, or drop a weak part and refill it.

        The first move finds items that complete the plan's own, and the second those that replace
        them. After a failure, the first grows further and the second drops the next part.
        """
        if not len(plan):
            return plan
        part = max(min(_REFILL_ROUNDS, (len(plan) + 1) // 2), min(len(plan) // 6, 200))
        rounds, mean_price = min(_REFILL_ROUNDS, self._most_items), self._cost(plan) / len(plan)
        winners, failures, skipped, extra = [plan], 0, 0, max(part, 2)
        for move in range(moves):
            by_ratio = move % 4 < 2
            if move % 2 == 0:
                surplus = extra * mean_price
                rival = self._grown(propose, plan, rounds, by_ratio=by_ratio, surplus=surplus)
            else:
                order = weakest_first(self._worth(plan), self._objective.cost_of(plan))
                order = np.roll(order, -skipped)
                dropped, kept = plan[order[:part]], plan[np.sort(order[part:])]
                rival = self._grown(propose, kept, rounds, by_ratio=by_ratio, dropped=dropped)
            winner = self._best_first([plan, self._fitted(propose, rival)])[0]
            if winner is not plan:
                plan, failures = winner, 0
                winners.insert(0, winner)
                continue
            failures += 1
            if failures == self._patience:
                break
            if move % 2 == 0:
                extra += part
            else:
                skipped += part
        return self._best_first(winners)[0]  # each was beaten once, perhaps by luck

    def _useful_free_items(self, plan: Indices) -> Indices:
        """Those that change some outbreak, or all if the others matter together."""
        if not len(self._free):
            return self._free
        useful = self._free[~(self._worth_beside(plan, self._free, self._work) <= 0)]
        plans = [self._nothing, np.concatenate([useful, plan]), self._with_free(plan)]
        none, some, every = self._scores(self._nothing, plans, self._work)
        return useful if every - some <= _NEGLIGIBLE * abs(every - none) else self._free

    def _ordered(self, plan: Indices) -> Indices:
        """Order the items a few at a time, by benefit for the price.

        Items that open arcs are placed from the first on. Items that shut arcs are placed from the
        last on, since the first items of a cut show no benefit until it is complete.
        """
        steps = min(self._rounds, _MOST_ORDERING_STEPS)
        if len(plan) <= steps:
            bounds = np.arange(len(plan) + 1)
        else:
            bounds = np.unique(np.geomspace(1, len(plan) + 1, steps + 1).round().astype(int) - 1)
        plan, work = plan.copy(), _ORDERING_ROUNDS * self._work / steps
        if self._opens_arcs:
            parts = [(plan[:low], plan[low:]) for low, _ in pairwise(bounds)]
        else:
            parts = [(self._nothing, plan[:high]) for high in bounds[:0:-1]]
        for placed, unplaced in parts:  # views of the plan
            if len(unplaced) > 1:
                gains = self._sampler.gain_if_opened(placed, unplaced, work)
                scores = per_price(gains, self._objective.cost_of(unplaced))
                unplaced[:] = unplaced[best_first(scores, len(unplaced))]
        return plan

    def _worth(self, plan: Indices) -> Floats:
        """What the plan would lose without each of its items."""
        # The weak ones are at the end, so start there in case the work runs out.
        return self._worth_beside(self._free, plan[::-1], self._work / 3)[::-1]

    def _worth_beside(self, fixed: Indices, items: Indices, work: float) -> Floats:
        """What the `fixed` items and the `items` together would lose without each of the latter."""
        if self._opens_arcs:
            return self._sampler.loss_if_closed(fixed, items, work)
        return self._sampler.gain_if_opened(fixed, items, work)

    def _best_first(self, plans: list[Indices]) -> list[Indices]:
        """The distinct plans, best first. A tie goes to the earlier."""
        distinct: dict[bytes, Indices] = {}
        for plan in plans:
            distinct.setdefault(np.sort(self._kind.keys(self._task.network, plan)).tobytes(), plan)
        plans = list(distinct.values())
        if len(plans) == 1:
            return plans
        # Long plans cost more to try, and their benefits differ by a smaller share.
        rounds = len(plans) / 2 * min(max(len(plans[0]) / _SHORT_PLAN, 1), 3)
        work = self._work * min(rounds, max(self._rounds / 6, self._rounds**0.5 / 2))
        return [plans[k] for k in best_first(self._scores(self._free, plans, work), len(plans))]

    def _scores(self, fixed: Indices, plans: list[Indices], work: float) -> Floats:
        """Each plan's benefit beside the `fixed` items, less a constant, on the same outbreaks."""
        items = self._union(plans)
        held = np.array([self._among(items, plan) for plan in plans])
        common = held.all(axis=0)
        opened = held[:, ~common] if self._opens_arcs else ~held[:, ~common]
        sets = [np.flatnonzero(row) for row in opened]
        fixed = np.concatenate([fixed, items[common]])
        gains = self._sampler.gain_of_sets(fixed, items[~common], sets, work)
        return self._task.action.sign * gains

    def _cost(self, plan: Indices) -> float:
        return float(self._objective.cost_of(plan).sum())

    def _paid(self, items: Indices) -> Indices:
        return items[self._objective.cost_of(items) > 0]

    def _with_free(self, plan: Indices) -> Indices:
        return np.concatenate([self._free, plan])

    def _among(self, items: Indices, plan: Indices) -> np.ndarray:
        return self._kind.among(self._task.network, items, plan)

    def _union(self, plans: list[Indices]) -> Indices:
        return self._kind.union(self._task.network, plans)
