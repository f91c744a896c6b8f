"""Estimates, for all nodes at once, the value of the unreached nodes that each would reach.

Call that value D_j for node j. In each outbreak, every unreached node is marked with the chance
1 − exp(−ρ · its value), and a search backwards along the live arcs finds all that reach a mark. It
finds j with the chance 1 − exp(−ρ · D_j), from which D_j follows. The estimate is too low where D_j
varies widely around 1/ρ or above it, so it serves for shortlists only.
"""

from functools import partial

import numpy as np

from siree.core.network import Floats
from siree.kernels.jit import helper, kernel
from siree.planning.trials.batches import Batches, Sums
from siree.planning.trials.reused_draws import BatchSeries, run_batch
from siree.planning.trials.workspace import TrialWorkspace
from siree.simulation.arcs import Arcs, Groups, arcs_into, span
from siree.simulation.batch import WORK, Batch, Reach, clear, draw_arcs, infect, take
from siree.simulation.lanes import count, load
from siree.simulation.random_bits import bernoulli, open_stream, save_stream

_MARKS = 0.4  # on average among the nodes of a typical gain


def estimate(batches: Batches, arcs: Arcs, typical: float, work: float) -> tuple[Floats, Floats]:
    """Each node's chance of being reached, and its mean D: most exactly where D is `typical`."""
    density = _MARKS / typical
    search = partial(_search_from_marks, arcs, arcs_into(arcs), -np.expm1(-density * arcs.value))
    sums, runs = batches.measure(search, [len(arcs.recovery)] * 2, work)
    reached, found = (by_node[:-1] for by_node in sums)  # without the origin
    missed = runs - reached
    return reached / runs, -np.log1p(-found / (missed + 1)) / density * missed / runs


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
    for number in range(len(series.seeds)):
        run_batch(arcs, batch, reached, series, number, None)
        stream, tail = open_stream(batch.stream), 0
        for node, chance in enumerate(mark_chances):
            times_reached[node] += count(load(reached.lanes, node))
            marked, stream = bernoulli(stream, chance, ~load(reached.lanes, node))
            tail = infect(batch, ancestors, node, marked, tail)
        save_stream(batch.stream, stream)
        batch.counts[WORK] += 16 * len(mark_chances)
        spread_backwards(arcs, into, batch, ancestors, tail)
        for node in ancestors.nodes[: ancestors.length[0]]:
            times_found[node] += count(load(ancestors.lanes, node))
        clear(ancestors)
