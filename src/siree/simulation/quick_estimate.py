"""A rough mean size for the cost of a pass or two over the network, however large its outbreaks.

That pays for few large outbreaks, and their sizes differ little. What needs many runs is the chance
of one, and for that a run can stop as soon as it has taken off.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.jit import kernel
from siree.simulation.arcs import Arcs
from siree.simulation.hazards import Hazards, hazards_of
from siree.simulation.lanes import Words
from siree.simulation.random_bits import open_single_stream, stream_states
from siree.simulation.simulator import Estimate
from siree.simulation.singles import NO_LIMIT, SingleWorkspace, run_one, space_for

_MOST_RUNS = 4096
_PASSES = 1.2  # over 1, so that there are two runs at least
_FREE_ARCS = 200_000  # some milliseconds of work, which even the smallest network may take
_TAKEN_OFF = 200  # nodes


class QuickEstimate(NamedTuple):
    size: Estimate  # as a share of the nodes
    whole_runs: int  # on which its standard error rests


def quick_estimate(arcs: Arcs, rng: np.random.Generator) -> QuickEstimate:
    nodes = len(arcs.recovery) - 1
    hazards, space = hazards_of(arcs), space_for(arcs)

    def outbreaks(runs: int, stop_at: int, work: int) -> Indices:
        sizes = np.empty(runs, np.int64)
        return sizes[: _fill(arcs, hazards, space, stream_states(rng, 1), sizes, stop_at, work)]

    work = math.ceil(nodes * _affordable_passes(arcs))
    sizes = outbreaks(_MOST_RUNS, nodes + 1, work).astype(float)
    large, variance = sizes[sizes >= _TAKEN_OFF], 0.0
    if len(large) > 1:
        stopped = outbreaks(_MOST_RUNS - len(sizes), _TAKEN_OFF, work // 4)
        sizes = np.concatenate([sizes, stopped])
        taken_off = sizes >= _TAKEN_OFF
        sizes[taken_off] = large.mean()
        variance = taken_off.mean() ** 2 * large.var(ddof=1) / len(large)
    variance += sizes.var(ddof=1) / len(sizes)
    size = Estimate(float(sizes.mean()) / nodes, math.sqrt(variance) / nodes)
    return QuickEstimate(size, len(large) if len(large) > 1 else len(sizes))


def _affordable_passes(arcs: Arcs) -> float:
    """A run pays only for the arcs that transmit, and the equations for all."""
    slots = len(arcs.target)
    transmitting = slots * min(1.0, arcs.chance.mean() / arcs.recovery.mean())
    return max(_PASSES, (_FREE_ARCS + slots / 2) / (len(arcs.recovery) + transmitting))


@kernel
def _fill(
    arcs: Arcs,
    hazards: Hazards,
    space: SingleWorkspace,
    states: Words,
    sizes: Indices,
    stop_at: int,
    work: int,
) -> int:
    """Fill `sizes` until they add up to `work`, and return the number of runs."""
    stream = open_single_stream(states[0])
    runs = 0
    while runs < len(sizes) and work > 0:
        length, stream = run_one(arcs, hazards, space, stream, stop_at, NO_LIMIT)
        sizes[runs] = length - 1
        runs, work = runs + 1, work - (length - 1)
    return runs
