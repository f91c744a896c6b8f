"""The transmissibility in time order, and the R0 and the guide that rest on it."""

import networkx as nx
import numpy as np
import pytest

import siree
from helpers.places import real_data
from helpers.timed import timed_network
from siree.core import guide
from siree.core.dynamics import Dynamics
from siree.core.meetings import Meetings
from siree.core.timing import Timing

pytestmark = pytest.mark.filterwarnings("ignore:.*still going when the recording ended")


def plain_transmissibility(contacts, period, cycle, onsets):
    """For cases that turn infectious at `onsets`. `contacts` are a pair's times and chances."""
    transmits, escaped = np.zeros(len(onsets)), np.ones(len(onsets))
    for shift in np.arange(0, onsets.max() + 40 * period, cycle) if cycle else [0]:
        for time, chance in contacts:
            wait = time + shift - onsets
            transmits += (wait > 0) * escaped * chance * np.exp(-abs(wait) / period)
            escaped *= 1 - (wait > 0) * chance
    return transmits


def random_case(seed, weighting, transmission):
    """A network with ties in time, and each edge's times and chances."""
    rng = np.random.default_rng(seed)
    ends = [rng.choice(4, 2, replace=False) for _ in range(12)]
    weights = rng.choice([0, 0.3, 1] if weighting == "probability" else [0, 1, 2.5], 12)
    rows = np.column_stack([rng.integers(0, 10, 12), ends, weights])
    network = timed_network(rows, weighting=weighting)
    contacts = network.contacts
    chances = contacts.weights
    if weighting != "probability":
        chances = 1 - (1 - transmission) ** (contacts.weights if weighting else np.ones(12))
    both = np.column_stack([contacts.time, chances])
    return network, [both[contacts.edge == edge] for edge in range(len(network.pairs))]


@pytest.mark.parametrize("weighting", [None, "contacts", "probability"])
@pytest.mark.parametrize("transmission", [0, 0.3, 1])
@pytest.mark.parametrize("repeat", [None, 14])
def test_the_transmissibility_is_the_mean_over_all_times_of_onset(weighting, transmission, repeat):
    for seed in range(3):
        network, by_edge = random_case(seed, weighting, transmission)
        cycle = repeat or np.ptp(network.contacts.time)
        onsets = network.contacts.time[0] + np.arange(0.005, cycle, 0.01)
        expected = [plain_transmissibility(own, 3, cycle, onsets).mean() for own in by_edge]
        found = Meetings(network, Timing(3, repeat_every=repeat)).transmissibility(transmission)
        assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("start", [-2, 4, 33])
@pytest.mark.parametrize("repeat", [None, 14])
def test_the_guide_has_the_transmissibility_of_a_seed(start, repeat):
    network, by_edge = random_case(0, None, 0.3)
    start = start if repeat else min(start, 5)
    model = siree.SIR(transmission=0.3, infectious_period=3, start=start, repeat_every=repeat)
    expected = [plain_transmissibility(own, 3, repeat, np.array([start]))[0] for own in by_edge]
    summed = guide.summed_dynamics(network, Dynamics.of(model, network))
    assert summed.transmissibility(network.pairs) == pytest.approx(expected, abs=1e-9)


def test_the_guide_loses_no_contact_however_late():
    network = timed_network([(0, 0, 1), (1e6, 1, 2)])
    dynamics = Dynamics.of(siree.SIR(transmission=0.1, infectious_period=1, start=0), network)
    early, late = guide.summed_dynamics(network, dynamics).along(network.pairs)
    assert early == 0 < late


def test_pairs_that_meet_once_a_month_cannot_reach_an_r0_of_4():
    edges = np.array(nx.random_regular_graph(10, 200, seed=0).edges)
    days = np.random.default_rng(0).uniform(0, 30, len(edges))
    network, timing = timed_network(np.column_stack([days, edges])), {"repeat_every": 30}
    with pytest.raises(siree.InputError, match=r"the largest is 0\.89995"):  # 9 · (1 − e^−10) / 10
        Dynamics.of(siree.SIR(r0=4, infectious_period=3, **timing), network)
    dynamics = Dynamics.of(siree.SIR(r0=0.45, infectious_period=3, start=25, **timing), network)
    assert dynamics.transmission == pytest.approx(0.5, rel=1e-4)


def test_a_recording_of_one_moment_has_an_r0():
    network = timed_network([(5, 0, 1), (5, 1, 2)])
    dynamics = Dynamics.of(siree.SIR(transmission=0.1, infectious_period=1), network)
    assert dynamics.r0(network) == pytest.approx(0.5)


def test_an_r0_of_2_in_the_hospital():
    path = real_data("samples/hospital_lyon_contacts.dat.gz")
    network = siree.read_network(path, timed=True, time_unit="s")
    model = siree.SIR(r0=2, infectious_period="3d", repeat_every="5d")
    assert Dynamics.of(model, network).transmission == pytest.approx(0.0026697, abs=5e-8)


@pytest.mark.parametrize("late", [30, 90])
def test_a_shortlist_is_not_filled_by_contacts_that_come_too_late(late):
    rng, crowd = np.random.default_rng(0), 2500
    ends = rng.integers(crowd, size=(60_000, 2))
    ends = ends[ends[:, 0] != ends[:, 1]]
    rows = np.column_stack([rng.uniform(late, late + 10, len(ends)), ends])
    network = timed_network([*rows, *((1, crowd, crowd + k) for k in range(1, 9))])
    model = siree.SIR(transmission=0.5, infectious_period=3, start=0)
    assert siree.choose_seeds(network, model, 1, effort=1, runs=100).nodes == [crowd]
