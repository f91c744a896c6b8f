"""How much further the same outbreaks go when some shut arcs are opened."""

from functools import partial

import numpy as np

from siree.core.network import Floats, Indices
from siree.kernels.jit import kernel
from siree.planning.trials.reused_draws import Job, deal
from siree.planning.trials.sampler import Sampler, Sums, means
from siree.planning.trials.workspace import Space
from siree.simulation.arcs import Arcs, Groups, Index
from siree.simulation.batch import WORK, clear, open_group, set_shut, spread
from siree.simulation.lanes import WIDTH, count, load


def opening_each(sampler: Sampler, plan: Indices, items: Indices, work: float) -> Floats:
    """The mean gain from opening each item alone, after `plan`, with all the others shut.

    If the work runs out, the last ones get NaN.
    """
    arcs, slots = sampler.lay_out(plan, items)
    sums, _ = sampler.measure(partial(_open, arcs, slots, slots, False), [len(items)] * 2, work)
    return means(*sums)


def opening_sets(
    sampler: Sampler, plan: Indices, items: Indices, sets: list[Indices], work: float
) -> Floats:
    """The same for each set of positions in `items`, all of them in the very same outbreaks."""
    arcs, slots = sampler.lay_out(plan, items)
    owner = np.repeat(np.arange(len(items)), np.diff(slots.start))
    parts = [slots.slot[slots.start[0] :][np.isin(owner, chosen)] for chosen in sets]
    variants = Groups(np.cumsum([0, *map(len, parts)]).astype(Index), np.concatenate(parts))
    sums, _ = sampler.measure(partial(_open, arcs, slots, variants, True), [len(sets)] * 2, work)
    return means(*sums)


@kernel
def _open(
    arcs: Arcs,
    items: Groups,
    variants: Groups,
    try_all: bool,
    space: Space,
    job: Job,
    sums: Sums,
) -> None:
    batch, reached, gained = space.batch, space.reached, space.changed
    gains, tried = sums
    for item in range(len(items.start) - 1):
        set_shut(batch, items, item, True)
    for number in range(len(job.seeds)):
        deal(arcs, batch, reached, job, number, None)
        limit = batch.counts[WORK] + job.trial_work
        for variant in range(len(gains)):
            if batch.counts[WORK] > limit and not try_all:
                break
            tail = open_group(arcs, batch, reached, variants, variant, gained)
            spread(arcs, batch, gained, tail, reached.lanes, None)
            for node in gained.nodes[: gained.length[0]]:
                gains[variant] += count(load(gained.lanes, node))
            tried[variant] += WIDTH
            batch.counts[WORK] += 30 + 4 * gained.length[0]
            clear(gained)
            set_shut(batch, variants, variant, True)
    for item in range(len(items.start) - 1):
        set_shut(batch, items, item, False)
