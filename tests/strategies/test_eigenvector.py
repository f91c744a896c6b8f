import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from helpers import plain
from helpers.graphs import dense, graphs
from siree.convert import from_networkx
from siree.network import simple_network
from siree.strategies import leading
from siree.strategies.eigenvector import Centrality
from siree.theory.allowance import Allowance


def centrality(graph, allowance=None):
    network = from_networkx(graph)
    return Centrality(network, lambda arcs: np.ones(len(arcs)), allowance=allowance).inward


@given(graphs())
def test_matches_a_dense_decomposition(graph):
    assert centrality(graph) == pytest.approx(plain.centrality(nx.to_numpy_array(graph)), abs=1e-8)


def test_equal_components_share_the_lead():
    graph = nx.disjoint_union_all([nx.cycle_graph(4), nx.cycle_graph(5), nx.path_graph(3)])
    assert centrality(graph) == pytest.approx([1] * 9 + [0] * 3)


def test_converges_on_a_long_path():
    nodes = 20_001
    expected = np.sin(np.pi * np.arange(1, nodes + 1) / (nodes + 1))
    assert centrality(nx.path_graph(nodes)) == pytest.approx(expected, abs=1e-6)


def test_lanczos_converges_on_a_grid_without_keeping_its_vectors(monkeypatch):
    monkeypatch.setattr(leading, "KEPT_ENTRIES", 100_000)
    side, allowance = 150, Allowance()
    found = centrality(nx.grid_2d_graph(side, side), allowance)
    wave = np.sin(np.pi * np.arange(1, side + 1) / (side + 1))
    assert found == pytest.approx(np.outer(wave, wave).ravel() / wave.max() ** 2, abs=1e-9)
    assert allowance.spent < 6 * side**3 * 1.2  # under 3 steps a row, twice, at 1.2 a node


def test_a_directed_network_has_a_left_and_a_right_eigenvector():
    graph = nx.gnp_random_graph(30, 0.2, seed=0, directed=True)
    network = simple_network(range(30), list(graph.edges), directed=True)
    weights = np.random.default_rng(0).random((30, 30))
    found = Centrality(network, lambda arcs: weights[tuple(arcs.T)])
    matrix = weights * dense(network)
    for vector, by_rows in ((found.outward, matrix), (found.inward, matrix.T)):
        values, vectors = np.linalg.eig(by_rows)
        leading = np.abs(vectors[:, values.real.argmax()])
        assert vector == pytest.approx(leading / leading.max(), abs=1e-9)
