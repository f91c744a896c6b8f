"""Reverse reachable sets: for a random target in a random outbreak, the nodes that would reach it.

Targets are drawn in proportion to their value, so the share of the sets that hold a seed estimates
the share of the value that the seeds reach (Borgs, Brautbar, Chayes and Lucier, SODA 2014).

A set is found by searching backwards from its target, skipping from one live arc to the next as
`simulation/singles.py` does. The arcs out of a node share its infectious period, so each that has
failed makes the others less likely. An arc is therefore proposed with its transmissibility, and
accepted with the share of that chance which those failures leave.

Strong spread gives huge sets that are much alike, so they are thinned. A set that outgrows a size
limit is dropped with probability 1/2, or else goes on with twice the weight and twice the limit.
The estimates stay unbiased, and a huge set costs a few times the limit on average.
"""

import math
from collections.abc import Iterable
from copy import deepcopy
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from siree.core.dynamics import transmissibility
from siree.core.pairs import Floats, Indices
from siree.kernels.groups import span
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel, prefetch
from siree.planning.seeds.by_deadline import (
    DeadlineWorkspace,
    deadline_workspace,
    search_by_deadline,
)
from siree.planning.seeds.sets import NodeSets, joined
from siree.simulation.arcs import Arcs, arcs_into, origin_of
from siree.simulation.hazards import Hazards, entry_at, hazards_of
from siree.simulation.lanes import Words
from siree.simulation.random_bits import (
    SingleStream,
    open_single_stream,
    save_single_stream,
    uniform,
)

CLASS_SIZES = 2.0 ** np.arange(33)  # the largest size in each class of sets
_CALL_WORK = 2**18  # for one call of the kernel, which takes some milliseconds
_AHEAD = 3  # how far down the queue to start loading arcs into the cache
_DRAWN, _WORK, _SETS, _LONE = range(4)


class ReversedArcs(NamedTuple):
    forward: Arcs
    backward: Arcs  # turned round, with transmissibilities as their chances
    hazards: Hazards  # of the backward arcs; with a deadline, of one try along each
    chance: Floats  # by backward slot: λ
    highest_chance: Floats  # by node: the highest λ out of it
    value_up_to: Floats  # by node: the sum of the values so far, its own included
    allowed: Flags  # by node: it may be chosen, and so is kept in the sets
    deadline: float


class ReverseBatch(NamedTuple):
    """Some sets as the kernel leaves them. Those that are just their target are listed apart."""

    sets: NodeSets
    size_class: Slots
    lone: Slots
    ended: Floats  # the rows `unseeded` and `seeded` of a sample
    counts: Indices

    @property
    def work(self) -> int:
        """A unit is a node that was found, or an arc that led to no new one."""
        return int(self.counts[_WORK])

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (*self.sets, self.size_class))


class ReverseSample(NamedTuple):
    sets: NodeSets  # those that hold an allowed node and none of the model's own seeds
    size_class: Slots  # by set, counting its nodes whether they are allowed or not
    # By size class: the weight of all the sets without, and with, one of the model's own seeds.
    unseeded: Floats
    seeded: Floats
    limit: int  # a power of two
    drawn: int
    work: int

    @property
    def thinning(self) -> Floats:
        """By size class: the weight of one set."""
        return np.maximum(CLASS_SIZES / self.limit, 1)


class ReverseWorkspace(NamedTuple):
    found_at: Indices  # by node: the clock when it last joined a set
    clock: Indices  # a single entry, which counts the nodes found
    batch: ReverseBatch
    by_deadline: DeadlineWorkspace | None


def reverse(arcs: Arcs, allowed: Flags, deadline: float = math.inf) -> ReversedArcs:
    start, slots = arcs_into(arcs)
    source, chance = arcs.source[slots], arcs.chance[slots]
    overall = transmissibility(chance, arcs.recovery[source])
    if arcs.seed_count:  # these seeds are not independent, so the search draws them itself
        overall[source == origin_of(arcs)] = 0.0
    backward = arcs._replace(start=start, source=arcs.target[slots], target=source, chance=overall)
    highest = np.zeros(len(arcs.recovery))
    np.maximum.at(highest, source, chance)
    value_up_to = np.cumsum(arcs.value, dtype=float)
    proposed = overall if deadline == math.inf else chance * (source != origin_of(arcs))
    hazards = hazards_of(backward._replace(chance=proposed))
    return ReversedArcs(arcs, backward, hazards, chance, highest, value_up_to, allowed, deadline)


