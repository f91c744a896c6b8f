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

from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.events.bits import ONE
from siree.simulation.events.cases import (
    CHANGES,
    INFECTION,
    ONSET,
    RECOVERY,
    UNFINISHED,
    WORK,
    Cases,
    Results,
    new_cases,
    record,
    wants_more,
)
from siree.simulation.events.exponential import exponential
from siree.simulation.events.gates import (
    PAST,
    PAST_ALL,
    PAST_NONE,
    Gates,
    acting_after,
    gates_of,
    passing,
    seed_gets_past,
)
from siree.simulation.events.queue import EventQueue, bring_forward, new_event_queue, postpone_first
from siree.simulation.events.seeds import (
    SeedHazards,
    SeedWorkspace,
    draw_seeds,
    new_seed_workspace,
    seed_hazards,
)
from siree.simulation.events.simulator import EventSimulator
from siree.simulation.hazards import entry_at
from siree.simulation.lanes import Lanes, Words, aligned_rows, any_set, every, load, store
from siree.simulation.random_bits import (
    SingleStream,
    open_single_stream,
    save_single_stream,
    uniform,
)
from siree.simulation.simulator import Variants
from siree.simulation.timed.recording import Clock, ContactsByNode, Recording, chance_of, first_from

_SHIFT = CHANGES  # of a case: the repetition of its next contact
_RUN_WORK, _EVENT_WORK, _DRAW_WORK = 30, 25, 12


class EventInputs(NamedTuple):
    arcs: Arcs
    contacts: ContactsByNode
    clock: Clock
    seeding: SeedHazards
    gates: Gates


class EventWorkspace(NamedTuple):
    cases: Cases  # with each one's latest times
    exposed: Words  # by node and block, as is the next
    infectious: Words  # until the node's RECOVERY
    next_contact: Slots  # by node
    waiting: Flags  # by node: its ONSET is still to come
    queue: EventQueue
    seeds: SeedWorkspace


class _Try(NamedTuple):
    source: Index | int
    slot: Index
    past: int  # what it gets past, where a plan hinders it


class ByEvents(EventSimulator):
    def __init__(self, recording: Recording, variants: Variants) -> None:
        gates = gates_of(variants, recording.intervention)
        seeding = seed_hazards(variants, gates)
        self._inputs = EventInputs(
            variants.arcs, recording.by_node, recording.clock, seeding, gates
        )
        super().__init__(variants)

    def new_space(self) -> EventWorkspace:
        arcs, blocks = self._inputs.arcs, self._inputs.gates.blocks
        nodes = len(arcs.recovery)
        infectious = aligned_rows(nodes * blocks)
        infectious[-blocks:] = ~np.uint64(0)  # the origin
        return EventWorkspace(
            cases=new_cases(nodes, blocks),
            exposed=aligned_rows(nodes * blocks),
            infectious=infectious,
            next_contact=np.zeros(nodes, Index),
            waiting=np.zeros(nodes, bool),
            queue=new_event_queue(nodes),
            seeds=new_seed_workspace(arcs),
        )

    def _advance(
        self, space: EventWorkspace, state: Words, runs: int, work: int, results: Results
    ) -> None:
        _run_outbreaks(self._inputs, space, state, runs, work, results)


@kernel
def _run_outbreaks(
    inputs: EventInputs,
    space: EventWorkspace,
    state: Words,
    most_runs: int,
    most_work: int,
    results: Results,
) -> None:
    stream = open_single_stream(state)
    while wants_more(results, space.cases, most_runs, most_work):
        stream = _run_outbreak(inputs, space, results, stream)
    save_single_stream(state, stream)


