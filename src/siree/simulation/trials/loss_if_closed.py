"""Measures how much smaller the same outbreaks become when some arcs are shut.

Each outbreak keeps the tree of the arcs that first reached its nodes. Only the nodes below a shut
arc in that tree can be lost. A trial takes them out, lets the outbreak spread back into them along
the other live arcs, and counts those that stay out.
"""

from threading import Semaphore

from siree.kernels.groups import Groups, span
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs, arcs_into
from siree.simulation.batch import WORK, Batch, carried, clear, infect, set_shut, spread
from siree.simulation.lanes import WIDTH, Words, aligned_rows, count, every, load, store
from siree.simulation.trials.batches import Batches, Sums
from siree.simulation.trials.protocol import Totals
from siree.simulation.trials.reused_draws import BatchSeries, run_batch
from siree.simulation.trials.workspace import TrialWorkspace

_TREE_SLOTS = 2**23  # in all trees at once, 512 MiB: on a huge network the threads take turns


def measure(batches: Batches, arcs: Arcs, items: Groups, work: float) -> Totals:
    """The loss from closing each item alone, with all the others open."""
    into, turn = arcs_into(arcs), Semaphore(max(_TREE_SLOTS // (len(arcs.target) + 1), 1))

    def close(space: TrialWorkspace, series: BatchSeries, sums: Sums) -> None:
        with turn:
            _close(arcs, into, items, aligned_rows(len(arcs.target)), space, series, sums)

    return Totals(*batches.measure(close, [len(items.start) - 1] * 2, work)[0])


@kernel
def _close(
    arcs: Arcs,
    into: Groups,
    items: Groups,
    first: Words,
    space: TrialWorkspace,
    series: BatchSeries,
    sums: Sums,
) -> None:
    batch = space.batch
    tree = Batch(first, *batch[1:])  # its live arcs are only those that first reached their targets
    lost, tried = sums
    for number in range(len(series.states)):
        if number:
            _clear_tree(arcs, tree, space)
        run_batch(arcs, batch, space.reached, series, number, first)
        limit = batch.counts[WORK] + series.trial_work
        for item in range(len(lost)):
            if batch.counts[WORK] > limit:
                break
            _cut_off(arcs, tree, space, items, item)
            set_shut(batch, items, item, True)
            _reconnect(arcs, into, space)
            set_shut(batch, items, item, False)
            lost[item] += _restore(arcs, space)
            tried[item] += WIDTH


@helper
def _cut_off(arcs: Arcs, tree: Batch, space: TrialWorkspace, items: Groups, item: int) -> None:
    """Move the nodes below the item's arcs from `reached` to `changed`."""
    reached, below = space.reached, space.changed
    tail = 0
    for k in span(items.start, item):
        slot = items.slot[k]
        tail = infect(tree, below, arcs.target[slot], load(tree.live, slot), tail)
    spread(arcs, tree, below, tail, None, None)
    for node in below.nodes[: below.length[0]]:
        store(reached.lanes, node, load(reached.lanes, node) & ~load(below.lanes, node))


@helper
def _reconnect(arcs: Arcs, into: Groups, space: TrialWorkspace) -> None:
    batch, reached, below = space.batch, space.reached, space.changed
    tail = 0
    for node in below.nodes[: below.length[0]]:
        lanes = every(False)
        for k in span(into.start, node):
            if not batch.shut[into.slot[k]]:
                lanes = lanes | carried(arcs, batch, reached, into.slot[k])
        tail = infect(batch, reached, node, lanes, tail)
        batch.counts[WORK] += 12 + 2 * len(span(into.start, node))
    spread(arcs, batch, reached, tail, None, None)


@helper
def _restore(arcs: Arcs, space: TrialWorkspace) -> int:
    """Put back the nodes that stayed lost, and sum their values."""
    reached, below = space.reached, space.changed
    lost = 0
    for node in below.nodes[: below.length[0]]:
        lost += count(load(below.lanes, node) & ~load(reached.lanes, node)) * arcs.value[node]
        store(reached.lanes, node, load(reached.lanes, node) | load(below.lanes, node))
    clear(below)
    space.batch.counts[WORK] += 30
    return lost


@helper
def _clear_tree(arcs: Arcs, tree: Batch, space: TrialWorkspace) -> None:
    for node in space.reached.nodes[: space.reached.length[0]]:
        for slot in span(arcs.start, node):
            store(tree.live, slot, every(False))