def space_for(graph: ReversedArcs) -> ReverseWorkspace:
    nodes, room = len(graph.allowed), _CALL_WORK
    sets = NodeSets(np.zeros(room + 1, Index), np.empty(room + nodes, Index), np.empty(room))
    ended, counts = np.zeros((2, len(CLASS_SIZES))), np.zeros(4, np.int64)
    batch = ReverseBatch(sets, np.empty(room, Index), np.empty(room, Index), ended, counts)
    timed = deadline_workspace(graph.forward, graph.deadline) if graph.deadline < math.inf else None
    return ReverseWorkspace(np.full(nodes, -1), np.zeros(1, np.int64), batch, timed)


def draw_batch(
    graph: ReversedArcs, space: ReverseWorkspace, count: int, limit: int, first_state: Words
) -> list[ReverseBatch]:
    """`count` independent sets, with a target from each of as many equal slices of the value."""
    (start, member, weight), size_class, lone, ended, counts = space.batch
    parts, done, state = [], 0, first_state.copy()
    while done < count:
        ended[:], counts[:] = 0, 0
        _draw(graph, space, space.by_deadline, state, done, count, limit)
        done, rows = done + int(counts[_DRAWN]), counts[_SETS]
        sets = NodeSets(start[: rows + 1], member[: start[rows]], weight[:rows])
        filled = ReverseBatch(sets, size_class[:rows], lone[: counts[_LONE]], ended, counts)
        parts.append(deepcopy(filled))
    return parts


def gather(batches: Iterable[ReverseBatch], nodes: int, limit: int) -> ReverseSample:
    """All the sets, where those that are the same lone target become one."""
    parts, classes = [], []
    lone, ended, counts = np.zeros(nodes), np.zeros((2, len(CLASS_SIZES))), np.zeros(4, np.int64)
    for batch in batches:
        parts.append(batch.sets)
        classes.append(batch.size_class)
        np.add.at(lone, batch.lone, 1.0)
        ended += batch.ended
        counts += batch.counts
    targets = np.flatnonzero(lone).astype(Index)
    parts.append(NodeSets(np.arange(len(targets) + 1, dtype=Index), targets, lone[targets]))
    classes.append(np.zeros(len(targets), Index))
    drawn, work = int(counts[_DRAWN]), int(counts[_WORK])
    return ReverseSample(
        joined(parts), np.concatenate(classes), ended[0], ended[1], limit, drawn, work
    )


@helper
def _accept(
    graph: ReversedArcs, space: ReverseWorkspace, slot: int, searched: int, luck: float
) -> bool:
    """Whether a proposed arc is live, given that its source failed to infect the set's first
    `searched` nodes.

    With a = (1 − λ)(1 − γ), and q the product of 1 − λ over the failed arcs, the arc's chance falls
    from λ / (1 − a) to λ / (1 − a·q).
    """
    source, arcs, first = graph.backward.target[slot], graph.forward, space.clock[0]
    a = (1.0 - graph.chance[slot]) * (1.0 - arcs.recovery[source])
    least_q = max(1.0 - searched * graph.highest_chance[source], 0.0)
    if luck * (1.0 - a * least_q) <= 1.0 - a:
        return True
    q = 1.0
    for other in span(arcs.start, source):
        failed = np.uint64(space.found_at[arcs.target[other]] - first) < np.uint64(searched)
        q *= 1.0 - failed * arcs.chance[other]
    space.batch.counts[_WORK] += len(span(arcs.start, source)) // 16
    return luck * (1.0 - a * q) <= 1.0 - a


@helper
def _prefetch_row(graph: ReversedArcs, node: int) -> None:
    slot = graph.backward.start[node]
    prefetch(graph.hazards.up_to, slot)
    prefetch(graph.backward.target, slot)
    prefetch(graph.chance, slot)


