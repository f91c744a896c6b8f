"""The size of each outbreak in a batch, as the arcs of a plan open stage by stage."""

from typing import NamedTuple

from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation import tally
from siree.simulation.arcs import Arcs
from siree.simulation.batch import (
    Batch,
    Reach,
    break_out,
    new_batch,
    new_reach,
    open_group,
    spread,
    spread_from_origin,
)
from siree.simulation.lanes import WIDTH, Words, aligned_rows, count, first_lanes, load


class Stages(NamedTuple):
    """An outbreak can be taken further when arcs open, but must start again when any shut."""

    switched: Slots  # the slots that are shut until a stage opens them
    opening: Groups  # the slots that each stage opens
    restarts: Flags  # by stage: everything is shut again first


class BatchWorkspace(NamedTuple):
    batch: Batch
    reached: Reach
    counts: Words


def space_for(arcs: Arcs) -> BatchWorkspace:
    nodes = len(arcs.recovery)
    batch = new_batch(nodes, len(arcs.target))
    return BatchWorkspace(batch, new_reach(nodes), aligned_rows(tally.DIGITS))


@kernel
def run_batches(
    arcs: Arcs, space: BatchWorkspace, stages: Stages, states: Words, sizes: Indices, hits: Indices
) -> None:
    """Add to `sizes[stage, run]`, with one of the stream `states` for each batch.

    Unless it is empty, `hits[node, stage]` counts the runs that reach each node.
    """
    batch, reached, counts = space
    for number in range(len(states)):
        runs = min(sizes.shape[1] - number * WIDTH, WIDTH)
        _shut(batch, stages.switched)
        break_out(arcs, batch, reached, states[number])
        for stage in range(len(sizes)):
            if stages.restarts[stage]:
                _shut(batch, stages.switched)
                spread_from_origin(arcs, batch, reached)
            tail = open_group(arcs, batch, reached, stages.opening, stage, reached)
            spread(arcs, batch, reached, tail, None)
            tally.reset(counts)
            length = tally.add_members(counts, reached, arcs.value)
            tally.add_to(sizes[stage, number * WIDTH :], counts, length)
            if len(hits):
                for node in reached.nodes[: reached.length[0]]:
                    hits[node, stage] += count(load(reached.lanes, node) & first_lanes(runs))


@helper
def _shut(batch: Batch, slots: Slots) -> None:
    for slot in slots:
        batch.shut[slot] = True
