"""An upper bound on the weight of the sets that any nodes within a budget hit.

The linear programme of `duality.py` may spread its money over many nodes, and so hit sets more
evenly than any plan can. That matters for a few seeds near the epidemic threshold. Branch and bound
narrows the gap: it takes the group of plans whose bound is highest, and bounds apart those with and
those without one node. The highest bound of any group holds for all plans, whenever it stops.
"""

import heapq
import itertools

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.indices import Flags
from siree.planning.seeds.cover import NodeBudget
from siree.planning.seeds.duality import DualSolution, Relaxation, knapsack
from siree.planning.seeds.sets import NodeSets, merged, restricted, sum_by_node, times_hit
from siree.planning.shortlist import best_first

_FEWEST_PASSES, _PASSES_BEFORE_BRANCHING, _MOST_PASSES = 3, 8, 40
_FEWEST_CONTENDERS = 64
_MOST_SEEDS = 20  # beyond which branching on a few of them gains little
_MOST_BYTES = 200 * 2**20  # of the groups that wait


def most_weight_hit(
    sets: NodeSets, budget: NodeBudget, plan: Indices, tolerance: float, work: float
) -> float:
    """It starts from a good `plan`, and does not work for gains below the `tolerance`."""
    price, nodes = budget.price, len(budget.price)
    free = np.flatnonzero(price == 0)
    missed = times_hit(sets, np.union1d(plan, free), nodes) == 0
    if not missed.any():
        return float(sets.weight.sum())
    kept, floor = _contenders(sets, budget, plan, missed)
    for_free = times_hit(sets, free, nodes) > 0 if len(free) else np.zeros(len(missed), bool)
    rest = merged(restricted(sets, ~for_free, kept), int(kept.sum()))
    relaxation = Relaxation(rest, NodeBudget(price[kept], budget.money), floor, tolerance)
    enough = float(sets.weight @ (~missed & ~for_free)) + tolerance
    chosen = np.isin(np.flatnonzero(kept), plan)
    return float(sets.weight @ for_free) + _branch_and_bound(relaxation, chosen, enough, work)


def _contenders(
    sets: NodeSets, budget: NodeBudget, plan: Indices, missed: Flags
) -> tuple[Flags, float]:
    """The paid nodes that may enter the knapsack, and the most weight for its price of any other.

    The knapsack may buy any amount at that rate in place of the others, so the bound still holds.
    """
    nodes = len(budget.price)
    paid = np.flatnonzero(np.isfinite(budget.price) & (budget.price > 0))
    price, gain = budget.price[paid], sum_by_node(sets, sets.weight * missed, nodes)[paid]
    rate = sum_by_node(sets, sets.weight, nodes)[paid] / price
    contends = (rate >= knapsack(gain, NodeBudget(price, budget.money), 0.0)[1]) | np.isin(
        paid, plan
    )
    contends[best_first(rate, _FEWEST_CONTENDERS)] = True
    kept = np.zeros(nodes, bool)
    kept[paid] = contends
    return kept, float(rate[~contends].max(initial=0))


def _branch_and_bound(relaxation: Relaxation, plan: Flags, enough: float, work: float) -> float:
    root = relaxation.start(plan)
    if plan.sum() > _MOST_SEEDS:
        passes = int(np.clip(work / relaxation.pass_work, _FEWEST_PASSES, _MOST_PASSES))
        return relaxation.improved(root, passes, enough).bound
    highest = relaxation.improved(root, _PASSES_BEFORE_BRANCHING, enough)
    waiting: list[tuple[float, int, DualSolution]] = []
    order = itertools.count()
    most_waiting = _MOST_BYTES / (root.x.nbytes + root.y.nbytes)
    while highest.bound > enough and highest.undecided.any():
        if relaxation.work >= work or len(waiting) >= most_waiting:
            break
        for half in _halves(highest):
            solved = relaxation.improved(half, _FEWEST_PASSES, enough)
            heapq.heappush(waiting, (-solved.bound, next(order), solved))
        highest = heapq.heappop(waiting)[2]
    return highest.bound


def _halves(group: DualSolution) -> list[DualSolution]:
    """Its plans with and without the node that has the largest share short of a whole."""
    score = np.where(group.x < 0.99, group.x, 0.01)
    node = np.arange(len(score)) == np.where(group.undecided, score, -1).argmax()
    without = group._replace(undecided=group.undecided & ~node)
    return [without._replace(taken=group.taken | node), without]
