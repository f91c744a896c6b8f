"""Nodes by the time of their next event: a binary heap that knows where each node is."""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper


class EventQueue(NamedTuple):
    """The first node is at place 1. The callers keep the length, and pass it in and out."""

    time: Floats  # by place: infinite after the last, and minus infinity at 0
    node: Slots  # by place
    place: Slots  # by node: 0 if it is not in the queue


def new_event_queue(nodes: int) -> EventQueue:
    time = np.full(nodes + 2, math.inf)
    time[0] = -math.inf
    return EventQueue(time, np.zeros(nodes + 2, Index), np.zeros(nodes, Index))


@helper
def bring_forward(queue: EventQueue, length: int, node: int, time: float) -> int:
    """Queue a node for `time`, unless it is due before. A tie leaves the first node first."""
    place = queue.place[node]
    if not place:
        length += 1
        place = Index(length)
    elif queue.time[place] <= time:
        return length
    while time < queue.time[Index(place >> 1)]:
        parent = Index(place >> 1)
        _put(queue, place, queue.node[parent], queue.time[parent])
        place = parent
    _put(queue, place, node, time)
    return length


@helper
def postpone_first(queue: EventQueue, length: int, time: float) -> int:
    """Move the first node to `time`, or take it out if that is infinite."""
    node = queue.node[1]
    if time == math.inf:
        queue.place[node] = 0
        node, time = queue.node[Index(length)], queue.time[Index(length)]
        queue.time[Index(length)] = math.inf
        length -= 1
        if not length:
            return length
    place = Index(1)
    while 2 * place <= length:
        child = Index(2 * place + (queue.time[Index(2 * place + 1)] < queue.time[Index(2 * place)]))
        if time <= queue.time[child]:
            break
        _put(queue, place, queue.node[child], queue.time[child])
        place = child
    _put(queue, place, node, time)
    return length


@helper
def _put(queue: EventQueue, place: int, node: int, time: float) -> None:
    queue.time[place], queue.node[place], queue.place[node] = time, node, place
