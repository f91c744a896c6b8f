"""Kernels for the fixed point of the edge equations, and for its adjoint. See docs/method.md.

The message on the arc j → i is φ = 1 − θ(i←j), the probability that j ever transmits to i. Keeping
φ rather than θ preserves its digits when seeds are rare, and combining messages as independent
events needs no division, so certain seeds and hubs are ordinary cases.

A node is revisited only when the changes it has received use up its slack. Changes are summed
until then, never dropped, so the error stays bounded however many edges are added.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.adjacency import Index, Rows, Slots, slots_of
from siree.jit import helper, kernel, prefetch
from siree.network import Floats, Indices

_ROUNDING = 1e-14  # relative changes below this are noise, which must not circulate for ever
_SURE = 1 - 1e-10
NEGLIGIBLE = 1e-200  # as good as zero, yet clear of slow subnormal numbers
FITS_IN_CACHE = 200_000  # messages


class Field(NamedTuple):
    """Messages of one kind, and the nodes that are due to send them again."""

    message: Floats  # by arc
    slack: Floats  # by node; negative while the node is in the queue
    queue: Slots  # a ring whose length is a power of two above the number of nodes
    ends: Indices  # the queue's head and tail, counted without wrapping


class Visits(NamedTuple):
    """The nodes visited since their summaries were last brought up to date."""

    seen: NDArray[np.bool_]
    nodes: Slots
    length: Indices  # a single entry


@helper
def either(a: float, b: float) -> float:
    """The probability of at least one of two independent events."""
    return a * (1.0 - b) + b


@helper
def exposure(phi: float, transmissibility: float) -> float:
    """κ = T·P(j is S | i is S), from the message φ on j → i.

    Where j is sure to transmit, as on a loop at T = 1, i is never S and the ratio is 0/0.
    """
    return (transmissibility - phi) / (1.0 - phi) if phi < _SURE else 0.0


@helper
def _send(field: Field, tail: int, arc: int, receiver: int, value: float) -> int:
    """Set a message, and queue its receiver if that uses up its slack. Returns the new tail."""
    slack = field.slack[receiver]
    left = slack - abs(value - field.message[arc])
    field.message[arc] = value
    field.slack[receiver] = left
    field.queue[Index(tail & (len(field.queue) - 1))] = receiver  # always written: no branch
    return tail + ((slack >= 0.0) & (left < 0.0))


@helper
def _queued(field: Field, position: int) -> int:
    return field.queue[Index(position & (len(field.queue) - 1))]


@helper
def _look_ahead(rows: Rows, field: Field, head: int) -> None:
    """Prefetch for the next few visits, each link of the chain node → row → messages in turn."""
    far, middle, near = _queued(field, head + 9), _queued(field, head + 6), _queued(field, head + 3)
    prefetch(rows.start, far)
    prefetch(rows.degree, far)
    prefetch(rows.arc, rows.start[middle])
    prefetch(rows.neighbour, rows.start[middle])
    for slot in slots_of(rows, near):
        prefetch(field.message, rows.arc[slot])
        prefetch(field.slack, rows.neighbour[slot])


@helper
def _take(rows: Rows, field: Field, head: int, tail: int, visits: Visits) -> int:
    if len(field.message) > FITS_IN_CACHE and head + 9 < tail:
        _look_ahead(rows, field, head)
    node = _queued(field, head)
    visits.nodes[Index(visits.length[0])] = node
    visits.length[0] += not visits.seen[node]
    visits.seen[node] = True
    return node


@kernel
def enqueue(field: Field, nodes: Slots) -> None:
    for node in nodes:
        if field.slack[node] >= 0.0:
            field.slack[node] = -1.0
            field.queue[field.ends[1] & (len(field.queue) - 1)] = node
            field.ends[1] += 1


def enqueue_all(rows: Rows, field: Field) -> int:
    """Queue every node in order, and return the quota that visits each once."""
    nodes = len(field.slack)
    field.slack[:] = -1.0
    field.queue[:nodes] = np.arange(nodes)
    field.ends[:] = 0, nodes
    return int(rows.degree.sum()) + nodes


@kernel
def relax_forward(
    rows: Rows,
    forward: Field,
    visits: Visits,
    seed: Floats,
    earlier: Floats,
    transmissibility: float,
    mean_seed: float,
    tolerance: float,
    quota: int,
) -> int:
    """Visit queued nodes until none is left or `quota` is spent, at 1 + degree a visit.

    A visit to j sets φ(i←j) = T·P(j is a seed, or a neighbour other than i transmits to j).
    """
    head, tail = forward.ends[0], forward.ends[1]
    margin = tolerance * (1.0 - transmissibility) ** 2
    work = 0
    while head < tail and work < quota:
        node = _take(rows, forward, head, tail, visits)
        head += 1
        first, degree = rows.start[node], rows.degree[node]
        work += degree + 1

        reached = seed[node]
        for k in range(degree):
            earlier[k] = reached
            reached = either(reached, forward.message[rows.arc[first + k]])
        later, least = 0.0, reached
        for back in range(degree):
            at = Index(degree - 1 - back)
            arc = rows.arc[first + at]
            cavity = either(earlier[at], later)
            later = either(later, forward.message[arc])
            least = min(least, cavity)
            outgoing = transmissibility * cavity
            tail = _send(forward, tail, arc ^ 1, rows.neighbour[first + at], outgoing)

        # The map is concave, and this is about how far it lies above its tangent through zero.
        curvature = mean_seed + 0.5 * least * least
        sensitivity = max(1.0 - least, _ROUNDING)
        forward.slack[node] = margin * curvature / sensitivity + _ROUNDING * reached
    forward.ends[0], forward.ends[1] = head, tail
    return work


@kernel
def relax_adjoint(
    rows: Rows,
    adjoint: Field,
    visits: Visits,
    phi: Floats,
    ceiling: Floats,
    transmissibility: float,
    tolerance: float,
    quota: int,
) -> int:
    """Like `relax_forward`, for g(i←j) = κ(i←j)·(w_j − g(j←i)), where w_j = 1 + Σ g(j←k)."""
    head, tail = adjoint.ends[0], adjoint.ends[1]
    work = 0
    while head < tail and work < quota:
        node = _take(rows, adjoint, head, tail, visits)
        head += 1
        work += rows.degree[node] + 1

        weight = 1.0
        for slot in slots_of(rows, node):
            weight += adjoint.message[rows.arc[slot]]
        sensitivity = _ROUNDING
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            exposed = exposure(phi[arc ^ 1], transmissibility)
            sensitivity = max(sensitivity, exposed)
            outgoing = exposed * min(weight - adjoint.message[arc], ceiling[node])
            tail = _send(adjoint, tail, arc ^ 1, rows.neighbour[slot], outgoing)
        adjoint.slack[node] = tolerance * transmissibility / sensitivity + _ROUNDING * weight
    adjoint.ends[0], adjoint.ends[1] = head, tail
    return work
