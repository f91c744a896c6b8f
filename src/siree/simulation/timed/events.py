"""One outbreak at a time, event by event, in all variants of a network at once.

Each node has sets of the variants in which it is reached, exposed and infectious. The random events
belong to the outbreak, so that all variants share them: the seeds, the start, the contacts that
would transmit, and the moments at which a node would turn infectious or recover. Such a moment
applies to every variant in which the node waits for it. As the periods are exponential, each
variant still follows the model exactly, and variants that part ways can come together again.

Events are drawn only for nodes that are infected in some variant, so the cost follows the outbreak
and not the length of the recording.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel, subroutine
from siree.simulation.arcs import Arcs, origin_of, without
from siree.simulation.hazards import entry_at
from siree.simulation.lanes import WORDS, Lanes, Words, aligned_rows, any_set, every, load, store
from siree.simulation.random_bits import (
    SingleStream,
    open_single_stream,
    save_single_stream,
    uniform,
)
from siree.simulation.simulator import Variants
from siree.simulation.timed.bits import ONE, lowest_bit
from siree.simulation.timed.exponential import exponential
from siree.simulation.timed.gates import ALWAYS, Gates, gates_of
from siree.simulation.timed.queue import EventQueue, bring_forward, new_event_queue, postpone_first
from siree.simulation.timed.recording import Clock, ContactsByNode, Recording, chance_of, first_from
from siree.simulation.timed.seeds import (
    SeedHazards,
    SeedWorkspace,
    draw_seeds,
    new_seed_workspace,
    seed_hazards,
)

INFECTION, ONSET, RECOVERY, _SHIFT = range(4)
NO_LIMIT = 2**62
# What each step costs, in units of work of a few nanoseconds.
_RUN_WORK, _EVENT_WORK, _DRAW_WORK, _LANES_PER_WORK = 30, 25, 12, 2


class EventInputs(NamedTuple):
    arcs: Arcs
    contacts: ContactsByNode
    clock: Clock
    seeding: SeedHazards
    gates: Gates

    @classmethod
    def of(cls, recording: Recording, variants: Variants) -> "EventInputs":
        seeding, gates = seed_hazards(without(variants.arcs, variants.shut)), gates_of(variants)
        return cls(variants.arcs, recording.by_node, recording.clock, seeding, gates)


class EventWorkspace(NamedTuple):
    reached: Words  # by node and block, as are the next two
    exposed: Words
    infectious: Words  # until the node's RECOVERY
    # By node: its latest INFECTION, ONSET and RECOVERY, and the _SHIFT of its next contact.
    times: Floats
    next_contact: Slots  # by node
    waiting: Flags  # by node: its ONSET is still to come
    listed: Flags  # by node: it is in `cases`
    cases: Slots  # the nodes that are reached in any variant
    queue: EventQueue
    seeds: SeedWorkspace


class Outbreak(NamedTuple):
    cases: int  # the length of the workspace's list
    start: float
    last_recovery: float  # in the first variant
    work: int


def new_event_workspace(arcs: Arcs, blocks: int = 1) -> EventWorkspace:
    nodes = len(arcs.recovery)
    infectious = aligned_rows(nodes * blocks)
    infectious[-blocks:] = ~np.uint64(0)  # the origin
    return EventWorkspace(
        reached=aligned_rows(nodes * blocks),
        exposed=aligned_rows(nodes * blocks),
        infectious=infectious,
        times=np.zeros((nodes, 4)),
        next_contact=np.zeros(nodes, Index),
        waiting=np.zeros(nodes, bool),
        listed=np.zeros(nodes, bool),
        cases=np.zeros(nodes, Index),
        queue=new_event_queue(nodes),
        seeds=new_seed_workspace(arcs),
    )


@kernel
def run_events(
    inputs: EventInputs,
    space: EventWorkspace,
    state: Words,
    most_runs: int,
    most_work: int,
    sizes: Indices,
    hits: Indices,
) -> tuple[int, int, int]:
    """Run outbreaks up to either limit. Returns the runs, the work and the unfinished runs.

    It fills `sizes` and `hits` as `Simulator.run` describes.
    """
    runs, work, unfinished = 0, 0, 0
    while runs < most_runs and work < most_work:
        outbreak = run_outbreak(inputs, space, state)
        own_sizes = sizes[min(runs, len(sizes) - 1)]
        for node in space.cases[: outbreak.cases]:
            differing = _tally(inputs.gates, space, node, own_sizes, inputs.arcs.value[node])
            work += differing // _LANES_PER_WORK
            if len(hits):
                _tally(inputs.gates, space, node, hits[node], 1)
        forget(inputs.gates, space, outbreak)
        runs, work = runs + 1, work + outbreak.work
        unfinished += outbreak.last_recovery > inputs.clock.end
    return runs, work, unfinished


@subroutine
def run_outbreak(inputs: EventInputs, space: EventWorkspace, state: Words) -> Outbreak:
    """Leave one outbreak in the workspace, drawn from the stream `state`."""
    clock, queue = inputs.clock, space.queue
    luck, stream = uniform(open_single_stream(state))
    start = clock.latest_start - luck * (clock.latest_start - clock.earliest_start)
    drawn, stream = draw_seeds(inputs.arcs, inputs.seeding, space.seeds, stream)
    cases, queued, last_recovery, work = 0, 0, -math.inf, _RUN_WORK + _DRAW_WORK * drawn
    for slot in space.seeds.slots[:drawn]:
        origin = origin_of(inputs.arcs)
        cases, queued, stream = _expose(inputs, space, origin, slot, start, cases, queued, stream)
    while queued:
        node, time = queue.node[1], queue.time[1]
        if space.waiting[node] and space.times[node, ONSET] <= time:
            in_first_variant = space.exposed[node * inputs.gates.blocks, 0] & ONE
            stream = _turn_infectious(inputs, space, node, time, stream)
            if in_first_variant:
                last_recovery = max(last_recovery, space.times[node, RECOVERY])
            position = _position_at(inputs, space, node, time)
        else:
            contact = space.next_contact[node]
            slot, position = inputs.contacts.slot[contact], inputs.contacts.hazards.up_to[contact]
            transmits, stream = _transmits(inputs, contact, stream)
            if transmits:
                cases, queued, stream = _expose(
                    inputs, space, node, slot, time, cases, queued, stream
                )
        time, draws, stream = _draw_next_contact(inputs, space, node, position, stream)
        if space.waiting[node]:
            time = min(time, space.times[node, ONSET])
        queued = postpone_first(queue, queued, time)
        work += _EVENT_WORK + _DRAW_WORK * draws
    save_single_stream(state, stream)
    return Outbreak(cases, start, last_recovery, work)


@helper
def forget(gates: Gates, space: EventWorkspace, outbreak: Outbreak) -> None:
    """Clear the workspace for the next outbreak."""
    for node in space.cases[: outbreak.cases]:
        space.listed[node] = False
        for block in range(gates.blocks):
            store(space.reached, node * gates.blocks + block, every(False))


@helper
def _carried(
    inputs: EventInputs, space: EventWorkspace, source: int, slot: int, block: int
) -> Lanes:
    """The variants in which a successful contact along this arc would infect its target."""
    gates = inputs.gates
    is_open = load(gates.sets, gates.of_slot[slot] * gates.blocks + block)
    reached = load(space.reached, inputs.arcs.target[slot] * gates.blocks + block)
    return load(space.infectious, source * gates.blocks + block) & is_open & ~reached


@helper
def _carries(inputs: EventInputs, space: EventWorkspace, source: int, slot: int) -> bool:
    lanes = _carried(inputs, space, source, slot, 0)
    for block in range(1, inputs.gates.blocks):
        lanes = lanes | _carried(inputs, space, source, slot, block)
    return any_set(lanes)


@helper
def _transmits(
    inputs: EventInputs, contact: int, stream: SingleStream
) -> tuple[bool, SingleStream]:
    """A contact is drawn with the recording's chance, and kept with its arc's share of that."""
    contacts = inputs.contacts
    chance = inputs.arcs.chance[contacts.slot[contact]]
    if chance == contacts.chance:
        return True, stream
    luck, stream = uniform(stream)
    drawn_with = chance_of(contacts, contact, contacts.chance)
    return luck * drawn_with <= chance_of(contacts, contact, chance), stream


@helper
def _expose(
    inputs: EventInputs,
    space: EventWorkspace,
    source: int,
    slot: int,
    time: float,
    cases: int,
    queued: int,
    stream: SingleStream,
) -> tuple[int, int, SingleStream]:
    """Infect the arc's target wherever the arc carries. Returns the new `cases` and `queued`."""
    if not _carries(inputs, space, source, slot):
        return cases, queued, stream
    node = inputs.arcs.target[slot]
    for block in range(inputs.gates.blocks):
        lanes, row = (
            _carried(inputs, space, source, slot, block),
            node * inputs.gates.blocks + block,
        )
        store(space.reached, row, load(space.reached, row) | lanes)
        store(space.exposed, row, load(space.exposed, row) | lanes)
    if not space.listed[node]:
        space.listed[node], space.cases[cases], space.times[node, RECOVERY] = True, node, -math.inf
        cases += 1
    if not space.waiting[node]:
        onset = math.nextafter(time, math.inf)  # it transmits only at strictly later contacts
        if inputs.clock.latent_period:
            wait, stream = exponential(stream)
            onset = max(onset, time + wait * inputs.clock.latent_period)
        space.waiting[node], space.times[node, INFECTION] = True, time
        space.times[node, ONSET] = onset
        queued = bring_forward(space.queue, queued, node, onset)
    return cases, queued, stream