@helper
def _search(
    graph: ReversedArcs,
    space: ReverseWorkspace,
    queue: Slots,
    stream: SingleStream,
    gap: float,
    limit: int,
) -> tuple[int, int, bool, int, SingleStream, float]:
    """Find the set of `queue[0]`, and leave it there. `gap` is the hazard to the next hit.

    Returns its size, its weight (0 if it was dropped), whether one of the model's own seeds is in
    it, which ends the search, and the work.
    """
    arcs, hazards, found_at = graph.backward, graph.hazards, space.found_at
    origin, first = np.int64(origin_of(arcs)), space.clock[0]
    head, tail, weight, seeded, hits = 0, 1, 1, False, 0
    while head < tail and weight and not seeded:
        node, position = queue[head], 0.0
        _prefetch_row(graph, queue[min(head + _AHEAD, tail - 1)])
        while position + gap < hazards.whole[node]:
            slot = entry_at(arcs.start, hazards, node, position + gap)
            position, source = hazards.up_to[slot], arcs.target[slot]
            prefetch(graph.highest_chance, source)
            prefetch(graph.forward.start, source)
            luck, stream = uniform(stream)
            gap, hits = -math.log(luck), hits + 1
            joins = found_at[source] < first
            if arcs.recovery[source] < 1.0 and head and joins:
                luck, stream = uniform(stream)
                joins = _accept(graph, space, slot, head, luck)
            if joins:
                queue[tail], found_at[source] = source, first + tail
                prefetch(arcs.start, source)
                prefetch(hazards.whole, source)
                tail += 1
        gap = max(gap - (hazards.whole[node] - position), 0.0)
        seeded = found_at[origin] >= first
        if arcs.seed_count:  # none of the `head` nodes before this one was drawn
            luck, stream = uniform(stream)
            can_seed = graph.forward.chance[graph.forward.start[origin] + node] > 0.0
            seeded = can_seed and luck * (origin - head) <= arcs.seed_count
        head += 1
        while weight and tail > weight * limit:
            luck, stream = uniform(stream)
            weight = 2 * weight if luck <= 0.5 else 0
    return tail, weight, seeded, hits, stream, gap


@helper
def _store(batch: ReverseBatch, allowed: Flags, size: int, size_class: int, weight: int) -> None:
    """Keep the allowed nodes of the set that was just found, if it has any."""
    sets, row = batch.sets, batch.counts[_SETS]
    end = begin = np.int64(sets.start[row])
    if size == 1:
        batch.lone[batch.counts[_LONE]] = sets.member[begin]
        batch.counts[_LONE] += allowed[sets.member[begin]]
        return
    for entry in range(begin, begin + size):
        node = sets.member[end] = sets.member[entry]
        end += allowed[node]
    sets.start[row + 1], sets.weight[row], batch.size_class[row] = end, weight, size_class
    batch.counts[_SETS] += end > begin


@kernel
def _draw(
    graph: ReversedArcs,
    space: ReverseWorkspace,
    by_deadline: DeadlineWorkspace | None,
    state: Words,
    done: int,
    count: int,
    limit: int,
) -> None:
    """Go on with a batch of `count` sets, until it is complete or the workspace may be full.

    The workspace's `by_deadline` is an argument too, so that only one of the searches is compiled.
    """
    batch, counts = space.batch, space.batch.counts
    luck, stream = uniform(open_single_stream(state))
    gap, target = -math.log(luck), 0
    while done + counts[_DRAWN] < count and counts[_WORK] < _CALL_WORK:
        luck, stream = uniform(stream)
        position = (done + counts[_DRAWN] + luck) / count * graph.value_up_to[-1]
        while graph.value_up_to[target] < position:
            target += 1
        members, first = batch.sets.member[batch.sets.start[counts[_SETS]] :], space.clock[0]
        members[0], space.found_at[target] = target, first
        if by_deadline is None:
            size, weight, seeded, work, stream, gap = _search(
                graph, space, members, stream, gap, limit
            )
        else:
            size, weight, seeded, work, stream = search_by_deadline(
                graph.backward,
                graph.hazards,
                by_deadline,
                space.found_at,
                members,
                first,
                limit,
                stream,
            )
        space.clock[0] += size
        counts[_WORK] += 1 + work
        counts[_DRAWN] += 1
        size_class = 64 - leading_zeros(size - 1)
        batch.ended[int(seeded), size_class] += weight
        if weight and not seeded:
            _store(batch, graph.allowed, size, size_class, weight)
    save_single_stream(state, stream)
