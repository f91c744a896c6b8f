"""Whether more seeds can add anything.

A sample cannot tell a tiny gain from none, but the arcs can. A seed adds something if arcs of
positive chance lead from it to some value, past no node that is sure to be reached already.
"""

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.groups import span
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import kernel
from siree.planning.seeds.cover import NodeBudget
from siree.planning.seeds.reverse import ReversedArcs
from siree.simulation.arcs import Arcs, origin_of


def sure_arcs(arcs: Arcs, *, times_matter: bool) -> Flags:
    """Where times matter, a sure try between two nodes may come too early or too late."""
    return (arcs.chance >= 1) & ((arcs.source == origin_of(arcs)) | (not times_matter))


def topped_up(graph: ReversedArcs, budget: NodeBudget, plan: Indices) -> Indices:
    """The plan, and with the money left any nodes that add something, by value for the price."""
    arcs, price = graph.forward, budget.price
    left = budget.money - price[plan].sum()
    affordable = price <= left
    affordable[plan] = False
    if not affordable.any():
        return plan
    certain, queue = (
        sure_arcs(arcs, times_matter=graph.deadline < np.inf),
        np.empty(len(price), Index),
    )
    sure = np.zeros(len(price), bool)
    _mark_reached(arcs, certain, np.append(plan, origin_of(arcs)), sure, queue)
    marked = sure.copy()
    _mark_reached(graph.backward, graph.chance > 0, np.flatnonzero(arcs.value), marked, queue)
    useful = np.flatnonzero(marked & ~sure & affordable)
    with np.errstate(divide="ignore", invalid="ignore"):
        useful = useful[np.argsort(-arcs.value[useful] / price[useful], kind="stable")]
    added = []
    for node, cost in zip(useful.tolist(), price[useful].tolist(), strict=True):
        if cost <= left and not sure[node]:
            added.append(node)
            left -= cost
            _mark_reached(arcs, certain, np.array([node]), sure, queue)
    return np.concatenate([plan, np.array(added, np.int64)])


def seeds_until_sure(arcs: Arcs, certain: Flags, plan: Indices, wanted: Indices) -> int:
    """How many of the plan's first seeds make every `wanted` node sure; all, if no fewer do."""
    sure, queue = np.zeros(len(arcs.recovery), bool), np.empty(len(arcs.recovery), Index)
    enough, too_few = len(plan), -1
    count = len(plan) - 1  # as a rule this is too few, which ends the bisection at once
    while enough - too_few > 1:
        sure[:] = False
        _mark_reached(arcs, certain, np.append(plan[:count], origin_of(arcs)), sure, queue)
        if sure[wanted].all():
            enough = count
        else:
            too_few = count
        count = (enough + too_few) // 2
    return enough


@kernel
def _mark_reached(arcs: Arcs, usable: Flags, sources: Indices, marked: Flags, queue: Slots) -> None:
    """Mark all that `sources` reach along usable arcs, without passing a node that is marked."""
    head, tail = 0, 0
    for source in sources:
        if not marked[source]:
            marked[source], queue[tail] = True, source
            tail += 1
    while head < tail:
        for slot in span(arcs.start, queue[head]):
            if usable[slot] and not marked[arcs.target[slot]]:
                marked[arcs.target[slot]], queue[tail] = True, arcs.target[slot]
                tail += 1
        head += 1
