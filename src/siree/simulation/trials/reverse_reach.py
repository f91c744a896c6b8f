"""Estimates, for all nodes at once, the value of the unreached nodes that each would reach.

Call that value D_j for node j. In each outbreak, every unreached node is marked with the chance
1 − exp(−ρ · its value), and a search backwards along the live arcs finds all that reach a mark. It
finds j with the chance 1 − exp(−ρ · D_j), from which D_j follows.

That holds where D_j is the same in every outbreak that misses j, and is too low where D_j is now
and then far above 1/ρ. So a second search uses fewer marks, and counts where it clearly shows more.
The result serves for shortlists only.
"""

from functools import partial

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.groups import Groups, span
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, arcs_into
from siree.simulation.batch import WORK, Batch, Reach, clear, draw_arcs, infect, take
from siree.simulation.lanes import count, load
from siree.simulation.random_bits import bernoulli, open_stream, save_stream
from siree.simulation.trials.batches import Batches, Sums, TrialWorkspace
from siree.simulation.trials.reused_draws import BatchSeries, run_batch

_MARKS = np.array([0.4, 0.06])  # in each search, on average among the nodes of a typical gain


def estimate(batches: Batches, arcs: Arcs, typical: float, work: float) -> tuple[Floats, Floats]:
    """Each node's chance of being reached, and its mean D: most exactly where D is `typical`."""
    density = _MARKS[:, None] / typical
    mark_chances = -np.expm1(-density * arcs.value)
    search = partial(_search_from_marks, arcs, arcs_into(arcs), mark_chances)
    sums, runs = batches.measure(search, [len(arcs.recovery), mark_chances.shape], work)
    reached, found = (by_node[..., :-1] for by_node in sums)  # without the origin
    missed = runs - reached
    dense, sparse = -np.log1p(-found / (missed + 1)) / density * missed / runs
    surely = sparse * (1 - 2 / np.sqrt(np.maximum(found[1], 4)))  # less two standard errors
    return reached / runs, np.maximum(dense, surely)


@helper
def spread_backwards(arcs: Arcs, into: Groups, batch: Batch, ancestors: Reach, tail: int) -> None:
    """Extend `ancestors` from the `tail` nodes in the queue, against the live arcs."""
    head = 0
    while head < tail:
        node = take(batch, ancestors, head)
        head += 1
        for k in span(into.start, node):
            slot = into.slot[k]
            draw_arcs(arcs, batch, arcs.source[slot])
            sent = load(ancestors.lanes, node) & load(batch.live, slot)
            tail = infect(batch, ancestors, arcs.source[slot], sent, tail)
        batch.counts[WORK] += 6 + 2 * len(span(into.start, node))


@kernel
def _search_from_marks(
    arcs: Arcs,
    into: Groups,
    mark_chances: Floats,
    space: TrialWorkspace,
    series: BatchSeries,
    sums: Sums,
) -> None:
    batch, reached, ancestors = space.batch, space.reached, space.changed
    times_reached, times_found = sums
    for number in range(len(series.states)):
        run_batch(arcs, batch, reached, series, number)
        for node in reached.nodes[: reached.length[0]]:
            times_reached[node] += count(load(reached.lanes, node))
        for search in range(len(mark_chances)):
            tail = _mark(batch, reached, mark_chances[search], ancestors)
            spread_backwards(arcs, into, batch, ancestors, tail)
            for node in ancestors.nodes[: ancestors.length[0]]:
                times_found[search, node] += count(load(ancestors.lanes, node))
            clear(ancestors)


@helper
def _mark(batch: Batch, reached: Reach, chances: Floats, marked: Reach) -> int:
    """Mark unreached nodes at random, and queue them. Returns the queue's tail."""
    stream, tail = open_stream(batch.stream), 0
    for node, chance in enumerate(chances):
        lanes, stream = bernoulli(stream, chance, ~load(reached.lanes, node))
        tail = infect(batch, marked, node, lanes, tail)
    save_stream(batch.stream, stream)
    batch.counts[WORK] += 12 * len(chances)
    return tail