@helper
def _run_outbreak(
    inputs: EventInputs, space: EventWorkspace, results: Results, stream: SingleStream
) -> SingleStream:
    arcs, clock, gates = inputs.arcs, inputs.clock, inputs.gates
    queue, times = space.queue, space.cases.times
    luck, stream = uniform(stream)
    start = clock.latest_start - luck * (clock.latest_start - clock.earliest_start)
    drawn, stream = draw_seeds(arcs, inputs.seeding, space.seeds, stream)
    cases, queued, last_recovery, work = 0, 0, -math.inf, _RUN_WORK + _DRAW_WORK * drawn
    for slot in space.seeds.slots[:drawn]:
        past, stream = seed_gets_past(gates, arcs.chance[slot], stream)
        seed = _Try(origin_of(arcs), slot, past)
        cases, queued, stream = _expose(inputs, space, seed, start, cases, queued, stream)
    acts_after, deadline = acting_after(gates, math.inf, cases, start), start + clock.deadline
    while queued:
        node, time = queue.node[1], queue.time[1]
        if space.waiting[node] and times[node, ONSET] <= time:
            in_first_variant = space.exposed[node * gates.blocks, 0] & ONE
            stream = _turn_infectious(inputs, space, node, time, stream)
            if in_first_variant:
                last_recovery = max(last_recovery, times[node, RECOVERY])
            position = _position_at(inputs, space, node, time)
        else:
            contact = space.next_contact[node]
            position = inputs.contacts.hazards.up_to[contact]
            transmits, past, stream = _thinned(inputs, contact, time > acts_after, stream)
            if transmits:
                made = _Try(node, inputs.contacts.slot[contact], past)
                cases, queued, stream = _expose(inputs, space, made, time, cases, queued, stream)
                acts_after = acting_after(gates, acts_after, cases, time)
        until, past = (
            min(times[node, RECOVERY], deadline),
            _could_get_past(gates, time > acts_after),
        )
        time, draws, stream = _draw_next_contact(inputs, space, node, position, until, past, stream)
        if space.waiting[node]:
            time = min(time, times[node, ONSET])
        queued = postpone_first(queue, queued, time)
        work += _EVENT_WORK + _DRAW_WORK * draws
    results.counts[WORK] += work
    results.counts[UNFINISHED] += min(last_recovery, deadline) > clock.end
    record(results, gates, arcs.value, space.cases, cases, start)
    return stream


@helper
def _carried(inputs: EventInputs, space: EventWorkspace, made: _Try, block: int) -> Lanes:
    """The variants in which a successful try would infect its target."""
    gates, (source, slot, past) = inputs.gates, made
    reached = load(space.cases.reached, inputs.arcs.target[slot] * gates.blocks + block)
    is_open = passing(gates, source, slot, past, block)
    return load(space.infectious, source * gates.blocks + block) & is_open & ~reached


@helper
def _carries(inputs: EventInputs, space: EventWorkspace, made: _Try) -> bool:
    if inputs.gates.leaks and inputs.arcs.chance[made.slot] == 0:
        return False
    lanes = _carried(inputs, space, made, 0)
    for block in range(1, inputs.gates.blocks):
        lanes = lanes | _carried(inputs, space, made, block)
    return any_set(lanes)


@helper
def _could_get_past(gates: Gates, plan_acts: bool) -> int:
    past = PAST_NONE
    if gates.leaks:
        for kind in range(len(PAST)):
            past |= PAST[kind] * (gates.factors[kind] > 0)
    return past if plan_acts else PAST_ALL


@helper
def _thinned(
    inputs: EventInputs, contact: int, plan_acts: bool, stream: SingleStream
) -> tuple[bool, int, SingleStream]:
    """Whether a drawn contact transmits, and what it gets past.

    It was drawn with the recording's chance, and is kept with its arc's share of that.
    """
    contacts, gates = inputs.contacts, inputs.gates
    chance = inputs.arcs.chance[contacts.slot[contact]]
    if chance == contacts.chance and not gates.leaks:
        return True, PAST_NONE, stream
    luck, stream = uniform(stream)
    needed, past = luck * chance_of(contacts, contact, contacts.chance), PAST_NONE
    for kind in range(len(PAST)):
        past |= PAST[kind] * (needed <= chance_of(contacts, contact, chance * gates.factors[kind]))
    return needed <= chance_of(contacts, contact, chance), past if plan_acts else PAST_ALL, stream


@helper
def _expose(
    inputs: EventInputs,
    space: EventWorkspace,
    made: _Try,
    time: float,
    count: int,
    queued: int,
    stream: SingleStream,
) -> tuple[int, int, SingleStream]:
    """Infect the target wherever the try carries. Returns the new `count` of cases and `queued`."""
    if not _carries(inputs, space, made):
        return count, queued, stream
    cases, node = space.cases, inputs.arcs.target[made.slot]
    for block in range(inputs.gates.blocks):
        lanes, row = _carried(inputs, space, made, block), node * inputs.gates.blocks + block
        store(cases.reached, row, load(cases.reached, row) | lanes)
        store(space.exposed, row, load(space.exposed, row) | lanes)
    if not cases.listed[node]:
        cases.listed[node], cases.nodes[count], cases.infector[node] = True, node, made.source
        cases.times[node, RECOVERY] = -math.inf
        count += 1
    if not space.waiting[node]:
        onset = math.nextafter(time, math.inf)  # it transmits only at strictly later contacts
        if inputs.clock.latent_period:
            wait, stream = exponential(stream)
            onset = max(onset, time + wait * inputs.clock.latent_period)
        space.waiting[node] = True
        cases.times[node, INFECTION], cases.times[node, ONSET] = time, onset
        queued = bring_forward(space.queue, queued, node, onset)
    return count, queued, stream


