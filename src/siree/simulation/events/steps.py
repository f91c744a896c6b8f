"""One outbreak at a time on a fixed network, step by step, in all variants at once.

When a node is first reached, it draws its infectious period and the *lag* of each arc's first
successful try, in steps after its own infection. All variants share those draws, whenever the node
is infected in each. So an outbreak is a search for shortest paths, and a removal can only delay it.

An *arrival* is a node with the variants in which it is infected in one step. Each of its tries
waits in a radix heap until its step comes (Ahuja, Mehlhorn, Orlin and Tarjan, 1990).
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.events.bits import ONE, lowest_bit
from siree.simulation.events.cases import (
    CHANGES,
    INFECTION,
    ONSET,
    RECOVERY,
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
    passing,
    seed_gets_past,
)
from siree.simulation.events.lags import draw_period, next_success
from siree.simulation.events.seeds import SeedHazards, SeedWorkspace, draw_seeds, new_seed_workspace
from siree.simulation.events.simulator import EventSimulator
from siree.simulation.hazards import Hazards
from siree.simulation.lanes import Lanes, Words, aligned_rows, any_set, every, load, store
from siree.simulation.random_bits import (
    SingleStream,
    open_single_stream,
    save_single_stream,
    uniform,
)
from siree.simulation.simulator import Variants

_SLOT, _PAST = range(2)  # of a try
_FIRST_TRY, _LAST_TRY, _LATEST_ARRIVAL = range(3)  # of a node
_ARRIVAL, _TRY, _NEXT = range(3)  # of a waiting try
_MOMENT = CHANGES  # of a case: how far into its step the try that infected it succeeded
_CASES, _TRIES, _ARRIVALS, _WAITING, _BUCKETS = range(5)  # how many are in use; for buckets, which
_RUN_WORK, _CASE_WORK, _TRY_WORK, _BLOCK_WORK = 30, 12, 6, 2


class StepInputs(NamedTuple):
    arcs: Arcs
    hazards: Hazards
    hindered: Floats  # by each of `Gates.factors` that matters, and by slot: the chance of a try
    seeding: SeedHazards
    gates: Gates
    deadline: float


class Lists(NamedTuple):
    """They have equal room, and start anew in each outbreak. Entry 0 of `waiting` ends a bucket."""

    tries: Slots
    lags: Floats  # by try. The fraction orders the tries within a step.
    arrivals: Slots  # their nodes
    variants: Words  # by arrival and block
    waiting: Slots
    steps: Floats  # by waiting try


class StepWorkspace(NamedTuple):
    cases: Cases
    of_node: Slots
    buckets: Slots  # the first waiting try in each
    used: Indices
    seeds: SeedWorkspace
    lists: Lists


class BySteps(EventSimulator):
    def __init__(self, inputs: StepInputs, variants: Variants) -> None:
        self._inputs = inputs
        super().__init__(variants)

    def new_space(self) -> list[StepWorkspace]:
        """In a list, so that a larger one can take its place."""
        return [self._with_room(4 * len(self._inputs.arcs.recovery))]

    def _advance(
        self, space: list[StepWorkspace], state: Words, runs: int, work: int, results: Results
    ) -> None:
        while not _run_outbreaks(self._inputs, space[0], state, runs, work, results):
            space[0] = self._with_room(4 * len(space[0].lists.lags))

    def _with_room(self, room: int) -> StepWorkspace:
        arcs, blocks = self._inputs.arcs, self._inputs.gates.blocks
        nodes = len(arcs.recovery)
        lists = Lists(
            tries=np.zeros((room, 2), Index),
            lags=np.zeros(room),
            arrivals=np.zeros(room, Index),
            variants=aligned_rows(room * blocks),
            waiting=np.zeros((room, 3), Index),
            steps=np.zeros(room),
        )
        counts = np.zeros((nodes, 3), Index), np.zeros(64, Index), np.zeros(5, np.int64)
        return StepWorkspace(new_cases(nodes, blocks), *counts, new_seed_workspace(arcs), lists)


@kernel
def _run_outbreaks(
    inputs: StepInputs,
    space: StepWorkspace,
    state: Words,
    most_runs: int,
    most_work: int,
    results: Results,
) -> bool:
    """False if an outbreak outgrew the workspace. `state` is then still at that one's start."""
    gates, lists, used = inputs.gates, space.lists, space.used
    while wants_more(results, space.cases, most_runs, most_work):
        stream = _start(inputs, space, open_single_stream(state))
        now, acts_after, first = 0.0, math.inf, 0
        while True:
            for arrival in range(first, used[_ARRIVALS]):
                node = lists.arrivals[arrival]
                if not _has_room(inputs, space, node):
                    return False
                if space.of_node[node, _FIRST_TRY] > space.of_node[node, _LAST_TRY]:
                    stream = _draw_tries(inputs, space, node, now, stream)
                _schedule(inputs, space, arrival, now)
            if not used[_BUCKETS]:
                break
            acts_after = acting_after(gates, acts_after, used[_CASES], now)
            now, first = _next_step(space), used[_ARRIVALS]
            _make_tries(inputs, space, now, now > acts_after)
        save_single_stream(state, stream)
        results.counts[WORK] += _RUN_WORK + _CASE_WORK * used[_CASES]
        results.counts[WORK] += (_TRY_WORK + _BLOCK_WORK * gates.blocks) * used[_WAITING]
        record(results, gates, inputs.arcs.value, space.cases, used[_CASES], 0.0)
    return True


