"""The size of each outbreak in a batch, as the arcs of a plan open stage by stage."""

from typing import NamedTuple

from siree.core.network import Indices
from siree.kernels.jit import kernel
from siree.simulation import tally
from siree.simulation.arcs import Arcs, Groups
from siree.simulation.batch import (
    Batch,
    Reach,
    break_out,
    new_batch,
    new_reach,
    open_group,
    set_shut,
    spread,
)
from siree.simulation.lanes import WIDTH, Words, aligned_rows, count, first_lanes, load


class Space(NamedTuple):
    batch: Batch
    reached: Reach
    counts: Words


def space_for(arcs: Arcs) -> Space:
    nodes = len(arcs.recovery)
    return Space(new_batch(nodes, len(arcs.target)), new_reach(nodes), aligned_rows(tally.DIGITS))


@kernel
def run_batches(
    arcs: Arcs, space: Space, stages: Groups, seeds: Words, sizes: Indices, hits: Indices
) -> None:
    """Fill `sizes[stage, run]`, with one of the stream `seeds` for each batch.

    The arcs of a stage are shut until it comes, and each outbreak then goes on from where it ended.
    Unless it is empty, `hits` counts the runs that reach each node in the end.
    """
    batch, reached, counts = space
    for number in range(len(seeds)):
        runs = min(sizes.shape[1] - number * WIDTH, WIDTH)
        for stage in range(len(stages.start) - 1):
            set_shut(batch, stages, stage, True)
        break_out(arcs, batch, reached, seeds[number], None)
        for stage in range(len(sizes)):
            tail = open_group(arcs, batch, reached, stages, stage, reached)
            spread(arcs, batch, reached, tail, None, None)
            tally.reset(counts)
            own = sizes[stage, number * WIDTH :]
            for lane in range(runs):
                own[lane] = -1  # the origin does not count
            tally.add_to(own, counts, tally.add_members(counts, reached))
        if len(hits):
            for node in reached.nodes[: reached.length[0]]:
                hits[node] += count(load(reached.lanes, node) & first_lanes(runs))