@helper
def _turn_infectious(
    inputs: EventInputs, space: EventWorkspace, node: int, time: float, stream: SingleStream
) -> SingleStream:
    still_infectious = time <= space.cases.times[node, RECOVERY]
    for row in range(node * inputs.gates.blocks, (node + 1) * inputs.gates.blocks):
        kept = load(space.infectious, row) & every(still_infectious)
        store(space.infectious, row, kept | load(space.exposed, row))
        store(space.exposed, row, every(False))
    space.waiting[node] = False
    if not still_infectious:
        wait, stream = exponential(stream)
        space.cases.times[node, RECOVERY] = time + wait * inputs.clock.infectious_period
    return stream


@helper
def _position_at(inputs: EventInputs, space: EventWorkspace, node: int, time: float) -> float:
    """The hazard of the node's contacts before `time`, in the repetition that it sets."""
    contacts = inputs.contacts
    low, high = np.int64(contacts.start[node]), np.int64(contacts.start[node + 1])
    if low == high:
        return 0.0
    contact, space.cases.times[node, _SHIFT] = first_from(
        contacts.time, low, high, inputs.clock, time
    )
    return contacts.hazards.up_to[contact - 1] if contact > low else 0.0


@helper
def _draw_next_contact(
    inputs: EventInputs,
    space: EventWorkspace,
    node: int,
    position: float,
    until: float,
    past: int,
    stream: SingleStream,
) -> tuple[float, int, SingleStream]:
    """The time of the next contact after `position` that could infect, and the draws that it took.

    The time is infinite if it is after `until`. A contact that could infect nobody now never
    will, unless the node turns infectious in more variants; and then its contacts are drawn anew.
    """
    contacts, whole = inputs.contacts, inputs.contacts.hazards.whole[node]
    shift = space.cases.times[node, _SHIFT]
    length = np.int64(contacts.start[node + 1] - contacts.start[node])
    if whole == 0:
        return math.inf, 0, stream
    for draws in range(1, length + 2):
        gap, stream = exponential(stream)
        position += gap
        if position >= whole:
            repetitions = np.floor(position / whole)
            shift += repetitions * inputs.clock.repeat_every
            if shift > until:
                return math.inf, draws, stream
            position = min(max(position - repetitions * whole, 0.0), math.nextafter(whole, 0.0))
        contact = Index(entry_at(contacts.start, contacts.hazards, node, position))
        time = contacts.time[contact] + shift
        if time > until:
            return math.inf, draws, stream
        if _carries(inputs, space, _Try(node, contacts.slot[contact], past)):
            space.next_contact[node], space.cases.times[node, _SHIFT] = contact, shift
            return time, draws, stream
        position = contacts.hazards.up_to[contact]
    time, stream = _draw_among_useful(inputs, space, node, position, shift, past, stream)
    return time if time <= until else math.inf, 2 * int(length), stream


@helper
def _draw_among_useful(
    inputs: EventInputs,
    space: EventWorkspace,
    node: int,
    position: float,
    shift: float,
    past: int,
    stream: SingleStream,
) -> tuple[float, SingleStream]:
    """The same draw, by the repetition in which each contact that would infect first succeeds.

    It takes one look at every contact, however many repetitions the node stays infectious for.
    """
    contacts, earliest, before = inputs.contacts, math.inf, 0.0
    for contact in range(contacts.start[node], contacts.start[node + 1]):
        up_to = contacts.hazards.up_to[contact]
        if up_to > before and _carries(inputs, space, _Try(node, contacts.slot[contact], past)):
            wait, stream = exponential(stream)
            repetitions = np.floor(wait / (up_to - before)) + (up_to <= position)
            own_shift = shift + repetitions * inputs.clock.repeat_every
            if contacts.time[contact] + own_shift < earliest:
                earliest = contacts.time[contact] + own_shift
                space.next_contact[node], space.cases.times[node, _SHIFT] = contact, own_shift
        before = up_to
    return earliest, stream
