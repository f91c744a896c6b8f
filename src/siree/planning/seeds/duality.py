"""An upper bound on the weight of the sets that any nodes within a budget hit.

Give each set of weight w a credit w·y, with any y from 0 to 1. A plan hits at most Σ w·(1 − y),
plus for each of its nodes the credits of the sets that hold it. A fractional knapsack bounds that
second part for all plans. The best y gives the value of the linear programme, in which a plan takes
a share x of each node.

The y are improved one at a time, as in an augmented Lagrangian method: a node's x rises with its
credit, and a set's y moves until the x of its nodes sum to 1. Every y gives a valid bound, so only
the tightness depends on how far this converges.
"""

from itertools import pairwise

import numpy as np

from siree.core.network import Floats, Indices
from siree.kernels.jit import kernel
from siree.planning.seeds.cover import NodeBudget
from siree.planning.seeds.sets import (
    NodeSets,
    merged,
    restricted,
    sum_by_node,
    sum_by_set,
    times_hit,
)
from siree.planning.shortlist import best_first
from siree.simulation.arcs import span

_FEWEST_PASSES, _MOST_PASSES = 3, 60
_MOST_BLOCKS = 8  # into which a pass is divided, to bring the x back to the budget after each
_BISECTIONS = 30


def most_weight_hit(
    sets: NodeSets, budget: NodeBudget, plan: Indices, tolerance: float, work: float
) -> float:
    """It starts from a good `plan`, and stops once a few passes gain less than the `tolerance`."""
    price, nodes = budget.price, len(budget.price)
    free = np.flatnonzero(price == 0)
    hits = times_hit(sets, np.union1d(plan, free), nodes)
    if (hits > 0).all():
        return float(sets.weight.sum())
    paid = np.flatnonzero(np.isfinite(price) & (price > 0))
    gain = sum_by_node(sets, sets.weight * (hits == 0), nodes)[paid]
    total = sum_by_node(sets, sets.weight, nodes)[paid]
    # Nodes whose whole weight is below `floor` times their price would hardly enter the knapsack.
    # They are left out, and the knapsack may buy any amount at that rate in their place.
    floor = _knapsack(gain, NodeBudget(price[paid], budget.money), 0.0)[1]
    kept = np.zeros(nodes, bool)
    kept[paid] = (total >= floor * price[paid]) | np.isin(paid, plan)
    given = times_hit(sets, free, nodes) > 0 if len(free) else np.zeros(len(hits), bool)
    given_weight = float(sets.weight @ given)
    rest = merged(restricted(sets, ~given, kept), int(kept.sum()))
    chosen = np.isin(np.flatnonzero(kept), plan).astype(float)
    passes = np.clip(work / (len(rest.member) + 100 * len(chosen)), _FEWEST_PASSES, _MOST_PASSES)
    return given_weight + _descend(
        rest, NodeBudget(price[kept], budget.money), floor, chosen, tolerance, int(passes)
    )


def _descend(
    sets: NodeSets, budget: NodeBudget, floor: float, x: Floats, tolerance: float, passes: int
) -> float:
    """The lowest bound that some passes over the sets meet, starting from the plan `x`."""
    y, bounds = _first_credits(sets, budget.price, x), []
    blocks = np.clip(len(sets.member) // (10 * _BISECTIONS * len(x)), 1, _MOST_BLOCKS)
    cuts = np.linspace(0, len(y), blocks + 1).astype(int).tolist()
    for left in range(passes, -1, -1):
        credit = sum_by_node(sets, sets.weight * y, len(x))
        packed, rate = _knapsack(credit, budget, floor)
        bounds.append(float(sets.weight @ (1 - y)) + packed)
        settled = len(bounds) > _FEWEST_PASSES and np.ptp(bounds[-_FEWEST_PASSES:]) < tolerance
        if settled or rate == 0 or not left:
            break
        slope = 1 / (rate * budget.price)  # of a node's x against its credit
        level = x + slope * credit  # x, before it is held between 0 and 1
        for first, last in pairwise(cuts):
            _fit_budget(level, budget.price, budget.money)
            _improve(sets, first, last, y, level, slope)
        x = np.clip(level, 0, 1)
    return min(bounds)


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


def _knapsack(worth: Floats, budget: NodeBudget, floor: float) -> tuple[float, float]:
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
def _fit_budget(level: Floats, price: Floats, money: float) -> None:
    """Shift all the levels alike, so that their x cost the money."""
    low, high = -1.0, 3.0
    for _ in range(_BISECTIONS):
        shift, cost = (low + high) / 2, 0.0
        for node in range(len(level)):
            cost += price[node] * min(max(level[node] - shift, 0.0), 1.0)
        if cost > money:
            low = shift
        else:
            high = shift
    for node in range(len(level)):
        level[node] -= high


@kernel
def _improve(
    sets: NodeSets, first: int, last: int, y: Floats, level: Floats, slope: Floats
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
                level[node] += slope[node] * sets.weight[row] * step
