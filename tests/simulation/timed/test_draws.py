import numpy as np
import pytest

from helpers.chance import assert_counts_fit
from siree.kernels.jit import kernel
from siree.simulation.events.exponential import exponential
from siree.simulation.lanes import WIDTH, aligned_rows, load, store
from siree.simulation.random_bits import open_single_stream, stream_states
from siree.simulation.timed.thinning import new_thinning, thin


@kernel
def fill_waits(state, waits):
    stream = open_single_stream(state)
    for k in range(len(waits)):
        waits[k], stream = exponential(stream)


@kernel
def thin_rows(thinning, rows, hazard, gap):
    for row in range(len(rows)):
        kept, gap = thin(thinning, load(rows, row), hazard, gap)
        store(rows, row, kept)


def test_waiting_times_are_exponential_far_into_the_tail():
    waits, edges = np.empty(4_000_000), np.append(np.geomspace(1e-4, 12, 200), np.inf)
    fill_waits(stream_states(np.random.default_rng(0), 1)[0], waits)
    assert_counts_fit(np.histogram(waits, edges)[0], len(waits), -np.diff(np.exp(-edges)))


@pytest.mark.parametrize("hazard", [0, 0.002, 0.02, 1.5, 45])
def test_thinning_keeps_each_lane_with_the_right_chance(hazard):
    rng, thinning, rows = np.random.default_rng(0), new_thinning(), aligned_rows(20_000)
    among = rng.random(WIDTH) < 0.4
    rows[:] = np.packbits(among, bitorder="little").view("<u8")
    thinning.state[:] = stream_states(rng, 1)[0]
    thin_rows(thinning, rows, float(hazard), rng.exponential())
    kept = np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little").sum(axis=0, dtype=int)
    assert_counts_fit(kept, len(rows), among * -np.expm1(-hazard))
