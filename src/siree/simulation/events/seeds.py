"""Draws the seeds of one outbreak."""

from typing import NamedTuple

import numpy as np

from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper
from siree.simulation.arcs import Arcs, origin_of, without
from siree.simulation.events.exponential import exponential
from siree.simulation.events.gates import Gates
from siree.simulation.hazards import CERTAIN, Hazards, entry_at
from siree.simulation.random_bits import SingleStream, below
from siree.simulation.simulator import Variants


class SeedHazards(NamedTuple):
    """One row: the arcs from the origin that are drawn each by itself, and not by a seed count."""

    start: Slots
    hazards: Hazards
    first_slot: int


class SeedWorkspace(NamedTuple):
    slots: Slots  # of the arcs from the origin that were drawn
    taken: Flags  # by node


def seed_hazards(variants: Variants, gates: Gates) -> SeedHazards:
    arcs = variants.arcs if gates.leaks else without(variants.arcs, variants.shut)
    first_slot = int(arcs.start[-2]) + (len(arcs.recovery) - 1 if arcs.seed_count else 0)
    with np.errstate(divide="ignore"):
        up_to = np.minimum(-np.log1p(-arcs.chance[first_slot:]), CERTAIN).cumsum()
    whole = np.array([up_to.max(initial=0.0)])
    return SeedHazards(np.array([0, len(up_to)], Index), Hazards(up_to, whole), first_slot)


def new_seed_workspace(arcs: Arcs) -> SeedWorkspace:
    slots = np.zeros(arcs.start[-1] - arcs.start[-2], Index)
    return SeedWorkspace(slots, np.zeros(len(arcs.recovery), bool))


@helper
def draw_seeds(
    arcs: Arcs, seeding: SeedHazards, space: SeedWorkspace, stream: SingleStream
) -> tuple[int, SingleStream]:
    """Put the drawn arcs from the origin, be they open or shut, in `space`. Returns how many."""
    nodes, drawn = np.int64(origin_of(arcs)), 0
    for last in range(nodes - arcs.seed_count, nodes):  # Floyd's algorithm, as in seeding.py
        node, stream = below(stream, last + 1)
        if space.taken[node]:
            node = last
        space.taken[node] = True
        space.slots[drawn] = arcs.start[nodes] + node
        drawn += 1
    for slot in space.slots[:drawn]:
        space.taken[arcs.target[slot]] = False
    position, whole = 0.0, seeding.hazards.whole[0]
    while position < whole:
        gap, stream = exponential(stream)
        position += gap
        if position < whole:
            entry = entry_at(seeding.start, seeding.hazards, 0, position)
            position = seeding.hazards.up_to[entry]
            space.slots[drawn] = seeding.first_slot + entry
            drawn += 1
    return drawn, stream
