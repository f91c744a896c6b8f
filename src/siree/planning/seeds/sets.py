"""Weighted sets of nodes, stored one after another, and the sums that are taken over them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups, span
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import kernel


class NodeSets(NamedTuple):
    """Set r is the nodes from `start[r]` to `start[r + 1]` of `member`. No set is empty."""

    start: Slots
    member: Slots
    weight: Floats


def joined(parts: Sequence[NodeSets]) -> NodeSets:
    offsets = np.cumsum([0, *(len(part.member) for part in parts)]).astype(Index)
    starts = [part.start[:-1] + offset for part, offset in zip(parts, offsets, strict=False)]
    return NodeSets(
        np.concatenate([*starts, offsets[-1:]]),
        np.concatenate([part.member for part in parts]),
        np.concatenate([part.weight for part in parts]),
    )


def restricted(sets: NodeSets, kept_sets: Flags, kept_nodes: Flags) -> NodeSets:
    """The kept sets that hold a kept node, with those nodes alone, numbered from 0 again."""
    result = NodeSets(*map(np.empty_like, sets))
    number = (np.cumsum(kept_nodes) - 1).astype(Index)
    count = _restrict(sets, kept_sets, kept_nodes, number, result)
    start = result.start[: count + 1]
    return NodeSets(start, result.member[: start[-1]], result.weight[:count])


def merged(sets: NodeSets, nodes: int) -> NodeSets:
    """Equal sets as one, with their total weight. They are recognised by a 64-bit hash."""
    if not len(sets.weight):
        return sets
    keys = np.random.default_rng(0).integers(2**64, size=nodes, dtype=np.uint64)
    hashes = np.add.reduceat(keys[sets.member], sets.start[:-1])
    order = np.argsort(hashes)
    hashes = hashes[order]
    firsts = np.flatnonzero(np.append(True, hashes[1:] != hashes[:-1]))
    weight = np.zeros(len(order))
    weight[np.minimum.reduceat(order, firsts)] = np.add.reduceat(sets.weight[order], firsts)
    return restricted(sets._replace(weight=weight), weight > 0, np.ones(nodes, bool))


def sum_by_node(sets: NodeSets, by_set: Floats, nodes: int) -> Floats:
    """For each node, the sum over the sets that hold it."""
    by_node = np.zeros(nodes)
    _sum_by_node(sets, by_set, by_node)
    return by_node


def sum_by_set(sets: NodeSets, by_node: Floats) -> Floats:
    """For each set, the sum over its nodes."""
    by_set = np.empty(len(sets.weight))
    _sum_by_set(sets, by_node, by_set)
    return by_set


def times_hit(sets: NodeSets, plan: Indices, nodes: int) -> Floats:
    """For each set, how many of the plan's nodes it holds."""
    return sum_by_set(sets, np.bincount(plan, minlength=nodes).astype(float))


def sets_by_node(sets: NodeSets, nodes: int) -> Groups:
    """The numbers of the sets that hold each node."""
    holders = Groups(np.zeros(nodes + 1, Index), np.empty(len(sets.member), Index))
    _invert(sets, holders)
    return holders


@kernel
def _restrict(
    sets: NodeSets, kept_sets: Flags, kept_nodes: Flags, number: Slots, result: NodeSets
) -> int:
    count, end = 0, 0
    result.start[0] = 0
    for row in range(len(sets.weight)):
        if kept_sets[row]:
            for entry in span(sets.start, row):
                result.member[end] = number[sets.member[entry]]  # always written: no branch
                end += kept_nodes[sets.member[entry]]
            result.start[count + 1], result.weight[count] = end, sets.weight[row]
            count += end > result.start[count]
    return count


@kernel
def _sum_by_node(sets: NodeSets, by_set: Floats, by_node: Floats) -> None:
    for row in range(len(by_set)):
        for entry in span(sets.start, row):
            by_node[sets.member[entry]] += by_set[row]


@kernel
def _sum_by_set(sets: NodeSets, by_node: Floats, by_set: Floats) -> None:
    for row in range(len(by_set)):
        total = 0.0
        for entry in span(sets.start, row):
            total += by_node[sets.member[entry]]
        by_set[row] = total


@kernel
def _invert(sets: NodeSets, holders: Groups) -> None:
    for node in sets.member:
        holders.start[node] += 1
    for node in range(1, len(holders.start)):
        holders.start[node] += holders.start[node - 1]
    for row in range(len(sets.weight) - 1, -1, -1):
        for entry in span(sets.start, row):
            node = sets.member[entry]
            holders.start[node] -= 1
            holders.slot[holders.start[node]] = row
