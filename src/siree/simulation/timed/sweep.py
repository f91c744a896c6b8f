"""512 outbreaks at once, one in each lane, by one pass over the contacts in time order.

In each variant a node has three sets of lanes: susceptible, infected, and the part of the infected
that is still exposed. At a contact, a lane is a try if one end is infected in some variant and the
other is susceptible in some. The tries that succeed are drawn once, for all variants.

Nodes age only when a try succeeds. As the periods are exponential, the lanes in which a node has
turned infectious or recovered since it last aged can be drawn then, again for all variants. A new
case counts as exposed even with no latent period, so that it transmits only at later contacts.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags, Index
from siree.kernels.jit import helper, kernel, subroutine
from siree.simulation.arcs import Arcs
from siree.simulation.events.bits import ONE, lowest_bit, only_lane
from siree.simulation.events.exponential import exponential
from siree.simulation.events.gates import NEVER, Gates, gates_of, is_open
from siree.simulation.events.seeds import (
    SeedHazards,
    SeedWorkspace,
    draw_seeds,
    new_seed_workspace,
    seed_hazards,
)
from siree.simulation.hazards import CERTAIN
from siree.simulation.lanes import (
    WORDS,
    Lanes,
    Words,
    aligned_rows,
    any_set,
    count,
    every,
    first_lanes,
    load,
    store,
)
from siree.simulation.random_bits import open_single_stream, save_single_stream
from siree.simulation.simulator import Variants
from siree.simulation.timed.recording import Clock, ContactsInOrder, Recording, first_from
from siree.simulation.timed.thinning import Thinning, new_thinning, thin

_SUSCEPTIBLE, _INFECTED, _EXPOSED, _STATES = range(4)


class SweepInputs(NamedTuple):
    arcs: Arcs
    contacts: ContactsInOrder
    clock: Clock
    seeding: SeedHazards
    gates: Gates
    reachable: Flags  # by node: some arc into it has a chance

    @classmethod
    def of(cls, recording: Recording, variants: Variants) -> "SweepInputs":
        arcs, reachable = variants.arcs, np.zeros(len(variants.arcs.recovery), bool)
        gates = gates_of(variants, recording.intervention)
        seeding = seed_hazards(variants, gates)
        reachable[arcs.target[gates.of_slot != NEVER]] = True
        return cls(arcs, recording.in_order, recording.clock, seeding, gates, reachable)


class States(NamedTuple):
    own: Words  # by node, variant and state
    anywhere: Words  # by node and state: the union over the variants
    aged_at: Floats  # by node
    variants: int


class SweepWorkspace(NamedTuple):
    states: States
    thinning: Thinning
    seeds: SeedWorkspace
    scratch: Words  # one row


def sweep_bytes(nodes: int, variants: int) -> int:
    return 8 * WORDS * _STATES * nodes * (variants + 1)


def new_sweep_workspace(arcs: Arcs, variants: int) -> SweepWorkspace:
    nodes = len(arcs.recovery)
    own, anywhere = aligned_rows(nodes * variants * _STATES), aligned_rows(nodes * _STATES)
    states = States(own, anywhere, np.zeros(nodes), variants)
    return SweepWorkspace(states, new_thinning(), new_seed_workspace(arcs), aligned_rows(1))


@kernel
def sweep(inputs: SweepInputs, space: SweepWorkspace, starts: Floats) -> tuple[int, int, int]:
    """Run an outbreak from each of up to 512 rising `starts`, with the workspace's stream.

    Returns the contacts visited, those at which a try succeeded, and the unfinished outbreaks.
    """
    contacts, clock, states, thinning = inputs.contacts, inputs.clock, space.states, space.thinning
    _reset(inputs, states, starts[0])
    gap, stream = exponential(open_single_stream(thinning.state))
    save_single_stream(thinning.state, stream)
    length, started, successes = len(contacts.time), 0, 0
    contact, shift = first_from(contacts.time, 0, length, clock, starts[0])
    visits = -contact
    while True:
        next_start = starts[started] if started < len(starts) else math.inf
        contact, gap = _skip_failures(contacts, states, contact, shift, next_start, gap)
        time = contacts.time[Index(contact)] + shift if contact < length else math.inf
        if next_start < time:
            gap = _seed(inputs, space, started, next_start, gap)
            started += 1
        elif contact < length:
            tries = _tries(contacts, states, Index(contact))
            live, gap = thin(thinning, tries, contacts.hazard[Index(contact)], gap)
            for end in range(2):
                gap = _age(states, clock, thinning, contacts.ends[Index(contact), end], time, gap)
            _transmit(inputs, states, Index(contact), live)
            contact, successes = contact + 1, successes + 1
        else:  # the end of the recording, by which every outbreak has started
            gap = _age_all(states, clock, thinning, contacts.time[length - 1] + shift, gap)
            contact, shift, visits = 0, shift + clock.repeat_every, visits + length
            if shift == math.inf or not _is_going(states):
                return visits, successes, _count_going_in_first_variant(states)


@helper
def _skip_failures(
    contacts: ContactsInOrder, states: States, first: int, shift: float, until: float, gap: float
) -> tuple[np.int64, float]:
    """The next contact that has a success or is after `until`, or else the number of contacts."""
    for contact in range(np.uint64(first), np.uint64(len(contacts.time))):
        whole = count(_tries(contacts, states, contact)) * contacts.hazard[contact]
        if whole > gap or contacts.time[contact] + shift > until:
            return np.int64(contact), gap
        gap -= whole
    return np.int64(len(contacts.time)), gap


@helper
def _tries(contacts: ContactsInOrder, states: States, contact: int) -> Lanes:
    i, j = contacts.ends[contact, 0], contacts.ends[contact, 1]
    forward = _anywhere(states, i, _INFECTED) & _anywhere(states, j, _SUSCEPTIBLE)
    backward = _anywhere(states, j, _INFECTED) & _anywhere(states, i, _SUSCEPTIBLE)
    return forward | (backward & every(contacts.slots.shape[1] == 2))


@kernel
def tally(
    inputs: SweepInputs, space: SweepWorkspace, runs: Indices, sizes: Indices, hits: Indices
) -> None:
    """Count the batch's cases into `sizes` and `hits`, as `InDifferences` has them.

    `runs` gives the run of each lane.
    """
    states, used = space.states, first_lanes(len(runs))
    for node in range(len(inputs.reachable)):
        if not inputs.reachable[node]:
            continue
        value, in_first = inputs.arcs.value[node], every(False)
        for variant in range(states.variants):
            reached = used & ~load(states.own, _row(states, node, variant) + _SUSCEPTIBLE)
            more = count(reached) - count(in_first)
            if len(hits):
                hits[node, variant] += more
            if len(sizes) == 1:
                sizes[0, variant] += value * more
            elif any_set(reached ^ in_first):
                _add_in_lanes(space.scratch, reached & ~in_first, runs, sizes, variant, value)
                _add_in_lanes(space.scratch, in_first & ~reached, runs, sizes, variant, -value)
            if variant == 0:
                in_first = reached


@helper
def _add_in_lanes(
    scratch: Words, lanes: Lanes, runs: Indices, sizes: Indices, variant: int, amount: int
) -> None:
    store(scratch, 0, lanes)
    for word in range(WORDS):
        bits = scratch[0, word]
        while bits:
            sizes[Index(runs[Index(64 * word + lowest_bit(bits))]), variant] += amount
            bits &= bits - ONE


@helper
def _row(states: States, node: int, variant: int) -> int:
    return (node * states.variants + variant) * _STATES


@helper
def _anywhere(states: States, node: int, state: int) -> Lanes:
    return load(states.anywhere, node * _STATES + state)


@helper
def _reset(inputs: SweepInputs, states: States, time: float) -> None:
    for node in range(len(inputs.reachable)):
        states.aged_at[node] = time
        for state in range(_STATES):
            lanes = every(inputs.reachable[node] and state == _SUSCEPTIBLE)
            store(states.anywhere, node * _STATES + state, lanes)
            for variant in range(states.variants):
                store(states.own, _row(states, node, variant) + state, lanes)


@subroutine
def _seed(inputs: SweepInputs, space: SweepWorkspace, lane: int, time: float, gap: float) -> float:
    states, gates, state = space.states, inputs.gates, space.thinning.state
    drawn, stream = draw_seeds(inputs.arcs, inputs.seeding, space.seeds, open_single_stream(state))
    save_single_stream(state, stream)
    for slot in space.seeds.slots[:drawn]:
        node = inputs.arcs.target[slot]
        gap = _age(states, inputs.clock, space.thinning, node, time, gap)
        for word in range((states.variants + 63) >> 6):
            opened = gates.sets[gates.of_slot[slot] * gates.blocks + word // WORDS, word % WORDS]
            while opened:
                row = _row(states, node, 64 * word + lowest_bit(opened))
                _infect(states.own, row, only_lane(lane))
                _add(states.anywhere, node * _STATES, only_lane(lane))
                opened &= opened - ONE
    return gap


@helper
def _transmit(inputs: SweepInputs, states: States, contact: int, live: Lanes) -> None:
    contacts, gates = inputs.contacts, inputs.gates
    for way in range(contacts.slots.shape[1]):
        source, target = contacts.ends[contact, way], contacts.ends[contact, 1 - way]
        gate = gates.of_slot[contacts.slots[Index(contacts.edge[contact]), way]]
        caught, susceptible = every(False), every(False)
        for variant in range(states.variants):
            sender, receiver = _row(states, source, variant), _row(states, target, variant)
            sent = load(states.own, sender + _INFECTED) & ~load(states.own, sender + _EXPOSED)
            sent = sent & live & every(is_open(gates, gate, variant))
            caught = caught | _infect(states.own, receiver, sent)
            susceptible = susceptible | load(states.own, receiver + _SUSCEPTIBLE)
        _add(states.anywhere, target * _STATES, caught)
        store(states.anywhere, target * _STATES + _SUSCEPTIBLE, susceptible)


@helper
def _infect(rows: Words, row: int, lanes: Lanes) -> Lanes:
    """Returns those of the lanes that were susceptible."""
    susceptible = load(rows, row + _SUSCEPTIBLE)
    store(rows, row + _SUSCEPTIBLE, susceptible & ~lanes)
    _add(rows, row, susceptible & lanes)
    return susceptible & lanes


@helper
def _add(rows: Words, row: int, cases: Lanes) -> None:
    store(rows, row + _INFECTED, load(rows, row + _INFECTED) | cases)
    store(rows, row + _EXPOSED, load(rows, row + _EXPOSED) | cases)


@helper
def _age(
    states: States, clock: Clock, thinning: Thinning, node: int, time: float, gap: float
) -> float:
    elapsed = time - states.aged_at[node]
    if elapsed <= 0:
        return gap
    states.aged_at[node] = time
    hazard = min(elapsed / clock.infectious_period, CERTAIN)
    recovering, gap = thin(thinning, _anywhere(states, node, _INFECTED), hazard, gap)
    # The exposed that turn infectious, and those of them that have recovered since.
    turning, passing = _anywhere(states, node, _EXPOSED), recovering
    if clock.latent_period:
        turning, gap = thin(thinning, turning, min(elapsed / clock.latent_period, CERTAIN), gap)
        passing = turning
        if any_set(turning):
            passing, gap = thin(thinning, turning, _hazard_after_onset(clock, elapsed), gap)
    if any_set(recovering | turning):
        anywhere = every(False)
        for variant in range(states.variants):
            row = _row(states, node, variant)
            infected, exposed = load(states.own, row + _INFECTED), load(states.own, row + _EXPOSED)
            infected = infected & ~((exposed & passing) | (~exposed & recovering))
            store(states.own, row + _INFECTED, infected)
            store(states.own, row + _EXPOSED, exposed & ~turning)
            anywhere = anywhere | infected
        row = node * _STATES
        store(states.anywhere, row + _INFECTED, anywhere)
        store(states.anywhere, row + _EXPOSED, _anywhere(states, node, _EXPOSED) & ~turning)
    return gap


@subroutine
def _hazard_after_onset(clock: Clock, elapsed: float) -> float:
    """−log P(L + D > t | L ≤ t), for the time t that has elapsed."""
    onset, recovery = elapsed / clock.latent_period, elapsed / clock.infectious_period
    apart = abs(onset - recovery)
    averaged = -math.expm1(-apart) / apart if apart else 1.0
    infectious = onset * math.exp(-min(onset, recovery)) * averaged  # P(L ≤ t < L + D)
    if not infectious > 0:
        return min(recovery, CERTAIN)  # a period is too extreme for floats
    return max(-math.log(infectious / -math.expm1(-onset)), 0.0)


@subroutine
def _age_all(states: States, clock: Clock, thinning: Thinning, time: float, gap: float) -> float:
    for node in range(len(states.aged_at)):
        gap = _age(states, clock, thinning, node, time, gap)
    return gap


@helper
def _is_going(states: States) -> bool:
    going = every(False)
    for node in range(len(states.aged_at)):
        going = going | _anywhere(states, node, _INFECTED)
    return any_set(going)


@helper
def _count_going_in_first_variant(states: States) -> int:
    going = every(False)
    for node in range(len(states.aged_at)):
        going = going | load(states.own, _row(states, node, 0) + _INFECTED)
    return count(going)
