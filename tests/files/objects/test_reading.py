"""Graphs, matrices and lists in memory."""

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from helpers.links import shown
from siree import InputError, SireeWarning, read_network
from siree.core.statistics import statistics
from siree.files.options import Options
from siree.files.read import load

ARCS = [(0, 1, 0.5), (1, 0, 0.25), (1, 2, 1.0), (2, 3, 0.125)]
GRAPH = nx.DiGraph([(a, b, {"weight": weight}) for a, b, weight in ARCS])
MATRIX = nx.to_numpy_array(GRAPH)
OBJECTS = {
    "NetworkX": GRAPH,
    "igraph": igraph.Graph.from_networkx(GRAPH),
    "sparse": scipy.sparse.csc_array(MATRIX),
    "array": MATRIX,
    "nested lists": MATRIX.tolist(),
    "triples": ARCS,
    "edge view": GRAPH.edges(data=True),
    "edge array": np.array(ARCS),
}


def read(given, **options):
    return load(given, Options(**options))


@pytest.mark.parametrize("given", OBJECTS.values(), ids=OBJECTS)
def test_direction_and_weights_are_used_only_on_request(given):
    with pytest.warns(UserWarning, match="weights"):
        plain = read_network(given)
    assert (list(plain.labels), shown(plain)) == ([0, 1, 2, 3], "0-1 1-2 2-3")
    assert shown(read(given, weights="contacts")) == "0-1=0.75 1-2=1 2-3=0.125"
    full = read_network(given, directed=True, weights="probability")
    assert shown(full) == "0>1=0.5 1>0=0.25 1>2=1 2>3=0.125"
    assert nx.utils.edges_equal(full.to_networkx().edges(data="weight"), ARCS)


def test_networkx_is_not_handed_weights_that_were_not_asked_for():
    graph = read([("a", "b", 7)]).to_networkx()
    assert dict(graph.edges) == {("a", "b"): {"original_weight": 7}}


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array])
@pytest.mark.parametrize("unknown", [np.nan, np.inf])
def test_an_unknown_cell_is_refused_except_on_the_diagonal(kind, unknown):
    matrix = MATRIX.copy()
    matrix[2, 2] = unknown
    assert shown(read(kind(matrix))) == "0-1 1-2 2-3"
    matrix[0, 3] = unknown
    with pytest.raises(InputError, match="row 0 and column 3"):
        read(kind(matrix))


def test_a_graph_made_from_such_a_matrix_is_a_doubt():
    with pytest.warns(SireeWarning, match="weight NaN"):
        read_network(nx.Graph([(0, 1, {"weight": np.nan})]), weights="cascade")


def test_stored_zeros_are_no_edges_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([0, 2, -2, 1], ([0, 1, 1, 2], [1, 2, 2, 0])), shape=(3, 3))
    assert (shown(read(matrix)), matrix.nnz) == ("0-2", 4)


def test_igraph_nodes_go_by_their_names_if_those_are_distinct():
    for names, edges in (("ab", "a-b"), ("aa", "0-1")):
        assert shown(read(igraph.Graph([(0, 1)], vertex_attrs={"name": list(names)}))) == edges


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([(1, 2), (3,)], "row 2"),
        ([(1, None)], "row 1"),
        (["ab"], "row 1"),
        ([], "no nodes"),
        (np.ones((4, 5)), "square"),
        (np.array([[0.5, 1], [1, 2], [2, 3]]), "edge 1"),
        (7, "not int"),
    ],
)
def test_a_bad_object_names_its_fault(given, cause):
    with pytest.raises(InputError, match=cause):
        read(given)


def test_statistics_with_direction_and_weights():
    assert statistics(read(ARCS, directed=True, weights="probability")) == {
        "nodes": 4,
        "edges": 4,
        "max_degree": 3,
        "mean_degree": 2,
        "second_moment": 4.5,
        "max_in_degree": 1,
        "max_out_degree": 2,
        "reciprocity": 0.5,
        "min_weight": 0.125,
        "mean_weight": 1.875 / 4,
        "max_weight": 1,
    }
