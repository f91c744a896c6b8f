"""Core numbers, by the algorithm of Batagelj and Zaveršnik (2003).

The k-core is what remains once nodes with fewer than k arcs out have been removed again and again.
A node's core number is the largest k whose core holds it. The nodes are kept sorted by the arcs
that they have left, and are removed in that order.
"""

import numpy as np

from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices
from siree.kernels.groups import grouped, span
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import kernel


def core_numbers(network: Network) -> Indices:
    nodes, arcs = network.number_of_nodes(), arcs_of(network, network.pairs)
    start, inward = grouped(arcs[:, 1].astype(Index), nodes)
    degree = np.bincount(arcs[:, 0], minlength=nodes)
    order = np.argsort(degree, kind="stable")
    first_with = np.searchsorted(degree[order], np.arange(degree.max() + 1))
    _peel(start, arcs[inward, 0], degree, order, np.argsort(order), first_with)
    return degree


@kernel
def _peel(
    start: Slots,
    source: Indices,
    degree: Indices,
    order: Indices,
    place: Indices,
    first_with: Indices,
) -> None:
    """Lower each `degree` to a core number. `first_with` says where in `order` a degree begins."""
    for position in range(len(order)):
        node = order[position]
        for slot in span(start, node):
            other = source[slot]
            if degree[other] > degree[node]:
                front = first_with[degree[other]]
                displaced = order[front]
                order[front], order[place[other]] = other, displaced
                place[displaced], place[other] = place[other], front
                first_with[degree[other]] += 1
                degree[other] -= 1
