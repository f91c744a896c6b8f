"""A count in each of 512 lanes, held as binary digits: row k has digit k of every count."""

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.jit import helper
from siree.simulation.batch import Reach
from siree.simulation.lanes import WORDS, Lanes, Words, any_set, every, load, ones, store, total

DIGITS = 36  # a sum has up to 32, and carries are passed on four digits at a time


@helper
def reset(tally: Words) -> None:
    for k in range(DIGITS):
        store(tally, k, every(False))


@helper
def add_members(tally: Words, reach: Reach, values: Indices) -> int:
    """Add the values of the nodes in `reach`, and return the number of digits now in use."""
    for node in reach.nodes[: reach.length[0]]:
        carry, k = load(reach.lanes, node), 0
        if values[node] != 1:
            carry, k = _add_digits(tally, carry, values[node])
        while any_set(carry):
            for digit in range(k, k + 4):  # four at a time, as the end is hard to predict
                before = load(tally, digit)
                store(tally, digit, before ^ carry)
                carry = before & carry
            k += 4
    length = DIGITS
    while length and not any_set(load(tally, length - 1)):
        length -= 1
    return length


@helper
def _add_digits(tally: Words, lanes: Lanes, value: int) -> tuple[Lanes, int]:
    """Add `value` in `lanes`, as far as it has digits. Returns the carry, and where it belongs."""
    carry, k = every(False), 0
    while value >> k:
        before, added = load(tally, k), lanes & every(value >> k & 1 == 1)
        store(tally, k, before ^ added ^ carry)
        carry = (before & added) | (carry & (before ^ added))
        k += 1
    return carry, k


@helper
def summed(tally: Words, length: int, among: Lanes) -> int:
    """The sum of the counts in the lanes `among`."""
    words = every(False)
    for k in range(length):
        words = words + (ones(load(tally, k) & among) << k)
    return total(words)


@helper
def add_to(counts: Indices, tally: Words, length: int) -> None:
    """Add each lane's count to its entry, for as many lanes as `counts` has entries."""
    for word in range(WORDS):
        own = counts[64 * word : 64 * (word + 1)]
        for k in range(length):
            digits = np.int64(tally[k, word])
            for bit in range(len(own)):
                own[bit] += (digits >> bit & 1) << k
