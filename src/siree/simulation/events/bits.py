"""Finds single lanes among the 64-bit words of a set."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from siree.kernels.jit import helper
from siree.simulation.lanes import WIDTH, WORDS, Lanes, Words, load

ONE = np.uint64(1)
_SINGLE_LANES = np.packbits(np.eye(WIDTH, dtype=bool), axis=1, bitorder="little").view("<u8")


@intrinsic
def bit_count(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), emit


@helper
def lowest_bit(word: np.uint64) -> int:
    """The position of the lowest set bit."""
    return bit_count(~word & (word - ONE))


@helper
def only_lane(lane: int) -> Lanes:
    return load(_SINGLE_LANES, lane)


@helper
def nth_lane(row: Words, rank: int) -> int:
    """The position of the set bit that has `rank` others below it. It has no branches."""
    word, passed, seen = 0, 0, 0
    for k in range(WORDS - 1):
        seen += bit_count(row[0, k])
        word += seen <= rank
        passed = seen if seen <= rank else passed
    bits, rank, position = row[0, np.uint64(word)], rank - passed, 0
    for level in range(6):
        width = 32 >> level
        lower = bit_count(bits & ((ONE << np.uint64(position + width)) - ONE))
        position += width if lower <= rank else 0
    return 64 * word + position