@helper
def _turn_infectious(
    inputs: EventInputs, space: EventWorkspace, node: int, time: float, stream: SingleStream
) -> SingleStream:
    still_infectious = time <= space.times[node, RECOVERY]
    for row in range(node * inputs.gates.blocks, (node + 1) * inputs.gates.blocks):
        kept = load(space.infectious, row) & every(still_infectious)
        store(space.infectious, row, kept | load(space.exposed, row))
        store(space.exposed, row, every(False))
    space.waiting[node] = False
    if not still_infectious:
        wait, stream = exponential(stream)
        space.times[node, RECOVERY] = time + wait * inputs.clock.infectious_period
    return stream


@helper
def _position_at(inputs: EventInputs, space: EventWorkspace, node: int, time: float) -> float:
    """The hazard of the node's contacts before `time`, in the repetition that it sets."""
    contacts = inputs.contacts
    low, high = np.int64(contacts.start[node]), np.int64(contacts.start[node + 1])
    if low == high:
        return 0.0
    contact, space.times[node, _SHIFT] = first_from(contacts.time, low, high, inputs.clock, time)
    return contacts.hazards.up_to[contact - 1] if contact > low else 0.0


@helper
def _draw_next_contact(
    inputs: EventInputs, space: EventWorkspace, node: int, position: float, stream: SingleStream
) -> tuple[float, int, SingleStream]:
    """The time of the next contact after `position` that would infect, and the draws that it took.

    The time is infinite if the node recovers first. A contact that would infect nobody now never
    will, unless the node turns infectious in more variants; and then its contacts are drawn anew.
    """
    contacts, whole = inputs.contacts, inputs.contacts.hazards.whole[node]
    shift, recovery = space.times[node, _SHIFT], space.times[node, RECOVERY]
    length = np.int64(contacts.start[node + 1] - contacts.start[node])
    if whole == 0:
        return math.inf, 0, stream
    for draws in range(1, length + 2):
        gap, stream = exponential(stream)
        position += gap
        if position >= whole:
            repetitions = np.floor(position / whole)
            shift += repetitions * inputs.clock.repeat_every
            if shift > recovery:
                return math.inf, draws, stream
            position = min(max(position - repetitions * whole, 0.0), math.nextafter(whole, 0.0))
        contact = Index(entry_at(contacts.start, contacts.hazards, node, position))
        time = contacts.time[contact] + shift
        if time > recovery:
            return math.inf, draws, stream
        if _carries(inputs, space, node, contacts.slot[contact]):
            space.next_contact[node], space.times[node, _SHIFT] = contact, shift
            return time, draws, stream
        position = contacts.hazards.up_to[contact]
    time, stream = _draw_among_useful(inputs, space, node, position, shift, stream)
    return time if time <= recovery else math.inf, 2 * int(length), stream


