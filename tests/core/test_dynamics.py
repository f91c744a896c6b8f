import math
import pickle
from dataclasses import replace
from datetime import date, datetime, timedelta, timezone

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from helpers.timed import timed_network
from siree import SIR, InputError, SireeWarning, read_network
from siree.api.model import describe
from siree.core.dynamics import Dynamics
from siree.core.network import arcs_of
from siree.core.timing import Timing

KARATE = read_network(nx.Graph(nx.karate_club_graph().edges))
ROWS = [(0, 0, 1), (10, 1, 2), (20, 0, 1), (30, 2, 3), (40, 1, 2)]
UNITLESS = timed_network(ROWS)
MINUTES = timed_network(ROWS, seconds_per_unit=60)
DATED = timed_network(ROWS, seconds_per_unit=1, dated=True)


@pytest.mark.parametrize(
    "group",
    [
        {"transmission": 0.3, "r0": 2},
        {"recovery": 0.25, "infectious_period": 3},
        {"seeds": ("a",), "seed_fraction": 0.2, "seed_count": 2},
    ],
)
def test_replace_displaces_an_alternative(group):
    def model(**own):
        return SIR(**own) if "r0" in own else SIR(**{"transmission": 0.1} | own)

    for before in [{}, *({name: value} for name, value in group.items())]:
        stored = pickle.loads(pickle.dumps(model(**before)))
        assert replace(stored) == stored
        for name, value in group.items():
            assert replace(replace(stored, immune=[]), **{name: value}) == model(**{name: value})


@pytest.mark.parametrize(
    "period", ["90min", "1.5 h", "5400s", "90", 90, timedelta(hours=1.5), np.timedelta64(90, "m")]
)
def test_a_duration_in_each_form(period):
    model = SIR(transmission=0.1, infectious_period=period, latent_period=0, repeat_every="1d")
    assert Dynamics.of(model, MINUTES).timing == Timing(90, 0, None, 1440)


@pytest.mark.parametrize(
    "start",
    [
        "1970-01-02",
        "1970-01-02T02:00+02:00",
        date(1970, 1, 2),
        datetime(1970, 1, 2, 1, tzinfo=timezone(timedelta(hours=1))),
        np.datetime64("1970-01-02T00:00:00", "ns"),
        pd.Timestamp("1970-01-02"),
    ],
)
def test_a_start_as_a_date(start):
    model = SIR(transmission=0.1, infectious_period="1d", start=start, repeat_every="1h")
    assert Dynamics.of(model, DATED).timing.start == 86_400


@pytest.mark.parametrize(
    ("network", "model", "cause"),
    [
        (KARATE, {"transmission": None}, "give a transmission"),
        (KARATE, {"r0": 2}, "either a transmission or an R0"),
        (KARATE, {"transmission": None, "r0": -1}, "R0 must be"),
        (KARATE, {"transmission": None, "r0": 7}, "the largest is 6.76923"),
        (KARATE, {"recovery": 0.5, "infectious_period": 2}, "a recovery or an infectious period"),
        (KARATE, {"infectious_period": "3d"}, "counts steps"),
        (KARATE, {"infectious_period": 0.5}, "at least 1"),
        (KARATE, {"infectious_period": "3 fortnights"}, "such as 90s"),
        (KARATE, {"infectious_period": math.inf}, "such as 90s"),
        (KARATE, {"infectious_period": "0d"}, "above 0"),
        (KARATE, {"latent_period": 2}, "--timed .* --latent-period"),
        (KARATE, {"start": 0}, "--timed .* --start"),
        (KARATE, {"repeat_every": 2}, "--timed .* --repeat-every"),
        (KARATE, {"seed_count": 35}, "more than the 34 nodes"),
        (KARATE, {"seed_count": 0}, "at least 1"),
        (KARATE, {"seed_count": 1, "seeds": [0]}, "seeds or a seed count"),
        (KARATE, {"seed_count": 1, "seed_fraction": 0.1}, "fraction or a seed count"),
        (KARATE, {"seed_count": 1, "nodes": {0: {"seed": 1}}}, "seeds in the node table"),
        (MINUTES, {}, "need an infectious period"),
        (MINUTES, {"recovery": 0.5}, "no steps"),
        (MINUTES, {"infectious_period": 5, "nodes": {0: {"recovery": 1}}}, "node 0 has a recovery"),
        (MINUTES, {"infectious_period": 5, "repeat_every": 30}, "lasts 40min"),
        (MINUTES, {"infectious_period": 5, "start": 40}, "not before the last contact"),
        (MINUTES, {"infectious_period": 5, "start": "2024-03-01"}, "must be a number"),
        (MINUTES, {"infectious_period": 5, "start": "1/3/2024"}, "such as 2024-03-01"),
        (UNITLESS, {"infectious_period": "3d"}, "--time-unit"),
        (DATED, {"infectious_period": 3}, "needs a unit"),
        (DATED, {"infectious_period": "3d", "start": 3}, "must be a date"),
        (
            timed_network([(0, 0, 1, 0.5), (1, 1, 2, 0.5)], weighting="probability"),
            {"transmission": None, "r0": 0.1, "infectious_period": 1},
            "already give every chance",
        ),
    ],
)
def test_a_contradiction_is_named(network, model, cause):
    with pytest.raises(InputError, match=cause):
        Dynamics.of(SIR(**{"transmission": 0.1} | model), network)


