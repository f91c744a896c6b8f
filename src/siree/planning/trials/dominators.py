"""What removing each node or arc alone would save, for all of them at once.

In one outbreak that is the nodes it dominates: those to which every live path leads through it. The
dominator tree comes from the semi-NCA algorithm (Georgiadis, Tarjan and Werneck, 2006).
"""

from functools import partial

import numpy as np

from siree.core.network import Indices
from siree.kernels.jit import helper, kernel
from siree.planning.trials.batches import Batches, Sums
from siree.planning.trials.reused_draws import Job, deal
from siree.planning.trials.workspace import Space, Walk
from siree.simulation.arcs import Arcs, Index, origin_of, span
from siree.simulation.batch import WORK
from siree.simulation.lanes import WIDTH, Words

_CACHED_NODES = 3000


def dominated(batches: Batches, arcs: Arcs, work: float) -> tuple[Indices, Indices, int]:
    """The nodes saved by each node and by each slot, summed over a number of outbreaks."""
    shapes = [len(arcs.recovery), len(arcs.target), 1]
    # A search jumps about in memory, so its steps slow down as the network outgrows the caches.
    work /= max(len(arcs.recovery) / _CACHED_NODES, 1) ** (1 / 3)
    (by_node, by_slot, runs), _ = batches.measure(partial(_dominate, arcs), shapes, work)
    return by_node, by_slot, int(runs[0])


@kernel
def _dominate(arcs: Arcs, space: Space, job: Job, sums: Sums) -> None:
    batch, walk = space.batch, space.walk
    by_node, by_slot, runs = sums
    for number in range(len(job.seeds)):
        deal(arcs, batch, space.reached, job, number, None)
        limit = batch.counts[WORK] + job.trial_work
        for lane in range(WIDTH):
            nodes, slots, live = _search(arcs, batch.live, lane, walk)
            _find_dominators(walk, nodes)
            for k in range(1, nodes):
                walk.size[k] = arcs.value[walk.node[k]]
            for k in range(nodes - 1, 0, -1):
                walk.size[walk.parent[k]] += walk.size[k]
                by_node[walk.node[k]] += walk.size[k]
                by_slot[walk.entry[k]] += walk.size[k] * (walk.bypass[k] >= k)
                walk.place[walk.node[k]] = 0
            runs[0] += 1
            batch.counts[WORK] += 6 * nodes + 3 * live + slots // 3
            if batch.counts[WORK] > limit:
                break


@helper
def _search(arcs: Arcs, live: Words, lane: int, walk: Walk) -> tuple[int, int, int]:
    """Number one outbreak's nodes depth first, and list the other live arcs into each.

    Returns how many nodes, slots and such arcs it saw.
    """
    word, bit = Index(lane >> 6), np.uint64(lane & 63)
    node, nodes, slots, others, top = origin_of(arcs), 1, 0, 0, 0
    while True:
        for slot in span(arcs.start, node):
            walk.stack[Index(top)] = slot  # always written: no branch
            top += live[slot, word] >> bit & np.uint64(1) != 0
        slots += len(span(arcs.start, node))
        while True:
            if not top:
                return nodes, slots, others
            top -= 1
            slot = walk.stack[Index(top)]
            node, source = arcs.target[slot], walk.place[arcs.source[slot]]
            known = walk.place[node]
            if not known:
                break
            others += 1
            walk.other_source[others], walk.next_other[others] = source, walk.first_other[known]
            walk.first_other[known] = others
        walk.place[node], walk.node[nodes], walk.entry[nodes] = nodes, node, slot
        walk.parent[nodes], walk.first_other[nodes] = source, 0
        nodes += 1


@helper
def _find_dominators(walk: Walk, nodes: int) -> None:
    """Turn each `parent` into the nearest dominator, and fill in `bypass`."""
    for k in range(nodes - 1, 0, -1):
        earliest, other = Index(k), walk.first_other[k]
        while other:
            source = walk.other_source[other]
            earliest = min(earliest, _earliest_above(walk, source, k) if source > k else source)
            other = walk.next_other[other]
        walk.bypass[k], walk.ancestor[k] = earliest, walk.parent[k]
        walk.earliest[k] = min(earliest, walk.parent[k])
    for k in range(1, nodes):
        while walk.parent[k] > walk.bypass[k]:
            walk.parent[k] = walk.parent[walk.parent[k]]


@helper
def _earliest_above(walk: Walk, start: Index, done: int) -> Index:
    """The least semidominator of `start` and its ancestors after `done`. It halves the path."""
    least, k = walk.earliest[start], start
    while k > done:
        above = walk.ancestor[k]
        if above > done:
            walk.earliest[k] = min(walk.earliest[k], walk.earliest[above])
            walk.ancestor[k] = walk.ancestor[above]
        least, k = min(least, walk.earliest[k]), walk.ancestor[k]
    return least
