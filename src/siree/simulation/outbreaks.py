"""Kernels that run a batch of 512 outbreaks to their end, without a clock.

A node that is infectious for d steps transmits along each of its arcs with probability
1 − (1 − λ)^d, and the outbreak is whatever the seeds reach along those arcs. As d − 1 is geometric,
its binary digits are independent; digit k, where set, is 2^k more tries for every arc of the node.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.adjacency import Index, Rows, Slots, slots_of
from siree.jit import helper, kernel
from siree.network import Floats, Indices
from siree.simulation.lanes import WIDTH, WORDS, any_set, every, load, store
from siree.simulation.random_bits import Stream, Words, bernoulli, open_stream


class Odds(NamedTuple):
    seed: Floats  # by node
    transmission: float
    digit: Floats  # P(digit k of d − 1 is set)
    tries: Floats  # P(at least one of 2^k tries transmits)


class Workspace(NamedTuple):
    reached: Words  # by node
    transmits: Words  # by slot, from the row's node to the neighbour
    drawn: NDArray[np.bool_]  # by node: its arcs have been drawn in this batch
    waiting: NDArray[np.bool_]  # by node: it is in the queue
    queue: Slots  # a ring whose length is a power of two above the number of nodes
    digits: Words  # of one node's d − 1, or of the count of reached nodes


def odds_for(seed: Floats, transmission: float, recovery: float) -> Odds:
    steps = 2.0 ** np.arange(1023)
    with np.errstate(divide="ignore", over="ignore"):
        lasts = np.exp(steps * np.log1p(-recovery))
        tries = -np.expm1(steps * np.log1p(-transmission))
    possible = lasts > 2.0**-100  # no number of runs could show the rest
    return Odds(seed, transmission, (lasts / (1 + lasts))[possible], tries[possible])


def workspace_for(rows: Rows, odds: Odds) -> Workspace:
    nodes = len(rows.start)
    return Workspace(
        reached=_aligned_rows(nodes),
        transmits=_aligned_rows(len(rows.neighbour)),
        drawn=np.zeros(nodes, bool),
        waiting=np.zeros(nodes, bool),
        queue=np.zeros(1 << nodes.bit_length(), Index),
        digits=_aligned_rows(max(len(odds.digit), 64)),
    )


def _aligned_rows(count: int) -> Words:
    """Rows that each fill one cache line, rather than straddling two."""
    words = np.empty((count + 1) * WORDS, np.uint64)
    skip = -words.ctypes.data // 8 % WORDS
    return words[skip : skip + count * WORDS].reshape(count, WORDS)


@helper
def _draw_arcs(stream: Stream, rows: Rows, node: int, odds: Odds, space: Workspace) -> Stream:
    length = 0
    for k in range(len(odds.digit)):
        digit, stream = bernoulli(stream, odds.digit[k], every(True))
        store(space.digits, k, digit)
        if any_set(digit):
            length = k + 1
    for slot in slots_of(rows, node):
        transmits, stream = bernoulli(stream, odds.transmission, every(True))
        for k in range(length):
            later, stream = bernoulli(stream, odds.tries[k], load(space.digits, k) & ~transmits)
            transmits = transmits | later
        store(space.transmits, slot, transmits)
    space.drawn[node] = True
    return stream


@helper
def _spread(stream: Stream, rows: Rows, degree: Slots, odds: Odds, space: Workspace) -> Stream:
    """Extend `reached` as far as it goes along the first `degree[i]` arcs of each node i."""
    ring = len(space.queue) - 1
    head, tail = 0, 0
    for node in range(len(degree)):
        space.waiting[node] = any_set(load(space.reached, node))
        space.queue[tail] = node
        tail += space.waiting[node]
    while head < tail:
        node = space.queue[Index(head & ring)]
        head += 1
        space.waiting[node] = False
        if not space.drawn[node]:
            stream = _draw_arcs(stream, rows, node, odds, space)
        infected = load(space.reached, node)
        for slot in range(rows.start[node], rows.start[node] + degree[node]):
            neighbour = rows.neighbour[slot]
            before = load(space.reached, neighbour)
            fresh = infected & load(space.transmits, slot) & ~before
            store(space.reached, neighbour, before | fresh)
            joins = any_set(fresh) & (not space.waiting[neighbour])
            space.waiting[neighbour] |= joins
            space.queue[Index(tail & ring)] = neighbour  # always written: no branch
            tail += joins
    return stream


@helper
def _count(space: Workspace, sizes: Indices) -> None:
    """Add up the reached nodes of every lane, in a binary counter with one row for each digit."""
    length = 0
    while len(space.reached) >> length:
        store(space.digits, length, every(False))
        length += 1
    for node in range(len(space.reached)):
        carry = load(space.reached, node)
        for k in range(length):
            digit = load(space.digits, k)
            store(space.digits, k, digit ^ carry)
            carry = digit & carry
    for lane in range(WIDTH):
        size = np.int64(0)
        for k in range(length):
            size |= (np.int64(space.digits[k, lane >> 6]) >> (lane & 63) & 1) << k
        sizes[lane] = size


@kernel
def run_batches(
    rows: Rows, stages: Slots, odds: Odds, space: Workspace, seeds: Words, sizes: Indices
) -> None:
    """Fill `sizes[stage, batch, lane]`, using one of the stream `seeds` for each batch.

    `stages[s]` holds every node's degree at stage s. The stages share their randomness, so each
    outbreak goes on from where it ended, over the edges added since.
    """
    for batch in range(len(seeds)):
        stream = open_stream(seeds[batch])
        for node in range(len(odds.seed)):
            seeded, stream = bernoulli(stream, odds.seed[node], every(True))
            store(space.reached, node, seeded)
            space.drawn[node] = False
        for stage in range(len(stages)):
            stream = _spread(stream, rows, stages[stage], odds, space)
            _count(space, sizes[stage, batch])