def test_a_start_long_before_the_contacts_is_doubted():
    with pytest.warns(SireeWarning, match="long before the first contact"):
        Dynamics.of(SIR(transmission=0.1, infectious_period=1, start=-100), MINUTES)


def test_a_period_in_steps_and_a_seed_count():
    dynamics = Dynamics.of(SIR(r0=2, infectious_period=4, seed_count=17, immune=[0]), KARATE)
    assert set(dynamics.recovery) == {0.25}
    assert (dynamics.seed_count, dynamics.seed.tolist()) == (17, [0] + [0.5] * 33)


def test_only_the_default_seeds_can_be_turned_off():
    def seeds(**model):
        return Dynamics.of(SIR(transmission=0.1, **model), KARATE, default_seeds=False).seed.sum()

    assert (seeds(), seeds(seeds=[3]), seeds(seed_fraction=0.05)) == pytest.approx((0, 1, 1.7))


def test_r0_is_that_of_eon():
    eon = pytest.importorskip("EoN")
    dynamics = Dynamics.of(SIR(transmission=0.2, recovery=0.4), KARATE)
    expected = eon.estimate_R0(nx.karate_club_graph(), transmissibility=0.2 / (1 - 0.8 * 0.6))
    assert dynamics.r0(KARATE) == pytest.approx(expected)


@pytest.mark.parametrize("directed", [False, True])
def test_r0_follows_its_definition_and_is_met_when_given(directed):
    rng = np.random.default_rng(0)
    graph = nx.gnm_random_graph(12, 40, seed=0, directed=directed)
    nx.set_edge_attributes(graph, {edge: rng.integers(1, 50) for edge in graph.edges}, "weight")
    network = read_network(graph, weights="contacts", directed=graph.is_directed())
    model = SIR(r0=1.5, nodes={"recovery": {0: 0.1, 1: 1}})
    dynamics = Dynamics.of(model, network)
    arcs = arcs_of(network, network.pairs)
    t = dict(zip(map(tuple, arcs.tolist()), dynamics.transmissibility(arcs), strict=True))
    onward = sum(t[i, j] * t[h, k] for i, j in t for h, k in t if h == j and k != i)
    assert onward / sum(t.values()) == pytest.approx(1.5)
    immune = Dynamics.of(replace(model, immune=[2, 3]), network)
    assert (immune.transmission, immune.r0(network)) == pytest.approx((dynamics.transmission, 1.5))


def test_an_r0_that_peaks_below_certain_transmission_is_found():
    graph = nx.Graph((2 * k, 2 * k + 1, {"weight": 1}) for k in range(200))
    graph.add_edges_from(nx.complete_graph("abcdef").edges, weight=1000)
    network = read_network(graph, weights="contacts", directed=graph.is_directed())
    assert Dynamics.of(SIR(transmission=1), network).r0(network) < 0.3
    assert Dynamics.of(SIR(r0=3), network).r0(network) == pytest.approx(3)


def test_the_summary_gives_both_rates():
    model = SIR(r0=0.2, infectious_period="36h", latent_period=30, seed_count=1, start=10)
    dynamics = Dynamics.of(model, MINUTES)
    assert describe(model, MINUTES, dynamics) == [
        f"transmission {dynamics.transmission:.4g} per contact",
        *("latent for 30min", "infectious for 1.5d", "from 10", "R0 0.2", "1 random seed"),
    ]
