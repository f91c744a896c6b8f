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
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs
from siree.simulation.batch import Batch, begin, draw_arcs, new_batch
from siree.simulation.lanes import WIDTH, WORDS, Words
from siree.simulation.random_bits import stream_states
from siree.simulation.timed.bits import ONE, lowest_bit
from siree.simulation.workers import Workers

_END = 0  # of a list of live arcs, which are numbered from 1
# The rows of a tally by node: the sums of the sizes in even and in odd runs, and of all squares.
EVEN, ODD, SQUARES = range(3)


class _Sample(NamedTuple):
    """The live arcs of one run, in linked lists."""

    first_out: Slots  # by node
    first_in: Slots
    source: Slots  # by live arc
    target: Slots
    next_out: Slots
    next_in: Slots


class _Workspace(NamedTuple):
    sample: _Sample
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
    """The tally of what each node infects, apart from itself."""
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
    nodes, slots = len(arcs.recovery) + 1, len(arcs.target) + 2
    first_out, first_in, roots, marks, untried = np.zeros((5, nodes), Index)
    source, target, next_out, next_in, queue = np.zeros((5, slots), Index)
    waiting, marked = np.zeros((2, nodes), bool)
    lengths, sizes = np.zeros((2, nodes), np.int64)
    sample = _Sample(first_out, first_in, source, target, next_out, next_in)
    return _Workspace(sample, roots, waiting, marked, marks, queue, untried, lengths, sizes)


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
def _add_runs(arcs: Arcs, live: Words, hubs_first: Slots, space: _Workspace, tally: Floats) -> None:
    sample = space.sample
    for run in range(len(live)):
        count, roots = _link(arcs, live[run], space), 0
        for node in hubs_first:
            space.roots[Index(roots)] = node  # always written: no branch
            roots += space.waiting[node]
        for root in space.roots[:roots]:
            if space.waiting[root]:
                _walk_backwards(arcs.value, space, root, run % 2, tally)
        for arc in range(1, count + 1):
            sample.first_out[sample.source[arc]] = sample.first_in[sample.target[arc]] = _END


@helper
def _link(arcs: Arcs, live: Words, space: _Workspace) -> int:
    """Fill the sample from a bit for each slot. Returns the number of live arcs."""
    sample, count = space.sample, 0
    for word in range(len(live)):
        bits = live[word]
        while bits:
            slot = Index(64 * word + lowest_bit(bits))
            bits &= bits - ONE
            count += 1
            arc, source, target = Index(count), arcs.source[slot], arcs.target[slot]
            sample.source[arc], sample.target[arc] = source, target
            sample.next_out[arc], sample.first_out[source] = sample.first_out[source], arc
            sample.next_in[arc], sample.first_in[target] = sample.first_in[target], arc
            space.waiting[source] = True
    return count


@helper
def _walk_backwards(value: Indices, space: _Workspace, root: int, half: int, tally: Floats) -> None:
    """Tally the root, and every waiting node that reaches it."""
    sample, node, depth = space.sample, root, 0
    while True:
        if space.waiting[node]:
            space.waiting[node] = False
            length, size = _mark(value, space, node, space.lengths[depth], space.sizes[depth])
            depth += 1
            space.lengths[depth], space.sizes[depth] = length, size
            space.untried[depth] = sample.first_in[node]
            others = float(size - value[node])
            tally[node, half] += others
            tally[node, SQUARES] += others * others
        while depth and space.untried[depth] == _END:
            for place in range(space.lengths[depth - 1], space.lengths[depth]):
                space.marked[space.marks[Index(place)]] = False
            depth -= 1
        if not depth:
            return
        arc = space.untried[depth]
        node, space.untried[depth] = sample.source[arc], sample.next_in[arc]


@helper
def _mark(value: Indices, space: _Workspace, node: int, length: int, size: int) -> tuple[int, int]:
    """Add what a node reaches to the marks. Returns their new length, and their value."""
    sample, marked, marks, queue = space.sample, space.marked, space.marks, space.queue
    if marked[node]:
        return length, size
    marked[node], marks[Index(length)], queue[0] = True, node, sample.first_out[node]
    length, size, head, tail = length + 1, size + value[node], 0, 1
    while head < tail:
        arc = queue[Index(head)]
        head += 1
        target = sample.target[arc]
        is_new = not marked[target]
        # The lists are always written, as a branch would be hard to predict.
        marked[target], marks[Index(length)] = True, target
        length += is_new
        size += is_new * value[target]
        queue[Index(tail)] = sample.next_out[arc]
        tail += sample.next_out[arc] != _END
        queue[Index(tail)] = sample.first_out[target]
        tail += is_new & (sample.first_out[target] != _END)
    return length, size
