"""Measures what removing each node or arc alone would save, for all of them at once.

In one outbreak, a removal saves the nodes that it dominates: those to which every live path leads
through it. The kernel builds the dominator tree of each outbreak by the semi-NCA algorithm
(Georgiadis, Tarjan and Werneck, 2006), and sums the values in each subtree.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from siree.kernels.groups import Groups, span
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.batch import WORK, Batch, Reach
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.trials.batches import Batches, Sums, TrialWorkspace
from siree.simulation.trials.protocol import Totals
from siree.simulation.trials.reused_draws import BatchSeries, run_batch

_CACHED_NODES = 3000


class SearchTree(NamedTuple):
    """A depth-first search of one outbreak. A node's place is its number in the order of visits."""

    place: Slots  # by node, and 0 for the origin; the next eight are by place
    node: Slots
    entry: Slots  # the slot that it was found by
    parent: Slots
    bypass: Slots  # its semidominator if its entry were shut, or its own place if there is none
    ancestor: Slots  # in the forest that is compressed to find semidominators
    earliest: Slots  # the least semidominator on the way up to that ancestor
    size: Slots  # the value of the nodes that it dominates
    first_other: Slots  # of a linked list of the other live arcs into it, which ends at 0
    next_other: Slots
    other_source: Slots
    stack: Slots


def measure(batches: Batches, arcs: Arcs, items: Groups, work: float) -> Totals:
    """The loss from shutting each item: an arc, both arcs of an edge, or all arcs into a node."""
    nodes, count = len(arcs.recovery), len(items.start) - 1
    # A search jumps about in memory, so its steps slow down as the network outgrows the caches.
    work /= max(nodes / _CACHED_NODES, 1) ** (1 / 3)
    shapes = [nodes, len(arcs.target), 1]
    (by_node, by_slot, runs), _ = batches.measure(partial(_with_tree, arcs), shapes, work)
    owner = np.full(len(arcs.target), count)
    owner[items.slot[items.start[0] :]] = np.arange(count).repeat(np.diff(items.start))
    # An item that shuts every arc into a node saves all that the node dominates. That is more
    # than the sum of what those arcs dominate, since two of them may be live at once.
    sole_owner = np.full(nodes, count)
    sole_owner[arcs.target] = owner
    sole_owner[arcs.target[sole_owner[arcs.target] != owner]] = count
    owner[sole_owner[arcs.target] != count] = count
    sums = np.bincount(sole_owner, by_node, count + 1) + np.bincount(owner, by_slot, count + 1)
    return Totals(sums[:-1].astype(np.int64), runs.repeat(count))


def _with_tree(arcs: Arcs, space: TrialWorkspace, series: BatchSeries, sums: Sums) -> None:
    lengths = [len(arcs.recovery)] * 9 + [len(arcs.target) + 1] * 3
    tree = SearchTree(*(np.zeros(length, Index) for length in lengths))
    _dominate(arcs, space.batch, space.reached, tree, series, sums)


@kernel
def _dominate(
    arcs: Arcs, batch: Batch, reached: Reach, tree: SearchTree, series: BatchSeries, sums: Sums
) -> None:
    by_node, by_slot, runs = sums
    for number in range(len(series.states)):
        run_batch(arcs, batch, reached, series, number)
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
