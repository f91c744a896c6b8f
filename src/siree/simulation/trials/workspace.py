"""A thread's workspace. The pages of a part that no kernel touches take no memory."""

from typing import NamedTuple

import numpy as np

from siree.kernels.indices import Index, Slots
from siree.simulation import tally
from siree.simulation.batch import Batch, Reach, new_batch, new_reach
from siree.simulation.lanes import Words, aligned_rows


class SearchTree(NamedTuple):
    """A depth-first search of one outbreak. A node's place is its number in the order of visits."""

    place: Slots  # by node, and 0 for the origin; the next eight are by place
    node: Slots
    entry: Slots  # the slot that it was found by
    parent: Slots
    bypass: Slots  # its semidominator if its entry were shut, or its own place if there is none
    ancestor: Slots  # in the forest that is compressed to find semidominators
    earliest: Slots  # the least semidominator on the way up to that ancestor
    size: Slots  # the value of the nodes that it dominates
    first_other: Slots  # of a linked list of the other live arcs into it, which ends at 0
    next_other: Slots
    other_source: Slots
    stack: Slots


class TrialWorkspace(NamedTuple):
    batch: Batch
    reached: Reach
    changed: Reach  # the nodes that one trial gains or loses
    counts: Words  # the value of those nodes in each lane, as a tally
    # The hub of each lane, which `new_edge_gains` explains.
    hub_reach: Reach  # the nodes that the outbreak or the hub reaches
    beyond_hub: Reach  # what a trial gains besides those
    hub_ancestors: Reach  # the nodes that reach the hub
    hub_counts: Words  # the value that the hub adds to the outbreak
    more_than: Words  # row k marks the lanes that gained more than k of the nodes counted
    tree: SearchTree


def new_workspace(nodes: int, slots: int) -> TrialWorkspace:
    return TrialWorkspace(
        batch=new_batch(nodes, slots),
        reached=new_reach(nodes),
        changed=new_reach(nodes),
        counts=aligned_rows(tally.DIGITS),
        hub_reach=new_reach(nodes),
        beyond_hub=new_reach(nodes),
        hub_ancestors=new_reach(nodes),
        hub_counts=aligned_rows(tally.DIGITS),
        more_than=aligned_rows(tally.DIGITS),
        tree=SearchTree(*(np.zeros(length, Index) for length in [nodes] * 9 + [slots + 1] * 3)),
    )
