"""Draws exactly K of the N nodes as seeds, in each of 512 outbreaks.

Each outbreak uses Floyd's algorithm: for j from N − K to N − 1, take a random node up to j, or
take j itself if that node is taken already.
"""

import numpy as np

from siree.kernels.jit import subroutine
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.lanes import WIDTH, Words, every, store
from siree.simulation.random_bits import below, open_single_stream, save_single_stream


@subroutine
def draw_counted_seeds(arcs: Arcs, rows: Words, state: Words) -> None:
    """Fill the first N `rows` with the lanes in which each node is a seed, from the stream `state`.

    A node whose arc from the origin has no chance is drawn like any other, but starts nothing.
    """
    nodes, stream = np.int64(origin_of(arcs)), open_single_stream(state)
    for node in range(nodes):
        store(rows, node, every(False))
    for lane in range(WIDTH):
        word, bit = lane >> 6, np.uint64(1) << np.uint64(lane & 63)
        for last in range(nodes - arcs.seed_count, nodes):
            node, stream = below(stream, last + 1)
            rows[last if rows[node, word] & bit else node, word] |= bit
    save_single_stream(state, stream)
    for node in range(nodes):
        if arcs.chance[arcs.start[nodes] + node] == 0:
            store(rows, node, every(False))
