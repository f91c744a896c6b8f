"""Outbreaks run one at a time, which is quicker than a batch where they share few nodes.

An arc is live with probability 1 − exp(−d·h), where h = −log(1 − λ) is its hazard. So with a row's
hazards laid end to end, the live arcs are those that a Poisson process of rate d hits, and the
others cost nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.groups import span
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.hazards import CERTAIN, Hazards, entry_at
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import SingleStream, below, open_single_stream, uniform

NO_LIMIT = 2**62
_WORK_PER_NODE = 10
_LIKELY = 1 / 8  # a mean hazard above which trying each arc is quicker than finding the live ones


class SingleWorkspace(NamedTuple):
    last_run: Indices  # by node: the last run that reached it
    queue: Slots
    runs: Indices  # a single entry


def space_for(arcs: Arcs) -> SingleWorkspace:
    nodes = len(arcs.recovery)
    return SingleWorkspace(
        np.zeros(nodes, np.int64), np.zeros(nodes + 1, Index), np.zeros(1, np.int64)
    )


@helper
def run_one(
    arcs: Arcs,
    hazards: Hazards,
    space: SingleWorkspace,
    stream: SingleStream,
    stop_at: int,
    generations: int,
) -> tuple[int, SingleStream]:
    """One outbreak, to its end, to `stop_at` nodes or to so many generations after the seeds.

    It is left in the queue after the origin. Returns the queue's length. A limit on the
    generations is only for infections that last one step.
    """
    space.runs[0] += 1
    run = space.runs[0]
    origin = space.queue[0] = origin_of(arcs)
    head, tail = 0, 1
    if arcs.seed_count:  # by Floyd's algorithm, as in seeding.py
        nodes = np.int64(origin)
        for last in range(nodes - arcs.seed_count, nodes):
            drawn, stream = below(stream, last + 1)
            seed = last if space.last_run[drawn] == run else drawn
            space.queue[tail], space.last_run[seed] = seed, run
            tail += arcs.chance[arcs.start[nodes] + seed] > 0
        head = 1
    elif hazards.whole[origin] == CERTAIN * len(span(arcs.start, origin)):  # known seeds: no draws
        for slot in span(arcs.start, origin):
            space.queue[tail], space.last_run[arcs.target[slot]] = arcs.target[slot], run
            tail += 1
        head = 1
    generation, generation_end = head - 2, head
    while head < tail <= stop_at:
        if head == generation_end:
            generation, generation_end = generation + 1, tail
            if generation == generations:
                break
        node = space.queue[head]
        head += 1
        steps, position, whole = 1.0, 0.0, hazards.whole[node]
        # With no limit, outbreaks along such likely arcs are run in batches instead.
        if generations != NO_LIMIT and whole > _LIKELY * len(span(arcs.start, node)):
            tail, stream = _try_each_arc(arcs, space, stream, node, tail)
            continue
        if arcs.recovery[node] < 1.0:
            luck, stream = uniform(stream)
            if luck <= 1.0 - arcs.recovery[node]:
                steps += np.floor(math.log(luck) / math.log1p(-arcs.recovery[node]))
        while True:
            luck, stream = uniform(stream)
            if 1.0 - luck >= (whole - position) * steps:  # −log x ≥ 1 − x, which is cheaper
                break
            position -= math.log(luck) / steps
            if position >= whole:
                break
            slot = entry_at(arcs.start, hazards, node, position)
            position, neighbour = hazards.up_to[slot], arcs.target[slot]
            space.queue[tail] = neighbour  # always written: no branch
            tail += space.last_run[neighbour] != run
            space.last_run[neighbour] = run
    return tail, stream


@helper
def _try_each_arc(
    arcs: Arcs, space: SingleWorkspace, stream: SingleStream, node: int, tail: int
) -> tuple[int, SingleStream]:
    """Queue whom the node infects in its one step. Returns the queue's tail."""
    run = space.runs[0]
    for slot in span(arcs.start, node):
        luck, stream = uniform(stream)
        neighbour, live = arcs.target[slot], luck <= arcs.chance[slot]
        before = space.last_run[neighbour]
        space.queue[tail] = neighbour  # always written: no branch
        tail += live & (before != run)
        space.last_run[neighbour] = max(before, run * live)
    return tail, stream


@kernel
def run_singly(
    arcs: Arcs,
    hazards: Hazards,
    space: SingleWorkspace,
    states: Words,
    runs: int,
    generations: int,
    sizes: Indices,
    hits: Indices,
) -> int:
    """Add to `sizes` or to its only entry, with one of the stream `states` for each 512 runs.

    Unless it is empty, `hits` counts the runs that reach each node. Returns the work.
    """
    visited = 0
    for number in range(len(states)):
        stream = open_single_stream(states[number])
        for run in range(number * WIDTH, min((number + 1) * WIDTH, runs)):
            length, stream = run_one(arcs, hazards, space, stream, NO_LIMIT, generations)
            size, visited = 0, visited + length
            for node in space.queue[:length]:
                size += arcs.value[node]
            sizes[min(run, len(sizes) - 1)] += size
            if len(hits):
                for node in space.queue[:length]:
                    hits[node] += 1
    return _WORK_PER_NODE * visited
