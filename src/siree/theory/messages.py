"""Computes the final state of the equations, and its adjoint, by message passing (docs/method.md).

The message on the arc j → i is the cavity probability c that j is reached without i, so that j
transmits to i with φ = T·c. Keeping c rather than 1 − c preserves its digits when seeds are rare.
To leave i out, the messages before and after it in j's neighbour list are combined (`prefix` and
`suffix`). That needs no division, so certain seeds and hubs are ordinary cases.

Nodes wait in a queue to recompute their messages. Each has a *slack*: how much its incoming
messages may change in total before it is queued again. Small changes add up and are never dropped,
so the error stays bounded however many edges are added.
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.adjacency import Rows, slots_of
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel, prefetch, short_loops
from siree.theory.rates import ByArc, rate

_ROUNDING = 1e-14  # smaller relative changes are rounding noise, and would circulate for ever
NEARLY_ONE = 1 - 1e-10
FITS_IN_CACHE = 200_000  # messages


class MessageState(NamedTuple):
    """The messages of one kind, and the queue of nodes that must recompute theirs."""

    message: Floats  # by arc
    slack: Floats  # by node; negative while the node is in the queue
    queue: Slots  # a ring buffer whose length is a power of two above the number of nodes
    ends: Indices  # the queue's head and tail, counted without wrapping

    @classmethod
    def empty(cls, nodes: int, arcs: int) -> "MessageState":
        queue = np.zeros(1 << nodes.bit_length(), Index)
        return cls(np.zeros(arcs), np.zeros(nodes), queue, np.zeros(2, np.int64))

    def queued(self) -> int:
        return self.ends.item(1) - self.ends.item(0)

    def queue_all(self) -> None:
        nodes = len(self.slack)
        self.slack[:] = -1.0
        self.queue[:nodes] = np.arange(nodes)
        self.ends[:] = 0, nodes


class Visits(NamedTuple):
    """The nodes visited since their summaries were last brought up to date."""

    seen: Flags
    nodes: Slots
    length: Indices  # a single entry


@helper
def either(a: float, b: float) -> float:
    """The probability of at least one of two independent events."""
    return a * (1.0 - b) + b


@helper
def exposure(outward: float, inward: float, cavity: float) -> float:
    """κ = outward·P(j is S | i is S), for the message `cavity` on j → i, whose T is `inward`.

    Where j is sure to transmit, as on a loop at T = 1, i is never S and the ratio is 0/0.
    """
    phi = inward * cavity
    return (outward - outward * cavity) / (1.0 - phi) if phi < NEARLY_ONE else 0.0


@helper
def _use_slack(state: MessageState, tail: int, node: int, change: float) -> int:
    """Take `change` from a node's slack, and queue it if that runs out. Returns the new tail."""
    slack = state.slack[node]
    left = slack - change
    state.slack[node] = left
    state.queue[Index(tail & (len(state.queue) - 1))] = node  # always written, to avoid a branch
    return tail + ((slack >= 0.0) & (left < 0.0))


@helper
def _enqueue(state: MessageState, nodes: Slots) -> int:
    short_loops()
    tail = state.ends[1]
    for node in nodes:
        tail = _use_slack(state, tail, node, np.inf)
    return tail


@helper
def _dequeue(
    rates: ByArc, rows: Rows, state: MessageState, head: int, tail: int, visits: Visits
) -> int:
    short_loops()
    queue, mask = state.queue, len(state.queue) - 1
    if len(state.message) > FITS_IN_CACHE and head + 9 < tail:
        # Prefetch in stages: a node's place 9 visits ahead, its row 6 ahead, its messages 3.
        far, middle = queue[Index((head + 9) & mask)], queue[Index((head + 6) & mask)]
        prefetch(rows.start, far)
        prefetch(rows.degree, far)
        prefetch(rows.arc, rows.start[middle])
        prefetch(rows.neighbour, rows.start[middle])
        for slot in slots_of(rows, queue[Index((head + 3) & mask)]):
            prefetch(state.message, rows.arc[slot])
            prefetch(rates, rows.arc[slot])
            prefetch(state.slack, rows.neighbour[slot])
    node = queue[Index(head & mask)]
    visits.nodes[Index(visits.length[0])] = node
    visits.length[0] += not visits.seen[node]
    visits.seen[node] = True
    return node