@helper
def _draw_among_useful(
    inputs: EventInputs,
    space: EventWorkspace,
    node: int,
    position: float,
    shift: float,
    stream: SingleStream,
) -> tuple[float, SingleStream]:
    """The same draw, by the repetition in which each contact that would infect first succeeds.

    It takes one look at every contact, however many repetitions the node stays infectious for.
    """
    contacts, earliest, before = inputs.contacts, math.inf, 0.0
    for contact in range(contacts.start[node], contacts.start[node + 1]):
        up_to = contacts.hazards.up_to[contact]
        if up_to > before and _carries(inputs, space, node, contacts.slot[contact]):
            wait, stream = exponential(stream)
            repetitions = np.floor(wait / (up_to - before)) + (up_to <= position)
            own_shift = shift + repetitions * inputs.clock.repeat_every
            if contacts.time[contact] + own_shift < earliest:
                earliest = contacts.time[contact] + own_shift
                space.next_contact[node], space.times[node, _SHIFT] = contact, own_shift
        before = up_to
    return earliest, stream


@helper
def _tally(gates: Gates, space: EventWorkspace, node: int, counts: Indices, amount: int) -> int:
    """Count a node in the first variant, and its differences from that. Returns their number."""
    first_row, differing = node * gates.blocks, 0
    in_first = np.uint64(0) - (space.reached[first_row, 0] & ONE)  # all bits or none
    if in_first:
        counts[0] += amount
        amount = -amount
    for word in range((len(counts) + 63) >> 6):
        block, place = word // WORDS, word % WORDS
        differs = space.reached[first_row + block, place] ^ in_first
        differs &= gates.sets[ALWAYS * gates.blocks + block, place]
        while differs:
            counts[Index(64 * word + lowest_bit(differs))] += amount
            differs &= differs - ONE
            differing += 1
    return differing
