from fractions import Fraction

import numba
import numpy as np
import pytest

from siree.simulation.lanes import WORDS, every, store
from siree.simulation.random_bits import bernoulli, draw, open_stream, stream_states


@numba.njit
def fill_with_draws(seed, out):
    stream = open_stream(seed)
    for row in range(len(out)):
        bits, stream = draw(stream)
        store(out, row, bits)


@numba.njit
def fill_with_coins(seed, probability, out):
    store(out, 0, bernoulli(open_stream(seed), probability, every(True))[0])


def draws(seed, count):
    out = np.empty((count, WORDS), np.uint64)
    fill_with_draws(seed, out)
    return out


def lanes(words):
    return np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little")


def test_each_word_is_numpys_sfc64():
    (seed,) = stream_states(np.random.default_rng(1), 1)
    for word, ours in enumerate(draws(seed, 1000).T):
        generator = np.random.SFC64()
        generator.state = generator.state | {"state": {"state": seed[:, word].copy()}}
        assert (ours == generator.random_raw(1000)).all()


@pytest.mark.parametrize("probability", [0, 1e-9, 0.003, 0.252, 0.5, 1 / 3, 1 - 1e-9, 1])
def test_a_coin_compares_a_uniform_number_with_the_unrounded_probability(probability):
    digits = 100
    threshold = int(Fraction(probability) * 2**digits)
    for seed in stream_states(np.random.default_rng(2), 4):
        out = np.empty((1, WORDS), np.uint64)
        fill_with_coins(seed, float(probability), out)
        # The stream says where each lane's uniform number differs from the probability.
        differences = [int("".join(map(str, lane)), 2) for lane in lanes(draws(seed, digits)).T]
        expected = [probability == 1 or threshold ^ d < threshold for d in differences]
        assert lanes(out)[0].tolist() == expected
