"""Shortest-path betweenness, by Brandes's algorithm (2001). NetworkX's is far too slow here.

A breadth-first search from each source counts the shortest paths to every node. Going back from the
farthest nodes, each arc is then credited with its share of the paths that go on through it.
"""

import numpy as np

from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices
from siree.kernels.jit import kernel
from siree.simulation.arcs import Index, Slots, grouped, span

_VISITS_PER_CALL = 10**7  # so that Ctrl-C is soon felt


def betweenness(network: Network, pairs: Indices, sources: Indices) -> tuple[Floats, Floats]:
    """Of each node and each of the edges `pairs`, over the paths that start at `sources`."""
    nodes, arcs = network.number_of_nodes(), arcs_of(network, pairs)
    start, order = grouped(arcs[:, 0].astype(Index), nodes)
    target = arcs[order, 1].astype(Index)
    by_node, by_slot = np.zeros(nodes), np.zeros(len(arcs))
    scratch = np.full(nodes, -1, np.int32), np.zeros(nodes), np.zeros(nodes), np.zeros(nodes, Index)
    for part in np.array_split(sources, 1 + len(sources) * len(arcs) // _VISITS_PER_CALL):
        _add_paths(start, target, part, scratch, by_node, by_slot)
    edge = order // (1 if network.directed else 2)
    return by_node, np.bincount(edge, by_slot, len(pairs)).astype(float)


@kernel
def _add_paths(
    start: Slots,
    target: Slots,
    sources: Indices,
    scratch: tuple[Indices, Floats, Floats, Slots],
    by_node: Floats,
    by_slot: Floats,
) -> None:
    depth, paths, per_path, queue = scratch
    for source in sources:
        depth[source], paths[source], queue[0] = 0, 1.0, source
        head, tail = 0, 1
        while head < tail:
            node = queue[head]
            head += 1
            for slot in span(start, node):
                other = target[slot]
                if depth[other] < 0:
                    depth[other], paths[other], queue[tail] = depth[node] + 1, 0.0, other
                    tail += 1
                # A product is faster here than a branch that is so hard to predict.
                paths[other] += paths[node] * (depth[other] > depth[node])
        for k in range(tail - 1, -1, -1):
            node, through = queue[k], 0.0
            for slot in span(start, node):
                other = target[slot]
                flow = paths[node] * per_path[other] * (depth[other] > depth[node])
                by_slot[slot] += flow
                through += flow
            per_path[node] = (1.0 + through) / paths[node]
            if node != source:
                by_node[node] += through
        for node in queue[:tail]:
            depth[node] = -1
