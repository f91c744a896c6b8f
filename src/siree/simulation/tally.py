"""A count in each of 512 lanes, held as binary digits: row k has digit k of every count."""

import numpy as np

from siree.core.network import Indices
from siree.kernels.jit import helper
from siree.simulation.batch import Reach
from siree.simulation.lanes import WORDS, Lanes, Words, any_set, every, load, ones, store, total

DIGITS = 32


@helper
def reset(tally: Words) -> None:
    for k in range(DIGITS):
        store(tally, k, every(False))


@helper
def add_members(tally: Words, reach: Reach) -> int:
    """Count the nodes of `reach` in, and return the number of digits now in use."""
    for node in reach.nodes[: reach.length[0]]:
        carry, k = load(reach.lanes, node), 0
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
