"""Regions of a network that grow outward from some of its nodes."""

from collections.abc import Iterator

import numpy as np

from siree.core.pairs import Floats, Indices, distinct
from siree.kernels.indices import Slots
from siree.simulation.arcs import Arcs, arcs_into

_GROWTH = 4  # from the arcs of one region to those of the next
_MOST_HOPS = 300


def standing_out(by_node: Floats | Indices) -> Indices:
    """The nodes above the mean, if they are at most half of all."""
    nodes = np.flatnonzero(by_node > by_node.mean())
    return nodes if 2 * len(nodes) <= len(by_node) else nodes[:0]


def reversed_arcs(arcs: Arcs) -> Arcs:
    """For regions that grow against the arcs."""
    start, slot = arcs_into(arcs)
    return arcs._replace(
        start=start, source=arcs.target[slot], target=arcs.source[slot], chance=arcs.chance[slot]
    )


def regions_around(
    arcs: Arcs, centre: Indices, priority: Floats, most_arcs: int
) -> Iterator[Indices]:
    """The nodes fewest hops from the centre, in regions of falling size that all hold it.

    Of equally near nodes, those of higher priority come first. A region has at most half of the
    arcs that can be reached, so that something lies beyond it.
    """
    degree = np.diff(arcs.start).astype(np.int64)
    seen = np.zeros(len(degree), bool)
    seen[centre] = seen[-1] = True  # the origin belongs to no region
    layers, size = [centre], degree[centre].sum()
    while len(layers[-1]) and size < 2 * most_arcs and len(layers) < _MOST_HOPS:
        slots = slots_out_of(arcs.start, layers[-1])
        layer = distinct(arcs.target[slots[arcs.chance[slots] > 0]].astype(np.int64))
        layer = layer[~seen[layer]]
        seen[layer] = True
        layers.append(layer[np.argsort(-priority[layer], kind="stable")])
        size += degree[layer].sum()
    nearest = np.concatenate(layers)
    sizes, size = degree[nearest].cumsum(), min(size // 2, most_arcs)
    while size and (count := np.searchsorted(sizes, size, "right")) >= len(centre):
        yield nearest[:count]
        size //= _GROWTH


def slots_out_of(start: Slots, nodes: Indices) -> Indices:
    first = start[nodes].astype(np.int64)
    count = start[nodes + 1] - first
    return np.repeat(first - (count.cumsum() - count), count) + np.arange(count.sum())
