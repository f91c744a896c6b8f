"""Draws, on a fixed network, how long a node is infectious and when its arcs first transmit."""

import math

import numpy as np

from siree.kernels.indices import Slots
from siree.kernels.jit import helper
from siree.simulation.events.exponential import exponential
from siree.simulation.hazards import Hazards, entry_at
from siree.simulation.random_bits import SingleStream


@helper
def draw_period(recovery: float, stream: SingleStream) -> tuple[float, SingleStream]:
    """In steps."""
    if recovery >= 1.0:
        return 1.0, stream
    wait, stream = exponential(stream)
    return 1.0 + np.floor(wait / -math.log1p(-recovery)), stream


@helper
def next_success(
    start: Slots, hazards: Hazards, row: int, position: float, steps: float, stream: SingleStream
) -> tuple[np.int64, float, SingleStream]:
    """The next arc after `position` that transmits within so many steps, or −1, and its lag.

    It skips the failures as `singles.py` does, and the lag is what is left of the draw. The whole
    part counts steps from 1, and the fraction orders the tries within a step.
    """
    if position >= hazards.whole[row] or steps <= 0:
        return np.int64(-1), 0.0, stream
    gap, stream = exponential(stream)
    if position + gap / steps >= hazards.whole[row]:
        return np.int64(-1), 0.0, stream
    slot = entry_at(start, hazards, row, position + gap / steps)
    before = hazards.up_to[slot - 1] if slot > start[row] else 0.0
    wait = (gap - (before - position) * steps) / (hazards.up_to[slot] - before)
    return slot, 1.0 + max(wait, 0.0), stream
