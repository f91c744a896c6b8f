"""Measures how much larger the same outbreaks become when some shut arcs are opened.

Each batch runs once with all the items shut. Then each variant is opened in turn, and the outbreaks
go on from its arcs, so a trial visits only the nodes that it gains.
"""

from functools import partial

from siree.kernels.groups import Groups
from siree.kernels.jit import kernel
from siree.simulation.arcs import Arcs
from siree.simulation.batch import WORK, clear, open_group, set_shut, spread
from siree.simulation.lanes import WIDTH, count, load
from siree.simulation.trials.batches import Batches, Sums, TrialWorkspace
from siree.simulation.trials.protocol import Totals
from siree.simulation.trials.reused_draws import BatchSeries, run_batch


def measure(
    batches: Batches, arcs: Arcs, items: Groups, variants: Groups, work: float, *, try_all: bool
) -> Totals:
    """The gain from opening each of the `variants`, with all of the `items` shut otherwise."""
    shapes = [len(variants.start) - 1] * 2
    return Totals(*batches.measure(partial(_open, arcs, items, variants, try_all), shapes, work)[0])


@kernel
def _open(
    arcs: Arcs,
    items: Groups,
    variants: Groups,
    try_all: bool,
    space: TrialWorkspace,
    series: BatchSeries,
    sums: Sums,
) -> None:
    batch, reached, gained = space.batch, space.reached, space.changed
    gains, tried = sums
    for item in range(len(items.start) - 1):
        set_shut(batch, items, item, True)
    for number in range(len(series.states)):
        run_batch(arcs, batch, reached, series, number)
        limit = batch.counts[WORK] + series.trial_work
        for variant in range(len(gains)):
            if batch.counts[WORK] > limit and not try_all:
                break
            tail = open_group(arcs, batch, reached, variants, variant, gained)
            spread(arcs, batch, gained, tail, reached.lanes)
            for node in gained.nodes[: gained.length[0]]:
                gains[variant] += count(load(gained.lanes, node)) * arcs.value[node]
            tried[variant] += WIDTH
            batch.counts[WORK] += 30 + 4 * gained.length[0]
            clear(gained)
            set_shut(batch, variants, variant, True)
    for item in range(len(items.start) - 1):
        set_shut(batch, items, item, False)
