"""An upper bound on the weight of the sets that any nodes within a budget hit, by duality.

Give each set of weight w a credit w·y, with any y from 0 to 1. A plan hits at most Σ w·(1 − y),
plus for each of its nodes the credits of the sets that hold it. A fractional knapsack bounds that
second part for all plans. The best y gives the value of the linear programme, in which a plan takes
a share x of each node.

The y are improved one at a time, as in an augmented Lagrangian method: a node's x rises with its
credit, and a set's y moves until the x of its nodes sum to 1. Every y gives a valid bound, so only
the tightness depends on how far this converges.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.groups import span
from siree.kernels.indices import Flags
from siree.kernels.jit import kernel
from siree.planning.seeds.cover import NodeBudget
from siree.planning.seeds.sets import NodeSets, sum_by_node, sum_by_set
from siree.planning.shortlist import best_first

_SETTLING = 3  # passes whose bounds must agree
_MOST_BLOCKS = 8  # into which a pass is divided, to bring the x back to the budget after each
_BISECTIONS = 24
_PASS_WORK = 10**5  # what its steps in Python cost, in entries of the sets


class DualSolution(NamedTuple):
    """A bound for the plans that hold all of `taken`, and otherwise only `undecided` nodes."""

    bound: float
    taken: Flags
    undecided: Flags
    x: Floats
    y: Floats


class Relaxation:
    """Every price is above 0. Each unit of money can also buy a weight of `floor`, for no node."""

    def __init__(self, sets: NodeSets, budget: NodeBudget, floor: float, tolerance: float) -> None:
        self._sets, self._budget, self._floor, self._tolerance = sets, budget, floor, tolerance
        nodes = len(budget.price)
        blocks = np.clip(len(sets.member) // (10 * _BISECTIONS * nodes), 1, _MOST_BLOCKS)
        self._cuts = np.linspace(0, len(sets.weight), blocks + 1).astype(int).tolist()
        self.pass_work = _PASS_WORK + len(sets.member) + blocks * _BISECTIONS * nodes
        self.work = 0

    def start(self, plan: Flags) -> DualSolution:
        x, everyone = plan.astype(float), np.ones(len(plan), bool)
        y = _first_credits(self._sets, self._budget.price, x)
        return DualSolution(np.inf, ~everyone, everyone, x, y)

    def improved(self, start: DualSolution, passes: int, enough: float) -> DualSolution:
        """After so many passes, or once the bound has settled or fallen to `enough`."""
        sets, taken, x = self._sets, start.taken, start.x
        money = self._budget.money - self._budget.price[taken].sum()
        undecided = start.undecided & (self._budget.price <= money)
        budget = NodeBudget(self._budget.price[undecided], money)
        y = start.y * (sum_by_set(sets, taken.astype(float)) == 0)  # so taken nodes have no credit
        if not undecided.any():
            hit = sets.weight @ (sum_by_set(sets, taken.astype(float)) > 0)
            return DualSolution(min(hit + self._floor * money, start.bound), taken, undecided, x, y)
        credit, bounds = sum_by_node(sets, sets.weight * y, len(x)), []
        for left in range(passes, -1, -1):
            self.work += self.pass_work
            packed, rate = knapsack(credit[undecided], budget, self._floor)
            bounds.append(float(sets.weight @ (1 - y)) + packed)
            settled = len(bounds) > _SETTLING and np.ptp(bounds[-_SETTLING:]) < self._tolerance
            if settled or bounds[-1] <= enough or rate == 0 or not left:
                break
            slope = 1 / (rate * self._budget.price)  # of a node's x against its credit
            # A node's x is its level, held between 0 and 1.
            level = np.select([undecided, taken], [x + slope * credit, np.inf], -np.inf)
            for first, last in pairwise(self._cuts):
                level -= _shift_to_budget(level[undecided], *budget)
                _improve(sets, first, last, y, credit, level, slope)
            x = np.clip(level, 0, 1)
        return DualSolution(min(*bounds, start.bound), taken, undecided, x, y)


def _first_credits(sets: NodeSets, price: Floats, x: Floats) -> Floats:
    """Sets that the plan misses get all, and those that it hits twice get none. The sets that only
    one of its nodes hits get enough to make that node as good as the best outsider.
    """
    hits = sum_by_set(sets, x)
    gain = sum_by_node(sets, sets.weight * (hits == 0), len(x))
    loss = sum_by_node(sets, sets.weight * (hits == 1), len(x))
    needed = np.minimum((gain / price).max() * price, loss)
    share = np.divide(x * needed, loss, out=np.zeros(len(x)), where=loss > 0)
    return np.where(hits == 1, sum_by_set(sets, share), hits == 0)


def knapsack(worth: Floats, budget: NodeBudget, floor: float) -> tuple[float, float]:
    """The most worth that the money buys if nodes can be split, and the last unit's worth.

    Each unit of money can also buy `floor`. For any rate r from there up, the worth is at most
    r times the money, plus what each node is worth above r times its price.
    """
    price, money = budget
    most = int(min(money / price.min(), len(price))) + 1
    best = best_first(worth / price, most)
    last = np.searchsorted(np.cumsum(price[best]), money, side="right")
    rate = max(worth[best[last]] / price[best[last]], floor) if last < len(best) else floor
    return float(rate * money + np.maximum(worth - rate * price, 0).sum()), float(rate)


@kernel
def _shift_to_budget(level: Floats, price: Floats, money: float) -> float:
    """How far to lower all the levels, so that their x cost the money."""
    low, high = -1.0, 3.0
    for _ in range(_BISECTIONS):
        shift, cost = (low + high) / 2, 0.0
        for node in range(len(level)):
            cost += price[node] * min(max(level[node] - shift, 0.0), 1.0)
        if cost > money:
            low = shift
        else:
            high = shift
    return high


@kernel
def _improve(
    sets: NodeSets, first: int, last: int, y: Floats, credit: Floats, level: Floats, slope: Floats
) -> None:
    """A Newton step for the y of each set from `first` until before `last`."""
    for row in range(first, last):
        total, response, least = 0.0, 0.0, np.inf
        for entry in span(sets.start, row):
            node = sets.member[entry]
            total += min(max(level[node], 0.0), 1.0)
            response += slope[node] * (abs(level[node] - 1.0) < 1.0)
            least = min(least, slope[node])
        step = (1.0 - total) / (sets.weight[row] * (response + least))
        step = min(max(step, -y[row]), 1.0 - y[row])
        if step != 0.0:
            y[row] = min(y[row] + step, 1.0)
            for entry in span(sets.start, row):
                node = sets.member[entry]
                credit[node] += sets.weight[row] * step
                level[node] += slope[node] * sets.weight[row] * step
