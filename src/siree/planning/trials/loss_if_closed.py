"""How many nodes the same outbreaks lose when some arcs are closed.

Each outbreak keeps the tree of the arcs that first reached its nodes. Only the nodes below a closed
arc can be lost, and they are unless another live arc leads to them from a node that is not.
"""

from threading import Semaphore

from siree.kernels.jit import helper, kernel
from siree.planning.trials.batches import Batches, Sums
from siree.planning.trials.protocol import Totals
from siree.planning.trials.reused_draws import Job, deal
from siree.planning.trials.workspace import Space
from siree.simulation.arcs import Arcs, Groups, arcs_into, span
from siree.simulation.batch import WORK, Batch, carried, clear, infect, set_shut, spread
from siree.simulation.lanes import WIDTH, Words, aligned_rows, count, every, load, store

_TREE_SLOTS = 2**23  # in all trees at once, 512 MiB: on a huge network the threads take turns


def measure(batches: Batches, arcs: Arcs, items: Groups, work: float) -> Totals:
    """The loss from closing each item alone, with all the others open."""
    into, turn = arcs_into(arcs), Semaphore(max(_TREE_SLOTS // (len(arcs.target) + 1), 1))

    def close(space: Space, job: Job, sums: Sums) -> None:
        with turn:
            _close(arcs, into, items, aligned_rows(len(arcs.target)), space, job, sums)

    return Totals(*batches.measure(close, [len(items.start) - 1] * 2, work)[0])


@kernel
def _close(
    arcs: Arcs, into: Groups, items: Groups, first: Words, space: Space, job: Job, sums: Sums
) -> None:
    batch = space.batch
    tree = Batch(first, *batch[1:])  # its live arcs are only those that first reached their targets
    lost, tried = sums
    for number in range(len(job.seeds)):
        if number:
            _clear_tree(arcs, tree, space)
        deal(arcs, batch, space.reached, job, number, first)
        limit = batch.counts[WORK] + job.trial_work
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
def _cut_off(arcs: Arcs, tree: Batch, space: Space, items: Groups, item: int) -> None:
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
def _reconnect(arcs: Arcs, into: Groups, space: Space) -> None:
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
def _restore(arcs: Arcs, space: Space) -> int:
    """Put back the nodes that stayed lost, and count them."""
    reached, below = space.reached, space.changed
    lost = 0
    for node in below.nodes[: below.length[0]]:
        lost += count(load(below.lanes, node) & ~load(reached.lanes, node)) * arcs.value[node]
        store(reached.lanes, node, load(reached.lanes, node) | load(below.lanes, node))
    clear(below)
    space.batch.counts[WORK] += 30
    return lost


@helper
def _clear_tree(arcs: Arcs, tree: Batch, space: Space) -> None:
    for node in space.reached.nodes[: space.reached.length[0]]:
        for slot in span(arcs.start, node):
            store(tree.live, slot, every(False))
