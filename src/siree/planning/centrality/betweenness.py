"""Shortest-path betweenness, by Brandes's algorithm (2001). NetworkX's is far too slow here.

A breadth-first search from each source lists the arcs that lie on shortest paths. One pass over
that list counts the paths to every node. A second goes back from the farthest nodes, and credits
each arc with its share of the paths that go on through it.
"""

from typing import NamedTuple

import numpy as np

from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices
from siree.kernels.groups import grouped
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel

_VISITS_PER_CALL = 10**7  # so that Ctrl-C is soon felt
_UNREACHED = 2**32 - 1  # a depth


class _Graph(NamedTuple):
    start: Slots  # by node: its first slot
    source: Slots  # by slot
    target: Slots


class _Workspace(NamedTuple):
    depth: Slots  # by node
    paths: Floats  # by node: the shortest paths to it
    through: Floats  # by node: its share of the shortest paths to the nodes beyond it
    queue: Slots
    on_paths: Slots  # the slots of the arcs that lie on shortest paths, nearest first


def betweenness(network: Network, pairs: Indices, sources: Indices) -> tuple[Floats, Floats]:
    """Of each node and each of the edges `pairs`, over the paths that start at `sources`."""
    nodes, arcs = network.number_of_nodes(), arcs_of(network, pairs)
    start, order = grouped(arcs[:, 0].astype(Index), nodes)
    graph = _Graph(start, *arcs[order].T.astype(Index, order="C"))
    space = _Workspace(
        depth=np.full(nodes, _UNREACHED, Index),
        paths=np.zeros(nodes),
        through=np.zeros(nodes),
        queue=np.zeros(nodes + 1, Index),
        on_paths=np.zeros(len(arcs) + 1, Index),
    )
    by_node, by_slot = np.zeros(nodes), np.zeros(len(arcs))
    for part in np.array_split(sources, 1 + len(sources) * len(arcs) // _VISITS_PER_CALL):
        _add_paths(graph, part, space, by_node, by_slot)
    edge = order // (1 if network.directed else 2)
    return by_node, np.bincount(edge, by_slot, len(pairs)).astype(float)


@kernel
def _add_paths(
    graph: _Graph, sources: Indices, space: _Workspace, by_node: Floats, by_slot: Floats
) -> None:
    depth, paths, through, queue, on_paths = space
    for source in sources:
        nodes, arcs = _search(graph, source, space)
        paths[source] = 1.0
        for slot in on_paths[:arcs]:
            paths[graph.target[slot]] += paths[graph.source[slot]]
        for slot in on_paths[:arcs][::-1]:
            node, other = graph.source[slot], graph.target[slot]
            flow = paths[node] * ((1.0 + through[other]) / paths[other])
            by_slot[slot] += flow
            through[node] += flow
        through[source] = 0.0
        for node in queue[:nodes]:
            by_node[node] += through[node]
            depth[node], paths[node], through[node] = _UNREACHED, 0.0, 0.0


@helper
def _search(graph: _Graph, source: int, space: _Workspace) -> tuple[int, int]:
    """Fill `depth`, `queue` and `on_paths`, and return the lengths of the last two."""
    depth, queue, on_paths = space.depth, space.queue, space.on_paths
    depth[source], queue[0] = 0, source
    head, tail, listed = 0, 1, 0
    while head < tail:
        node = queue[Index(head)]
        head += 1
        next_depth, first, end = depth[node] + 1, graph.start[node], graph.start[node + 1]
        for back in range(end - first):  # so that the pass backwards takes the arcs in order
            slot = Index(end - 1 - back)
            other = graph.target[slot]
            known = depth[other]
            # Both lists are always written, as a branch would be hard to predict.
            queue[Index(tail)], on_paths[Index(listed)] = other, slot
            tail += known == _UNREACHED
            listed += known >= next_depth
            depth[other] = min(known, next_depth)
    return tail, listed
