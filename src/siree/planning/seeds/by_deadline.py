"""Reverse reachable sets by a deadline: the nodes whose shortest path to a target is short enough.

An arc's length is the lag of its first successful try, and it is live if that falls within its
source's infectious period. Neither depends on when the source is infected, so the reach by the
deadline is still monotone and submodular in the seeds. The search is Dijkstra's.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Slots
from siree.kernels.jit import helper
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.events.lags import draw_period, next_success
from siree.simulation.events.queue import EventQueue, bring_forward, new_event_queue, postpone_first
from siree.simulation.hazards import CERTAIN, Hazards
from siree.simulation.random_bits import SingleStream, uniform


class DeadlineWorkspace(NamedTuple):
    deadline: float
    longest_period: float  # that any draw could give
    seed: Floats  # by node, as are the last two
    queue: EventQueue
    period: Floats
    drawn_for: Indices  # the set for which the period was drawn


def deadline_workspace(arcs: Arcs, deadline: float) -> DeadlineWorkspace:
    nodes, seeding, slowest = len(arcs.recovery), slice(arcs.start[-2], None), arcs.recovery.min()
    longest = 1.0 if slowest == 1 else 1 + CERTAIN // -math.log1p(-slowest)
    seed = np.bincount(arcs.target[seeding], arcs.chance[seeding], nodes).astype(float)
    queue, never = new_event_queue(nodes), np.full(nodes, -1)
    return DeadlineWorkspace(deadline, longest, seed, queue, np.zeros(nodes), never)


@helper
def search_by_deadline(
    backward: Arcs,
    hazards: Hazards,
    space: DeadlineWorkspace,
    found_at: Indices,
    members: Slots,
    first: int,
    limit: int,
    stream: SingleStream,
) -> tuple[int, int, bool, int, SingleStream]:
    """Find the set of `members[0]`, as `reverse._search` does. The fourth result is its work."""
    queue, nodes = space.queue, np.int64(origin_of(backward))
    queued = bring_forward(queue, 0, members[0], 0.0)
    searched, size, weight, seeded, work = 0, 1, 1, False, 0
    while queued:
        node, distance = queue.node[1], queue.time[1]
        queued = postpone_first(queue, queued, math.inf)
        if seeded or not weight:
            continue  # only to empty the queue
        if space.seed[node] > 0:
            luck, stream = uniform(stream)
            counted = backward.seed_count / (nodes - searched)
            seeded = luck <= (counted if backward.seed_count else space.seed[node])
        searched, position = searched + 1, 0.0
        steps = min(space.deadline - distance, space.longest_period)
        while True:
            slot, lag, stream = next_success(backward.start, hazards, node, position, steps, stream)
            if slot < 0:
                break
            position, source, work = hazards.up_to[slot], backward.target[slot], work + 1
            if space.drawn_for[source] != first:
                space.drawn_for[source] = first
                space.period[source], stream = draw_period(backward.recovery[source], stream)
            is_new = found_at[source] < first
            if np.floor(lag) <= space.period[source] and (is_new or queue.place[source]):
                queued = bring_forward(queue, queued, source, distance + np.floor(lag))
                if is_new:
                    members[size], found_at[source] = source, first + size
                    size += 1
        while weight and size > weight * limit:
            luck, stream = uniform(stream)
            weight = 2 * weight if luck <= 0.5 else 0
    return size, weight, seeded, work, stream
