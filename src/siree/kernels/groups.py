"""Lists of different lengths, stored one after another as in a compressed sparse row matrix."""

from typing import NamedTuple

import numpy as np

from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel


class Groups(NamedTuple):
    """Group g is the slots from `start[g]` to `start[g + 1]` of `slot`."""

    start: Slots
    slot: Slots


def grouped(owner: Slots, groups: int) -> Groups:
    """The positions in `owner` of each of its values, in order."""
    result = Groups(np.zeros(groups + 1, Index), np.empty(len(owner), Index))
    _count_and_place(owner, result)
    return result


@helper
def span(start: Slots, row: int) -> range:
    return range(start[row], start[row + 1])


@kernel
def _count_and_place(owner: Slots, groups: Groups) -> None:
    for group in owner:
        groups.start[group] += 1
    for group in range(1, len(groups.start)):
        groups.start[group] += groups.start[group - 1]
    for position in range(len(owner) - 1, -1, -1):
        groups.start[owner[position]] -= 1
        groups.slot[groups.start[owner[position]]] = position
