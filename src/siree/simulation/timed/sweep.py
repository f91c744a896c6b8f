"""512 outbreaks at once, one in each lane, by one pass over the contacts in time order.

Each node has a set of the lanes in which it is susceptible, and one of those in which it is
infected. At a contact, every lane with one end in each set is a try. The hazards of all tries are
laid end to end, so that one random number skips to the next success.

Recovery is found late: a success first checks that the source is infectious at that time, and a
source that has recovered leaves its set then.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.network import Floats, Indices
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, Flags, Index
from siree.simulation.lanes import WIDTH, Words, aligned_rows, count, every, load, store
from siree.simulation.random_bits import SingleStream, open_single_stream, save_single_stream
from siree.simulation.timed.bits import ONE, nth_lane
from siree.simulation.timed.exponential import exponential
from siree.simulation.timed.recording import Clock, ContactsInOrder, first_from
from siree.simulation.timed.seeds import (
    SeedHazards,
    SeedWorkspace,
    draw_seeds,
    new_seed_workspace,
)

BYTES_PER_NODE = 16 * WIDTH
_ONSET, _RECOVERY = range(2)


class SweepInputs(NamedTuple):
    arcs: Arcs  # those with no chance are shut
    contacts: ContactsInOrder
    clock: Clock
    seeding: SeedHazards
    reachable: Flags  # by node: some arc into it is open


class SweepWorkspace(NamedTuple):
    susceptible: Words  # by node
    infected: Words  # by node; it may hold lanes in which the node has recovered
    infectious: Floats  # by node and lane: from _ONSET, exclusive, to _RECOVERY
    tries: Words  # one row
    sizes: Indices  # by lane
    last_recovery: Floats  # by lane
    hits: Indices  # by node: the lanes that reached it, over all batches
    seeds: SeedWorkspace


def new_sweep_workspace(arcs: Arcs) -> SweepWorkspace:
    nodes = len(arcs.recovery)
    return SweepWorkspace(
        susceptible=aligned_rows(nodes),
        infected=aligned_rows(nodes),
        infectious=np.empty((nodes, WIDTH, 2)),
        tries=aligned_rows(1),
        sizes=np.zeros(WIDTH, np.int64),
        last_recovery=np.zeros(WIDTH),
        hits=np.zeros(nodes, np.int64),
        seeds=new_seed_workspace(arcs),
    )


@kernel
def sweep(inputs: SweepInputs, space: SweepWorkspace, starts: Floats, state: Words) -> None:
    """Run an outbreak from each of up to 512 rising `starts`, with the stream `state`."""
    contacts, clock = inputs.contacts, inputs.clock
    for node in range(len(inputs.reachable)):
        store(space.susceptible, node, every(inputs.reachable[node]))
        store(space.infected, node, every(False))
    for lane in range(WIDTH):
        space.sizes[lane], space.last_recovery[lane] = 0, -math.inf
    both_ways, length = every(contacts.slots.shape[1] == 2), len(contacts.time)
    gap, stream = exponential(open_single_stream(state))
    contact, shift = first_from(contacts.time, 0, length, clock, starts[0])
    started, pause = 0, starts[0]
    while True:
        if contact == length:
            contact, shift = 0, shift + clock.repeat_every
        time = contacts.time[Index(contact)] + shift
        if time > pause:  # the next outbreak starts, or all may have ended
            if started < len(starts):
                stream = _seed(inputs, space, started, starts[started], stream)
                started += 1
            if started < len(starts):
                pause = starts[started]
                continue
            for recovery in space.last_recovery:
                pause = max(pause, recovery)
            if time > pause:
                break
        first, second = contacts.ends[Index(contact), 0], contacts.ends[Index(contact), 1]
        forward = load(space.infected, first) & load(space.susceptible, second)
        backward = load(space.infected, second) & load(space.susceptible, first)
        tries = forward | (backward & both_ways)
        tried, hazard = count(tries), contacts.hazard[Index(contact)]
        whole = tried * hazard
        while gap < whole:
            store(space.tries, 0, tries)
            rank = min(np.int64(gap / hazard), tried - 1)
            gap, stream = exponential(stream)
            gap += (rank + 1) * hazard
            lane = Index(nth_lane(space.tries, rank))
            stream = _transmit(inputs, space, Index(contact), time, lane, stream)
        gap -= whole
        contact += 1
    save_single_stream(state, stream)


@helper
def _seed(
    inputs: SweepInputs, space: SweepWorkspace, lane: int, time: float, stream: SingleStream
) -> SingleStream:
    drawn, stream = draw_seeds(inputs.arcs, inputs.seeding, space.seeds, stream)
    for slot in space.seeds.slots[:drawn]:
        node = inputs.arcs.target[slot]
        if inputs.arcs.chance[slot] > 0 and _holds(space.susceptible, node, lane):
            stream = _infect(inputs, space, node, lane, time, stream)
    return stream


@helper
def _transmit(
    inputs: SweepInputs,
    space: SweepWorkspace,
    contact: int,
    time: float,
    lane: int,
    stream: SingleStream,
) -> SingleStream:
    """Follow up a successful try."""
    contacts = inputs.contacts
    way = Index(_holds(space.susceptible, contacts.ends[contact, 0], lane))
    source, target = contacts.ends[contact, way], contacts.ends[contact, Index(1 - way)]
    if time > space.infectious[source, lane, _RECOVERY]:
        _flip(space.infected, source, lane)
    elif time > space.infectious[source, lane, _ONSET]:
        slot = contacts.slots[Index(contacts.edge[contact]), way]
        if inputs.arcs.chance[slot] > 0:
            stream = _infect(inputs, space, target, lane, time, stream)
    return stream


@helper
def _infect(
    inputs: SweepInputs,
    space: SweepWorkspace,
    node: int,
    lane: int,
    time: float,
    stream: SingleStream,
) -> SingleStream:
    _flip(space.susceptible, node, lane)
    _flip(space.infected, node, lane)
    if inputs.clock.latent_period:
        wait, stream = exponential(stream)
        time += wait * inputs.clock.latent_period
    wait, stream = exponential(stream)
    recovery = time + wait * inputs.clock.infectious_period
    space.infectious[node, lane, _ONSET], space.infectious[node, lane, _RECOVERY] = time, recovery
    space.last_recovery[lane] = max(space.last_recovery[lane], recovery)
    space.sizes[lane] += inputs.arcs.value[node]
    space.hits[node] += 1
    return stream


@helper
def _holds(rows: Words, node: int, lane: int) -> bool:
    return bool(rows[node, Index(lane >> 6)] >> np.uint64(lane & 63) & ONE)


@helper
def _flip(rows: Words, node: int, lane: int) -> None:
    rows[node, Index(lane >> 6)] ^= ONE << np.uint64(lane & 63)
