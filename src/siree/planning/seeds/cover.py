"""The nodes within a budget that hit the most weight of some sets, by greedy and then by swaps.

Greedy by gain for the price can be arbitrarily bad alone, so where prices differ it is raced
against greedy by gain (Leskovec et al., KDD 2007).
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups, span
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import kernel
from siree.planning.seeds.sets import NodeSets, sets_by_node, sum_by_node
from siree.planning.settings import Seeds
from siree.planning.shortlist import best_first

_SHORTLIST = 512  # nodes among which greedy picks, for as long as one of them is the best of all
_CALL_WORK = 3000  # what a step in Python costs, in entries of the sets
_FREE = 1e-200  # stands for a price of 0 in ratios, so that free nodes come first, by their gain


class NodeBudget(NamedTuple):
    price: Floats  # by node: infinite for one that may not be chosen, or costs more than the money
    money: float


class _Margins(NamedTuple):
    hits: Slots  # by set: the chosen nodes in it
    hit_by: Slots  # by set: the exclusive or of those nodes, which names one that is alone
    gain: Floats  # by node: the weight of its sets that are not hit
    loss: Floats  # by node: the weight of the sets that it alone hits


class Cover:
    """A plan that changes a node at a time, and knows what each change would gain or lose."""

    def __init__(self, sets: NodeSets, budget: NodeBudget) -> None:
        nodes, rows = len(budget.price), len(sets.weight)
        self._sets, self._holders = sets, sets_by_node(sets, nodes)
        self._price, self._money = budget
        gain = sum_by_node(sets, sets.weight, nodes)
        self._margins = _Margins(
            np.zeros(rows, Index), np.zeros(rows, Index), gain, np.zeros(nodes)
        )
        self._by_ratio = np.maximum(budget.price, _FREE)
        self._divisors = [self._by_ratio]  # of the gain, for each kind of greedy
        prices = budget.price[np.isfinite(budget.price)]
        if (prices != prices[:1]).any():
            self._divisors.append(np.ones(nodes))
        self._chosen: dict[int, None] = {}  # in the order of their choosing
        self._spent, self._work = 0.0, 0
        self.weight_hit = 0.0

    @property
    def plan(self) -> Indices:
        return np.fromiter(self._chosen, np.int64)

    def best_plan(self, work: float, start: Indices | None = None) -> Indices:
        """The best plan found, in greedy order. It keeps `start`, and the swaps get `work`."""
        kept = [] if start is None else start.tolist()
        results = []
        for divisor in self._divisors:
            self._become(kept)
            self._fill(divisor)
            greedy, most_work = self.weight_hit, self._work + work / len(self._divisors)
            while self._work < most_work and self._swap_round(set(kept), most_work):
                pass
            in_order = self.weight_hit == greedy and divisor is self._by_ratio
            results.append((self.weight_hit, in_order, self.plan))
        _, in_order, plan = max(results, key=lambda result: result[:2])
        if in_order:
            return plan
        self._become(kept)
        self._fill(self._by_ratio, among=np.sort(plan))
        return self.plan

    def _swap_round(self, kept: set[int], most_work: float) -> bool:
        """Try each node's money on others, and try to make room for the best nodes left out."""
        before = self.weight_hit
        for node in self._weakest_first(kept):
            for divisor in self._divisors:
                if node in self._chosen and self._work < most_work:
                    self._try_without(node, divisor)
        gain = self._margins.gain.copy()
        for divisor in self._divisors:
            for node in best_first(gain / divisor, Seeds.OUTSIDERS).tolist():
                if gain[node] > 0 and node not in self._chosen and self._work < most_work:
                    self._try_with(node, kept)
        return self.weight_hit > before

    def _try_without(self, node: int, divisor: Floats) -> None:
        plan, weight = list(self._chosen), self.weight_hit
        self._remove(node)
        self._fill(divisor, barred=node)
        if self.weight_hit <= weight:
            self._become(plan)

    def _try_with(self, node: int, kept: set[int]) -> None:
        plan, weight = list(self._chosen), self.weight_hit
        self._add(node)
        while self._spent > self._money:
            others = self._weakest_first(kept | {node})
            self._remove(others[0] if others else node)
        self._fill(self._by_ratio)
        if self.weight_hit <= weight:
            self._become(plan)

    def _weakest_first(self, kept: set[int]) -> list[int]:
        """The chosen nodes that cost something, by what the plan would lose for their price."""
        plan = self.plan
        self._work += _CALL_WORK + 30 * len(plan)
        plan = plan[self._price[plan] > 0]
        order = np.argsort(self._margins.loss[plan] / self._price[plan], kind="stable")
        return [node for node in plan[order].tolist() if node not in kept]

    def _fill(self, divisor: Floats, among: Indices | None = None, barred: int = -1) -> None:
        """Add the affordable node of the highest gain over `divisor`, while one gains anything."""
        gain = self._margins.gain
        while True:
            self._work += _CALL_WORK + len(gain)
            nodes = np.flatnonzero(self._spent + self._price <= self._money)
            if among is not None:
                nodes = np.intersect1d(nodes, among, assume_unique=True)
            nodes = nodes[(gain[nodes] > 0) & (nodes != barred)]
            if not len(nodes):
                return
            nodes = nodes[best_first(gain[nodes] / divisor[nodes], _SHORTLIST)]
            price, divide = self._price[nodes], divisor[nodes]
            # Gains only fall, so no node off the list can come to beat its last.
            least = gain[nodes[-1]] / divide[-1]
            while True:
                score = np.where(self._spent + price <= self._money, gain[nodes] / divide, -1)
                if score.max() < least:
                    break
                self._add(int(nodes[score.argmax()]))

    def _become(self, plan: list[int]) -> None:
        for node in sorted(self._chosen.keys() - plan):
            self._remove(node)
        for node in plan:
            if node not in self._chosen:
                self._add(node)
        self._chosen = dict.fromkeys(plan)
        self._spent = float(self._price[plan].sum())  # so that no rounding builds up
        self._work += 30 * len(plan)

    def _add(self, node: int) -> None:
        self._chosen[node] = None
        self._spent += self._price[node]
        self.weight_hit += self._margins.gain[node]
        self._work += _CALL_WORK + _change(self._sets, self._holders, self._margins, node, 1)

    def _remove(self, node: int) -> None:
        del self._chosen[node]
        self._spent -= self._price[node]
        self.weight_hit -= self._margins.loss[node]
        self._work += _CALL_WORK + _change(self._sets, self._holders, self._margins, node, -1)


@kernel
def _change(sets: NodeSets, holders: Groups, margins: _Margins, node: int, sign: int) -> int:
    """Add a node to the plan (`sign` 1) or remove it (−1). Returns the entries visited."""
    work = 0
    for k in span(holders.start, node):
        row = holders.slot[k]
        weight = sign * sets.weight[row]
        others, other = margins.hits[row] - (sign < 0), margins.hit_by[row]
        margins.hits[row] += sign
        margins.hit_by[row] ^= node
        work += 3
        if others == 0:
            margins.loss[node] += weight
            for entry in span(sets.start, row):
                margins.gain[sets.member[entry]] -= weight
            work += 5 + len(span(sets.start, row))
        elif others == 1:
            margins.loss[other if sign > 0 else margins.hit_by[row]] -= weight
    return work
