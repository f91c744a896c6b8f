"""Neighbour lists that take and lose edges in place, in the form the kernels read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.jit import helper, kernel
from siree.network import Indices, Network, degrees

# Unsigned, so that compiled indexing needs no check for negative values.
Index = np.uint32
Slots = NDArray[np.uint32]


class Rows(NamedTuple):
    """Node i owns the `degree[i]` slots from `start[i]` on, oldest edge first.

    Edge e is the two arcs 2e and 2e + 1. A slot holds a neighbour and the arc that comes in from
    it, so `arc ^ 1` goes out to it.
    """

    start: Slots
    degree: Slots
    neighbour: Slots
    arc: Slots


class Adjacency:
    """The rows of a network, with arc numbers to spare for `room` added edges."""

    def __init__(self, network: Network, room: int = 0) -> None:
        edges = network.number_of_edges()
        degree = degrees(network).astype(Index)
        start = np.cumsum(degree, dtype=Index) - degree
        self.rows = Rows(start, np.zeros_like(degree), *np.empty((2, 2 * edges), Index))
        _fill(self.rows, np.ascontiguousarray(network.pairs))
        self.nodes = len(degree)
        self.arcs = 2 * (edges + room)
        self._capacity = degree
        self._slots_used = 2 * edges
        self._spare_edges = list(reversed(range(edges, edges + room)))

    def slots(self, node: int) -> slice:
        first = int(self.rows.start[node])
        return slice(first, first + int(self.rows.degree[node]))

    def add(self, i: int, j: int) -> int:
        """Join i and j, and return the new edge's number."""
        edge = self._spare_edges.pop()
        for node in (i, j):
            if self.rows.degree[node] == self._capacity[node]:
                self._move_to_larger_row(node)
        _join(self.rows, i, j, edge)
        return edge

    def remove(self, i: int, j: int) -> None:
        _drop_slot(self.rows, i, j)
        self._spare_edges.append(_drop_slot(self.rows, j, i) // 2)

    def _move_to_larger_row(self, node: int) -> None:
        old, first = self.slots(node), self._slots_used
        capacity = 2 * int(self._capacity[node]) + 2
        self._slots_used += capacity
        if self._slots_used > len(self.rows.arc):
            spare = np.empty(capacity + self._slots_used // 4, Index)
            neighbour, arc = (np.concatenate([column, spare]) for column in self.rows[2:])
            self.rows = self.rows._replace(neighbour=neighbour, arc=arc)
        for column in self.rows[2:]:
            column[first : first + old.stop - old.start] = column[old]
        self.rows.start[node] = first
        self._capacity[node] = capacity


@helper
def slots_of(rows: Rows, node: int) -> range:
    return range(rows.start[node], rows.start[node] + rows.degree[node])


@helper
def adjacent(rows: Rows, i: int, j: int) -> bool:
    if rows.degree[i] > rows.degree[j]:
        i, j = j, i
    matches = 0
    for slot in slots_of(rows, i):  # no early exit, so that the scan is vectorised
        matches += rows.neighbour[slot] == Index(j)
    return matches > 0


@helper
def _append_slot(rows: Rows, node: int, neighbour: int, arc: int) -> None:
    slot = rows.start[node] + rows.degree[node]
    rows.neighbour[slot] = neighbour
    rows.arc[slot] = arc
    rows.degree[node] += 1


@kernel
def _join(rows: Rows, i: int, j: int, edge: int) -> None:
    _append_slot(rows, i, j, 2 * edge)
    _append_slot(rows, j, i, 2 * edge + 1)


@kernel
def _fill(rows: Rows, pairs: Indices) -> None:
    for edge in range(len(pairs)):
        _join(rows, pairs[edge, 0], pairs[edge, 1], edge)


@kernel
def _drop_slot(rows: Rows, node: int, neighbour: int) -> int:
    """Close up the row over `neighbour`, and return the arc that came in from it."""
    rows.degree[node] -= 1
    slot = np.int64(rows.start[node] + rows.degree[node])
    carried_neighbour, carried_arc = rows.neighbour[slot], rows.arc[slot]
    while carried_neighbour != neighbour:
        slot -= 1
        rows.neighbour[slot], carried_neighbour = carried_neighbour, rows.neighbour[slot]
        rows.arc[slot], carried_arc = carried_arc, rows.arc[slot]
    return int(carried_arc)
