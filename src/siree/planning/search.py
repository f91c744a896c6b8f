"""The search for the best plan within a budget, whatever the action, the values and the prices.

It grows some plans greedily, compares them with some starting plans, improves the
winner by local search, and puts its items in order. Where plans are few it compares them all. Every
choice is made on fresh outbreaks, so no plan can be fitted to the samples that judge it.
"""

import math
from itertools import pairwise

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.pairs import Floats, Indices
from siree.planning.knapsack import every_full_plan, least_loss, per_price
from siree.planning.request import Proposals, Proposer, Request
from siree.planning.sampler import Sampler
from siree.planning.settings import Moves, Rounds, Small, Work
from siree.planning.shortlist import best_first
from siree.planning.task import Task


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
        share = max(task.effort, Work.LEAST_EFFORT) / EFFORT
        whole = share * sampler.usual_work
        rounds = min(whole / (Rounds.LEAST_WORK * sampler.size), Rounds.MOST * share**0.5)
        self._rounds = max(int(rounds), Rounds.STEP)
        self._work = whole / self._rounds
        at_least = min(self._rounds // 2, Rounds.STEP)
        growth = max(int(self._rounds * Rounds.GROWTH_SHARE), at_least)
        self._growth_rounds = min(growth, self._most_items)
        # One round compares the starts. A move takes two beside its growth, to prune and compare.
        self._spare_rounds = self._rounds - self._growth_rounds - Rounds.STEP
        self._moves = max(self._spare_rounds - 1, 0) // (Rounds.STEP + 2)
        self._patience = Moves.PATIENCE * math.ceil(share**0.5)
        self._steps_done = self._steps = 0

    def run(self, proposals: Proposals) -> Indices:
        """The best plan found, in an order that makes its first items a good plan too."""
        if proposals.optimum is not None:
            return self._ordered(proposals.optimum)
        plan = self._best_paid_items(proposals) if self._most_items else self._nothing
        plan = np.concatenate([self._useful_free_items(plan), plan])
        if self._task.ordered and (self._uneven_prices or self._spare_rounds > 0):
            plan = self._ordered(plan)  # otherwise it keeps the order of its choosing
        self._task.progress(self._steps + 1, self._steps + 1)
        return plan

    def _best_paid_items(self, proposals: Proposals) -> Indices:
        if every_plan := self._every_plan():
            return self._winner_of(every_plan)
        self._filler, main = self._paid(proposals.filler), proposals.proposers[0]
        growths = [(propose, True) for propose in proposals.proposers]
        if self._uneven_prices:
            # Greedy by benefit for the price can be arbitrarily bad alone (Leskovec et al., 2007).
            growths.append((main, False))
        if not proposals.grows:
            growths = []
        self._steps = len(growths) * self._growth_rounds + self._moves * Rounds.STEP

        plans = [self._fitted(main, self._paid(start)) for start in proposals.starts]
        for propose, by_ratio in growths:
            grown = self._grown(propose, self._nothing, self._growth_rounds, by_ratio=by_ratio)
            plans.append(self._fitted(main, grown))
        return self._local_search(main, self._best(plans))

    def _every_plan(self) -> list[Indices]:
        """All that use up the budget, or none if they are too many to compare."""
        task = self._task
        listed = task.candidates is not None
        if (
            not listed
            and task.action.count_possible(task.network, task.dynamics) > Small.MOST_ITEMS
        ):
            return []
        items = self._paid(task.allowed)
        items = items[self._objective.cost_of(items) <= self._objective.limit]
        plans = every_full_plan(self._objective.cost_of(items), self._objective.limit)
        if len(plans) * self._sampler.size > Small.SHARE * self._rounds * self._work:
            return []
        return [items[positions] for positions in plans]

    def _winner_of(self, plans: list[Indices]) -> Indices:
        """Ever fewer plans get the same work, which in all is about half of the search's."""
        stages = math.ceil(math.log(len(plans), 1 / Small.KEPT))
        while len(plans) > 1:
            scores = self._scores(self._free, plans, self._rounds * self._work / 2 / stages)
            plans = [plans[k] for k in best_first(scores, math.ceil(len(plans) * Small.KEPT))]
        return plans[0]

    def _grown(
        self,
        propose: Proposer,
        plan: Indices,
        rounds: int,
        *,
        by_ratio: bool = True,
        surplus: float = 0,
    ) -> Indices:
        """Spend what is left of the budget and a `surplus`, an equal share in each round."""
        budget = self._objective.limit
        for rounds_left in range(rounds, 0, -1):
            money = budget + surplus - self._cost(plan)
            if money >= self._cheapest:
                request = Request(
                    plan=self._with_free(plan),
                    work=self._work,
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
            rounds = math.ceil(self._growth_rounds * money / self._objective.limit)
            plan = self._grown(propose, plan, min(rounds, Rounds.STEP))
        return self._objective.affordable(self._union([plan, self._filler]))

    def _pruned(self, plan: Indices) -> Indices:
        """Drop the weakest items in a few steps, as each changes what the others are worth."""
        plan = plan[self._objective.cost_of(plan) <= self._objective.limit]
        for steps_left in range(min(Rounds.PRUNING_STEPS, self._rounds), 0, -1):
            if self._objective.affords(plan):
                break
            excess = self._cost(plan) - self._objective.limit
            weak = least_loss(self._worth(plan), self._objective.cost_of(plan), excess)
            plan = np.delete(plan, weak[: max(len(weak) // steps_left, 1)], axis=0)
        return plan

    def _local_search(self, propose: Proposer, plan: Indices) -> Indices:
        """In turns, grow the plan past the budget and prune it, or replace its weakest items.

        The first move finds items that complete the plan's own, and the second their substitutes.
        """
        if not len(plan):
            return plan
        part, failures = max(int(len(plan) * Moves.PART), Rounds.STEP), 0
        for move in range(self._moves):
            if move % 2 == 0:
                kept, surplus = plan, (1 + failures) * part * self._cost(plan) / len(plan)
            else:
                worth = per_price(self._worth(plan), self._objective.cost_of(plan))
                kept, surplus = np.delete(plan, np.argsort(worth)[:part], axis=0), 0
            grown = self._grown(propose, kept, Rounds.STEP, by_ratio=move % 4 < 2, surplus=surplus)
            winner = self._best([plan, self._fitted(propose, grown)])
            failures = failures + 1 if winner is plan else 0
            plan = winner
            if failures == self._patience:
                break
        return plan

    def _useful_free_items(self, plan: Indices) -> Indices:
        """Those that change some outbreak, or all if the others matter together."""
        if not len(self._free):
            return self._free
        useful = self._free[~(self._worth_beside(plan, self._free, self._work) <= 0)]
        plans = [self._nothing, np.concatenate([useful, plan]), self._with_free(plan)]
        none, some, every = self._scores(self._nothing, plans, self._work)
        return useful if every - some <= Moves.NEGLIGIBLE * abs(every - none) else self._free

    def _ordered(self, plan: Indices) -> Indices:
        """Order the items a few at a time, by benefit for the price.

        Items that open arcs are placed from the first on. Items that shut arcs are placed from the
        last on, since the first items of a cut show no benefit until it is complete.
        """
        steps = min(self._rounds, Rounds.ORDERING_STEPS)
        if len(plan) <= steps:
            bounds = np.arange(len(plan) + 1)
        else:
            bounds = np.unique(np.geomspace(1, len(plan) + 1, steps + 1).round().astype(int) - 1)
        plan, work = plan.copy(), Rounds.STEP * self._work / steps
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
        work = 2 * self._work / Rounds.PRUNING_STEPS
        return self._worth_beside(self._free, plan[::-1], work)[::-1]

    def _worth_beside(self, fixed: Indices, items: Indices, work: float) -> Floats:
        """What the `fixed` items and the `items` together would lose without each of the latter."""
        if self._opens_arcs:
            return self._sampler.loss_if_closed(fixed, items, work)
        return self._sampler.gain_if_opened(fixed, items, work)

    def _best(self, plans: list[Indices]) -> Indices:
        """A tie goes to the earlier."""
        distinct: dict[bytes, Indices] = {}
        for plan in plans:
            distinct.setdefault(np.sort(self._kind.keys(self._task.network, plan)).tobytes(), plan)
        plans = list(distinct.values())
        if len(plans) == 1:
            return plans[0]
        for_two = min(max(len(plans[0]) / Rounds.SHORT_PLAN, 1), Rounds.STEP)
        work = self._work * min(len(plans) / 2 * for_two, self._rounds * Rounds.GROWTH_SHARE)
        return plans[int(self._scores(self._free, plans, work).argmax())]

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
