"""Measures the gain of a new arc from each source to each target, with one trial per target.

An arc i → j gains E[R_i · (1 − (1 − λ)^d_i) · D_j], where R_i says whether i is reached, and D_j
is the value of the unreached nodes that j would reach. A long period d_i also leaves fewer nodes
unreached, so brief and lasting infections are summed apart.

Where outbreaks often die out, most targets would set off the same large one. So a target that does
becomes the hub of its lane, and the nodes that it reaches are kept. A later target that reaches the
hub then counts those nodes without visiting them.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.kernels.jit import helper, kernel
from siree.simulation import tally
from siree.simulation.arcs import Arcs, arcs_into
from siree.simulation.batch import (
    WORK,
    Reach,
    brief_steps,
    clear,
    enlist,
    infect,
    new_reach,
    spread,
)
from siree.simulation.lanes import (
    WIDTH,
    Lanes,
    Words,
    aligned_rows,
    any_set,
    count,
    every,
    load,
    store,
)
from siree.simulation.trials.batches import Batches, Sums, TrialWorkspace, means
from siree.simulation.trials.reused_draws import BatchSeries, run_batch
from siree.simulation.trials.reverse_reach import spread_backwards

_BRIEF, _LASTING, _SHARED = range(3)
_LARGE, _SHARE_OF_NODES = 8, 40  # a hub gains eight sampled nodes, which stand for 1 in 40 of all


class _Threshold(NamedTuple):
    """A gain is large if it holds so many `nodes` among every `stride`-th of those in any lane."""

    nodes: int
    stride: int


class _Hubs(NamedTuple):
    reach: Reach  # the nodes that the outbreak or the hub of each lane reaches
    ancestors: Reach  # the nodes that reach the hub
    beyond: Reach  # what a trial gains besides the hub's reach
    counts: Words  # the value that the hub adds to the outbreak, as a tally
    trial_counts: Words  # the value that a trial adds, the hub's part included
    more_than: Words  # row k marks the lanes that gained more than k of the nodes counted


class NewEdgeTrials(NamedTuple):
    """All but `reached` are by source and target, and 0 for a target that was never tried."""

    reached: Floats  # by node
    brief: Floats  # E[R_i · D_j · (d_i is brief)]
    lasting: Floats
    shared: Floats  # E[D_j · (j would reach i) · (the first source is reached)]


def try_new_edges(
    batches: Batches, arcs: Arcs, sources: Indices, targets: Indices, work: float
) -> NewEdgeTrials:
    nodes = len(arcs.recovery)
    large = _Threshold(_LARGE, stride=max(nodes // (_LARGE * _SHARE_OF_NODES), 1))
    series = partial(_with_hubs, arcs, arcs_into(arcs), sources, targets, large)
    shapes: list = [nodes, len(targets), (len(targets), len(sources), 3)]
    (hits, tried, sums), runs = batches.measure(series, shapes, work)
    return NewEdgeTrials(hits / runs, *np.nan_to_num(means(sums.T, tried)))


def gains(trials: NewEdgeTrials, chance: Floats, recovery: Floats) -> Floats:
    """Of each arc, given its λ and its source's γ. Periods are geometric, so have no memory."""
    steps = brief_steps(recovery)
    lasts = (1 - recovery) ** steps
    overall = chance / (chance + (1 - chance) * recovery)
    if_lasting = 1 - (1 - chance) ** steps * (1 - overall)
    if_brief = (overall - lasts * if_lasting) / (1 - lasts)
    return if_brief * trials.brief + if_lasting * trials.lasting


def _with_hubs(arcs: Arcs, *arguments: Any) -> None:
    reaches = [new_reach(len(arcs.recovery)) for _ in range(3)]
    tallies = [aligned_rows(tally.DIGITS) for _ in range(3)]
    _try(arcs, _Hubs._make(reaches + tallies), *arguments)


@kernel
def _try(
    arcs: Arcs,
    hubs: _Hubs,
    into: Groups,
    sources: Indices,
    targets: Indices,
    large: _Threshold,
    space: TrialWorkspace,
    series: BatchSeries,
    sums: Sums,
) -> None:
    batch, reached = space.batch, space.reached
    hits, tried, by_pair = sums
    for number in range(len(series.states)):
        run_batch(arcs, batch, reached, series, number)
        for node in reached.nodes[: reached.length[0]]:
            hits[node] += count(load(reached.lanes, node))
        limit = batch.counts[WORK] + series.trial_work
        for k, target in enumerate(targets):
            if batch.counts[WORK] > limit:
                break
            tried[k] += WIDTH
            joins = load(hubs.ancestors.lanes, target)
            length = _infect_alone(arcs, space, hubs, target, joins)
            if length:
                _credit(space, hubs, sources, joins, length, by_pair[k])
            new_hubs = _large_lanes(space, hubs, large) & ~joins
            if any_set(new_hubs):
                _make_hub(arcs, into, space, hubs, target, new_hubs)
            clear(space.changed)
        clear(hubs.reach)
        clear(hubs.ancestors)


