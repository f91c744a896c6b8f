import math

import networkx as nx
import numpy as np
import pytest

import siree
from helpers.places import real_data
from helpers.timed import timed_network
from siree import SIR, InputError


@pytest.mark.filterwarnings("ignore::siree.SireeWarning")
@pytest.mark.parametrize(
    ("file", "expected"),
    [("fb-pages-food.edges", (0.052872, 0.045764)), ("ca-GrQc.txt.gz", (0.058889, 0.022503))],
)
def test_real_networks(file, expected):
    network = siree.read_network(real_data(f"samples/{file}"), largest_component=True)
    assert tuple(siree.threshold(network, 1).values()) == pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("weights", [None, "contacts"])
@pytest.mark.parametrize("directed", [False, True])
def test_the_whole_matrix_has_radius_one_and_r0_is_one(directed, weights, seed):
    parts = [nx.gnm_random_graph(12, 20 + 10 * directed, seed + k, directed) for k in (0, 9)]
    graph, rng, recovery = nx.disjoint_union(*parts), np.random.default_rng(seed), 0.4
    if weights:
        counts = {edge: rng.choice([0.5, 1, 3, 1000]) for edge in graph.edges}
        nx.set_edge_attributes(graph, counts, "weight")
    network = siree.read_network(graph, directed=directed, weights=weights)
    found = siree.threshold(network, recovery)

    source, target, contacts = np.array([*graph.to_directed().edges(data="weight", default=1)]).T
    chance = 1 - (1 - found["non_backtracking"]) ** contacts
    leads_on = (target[:, None] == source) & (source[:, None] != target)
    matrix = leads_on * chance / (1 - (1 - chance) * (1 - recovery))
    assert np.abs(np.linalg.eigvals(matrix)).max() == pytest.approx(1)
    model = SIR(transmission=found["mean_field"], recovery=recovery)
    assert siree.simulate(network, model, runs=1).r0 == pytest.approx(1)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.complete_graph(4), (0.5, 0.5)),
        (nx.cycle_graph(500), (1, 1)),
        (nx.cycle_graph(3, nx.DiGraph), (1, 1)),
        (nx.star_graph(5), (0.5, math.nan)),
        (nx.path_graph(5), (math.nan, math.nan)),
        (nx.DiGraph(nx.complete_graph(9).edges), (3 / 7, math.nan)),
    ],
)
def test_networks_with_few_cycles_or_none(graph, expected):
    found = siree.threshold(siree.read_network(graph, directed=graph.is_directed()), recovery=1)
    assert tuple(found.values()) == pytest.approx(expected, nan_ok=True)


def test_what_has_no_threshold_is_refused():
    with pytest.raises(InputError, match="already give every chance"):
        siree.threshold(siree.read_network([("a", "b", 0.5)], weights="probability"))
    with pytest.raises(InputError, match="needs a fixed network"):
        siree.threshold(timed_network([(1, 0, 1), (2, 1, 2)]))
    with pytest.raises(InputError, match="recovery must be"):
        siree.threshold(nx.complete_graph(4), recovery=0)
