"""Finds the successes in a row of independent tries without visiting the failures.

A try that succeeds with probability p has the hazard −log(1 − p). With a row's hazards laid end to
end, the tries that succeed are those that a Poisson process hits.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.groups import span
from siree.kernels.indices import Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.arcs import Arcs

CERTAIN = 45.0  # a hazard that no draw from 53 bits can pass


class Hazards(NamedTuple):
    up_to: Floats  # by entry: the sum over its row so far, itself included
    whole: Floats  # by row: the sum over all of it


def hazards_of(arcs: Arcs) -> Hazards:
    hazards = Hazards(np.empty(len(arcs.target)), np.empty(len(arcs.recovery)))
    _accumulate(arcs, hazards)
    return hazards


@kernel
def _accumulate(arcs: Arcs, hazards: Hazards) -> None:
    chance, hazard = 0.0, 0.0
    for node in range(len(hazards.whole)):
        whole = 0.0
        for slot in span(arcs.start, node):
            if arcs.chance[slot] != chance:
                chance = arcs.chance[slot]
                hazard = min(-math.log1p(-chance), CERTAIN)
            whole += hazard
            hazards.up_to[slot] = whole
        hazards.whole[node] = whole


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