@helper
def _infect_alone(arcs: Arcs, space: TrialWorkspace, hubs: _Hubs, target: int, joins: Lanes) -> int:
    """Tally D, with the hub's part in the lanes `joins`. Returns the digits in use."""
    batch, gained, beyond = space.batch, space.changed, hubs.beyond
    for reach, barred, lanes in ((gained, space.reached, ~joins), (beyond, hubs.reach, joins)):
        tail = infect(batch, reach, target, lanes & ~load(barred.lanes, target), 0)
        spread(arcs, batch, reach, tail, barred.lanes)
    _include(gained, beyond, joins)
    clear(beyond)
    for digit in range(tally.DIGITS):
        store(hubs.trial_counts, digit, load(hubs.counts, digit) & joins)
    batch.counts[WORK] += 80 + 10 * gained.length[0]
    return tally.add_members(hubs.trial_counts, gained, arcs.value)


@helper
def _credit(
    space: TrialWorkspace, hubs: _Hubs, sources: Indices, joins: Lanes, length: int, sums: Indices
) -> None:
    reached = space.reached.lanes
    first = load(reached, sources[0])
    for k, source in enumerate(sources):
        infected, lasting = load(reached, source), load(space.batch.lasting, source)
        sums[k, _BRIEF] += tally.summed(hubs.trial_counts, length, infected & ~lasting)
        sums[k, _LASTING] += tally.summed(hubs.trial_counts, length, infected & lasting)
        beyond = load(space.changed.lanes, source) | (load(hubs.reach.lanes, source) & joins)
        if any_set(beyond & first & ~infected):
            sums[k, _SHARED] += tally.summed(hubs.trial_counts, length, beyond & first & ~infected)
    space.batch.counts[WORK] += (6 + length) * len(sources)


@helper
def _large_lanes(space: TrialWorkspace, hubs: _Hubs, large: _Threshold) -> Lanes:
    """It counts nodes and not their values, since a hub is there to save visits."""
    gained, more_than = space.changed, hubs.more_than
    if gained.length[0] < large.nodes * large.stride:
        return every(False)
    for k in range(large.nodes):
        store(more_than, k, every(False))
    for position in range(0, gained.length[0], large.stride):
        lanes = load(gained.lanes, gained.nodes[position])
        for k in range(large.nodes - 1, 0, -1):
            store(more_than, k, load(more_than, k) | (load(more_than, k - 1) & lanes))
        store(more_than, 0, load(more_than, 0) | lanes)
    space.batch.counts[WORK] += large.nodes * gained.length[0] // (2 * large.stride)
    return load(more_than, large.nodes - 1)


@helper
def _make_hub(
    arcs: Arcs, into: Groups, space: TrialWorkspace, hubs: _Hubs, target: int, lanes: Lanes
) -> None:
    """In `lanes`, keep what is reached and what the target gained, and find who reaches it."""
    batch, hub_reach, ancestors = space.batch, hubs.reach, hubs.ancestors
    for reach in (hub_reach, ancestors):
        for node in reach.nodes[: reach.length[0]]:
            store(reach.lanes, node, load(reach.lanes, node) & ~lanes)
        batch.counts[WORK] += 2 * reach.length[0]
    for reach in (space.reached, space.changed):
        _include(hub_reach, reach, lanes)
        batch.counts[WORK] += 3 * reach.length[0]
    for digit in range(tally.DIGITS):
        kept = load(hubs.counts, digit) & ~lanes
        store(hubs.counts, digit, kept | (load(hubs.trial_counts, digit) & lanes))
    spread_backwards(arcs, into, batch, ancestors, infect(batch, ancestors, target, lanes, 0))


@helper
def _include(whole: Reach, part: Reach, lanes: Lanes) -> None:
    for node in part.nodes[: part.length[0]]:
        store(whole.lanes, node, load(whole.lanes, node) | (load(part.lanes, node) & lanes))
        enlist(whole, node)
