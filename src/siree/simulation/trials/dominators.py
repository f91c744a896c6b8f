"""Measures what removing each node or arc alone would save, for all of them at once.

In one outbreak, a removal saves the nodes that it dominates: those to which every live path leads
through it. The kernel builds the dominator tree of each outbreak by the semi-NCA algorithm
(Georgiadis, Tarjan and Werneck, 2006), and sums the values in each subtree.
"""

from functools import partial

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.groups import span
from siree.kernels.indices import Index
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.batch import WORK
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.trials.batches import Batches, Sums
from siree.simulation.trials.reused_draws import BatchSeries, run_batch
from siree.simulation.trials.workspace import SearchTree, TrialWorkspace

_CACHED_NODES = 3000


def dominated(batches: Batches, arcs: Arcs, work: float) -> tuple[Indices, Indices, int]:
    """The value saved by each node and by each slot, summed over a number of outbreaks."""
    shapes = [len(arcs.recovery), len(arcs.target), 1]
    # A search jumps about in memory, so its steps slow down as the network outgrows the caches.
    work /= max(len(arcs.recovery) / _CACHED_NODES, 1) ** (1 / 3)
    (by_node, by_slot, runs), _ = batches.measure(partial(_dominate, arcs), shapes, work)
    return by_node, by_slot, int(runs[0])


@kernel
def _dominate(arcs: Arcs, space: TrialWorkspace, series: BatchSeries, sums: Sums) -> None:
    batch, tree = space.batch, space.tree
    by_node, by_slot, runs = sums
    for number in range(len(series.states)):
        run_batch(arcs, batch, space.reached, series, number, None)
        limit = batch.counts[WORK] + series.trial_work
        for lane in range(WIDTH):
            nodes, slots, live = _search(arcs, batch.live, lane, tree)
            _find_dominators(tree, nodes)
            for k in range(1, nodes):
                tree.size[k] = arcs.value[tree.node[k]]
            for k in range(nodes - 1, 0, -1):
                tree.size[tree.parent[k]] += tree.size[k]
                by_node[tree.node[k]] += tree.size[k]
                by_slot[tree.entry[k]] += tree.size[k] * (tree.bypass[k] >= k)
                tree.place[tree.node[k]] = 0
            runs[0] += 1
            batch.counts[WORK] += 6 * nodes + 3 * live + slots // 3
            if batch.counts[WORK] > limit:
                break


@helper
def _search(arcs: Arcs, live: Words, lane: int, tree: SearchTree) -> tuple[int, int, int]:
    """Number one outbreak's nodes depth first, and list the other live arcs into each.

    Returns how many nodes, slots and such arcs it saw.
    """
    word, bit = Index(lane >> 6), np.uint64(lane & 63)
    node, nodes, slots, others, top = origin_of(arcs), 1, 0, 0, 0
    while True:
        for slot in span(arcs.start, node):
            tree.stack[Index(top)] = slot  # always written: no branch
            top += live[slot, word] >> bit & np.uint64(1) != 0
        slots += len(span(arcs.start, node))
        while True:
            if not top:
                return nodes, slots, others
            top -= 1
            slot = tree.stack[Index(top)]
            node, source = arcs.target[slot], tree.place[arcs.source[slot]]
            known = tree.place[node]
            if not known:
                break
            others += 1
            tree.other_source[others], tree.next_other[others] = source, tree.first_other[known]
            tree.first_other[known] = others
        tree.place[node], tree.node[nodes], tree.entry[nodes] = nodes, node, slot
        tree.parent[nodes], tree.first_other[nodes] = source, 0
        nodes += 1


@helper
def _find_dominators(tree: SearchTree, nodes: int) -> None:
    """Turn each `parent` into the nearest dominator, and fill in `bypass`."""
    for k in range(nodes - 1, 0, -1):
        earliest, other = Index(k), tree.first_other[k]
        while other:
            source = tree.other_source[other]
            earliest = min(earliest, _earliest_above(tree, source, k) if source > k else source)
            other = tree.next_other[other]
        tree.bypass[k], tree.ancestor[k] = earliest, tree.parent[k]
        tree.earliest[k] = min(earliest, tree.parent[k])
    for k in range(1, nodes):
        while tree.parent[k] > tree.bypass[k]:
            tree.parent[k] = tree.parent[tree.parent[k]]


@helper
def _earliest_above(tree: SearchTree, start: Index, done: int) -> Index:
    """The least semidominator of `start` and its ancestors after `done`. It halves the path."""
    least, k = tree.earliest[start], start
    while k > done:
        above = tree.ancestor[k]
        if above > done:
            tree.earliest[k] = min(tree.earliest[k], tree.earliest[above])
            tree.ancestor[k] = tree.ancestor[above]
        least, k = min(least, tree.earliest[k]), tree.ancestor[k]
    return least
