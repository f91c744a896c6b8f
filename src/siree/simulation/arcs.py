"""A network and its dynamics as the simulator reads them: the arcs out of each node, with their λ.

One more node, the origin, stands for the world outside. It is infectious for a single step, and has
an arc to every possible seed whose λ is the chance of being one. So seeding is ordinary spread, and
removing a node is shutting the arcs into it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.action import Action
from siree.core.dynamics import Dynamics
from siree.core.network import Floats, Indices, Network, arcs_of
from siree.kernels.jit import helper, kernel

# Unsigned, so that compiled indexing needs no check for negative values.
Index = np.uint32
Slots = NDArray[np.uint32]
Flags = NDArray[np.bool_]


class Arcs(NamedTuple):
    """The arcs out of node i fill the slots from `start[i]` to `start[i + 1]`."""

    start: Slots
    source: Slots
    target: Slots
    chance: Floats
    recovery: Floats  # by node, the origin last


class Groups(NamedTuple):
    """Group g is the slots from `start[g]` to `start[g + 1]` of `slot`."""

    start: Slots
    slot: Slots


def lay_out(network: Network, dynamics: Dynamics) -> Arcs:
    origin, links = network.number_of_nodes(), arcs_of(network, network.pairs)
    seeds = np.flatnonzero(dynamics.seed)
    source = np.concatenate(
        [links[:, 0], np.full(len(seeds), origin)], dtype=Index, casting="unsafe"
    )
    target = np.concatenate([links[:, 1], seeds], dtype=Index, casting="unsafe")
    chance = np.concatenate([dynamics.along(links), dynamics.seed[seeds]])
    start, order = grouped(source, origin + 1)
    return Arcs(start, source[order], target[order], chance[order], np.append(dynamics.recovery, 1))


def with_links(arcs: Arcs, links: Indices, chance: Floats) -> Arcs:
    """More arcs, each at the end of its source's row."""
    if not len(links):
        return arcs
    order = np.argsort(links[:, 0], kind="stable")
    source, target = links[order].T
    at = arcs.start[source + 1].astype(np.int64)
    start = arcs.start + np.bincount(source + 1, minlength=len(arcs.start)).cumsum().astype(Index)
    source, target = np.insert(arcs.source, at, source), np.insert(arcs.target, at, target)
    return Arcs(start, source, target, np.insert(arcs.chance, at, chance[order]), arcs.recovery)


def with_items(
    arcs: Arcs, network: Network, dynamics: Dynamics, action: Action, items: Indices
) -> tuple[Arcs, Groups]:
    """Arcs that include those of some distinct items of a plan, and the slots of each item."""
    if action is Action.REMOVE_NODES:
        rank = np.full(len(arcs.recovery), len(items), Index)
        rank[items] = np.arange(len(items))
        owner = rank[arcs.target]
        slots = np.flatnonzero(owner < len(items)).astype(Index)
        start, order = grouped(owner[slots], len(items))
        return arcs, Groups(start, slots[order])
    links = np.ascontiguousarray(arcs_of(network, items))
    if action is Action.ADD_EDGES:
        arcs = with_links(arcs, links, dynamics.along(links))
    slots = np.empty(len(links), Index)
    _find(arcs, links, slots)
    return arcs, Groups(
        np.arange(len(items) + 1, dtype=Index) * (1 if network.directed else 2), slots
    )


def grouped(owner: Slots, groups: int) -> Groups:
    """The positions in `owner` of each of its values, in order."""
    result = Groups(np.zeros(groups + 1, Index), np.empty(len(owner), Index))
    _count_and_place(owner, result)
    return result


def arcs_into(arcs: Arcs) -> Groups:
    """The slots of the arcs into each node."""
    return grouped(arcs.target, len(arcs.recovery))


@helper
def span(start: Slots, row: int) -> range:
    return range(start[row], start[row + 1])


@helper
def origin_of(arcs: Arcs) -> Index:
    return Index(len(arcs.recovery) - 1)


@kernel
def _count_and_place(owner: Slots, groups: Groups) -> None:
    for group in owner:
        groups.start[group] += 1
    for group in range(1, len(groups.start)):
        groups.start[group] += groups.start[group - 1]
    for position in range(len(owner) - 1, -1, -1):
        groups.start[owner[position]] -= 1
        groups.slot[groups.start[owner[position]]] = position


@kernel
def _find(arcs: Arcs, links: Indices, slots: Slots) -> None:
    for k in range(len(links)):
        slots[k] = arcs.start[links[k, 0] + 1] - 1  # added arcs come last
        while arcs.target[slots[k]] != links[k, 1]:
            slots[k] -= 1