@kernel
def relax_forward(
    transmissibility: ByArc,
    rows: Rows,
    forward: MessageState,
    visits: Visits,
    nodes: Slots,
    max_work: int,
    tolerance: float,
    seed: Floats,
    mean_seed: float,
    prefix: Floats,
) -> int:
    """Queue the `nodes`, and visit nodes until the queue is empty or `max_work` is done.

    A visit to j costs 1 + degree, and sets c(j→i) = P(j is a seed, or a neighbour other than i
    transmits to j). Returns the work done.
    """
    short_loops()
    head, tail, work = forward.ends[0], _enqueue(forward, nodes), 0
    cavities = forward.message
    while head < tail and work < max_work:
        node = _dequeue(transmissibility, rows, forward, head, tail, visits)
        head += 1
        first, degree = rows.start[node], rows.degree[node]
        work += degree + 1

        reached = seed[node]
        for k in range(degree):
            prefix[k], arc = reached, rows.arc[first + k]
            reached = either(reached, rate(transmissibility, arc) * cavities[arc])
        suffix, least, strongest = 0.0, reached, 0.0
        for back in range(degree):
            at = Index(degree - 1 - back)
            arc = rows.arc[first + at]
            out = Index(arc ^ 1)
            inward = rate(transmissibility, arc)
            cavity = either(prefix[at], suffix)
            suffix = either(suffix, inward * cavities[arc])
            # Even where j cannot infect i, its state matters to what i would gain.
            strength = max(inward, rate(transmissibility, out))
            least, strongest = min(least, cavity), max(strongest, strength)
            change = abs(strength * cavity - strength * cavities[out])
            cavities[out] = cavity
            tail = _use_slack(forward, tail, rows.neighbour[first + at], change)

        # The map is concave. This is roughly its tangent's value at zero, which damps errors.
        curvature = mean_seed + 0.5 * least * least
        margin = tolerance * ((1.0 - strongest) * (1.0 - strongest))
        forward.slack[node] = margin * curvature / max(1.0 - least, _ROUNDING) + _ROUNDING * reached
    forward.ends[0], forward.ends[1] = head, tail
    return work


@kernel
def relax_adjoint(
    transmissibility: ByArc,
    rows: Rows,
    adjoint: MessageState,
    visits: Visits,
    nodes: Slots,
    max_work: int,
    tolerance: float,
    cavities: Floats,
    ceiling: Floats,
) -> int:
    """Like `relax_forward`, for the adjoint g(i←j) = κ(i←j)·(w_j − g(j←i)), w_j = 1 + Σ g(j←k)."""
    short_loops()
    head, tail, work = adjoint.ends[0], _enqueue(adjoint, nodes), 0
    gains = adjoint.message
    while head < tail and work < max_work:
        node = _dequeue(transmissibility, rows, adjoint, head, tail, visits)
        head += 1
        work += rows.degree[node] + 1

        weight = 1.0
        for slot in slots_of(rows, node):
            weight += gains[rows.arc[slot]]
        sensitivity, strongest, cap = _ROUNDING, 0.0, ceiling[node]
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            out = Index(arc ^ 1)
            inward, outward = rate(transmissibility, arc), rate(transmissibility, out)
            kappa = exposure(inward, outward, cavities[out])
            # A node that nothing can infect sends no gain, but its own value must stay current.
            strength = max(inward, outward)
            sensitivity = max(sensitivity, max(kappa, strength - strength * cavities[out]))
            strongest = max(strongest, strength)
            gain = kappa * min(weight - gains[arc], cap)
            change = abs(gain - gains[out])
            gains[out] = gain
            tail = _use_slack(adjoint, tail, rows.neighbour[slot], change)
        adjoint.slack[node] = tolerance * strongest / sensitivity + _ROUNDING * weight
    adjoint.ends[0], adjoint.ends[1] = head, tail
    return work