@helper
def _start(inputs: StepInputs, space: StepWorkspace, stream: SingleStream) -> SingleStream:
    """The origin arrives in all variants, and has a try at each drawn seed in step 0."""
    arcs, lists, used, origin = inputs.arcs, space.lists, space.used, origin_of(inputs.arcs)
    used[_CASES], used[_TRIES], used[_ARRIVALS], used[_WAITING] = 0, 0, 1, 1
    drawn, stream = draw_seeds(arcs, inputs.seeding, space.seeds, stream)
    for slot in space.seeds.slots[:drawn]:
        past, stream = seed_gets_past(inputs.gates, arcs.chance[slot], stream)
        if arcs.chance[slot] > 0:
            _add_try(space, slot, 0.0, past)
    space.of_node[origin, _FIRST_TRY], space.of_node[origin, _LAST_TRY] = 0, used[_TRIES]
    lists.arrivals[0] = origin
    for block in range(inputs.gates.blocks):
        store(lists.variants, block, every(True))
    return stream


@helper
def _has_room(inputs: StepInputs, space: StepWorkspace, node: int) -> bool:
    """For all the tries that a node could make. No more arrive than have waited."""
    arcs, used = inputs.arcs, space.used
    most = (arcs.start[node + 1] - arcs.start[node]) * (1 + len(inputs.hindered))
    return max(used[_TRIES], used[_WAITING]) + most < len(space.lists.lags)


@helper
def _add_try(space: StepWorkspace, slot: int, lag: float, past: int) -> None:
    lists, own = space.lists, Index(space.used[_TRIES])
    lists.tries[own, _SLOT], lists.tries[own, _PAST], lists.lags[own] = slot, past, lag
    space.used[_TRIES] += 1


@helper
def _draw_tries(
    inputs: StepInputs, space: StepWorkspace, node: int, now: float, stream: SingleStream
) -> SingleStream:
    period, stream = draw_period(inputs.arcs.recovery[node], stream)
    space.cases.times[node, RECOVERY] = now + period
    space.of_node[node, _FIRST_TRY] = space.used[_TRIES]
    start, hazards = inputs.arcs.start, inputs.hazards
    steps, position = min(period, inputs.deadline - now), 0.0
    while True:
        slot, lag, stream = next_success(start, hazards, node, position, steps, stream)
        if slot < 0:
            break
        position, past = hazards.up_to[slot], PAST_NONE
        if len(inputs.hindered):
            past, stream = _draw_hindered(inputs, space, slot, lag, steps, stream)
        _add_try(space, slot, lag, past)
    space.of_node[node, _LAST_TRY] = space.used[_TRIES]
    return stream


@helper
def _draw_hindered(
    inputs: StepInputs,
    space: StepWorkspace,
    slot: int,
    lag: float,
    steps: float,
    stream: SingleStream,
) -> tuple[int, SingleStream]:
    """What an arc's first success gets past. For the rest, add the first later one that does."""
    luck, stream = uniform(stream)
    wait, stream = exponential(stream)
    past = PAST_NONE
    for kind in range(len(inputs.hindered)):
        chance = inputs.hindered[kind, slot]
        if luck * inputs.arcs.chance[slot] <= chance:
            past |= PAST[kind]
        elif chance > 0:
            later = np.floor(lag) + 1.0 + wait / -math.log1p(-chance)
            if np.floor(later) <= steps:
                _add_try(space, slot, later, PAST[kind])
    return past, stream


@helper
def _sent(inputs: StepInputs, space: StepWorkspace, arrival: int, slot: int, block: int) -> Lanes:
    """The variants of an arrival in which an arc's target is still susceptible."""
    blocks = inputs.gates.blocks
    reached = load(space.cases.reached, inputs.arcs.target[slot] * blocks + block)
    return load(space.lists.variants, arrival * blocks + block) & ~reached


