"""A thread's workspace. The pages of a part that no kernel touches take no memory."""

from typing import NamedTuple

import numpy as np

from siree.simulation import tally
from siree.simulation.arcs import Index, Slots
from siree.simulation.batch import Batch, Reach, new_batch, new_reach
from siree.simulation.lanes import Words, aligned_rows


class Walk(NamedTuple):
    """A depth-first search of one outbreak. It gives each node a place, and the origin 0."""

    place: Slots  # by node; the next eight are by place
    node: Slots
    entry: Slots  # the slot that it was found by
    parent: Slots
    bypass: Slots  # the earliest place from which later ones lead to it, but for its entry
    ancestor: Slots
    earliest: Slots
    size: Slots
    first_other: Slots  # of a linked list of the other live arcs into it, which ends at 0
    next_other: Slots
    other_source: Slots
    stack: Slots


class Space(NamedTuple):
    batch: Batch
    reached: Reach
    changed: Reach  # the nodes that one trial gains or loses
    counts: Words
    covered: Reach
    beyond: Reach  # what a trial gains besides the cover
    ancestors: Reach
    cover_counts: Words
    walk: Walk


def new_space(nodes: int, slots: int) -> Space:
    return Space(
        batch=new_batch(nodes, slots),
        reached=new_reach(nodes),
        changed=new_reach(nodes),
        counts=aligned_rows(tally.DIGITS),
        covered=new_reach(nodes),
        beyond=new_reach(nodes),
        ancestors=new_reach(nodes),
        cover_counts=aligned_rows(tally.DIGITS),
        walk=Walk(*(np.zeros(length, Index) for length in [nodes] * 9 + [slots + 1] * 3)),
    )
