"""Random bits for 512 outbreaks at once, from eight SFC64 generators side by side.

SFC64 is Chris Doty-Humphrey's generator from PractRand, and one of NumPy's own.
"""

import numpy as np

from siree.kernels.jit import helper
from siree.simulation.lanes import WORDS, Lanes, Words, any_set, every, load, store

Stream = tuple[Lanes, Lanes, Lanes, Lanes]


def stream_seeds(rng: np.random.Generator, count: int) -> Words:
    """Starting states for `count` independent streams."""
    return rng.integers(0, 2**64, (count, 4, WORDS), dtype=np.uint64)


@helper
def open_stream(seed: Words) -> Stream:
    return load(seed, 0), load(seed, 1), load(seed, 2), load(seed, 3)


@helper
def save_stream(state: Words, stream: Stream) -> None:
    """Keep its place, for `open_stream` to go on from."""
    store(state, 0, stream[0])
    store(state, 1, stream[1])
    store(state, 2, stream[2])
    store(state, 3, stream[3])


@helper
def draw(stream: Stream) -> tuple[Lanes, Stream]:
    a, b, c, counter = stream
    bits = a + b + counter
    return bits, (b ^ (b >> 11), c + (c << 3), ((c << 24) | (c >> 40)) + bits, counter + 1)


@helper
def bernoulli(stream: Stream, probability: float, among: Lanes) -> tuple[Lanes, Stream]:
    """Keep each set bit of `among` with exactly this probability.

    Each lane compares a uniform number with the probability, one binary digit at a time, and is
    settled at the first digit that differs. About ten digits settle all 512.
    """
    if probability >= 1.0:
        return among, stream
    kept = every(False)
    while probability > 0.0 and any_set(among):
        probability += probability
        digit = probability >= 1.0
        probability -= digit
        differs, stream = draw(stream)
        kept = kept | (among & differs & every(digit))
        among = among & ~differs
    return kept, stream