@helper
def _schedule(inputs: StepInputs, space: StepWorkspace, arrival: int, now: float) -> None:
    lists, node = space.lists, space.lists.arrivals[arrival]
    for own in range(space.of_node[node, _FIRST_TRY], space.of_node[node, _LAST_TRY]):
        step, useful = now + np.floor(lists.lags[own]), every(False)
        for block in range(inputs.gates.blocks):
            useful = useful | _sent(inputs, space, arrival, lists.tries[own, _SLOT], block)
        if step <= inputs.deadline and any_set(useful):
            entry = Index(space.used[_WAITING])
            space.used[_WAITING] += 1
            lists.waiting[entry, _ARRIVAL], lists.waiting[entry, _TRY] = arrival, own
            lists.steps[entry] = step
            _put_in_bucket(space, entry, now)


@helper
def _put_in_bucket(space: StepWorkspace, entry: int, now: float) -> None:
    """By the highest bit in which its step differs from now. Floats sort as their bits do."""
    differing = np.float64(space.lists.steps[entry]).view(np.int64) ^ np.float64(now).view(np.int64)
    bucket = Index(64 - leading_zeros(differing))
    space.lists.waiting[entry, _NEXT], space.buckets[bucket] = space.buckets[bucket], entry
    space.used[_BUCKETS] |= ONE << bucket


@helper
def _take_bucket(space: StepWorkspace) -> Index:
    """Empty the lowest bucket that is in use, and return its first entry."""
    bucket = Index(lowest_bit(np.uint64(space.used[_BUCKETS])))
    entry, space.buckets[bucket] = space.buckets[bucket], 0
    space.used[_BUCKETS] &= space.used[_BUCKETS] - 1
    return entry


@helper
def _next_step(space: StepWorkspace) -> float:
    """The earliest step that a try waits for. Its tries are left in the lowest bucket."""
    lists, now = space.lists, math.inf
    first = entry = _take_bucket(space)
    while entry:
        now, entry = min(now, lists.steps[entry]), lists.waiting[entry, _NEXT]
    entry = first
    while entry:
        following = lists.waiting[entry, _NEXT]
        _put_in_bucket(space, entry, now)
        entry = following
    return now


@helper
def _make_tries(inputs: StepInputs, space: StepWorkspace, now: float, plan_acts: bool) -> None:
    gates, lists, cases, used = inputs.gates, space.lists, space.cases, space.used
    first_arrival, entry = used[_ARRIVALS], _take_bucket(space)
    while entry:
        arrival, own = lists.waiting[entry, _ARRIVAL], lists.waiting[entry, _TRY]
        entry = lists.waiting[entry, _NEXT]
        source, slot = lists.arrivals[arrival], lists.tries[own, _SLOT]
        past = np.int64(lists.tries[own, _PAST]) if plan_acts else PAST_ALL
        node, through = inputs.arcs.target[slot], every(False)
        for block in range(gates.blocks):
            is_open = passing(gates, source, slot, past, block)
            lanes, through = _sent(inputs, space, arrival, slot, block) & is_open, through | is_open
            if any_set(lanes):
                row = _arrival_of(space, gates.blocks, node, first_arrival, now) + block
                store(lists.variants, row, load(lists.variants, row) | lanes)
                row = node * gates.blocks + block
                store(cases.reached, row, load(cases.reached, row) | lanes)
        # Of the tries that succeed in one step, the first names the infector.
        moment, times = lists.lags[own] - np.floor(lists.lags[own]), cases.times
        if any_set(through) and times[node, INFECTION] == now and moment < times[node, _MOMENT]:
            cases.infector[node], times[node, _MOMENT] = source, moment


@helper
def _arrival_of(
    space: StepWorkspace, blocks: int, node: int, first_arrival: int, now: float
) -> np.int64:
    """The first row of the node's arrival in this step, which is made if there is none yet."""
    cases, of_node, used = space.cases, space.of_node, space.used
    if not cases.listed[node]:
        cases.listed[node], cases.nodes[Index(used[_CASES])] = True, node
        used[_CASES] += 1
        cases.times[node, INFECTION], cases.times[node, ONSET] = now, now
        cases.times[node, _MOMENT] = math.inf
        of_node[node, _FIRST_TRY], of_node[node, _LAST_TRY] = 1, 0  # not drawn yet
        of_node[node, _LATEST_ARRIVAL] = 0
    if of_node[node, _LATEST_ARRIVAL] < first_arrival:
        arrival = of_node[node, _LATEST_ARRIVAL] = used[_ARRIVALS]
        used[_ARRIVALS] += 1
        space.lists.arrivals[arrival] = node
        for block in range(blocks):
            store(space.lists.variants, arrival * blocks + block, every(False))
    return np.int64(of_node[node, _LATEST_ARRIVAL]) * blocks
