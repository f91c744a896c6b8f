"""The outbreak that each node starts alone, for all nodes from one sample of the live arcs.

A node reaches everything that its successors reach. So a search forwards marks the reach of one
root, and a depth-first walk goes backwards from it. Each node on the walk keeps the marks of the
node that it was found from, searches only beyond them, and takes its own off when the walk returns.
A node that no walk has found is the next root. Hubs come first, as many nodes share their reach.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel, prefetch
from siree.simulation.arcs import Arcs
from siree.simulation.batch import Batch, begin, draw_arcs, new_batch
from siree.simulation.events.bits import ONE, lowest_bit
from siree.simulation.lanes import WIDTH, WORDS, Words
from siree.simulation.random_bits import stream_states
from siree.simulation.workers import Workers

_END = 0  # of a list of live arcs, which are numbered from 1
_SQUARES = 2  # a column of the tally, after those of the even and the odd runs

# A node's fields lie side by side, as do an arc's, since most of the time goes on cache misses.
# The live arcs out of a node form a linked list, and so do those into it.
_NODE = np.dtype([(name, Index) for name in ("first_out", "first_in", "value", "others")])
_LIVE_ARC = np.dtype([(name, Index) for name in ("source", "target", "next_out", "next_in")])


class _Workspace(NamedTuple):
    nodes: np.ndarray  # `others` is the value of the other nodes that it reaches
    live: np.ndarray
    roots: Slots
    waiting: Flags  # by node: it has a live arc out, and no walk has found it
    marked: Flags
    marks: Slots  # the marked nodes, in the order of their marking
    queue: Slots  # of live arcs
    untried: Slots  # by depth of the walk: the next live arc into its node
    lengths: Indices  # by depth: how many nodes its node reaches
    sizes: Indices  # by depth: their value


def tally_every_seed(
    arcs: Arcs, runs: int, rng: np.random.Generator, threads: int, progress: Progress
) -> Floats:
    """Three sums for each node, of the value of the other nodes that it reaches: over the even
    runs, over the odd runs, and of its square over all.
    """
    nodes = len(arcs.recovery) - 1
    chances = np.bincount(arcs.source, arcs.chance, nodes + 1)[:nodes]
    hubs_first = np.argsort(-chances, kind="stable").astype(Index)

    def run_share(space: _Workspace, share: tuple[Words, int]) -> tuple[Floats, int]:
        (live, count), own = share, np.zeros((nodes, 3))
        _add_runs(arcs, _transposed(live)[:count], hubs_first, space, own)
        return own, count

    tally, done = np.zeros((nodes, 3)), 0
    workers = Workers(partial(_new_workspace, arcs), arcs, threads)
    for own, count in workers.map(run_share, _shares(arcs, runs, rng)):
        tally += own
        done += count
        progress(done, runs)
    return tally.T


def _new_workspace(arcs: Arcs) -> _Workspace:
    count, slots = len(arcs.recovery), len(arcs.target) + 2
    nodes, live, queue = np.zeros(count, _NODE), np.zeros(slots, _LIVE_ARC), np.zeros(slots, Index)
    nodes["value"] = arcs.value
    roots, marks, untried = np.zeros((3, count), Index)
    waiting, marked = np.zeros((2, count), bool)
    lengths, sizes = np.zeros((2, count), np.int64)
    return _Workspace(nodes, live, roots, waiting, marked, marks, queue, untried, lengths, sizes)


def _shares(arcs: Arcs, runs: int, rng: np.random.Generator) -> Iterator[tuple[Words, int]]:
    """Up to 64 runs at a time: for each slot, a word with a bit for each run where it is live."""
    batch = new_batch(len(arcs.recovery), len(arcs.target))
    for first in range(0, runs, 64):
        if first % WIDTH == 0:
            _draw_all(arcs, batch, stream_states(rng, 1)[0])
        live = np.pad(batch.live[:, first // 64 % WORDS], (0, -len(arcs.target) % 64))
        yield live, min(64, runs - first)


def _transposed(live: Words) -> Words:
    """A row for each of the 64 runs, with a bit for each slot.

    A square of bits is transposed by swapping its upper right and lower left quarters, and then
    doing the same within each quarter.
    """
    rows = np.ascontiguousarray(live.reshape(-1, 64).T)
    for side in (32, 16, 8, 4, 2, 1):
        low_bits = (2**64 - 1) // (2**side + 1)  # `side` ones and `side` zeros, in turns
        upper, lower = rows.reshape(32 // side, 2, side * rows.shape[1]).swapaxes(0, 1)
        differing = ((upper >> side) ^ lower) & low_bits
        lower ^= differing
        upper ^= differing << side
    return rows


@kernel
def _draw_all(arcs: Arcs, batch: Batch, seed: Words) -> None:
    begin(batch, seed)
    for node in range(len(arcs.recovery)):
        draw_arcs(arcs, batch, node)


@kernel
def _add_runs(arcs: Arcs, bits: Words, hubs_first: Slots, space: _Workspace, tally: Floats) -> None:
    for run in range(len(bits)):
        live, roots = space.live[1 : 1 + _list_live(arcs, bits[run], space)], 0
        for number, arc in enumerate(live, 1):
            source, target = space.nodes[arc.source], space.nodes[arc.target]
            arc.next_out, source.first_out = source.first_out, number
            arc.next_in, target.first_in = target.first_in, number
            space.waiting[arc.source] = True
        for node in hubs_first:
            space.roots[Index(roots)] = node  # always written: no branch
            roots += space.waiting[node]
        for place, root in enumerate(space.roots[:roots]):
            if place + 12 < roots:
                _prefetch_ahead(space, place)
            if space.waiting[root]:
                _walk_backwards(space, root)
        for arc in live:
            source, target = space.nodes[arc.source], space.nodes[arc.target]
            tally[arc.source, run % 2] += source.others
            tally[arc.source, _SQUARES] += float(source.others) ** 2
            source.others, source.first_out, target.first_in = 0, _END, _END


@helper
def _list_live(arcs: Arcs, bits: Words, space: _Workspace) -> int:
    """Note the ends of the arcs whose bits are set. Returns their number."""
    count = 0
    for place, word in enumerate(bits):
        while word:
            slot = Index(64 * place + lowest_bit(word))
            word &= word - ONE
            count += 1
            arc = space.live[Index(count)]
            arc.source, arc.target = arcs.source[slot], arcs.target[slot]
    return count


@helper
def _prefetch_ahead(space: _Workspace, place: int) -> None:
    """Start to load the first steps from the roots to come."""
    nodes, live, roots = space.nodes, space.live, space.roots
    prefetch(nodes, roots[Index(place + 12)])
    sooner, soonest = nodes[roots[Index(place + 8)]], nodes[roots[Index(place + 4)]]
    prefetch(live, sooner.first_out)
    prefetch(live, sooner.first_in)
    prefetch(nodes, live[soonest.first_out].target)
    prefetch(space.marked, live[soonest.first_out].target)
    prefetch(nodes, live[soonest.first_in].source)


@helper
def _walk_backwards(space: _Workspace, root: int) -> None:
    """Find the reach of the root, and of every waiting node that reaches it."""
    node, depth = root, 0
    while True:
        if space.waiting[node]:
            space.waiting[node] = False
            prefetch(space.live, space.nodes[node].first_in)
            length, size = _mark(space, node, space.lengths[depth], space.sizes[depth])
            space.nodes[node].others = size - space.nodes[node].value
            depth += 1
            space.lengths[depth], space.sizes[depth] = length, size
            space.untried[depth] = space.nodes[node].first_in
        while depth and space.untried[depth] == _END:
            for place in range(space.lengths[depth - 1], space.lengths[depth]):
                space.marked[space.marks[Index(place)]] = False
            depth -= 1
        if not depth:
            return
        arc = space.live[space.untried[depth]]
        node, space.untried[depth] = arc.source, arc.next_in
        prefetch(space.live, arc.next_in)


@helper
def _mark(space: _Workspace, node: int, length: int, size: int) -> tuple[int, int]:
    """Add what a node reaches to the marks. Returns their new length, and their value."""
    nodes, marked, marks, queue = space.nodes, space.marked, space.marks, space.queue
    if marked[node]:
        return length, size
    marked[node], marks[Index(length)], queue[0] = True, node, nodes[node].first_out
    length, size, head, tail = length + 1, size + nodes[node].value, 0, 1
    while head < tail:
        arc = space.live[queue[Index(head)]]
        head += 1
        target, is_new = nodes[arc.target], not marked[arc.target]
        # The lists are always written, as a branch would be hard to predict.
        marked[arc.target], marks[Index(length)] = True, arc.target
        length += is_new
        size += is_new * target.value
        queue[Index(tail)] = arc.next_out
        tail += arc.next_out != _END
        queue[Index(tail)] = target.first_out
        tail += is_new & (target.first_out != _END)
    return length, size
