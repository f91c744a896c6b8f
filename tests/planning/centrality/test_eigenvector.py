import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from helpers import plain
from helpers.graphs import dense, graphs
from siree.core.network import simple_network
from siree.files.convert import from_networkx
from siree.planning.centrality import eigenvector, lanczos
from siree.planning.centrality.eigenvector import Centrality
from siree.theory.solvers import multigrid
from siree.theory.work_limit import WorkLimit


def centrality(graph, work_limit=None):
    network = from_networkx(graph)
    return Centrality(network, lambda arcs: np.ones(len(arcs)), work_limit=work_limit).inward


def at_once_by_multigrid(patch):
    patch.setattr(lanczos.Lanczos, "solve", lambda _, matrix, guess: (guess, False))
    patch.setattr(multigrid, "COARSEST", 2)


METHODS = {
    "Lanczos": lambda patch: None,
    "two passes": lambda patch: patch.setattr(lanczos, "KEPT_ENTRIES", 0),
    "multigrid": at_once_by_multigrid,
}


def wave(length):
    heights = np.sin(np.pi * np.arange(1, length + 1) / (length + 1))
    return heights / heights.max()


@pytest.mark.parametrize("method", METHODS)
@given(graphs())
def test_matches_a_dense_decomposition(method, graph):
    with pytest.MonkeyPatch.context() as patch:
        METHODS[method](patch)
        found = centrality(graph)
    assert found == pytest.approx(plain.centrality(nx.to_numpy_array(graph)), abs=1e-8)


def test_equal_components_share_the_lead():
    graph = nx.disjoint_union_all([nx.cycle_graph(4), nx.cycle_graph(5), nx.path_graph(3)])
    assert centrality(graph) == pytest.approx([1] * 9 + [0] * 3)


def test_converges_on_a_long_path():
    assert centrality(nx.path_graph(20_001)) == pytest.approx(wave(20_001), abs=1e-7)


def test_the_longest_of_many_paths_takes_the_lead():
    graph = nx.disjoint_union_all(map(nx.path_graph, [*range(400, 411), *[2] * 1500]))
    expected = np.zeros(len(graph))
    expected[-3410:-3000] = wave(410)
    assert centrality(graph) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("across", [1, 1e-3])
def test_the_work_on_a_grid_grows_no_faster_than_its_nodes(across):
    work = []
    for side in (140, 280):
        network, work_limit = from_networkx(nx.grid_2d_graph(side, side)), WorkLimit()
        found = Centrality(
            network,
            lambda arcs: np.where(abs(np.diff(arcs)[:, 0]) == 1, 1.0, across),
            0,
            work_limit,
        )
        assert abs(found.inward - np.outer(wave(side), wave(side)).ravel()).max() < 1e-7
        work.append(work_limit.spent / side**2)
    assert work[1] < 1.25 * work[0]  # Lanczos alone would double it


def test_a_vector_drawn_into_one_region_is_solved_there(monkeypatch):
    network, found, work = from_networkx(nx.path_graph(20_000)), [], []
    for local in (eigenvector.LOCAL, 0):
        monkeypatch.setattr(eigenvector, "LOCAL", local)
        work_limit = WorkLimit()
        state = Centrality(network, lambda arcs: np.ones(len(arcs)), 4, work_limit)
        state.add_arcs(np.array([[500, 502], [502, 500]]), np.ones(2))
        before = work_limit.spent
        for i, j in [(500, 503), (499, 502), (501, 510)]:
            state.add_arcs(np.array([[i, j], [j, i]]), np.ones(2))
        found.append(state.inward)
        work.append(work_limit.spent - before)
    assert found[0] == pytest.approx(found[1], abs=1e-11)
    assert work[0] < work[1] / 2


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
