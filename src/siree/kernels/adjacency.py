"""Adjacency lists in flat arrays, to which edges can be added and removed in place.

Two nodes are neighbours if an arc runs either way between them. Each pair of neighbours is a
*link*, and link e has the arc numbers 2e and 2e + 1, so `arc ^ 1` is the reverse of `arc`. For a
one-way edge, only one of the two arcs is marked as present.
"""

from typing import NamedTuple

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Indices, pair_keys, pairs_of
from siree.kernels.fixed_types import FixedTypes
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel


class Rows(NamedTuple):
    """The neighbour lists. That of node i is the `degree[i]` slots from `start[i]` on.

    A slot holds a neighbour and the arc that comes in from it. The oldest link is first.
    """

    start: Slots
    degree: Slots
    neighbour: Slots
    arc: Slots


class Adjacency:
    """The neighbour lists of a network, with `room` for that many added edges."""

    def __init__(self, network: Network, room: int = 0) -> None:
        self.nodes, self.directed = network.number_of_nodes(), network.directed
        targets, present = links_of(network)
        used = len(targets)
        self.arcs = used + 2 * room
        self.present = np.append(present, np.zeros(2 * room, bool))
        self._target = np.append(targets.astype(Index), np.zeros(2 * room, Index))
        degree = np.bincount(targets, minlength=self.nodes).astype(Index)
        start = np.cumsum(degree, dtype=Index) - degree
        self.rows = Rows(start, np.zeros_like(degree), *np.empty((2, used), Index))
        self._append_slots, self._drop_slots = FixedTypes(_append_slots), FixedTypes(_drop_slots)
        self._append_slots(self.rows, self._target, 0, used)
        self._capacity = degree
        self._slots_used = used
        self._spare_arcs = list(reversed(range(used, self.arcs, 2)))

    def ends(self) -> Indices:
        """The source and target of every arc number. Those of unused numbers are arbitrary."""
        target = self._target.astype(np.int64)
        return np.column_stack([opposite(target), target])

    def slots(self, node: int) -> slice:
        first = self.rows.start.item(node)
        return slice(first, first + self.rows.degree.item(node))

    def add(self, i: int, j: int) -> tuple[int, ...]:
        """Add the edge from i to j, and return its arcs: i → j, and j → i unless it is one-way."""
        inward = self._arc_into(i, j) if self.directed else None
        if inward is None:
            inward = self._link(i, j)
        return self._set_present(inward ^ 1, True)

    def remove(self, i: int, j: int) -> tuple[int, ...]:
        inward = self._arc_into(i, j)
        assert inward is not None
        arcs = self._set_present(inward ^ 1, False)
        if not self.present[inward]:
            self._drop_slots(self.rows, i, j)
            self._spare_arcs.append(inward & ~1)
        return arcs

    def _set_present(self, arc: int, present: bool) -> tuple[int, ...]:
        arcs = (arc,) if self.directed else (arc, arc ^ 1)
        for each in arcs:
            self.present[each] = present
        return arcs

    def _arc_into(self, node: int, neighbour: int) -> int | None:
        slots = self.slots(node)
        found = self.rows.arc[slots][self.rows.neighbour[slots] == neighbour]
        return found.item() if len(found) else None

    def _link(self, i: int, j: int) -> int:
        inward = self._spare_arcs.pop()
        for node in (i, j):
            if self.rows.degree[node] == self._capacity[node]:
                self._move_to_larger_row(node)
        self._target[inward], self._target[inward + 1] = i, j
        self._append_slots(self.rows, self._target, inward, inward + 2)
        return inward

    def _move_to_larger_row(self, node: int) -> None:
        old, first = self.slots(node), self._slots_used
        capacity = 2 * self._capacity.item(node) + 2
        self._slots_used += capacity
        if self._slots_used > len(self.rows.arc):
            spare = np.empty(capacity + self._slots_used // 4, Index)
            neighbour, arc = (np.concatenate([column, spare]) for column in self.rows[2:])
            self.rows = self.rows._replace(neighbour=neighbour, arc=arc)
        for column in self.rows[2:]:
            column[first : first + old.stop - old.start] = column[old]
        self.rows.start[node] = first
        self._capacity[node] = capacity


def links_of(network: Network) -> tuple[Indices, Flags]:
    """The target of each arc of each link, and whether that arc is present."""
    pairs, nodes = network.pairs, network.number_of_nodes()
    if not network.directed:
        return pairs.ravel(), np.ones(pairs.size, bool)
    links, link = np.unique(pair_keys(pairs, nodes), return_inverse=True)
    present = np.zeros(2 * len(links), bool)
    present[2 * link + (pairs[:, 0] < pairs[:, 1])] = True
    return pairs_of(links, nodes).ravel(), present


def opposite(by_arc: np.ndarray) -> np.ndarray:
    """For each arc, the value on the other arc of its link."""
    swapped = np.empty_like(by_arc)
    swapped[::2], swapped[1::2] = by_arc[1::2], by_arc[::2]
    return swapped


@helper
def slots_of(rows: Rows, node: int) -> range:
    return range(rows.start[node], rows.start[node] + rows.degree[node])


@helper
def has_arc(rows: Rows, present: Flags, source: int, target: int) -> bool:
    outward = rows.degree[source] < rows.degree[target]  # the shorter row is searched
    node, other = (source, target) if outward else (target, source)
    first, place = rows.start[node], Index(0)  # counted from 1, and 0 if not found
    for k in range(rows.degree[node]):  # no early exit, so that the scan is vectorised
        place = Index(place | (k + 1 if rows.neighbour[first + k] == Index(other) else 0))
    return present[rows.arc[first + place - 1] ^ outward] if place else False


@kernel
def _append_slots(rows: Rows, target: Slots, first_arc: int, end_arc: int) -> None:
    for arc in range(first_arc, end_arc):
        node = target[arc]
        slot = rows.start[node] + rows.degree[node]
        rows.neighbour[slot], rows.arc[slot] = target[arc ^ 1], arc
        rows.degree[node] += 1


@kernel
def _drop_slots(rows: Rows, i: int, j: int) -> None:
    """Delete j from the neighbours of i, and i from those of j, keeping the order."""
    for node, other in ((i, j), (j, i)):
        kept = np.int64(rows.start[node])
        for slot in slots_of(rows, node):
            rows.neighbour[kept], rows.arc[kept] = rows.neighbour[slot], rows.arc[slot]
            kept += rows.neighbour[slot] != other
        rows.degree[node] -= 1
