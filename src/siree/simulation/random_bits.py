"""Random bits for 512 outbreaks at once, from eight SFC64 generators side by side.

SFC64 is Chris Doty-Humphrey's generator from PractRand, and one of NumPy's own.
"""

import numpy as np

from siree.kernels.jit import helper
from siree.simulation.lanes import WORDS, Lanes, Words, any_set, every, load, store

Stream = tuple[Lanes, Lanes, Lanes, Lanes]
SingleStream = tuple[np.uint64, np.uint64, np.uint64, np.uint64]


def stream_states(rng: np.random.Generator, count: int) -> Words:
    """Starting states for `count` independent streams."""
    return rng.integers(0, 2**64, (count, 4, WORDS), dtype=np.uint64)


@helper
def open_stream(state: Words) -> Stream:
    return load(state, 0), load(state, 1), load(state, 2), load(state, 3)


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


@helper
def open_single_stream(state: Words) -> SingleStream:
    """The first of the eight generators alone."""
    return state[0, 0], state[1, 0], state[2, 0], state[3, 0]


@helper
def save_single_stream(state: Words, stream: SingleStream) -> None:
    state[0, 0], state[1, 0], state[2, 0], state[3, 0] = stream


@helper
def uniform(stream: SingleStream) -> tuple[float, SingleStream]:
    """A number from (0, 1]."""
    a, b, c, counter = stream
    bits = a + b + counter
    rotated = (c << np.uint64(24)) | (c >> np.uint64(40))
    stream = b ^ (b >> np.uint64(11)), c * np.uint64(9), rotated + bits, counter + np.uint64(1)
    return (np.int64(bits >> np.uint64(11)) + 1) * 2.0**-53, stream


@helper
def below(stream: SingleStream, limit: int) -> tuple[np.int64, SingleStream]:
    """A whole number from 0 to `limit` − 1."""
    luck, stream = uniform(stream)
    return np.int64((1.0 - luck) * limit), stream
