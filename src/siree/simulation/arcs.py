"""A network and its dynamics as the simulator reads them: the arcs out of each node, with their λ.

One more node, the origin, stands for the world outside. It is infectious for a single step, and has
an arc to every possible seed whose λ is the chance of being one. So seeding is ordinary spread, and
removing a node is shutting the arcs into it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups, grouped
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel


class Arcs(NamedTuple):
    """The arcs out of node i fill the slots from `start[i]` to `start[i + 1]`."""

    start: Slots
    source: Slots
    target: Slots
    chance: Floats  # of one try: in a step, or at a contact
    recovery: Floats  # by node, the origin last. It is NaN in time order, which has no steps.
    value: Indices  # by node, in fixed point: what it adds to a size. The origin adds nothing.
    # If this is above 0, the origin's first N slots lead to the N nodes in order, and exactly so
    # many of them are drawn for each outbreak.
    seed_count: int


def with_links(arcs: Arcs, links: Indices, chance: Floats) -> Arcs:
    """More arcs, each at the end of its source's row."""
    if not len(links):
        return arcs
    order = np.argsort(links[:, 0], kind="stable")
    source, target = links[order].T
    at = arcs.start[source + 1].astype(np.int64)
    added = np.bincount(source + 1, minlength=len(arcs.start)).cumsum().astype(Index)
    return arcs._replace(
        start=arcs.start + added,
        source=np.insert(arcs.source, at, source),
        target=np.insert(arcs.target, at, target),
        chance=np.insert(arcs.chance, at, chance[order]),
    )


def without(arcs: Arcs, shut: Slots) -> Arcs:
    """The same slots, with no chance along some."""
    if not len(shut):
        return arcs
    chance = arcs.chance.copy()
    chance[shut] = 0
    return arcs._replace(chance=chance)


def slots_of_links(arcs: Arcs, links: Indices, groups: int) -> Groups:
    """The slots of the `links` (source, target), in so many groups of equal length."""
    slots = np.empty(len(links), Index)
    _find(arcs, np.ascontiguousarray(links), slots)
    return Groups(np.arange(groups + 1, dtype=Index) * (len(links) // max(groups, 1)), slots)


def slots_into(arcs: Arcs, nodes: Indices) -> Groups:
    """The slots of the arcs into each of some distinct nodes."""
    rank = np.full(len(arcs.recovery), len(nodes), Index)
    rank[nodes] = np.arange(len(nodes))
    owner = rank[arcs.target]
    slots = np.flatnonzero(owner < len(nodes)).astype(Index)
    start, order = grouped(owner[slots], len(nodes))
    return Groups(start, slots[order])


def slots_of_sets(items: Groups, sets: Sequence[Indices]) -> Groups:
    """A group for each set of items, with the slots of all of them."""
    owner = np.repeat(np.arange(len(items.start) - 1), np.diff(items.start))
    slots = items.slot[items.start[0] : items.start[-1]]
    parts = [slots[np.isin(owner, chosen)] for chosen in sets]
    return Groups(np.cumsum([0, *map(len, parts)]).astype(Index), np.concatenate(parts))


def arcs_into(arcs: Arcs) -> Groups:
    """The slots of the arcs into each node."""
    return grouped(arcs.target, len(arcs.recovery))


@helper
def origin_of(arcs: Arcs) -> Index:
    return Index(len(arcs.recovery) - 1)


@kernel
def _find(arcs: Arcs, links: Indices, slots: Slots) -> None:
    for k in range(len(links)):
        slots[k] = arcs.start[links[k, 0] + 1] - 1  # added arcs come last
        while arcs.target[slots[k]] != links[k, 1]:
            slots[k] -= 1
