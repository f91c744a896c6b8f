"""Draws the lanes in which something happens, when it has the same hazard in each.

Mostly it happens in none. So the hazards of all draws are laid end to end, and the caller carries
the `gap` that is left until the next success. A draw that falls within it needs no random number.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.kernels.jit import helper, subroutine
from siree.simulation.events.bits import nth_lane, only_lane
from siree.simulation.events.exponential import exponential
from siree.simulation.lanes import (
    Lanes,
    Words,
    aligned_rows,
    count,
    every,
    first_lanes,
    load,
    store,
)
from siree.simulation.random_bits import (
    bernoulli,
    open_single_stream,
    open_stream,
    save_single_stream,
    save_stream,
)

_MANY = 2.0  # expected successes, from which it is quicker to draw all lanes at once


class Thinning(NamedTuple):
    state: Words  # of the random stream
    among: Words  # one row


def new_thinning() -> Thinning:
    return Thinning(aligned_rows(4), aligned_rows(1))


@helper
def thin(thinning: Thinning, among: Lanes, hazard: float, gap: float) -> tuple[Lanes, float]:
    """Keep each lane of `among` with probability 1 − exp(−hazard). Returns the new gap too."""
    whole = count(among) * hazard
    if whole <= gap:
        return every(False), gap - whole
    store(thinning.among, 0, among)
    gap = _thin_in_place(thinning, hazard, gap)
    return load(thinning.among, 0), gap


@subroutine
def _thin_in_place(thinning: Thinning, hazard: float, gap: float) -> float:
    among = load(thinning.among, 0)
    tries = count(among)
    single, kept = open_single_stream(thinning.state), every(False)
    while gap < tries * hazard:
        rank = min(np.int64(gap / hazard), tries - 1)
        lane = nth_lane(thinning.among, rank)
        kept = kept | only_lane(lane)
        gap, single = exponential(single)
        if (tries - rank - 1) * hazard > _MANY:
            save_single_stream(thinning.state, single)
            later = among & ~first_lanes(lane + 1)
            later, stream = bernoulli(open_stream(thinning.state), -math.expm1(-hazard), later)
            save_stream(thinning.state, stream)
            store(thinning.among, 0, kept | later)
            return gap
        gap += (rank + 1) * hazard
    save_single_stream(thinning.state, single)
    store(thinning.among, 0, kept)
    return gap - tries * hazard
