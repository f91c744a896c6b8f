"""A minimum cut between two nodes, by the push-relabel method (Goldberg and Tarjan, 1988).

Every arc out of the source is filled. Nodes then push their excess downhill, towards the sink, and
are raised when they cannot. Now and then all heights are reset to the true distances from the sink.
Once no excess can move, the nodes that cannot reach the sink are the source's side of the cut.

SciPy's `maximum_flow` takes only 32-bit integers, and our capacities span a far wider range.
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import grouped, span
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel

SOURCE, SINK = 0, 1


class Residual(NamedTuple):
    """Each arc has a slot in its tail's row, and one for undoing its flow in its head's row."""

    start: Slots
    head: Slots
    opposite: Slots
    room: Floats


class FlowNetwork:
    """Arcs between nodes, of which the first two are `SOURCE` and `SINK`."""

    def __init__(self, nodes: int, tails: Indices, heads: Indices) -> None:
        self._nodes, self._tails, self._heads = nodes, tails, heads
        start, order = grouped(np.concatenate([tails, heads]).astype(Index), nodes)
        slot = np.empty_like(order)
        slot[order] = np.arange(len(order))
        self._forward = slot[: len(tails)]
        head = np.concatenate([heads, tails]).astype(Index)[order]
        opposite = np.roll(slot, len(tails))[order]
        self._residual = Residual(start, head, opposite, np.empty(len(order)))

    def minimum_cut(self, capacity: Floats) -> Flags:
        """Which arcs it holds. Of several such cuts, it is the nearest to the sink."""
        self._residual.room[:] = 0
        self._residual.room[self._forward] = capacity
        height, queue = np.empty((2, self._nodes), Index)
        _push_and_relabel(self._residual, np.zeros(self._nodes), height, queue)
        with_source = height == self._nodes
        return with_source[self._tails] & ~with_source[self._heads]


@kernel
def _push_and_relabel(residual: Residual, excess: Floats, height: Slots, queue: Slots) -> None:
    """At the end, the nodes that cannot reach the sink have the number of nodes as their height."""
    nodes = len(excess)
    for slot in span(residual.start, SOURCE):
        _push(residual, excess, SOURCE, slot, residual.room[slot])
    while True:
        reached = _measure_heights(residual, height, queue)
        waiting = 0
        for position in range(reached - 1, 0, -1):  # the farthest first, and never the sink
            node = queue[position]
            if excess[node] > 0:
                waiting += 1
                queue[reached - waiting] = node
        if not waiting:
            return
        # The queue is circular, and holds each node that has an excess once.
        front, relabels = reached - waiting, 0
        while waiting and relabels < reached:
            node = queue[front]
            front, waiting = (front + 1) % nodes, waiting - 1
            while excess[node] > 0 and height[node] < nodes:
                lowest = Index(nodes - 1)
                for slot in span(residual.start, node):
                    other = residual.head[slot]
                    if residual.room[slot] > 0 and height[other] < height[node]:
                        if excess[other] == 0 and other != SINK:
                            queue[(front + waiting) % nodes] = other
                            waiting += 1
                        _push(residual, excess, node, slot, min(excess[node], residual.room[slot]))
                        if excess[node] == 0:
                            break
                    elif residual.room[slot] > 0:
                        lowest = min(lowest, height[other])
                if excess[node] > 0:
                    height[node] = lowest + 1
                    relabels += 1


@helper
def _push(residual: Residual, excess: Floats, node: int, slot: int, amount: float) -> None:
    residual.room[slot] -= amount
    residual.room[residual.opposite[slot]] += amount
    excess[node] -= amount
    excess[residual.head[slot]] += amount


@helper
def _measure_heights(residual: Residual, height: Slots, queue: Slots) -> int:
    """List the nodes that can reach the sink, the nearest first, and return their number."""
    nodes = len(height)
    for node in range(nodes):
        height[node] = nodes
    height[SINK], queue[0] = 0, SINK
    done, reached = 0, 1
    while done < reached:
        node = queue[done]
        done += 1
        for slot in span(residual.start, node):
            other = residual.head[slot]
            if height[other] == nodes and residual.room[residual.opposite[slot]] > 0:
                height[other], queue[reached] = height[node] + 1, other
                reached += 1
    return reached
