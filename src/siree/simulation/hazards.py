"""Finds the successes in a row of independent tries without visiting the failures.

A try that succeeds with probability p has the hazard −log(1 − p). With a row's hazards laid end to
end, the tries that succeed are those that a Poisson process hits.
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.jit import helper
from siree.simulation.arcs import Slots

CERTAIN = 45.0  # a hazard that no draw from 53 bits can pass


class Hazards(NamedTuple):
    up_to: Floats  # by entry: the sum over its row so far, itself included
    whole: Floats  # by row: the sum over all of it


@helper
def entry_at(start: Slots, hazards: Hazards, row: int, position: float) -> np.int64:
    """The entry that covers a position below the row's whole hazard.

    The first guess is right where the row's hazards are equal.
    """
    low, high = np.int64(start[row]), np.int64(start[row + 1]) - 1
    entry = min(low + np.int64(position / hazards.whole[row] * (high + 1 - low)), high)
    while True:
        if hazards.up_to[entry] <= position:
            low = entry + 1
        elif entry > low and hazards.up_to[entry - 1] > position:
            high = entry - 1
        else:
            return entry
        entry = (low + high) >> 1
