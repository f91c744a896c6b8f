"""Makes new outbreaks from arcs that are drawn already, since drawing costs more than spreading.

Each node's draws are independent of all the others'. So once every node's lanes are rotated by an
amount of its own, each lane is again an exact outbreak. Such batches are not quite independent, so
they only choose plans, and never judge them.
"""

from typing import NamedTuple

import numpy as np

from siree.kernels.groups import span
from siree.kernels.jit import helper
from siree.simulation.arcs import Arcs
from siree.simulation.batch import WORK, Batch, Reach, break_out
from siree.simulation.lanes import Words, load, store

_ALWAYS_DRAWN = 16  # the first nodes reached, on whose luck the whole outbreak hangs
_MULTIPLIER = np.uint64(6364136223846793005)  # of Knuth's linear congruential generator


class BatchSeries(NamedTuple):
    """The batches that one call of a kernel runs."""

    states: Words  # of the stream of each batch
    per_draw: int  # the batches in a row that share their draws
    trial_work: int  # after which the trials in a batch stop


@helper
def run_batch(arcs: Arcs, batch: Batch, reached: Reach, series: BatchSeries, number: int) -> None:
    """Run the batch of the series that has this number. `reached` still holds the one before."""
    if number % series.per_draw:
        state = series.states[number, 0, 0]
        for node in reached.nodes[_ALWAYS_DRAWN : reached.length[0]]:
            state = state * _MULTIPLIER + np.uint64(1)
            places = np.int64(state >> np.uint64(58))
            _rotate(batch.lasting, node, places)
            for slot in span(arcs.start, node):
                _rotate(batch.live, slot, places)
            batch.drawn[node] += 1
            batch.counts[WORK] += 3 + len(span(arcs.start, node)) // 2
    break_out(arcs, batch, reached, series.states[number])


@helper
def _rotate(rows: Words, row: int, places: int) -> None:
    lanes = load(rows, row)
    store(rows, row, (lanes << places) | (lanes >> (-places & 63)))
