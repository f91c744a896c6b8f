"""A plan carried out on a copy of each kind of object."""

import copy

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import siree
from helpers.reading import edge_set, edges_of
from siree.core.change import Change
from siree.core.network import locate
from siree.files.edited import edited_copy
from siree.files.options import Options
from siree.files.read import load
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES

EDGES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]
GRAPH = nx.Graph(EDGES)
MATRIX = nx.to_numpy_array(GRAPH, dtype=int)
FRAME = pd.DataFrame(EDGES, columns=["source", "target"])
ADJACENCY = pd.DataFrame(MATRIX, index=list("012345"), columns=list("012345"))

OBJECTS = {
    "Graph": GRAPH,
    "frozen Graph": nx.freeze(GRAPH.copy()),
    "DiGraph": nx.DiGraph(EDGES),
    "MultiGraph": nx.MultiGraph(EDGES * 2),
    "igraph": igraph.Graph(EDGES, vertex_attrs={"name": list("012345")}),
    "directed igraph": igraph.Graph(EDGES, directed=True, vertex_attrs={"name": list("012345")}),
    "pairs": EDGES,
    "set of pairs": set(EDGES),
    "triples": [[*edge, 0.5] for edge in EDGES],
    "edge array": np.array(EDGES, np.int32),
    "edge array of text": np.array(EDGES).astype(str),
    "edge array of bytes": np.array(EDGES).astype(bytes),
    "edge index": np.array(EDGES).T,
    "array": MATRIX,
    "boolean array": MATRIX > 0,
    "triangle": np.triu(MATRIX) / 2,
    "nested lists": MATRIX.tolist(),
    "csr": scipy.sparse.csr_array(MATRIX),
    "lil": scipy.sparse.lil_array(MATRIX),
    "coo matrix": scipy.sparse.coo_matrix(MATRIX),
    "edge table": FRAME,
    "edge table of floats": FRAME.astype(float),
    "edge table of categories": FRAME.astype(str).astype("category"),
    "edge table with weights": FRAME.assign(weight=3),
    "edge table with absent ties": pd.DataFrame(
        [(a, b, MATRIX[a, b]) for a in range(6) for b in range(a)], columns=["a", "b", "tie"]
    ),
    "contact table": FRAME.assign(time=np.arange(7) * 20.5)[["time", "source", "target"]],
    "adjacency table": ADJACENCY,
    "nullable adjacency table": ADJACENCY.astype("Int64"),
    "boolean adjacency table": ADJACENCY > 0,
    "adjacency table in two orders": ADJACENCY[list("530124")],
    "adjacency table with its labels in a column": ADJACENCY.reset_index(),
}
PLANS = {
    ADD_EDGES: ([(0, 4), (1, 3)], [*EDGES, (0, 4), (1, 3)]),
    REMOVE_EDGES: ([(1, 5)], EDGES[:-1]),
    REMOVE_NODES: ([0], EDGES[2:]),
}


def applied(original, action, items):
    network = load(original, Options())
    plan = locate(network, np.ravel(items).tolist(), "node").reshape(np.shape(items))
    return edited_copy(network, action.change(plan))


@pytest.mark.parametrize("action", PLANS)
@pytest.mark.parametrize("kind", OBJECTS)
def test_the_copy_is_changed_and_of_the_same_type(kind, action):
    original, (items, expected) = copy.deepcopy(OBJECTS[kind]), PLANS[action]
    changed = applied(original, action, items)
    assert type(changed) is type(original)
    assert getattr(changed, "dtype", None) == getattr(original, "dtype", None)
    assert edges_in(changed) == edge_set(expected)
    assert edges_in(original) == edge_set(EDGES)


def edges_in(given):
    network = load(given, Options())
    assert not network.doubts
    return edge_set(map(int, edge) for edge in edges_of(network))


def test_new_edges_are_marked_and_go_both_ways_among_arcs():
    graph = nx.DiGraph([("a", (1, 2), {"since": 1999}), ((1, 2), 3)], name="g")
    graph.nodes["a"]["age"] = 30
    changed = edited_copy(load(graph, Options()), ADD_EDGES.change(np.array([[0, 2]])))
    new = {"added": True}
    assert dict(changed.edges) == {**graph.edges, ("a", 3): new, (3, "a"): new}
    assert (dict(changed.nodes), changed.name) == (dict(graph.nodes), "g")


def test_a_weighted_igraph_graph_stays_usable():
    graph = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [2, 3]})
    changed = applied(graph, ADD_EDGES, [(0, 2)])
    assert changed.strength(weights="weight") == [3, 5, 4]
    assert changed.es["added"] == [None, None, True]


def test_a_table_keeps_its_other_columns():
    frame = FRAME.assign(place=list("xyxyxyx"))
    changed = applied(frame, ADD_EDGES, [(0, 4)])
    pd.testing.assert_frame_equal(changed[:-1], frame.assign(added=False))
    assert changed.iloc[-1].dropna().to_dict() == {"source": 0, "target": 4, "added": True}
    pd.testing.assert_frame_equal(applied(frame, REMOVE_EDGES, [(0, 2)]), frame.drop(1))


def test_a_table_whose_ids_were_respelled_is_not_edited():
    frame = FRAME.astype({"target": float}).astype(str)
    assert applied(frame, REMOVE_EDGES, [(1, 5)]) is None


ARCS = [(a, b, k + 2) for k, (a, b) in enumerate(EDGES)]


def weighted_objects(scale):
    rows = [(a, b, weight * scale) for a, b, weight in ARCS]
    arcs = nx.DiGraph([(a, b, {"weight": weight}) for a, b, weight in rows])
    matrix = nx.to_numpy_array(arcs, dtype=type(scale))
    return {
        "DiGraph": arcs,
        "Graph": arcs.to_undirected(),
        "igraph": igraph.Graph.TupleList(rows, weights=True),
        "directed igraph": igraph.Graph.TupleList(rows, weights=True, directed=True),
        "triples": rows,
        "dictionaries": list(arcs.edges(data=True)),
        "edge table": pd.DataFrame(rows, columns=["source", "target", "weight"]),
        "unnamed table": pd.DataFrame(rows),
        "array": matrix,
        "symmetric csr": scipy.sparse.csr_array(matrix + matrix.T),
        "adjacency table": pd.DataFrame(matrix, index=list("012345"), columns=list("012345")),
    }


def arc_weights(network):
    graph = network.to_networkx().to_directed()
    return {(int(a), int(b)): weight for a, b, weight in graph.edges(data="weight")}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("weights", "scale"), [("contacts", 1), ("probability", 0.1)])
@pytest.mark.parametrize("kind", weighted_objects(1))
def test_an_object_read_with_options_comes_back_as_its_own_type(kind, weights, scale, directed):
    original, model = weighted_objects(scale)[kind], siree.SIR(transmission=0.3)
    options = {"directed": directed, "weights": weights}
    network = siree.read_network(original, **options)
    for plan in (
        siree.promote(network, model, 2, "rd", candidates=[(4, 0, 0.5), (1, 3)], check=False),
        siree.contain(network, model, 2, "random", runs=64),
        siree.contain(network, model, 1, "random", remove="nodes", runs=64),
    ):
        changed = plan.apply()
        assert isinstance(changed, type(original))
        expected = arc_weights(plan.apply(as_network=True))
        assert arc_weights(siree.read_network(changed, **options)) == expected
    assert arc_weights(siree.read_network(original, **options)) == arc_weights(network)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "kind", ["MultiGraph", "igraph", "contact table", "boolean array", "boolean adjacency table"]
)
def test_counts_get_a_place_where_each_link_was_one_contact(kind):
    network = siree.read_network(OBJECTS[kind], weights="contacts")
    plan = siree.promote(network, siree.SIR(transmission=0.3), 1, "rd", candidates=[(0, 4, 7)])
    assert type(plan.apply()) is type(OBJECTS[kind])
    found = arc_weights(siree.read_network(plan.apply(), weights="contacts"))
    assert found == arc_weights(network) | {(0, 4): 7, (4, 0): 7}


@pytest.mark.parametrize("kind", [nx.Graph, igraph.Graph])
def test_a_graph_comes_back_as_the_component_that_was_read(kind):
    network = load(kind([*EDGES, (6, 7)]), Options(), largest_component=True)
    changed = edited_copy(network, ADD_EDGES.change(np.array([[0, 4]])))
    assert (type(changed), edges_in(changed)) == (kind, edge_set([*EDGES, (0, 4)]))


@pytest.mark.parametrize("fill", [0, np.nan])
def test_a_sparse_frame_stays_sparse(fill):
    dense = nx.to_pandas_adjacency(nx.path_graph("abcd"))
    frame = dense.replace(0, fill).astype(pd.SparseDtype(float, fill))
    network = load(frame, Options(missing=""))
    for change, edges in [
        (Change(new_edges=np.array([[0, 3]])), ["ab", "bc", "cd", "ad"]),
        (Change(removed_edges=np.array([[0, 1]])), ["bc", "cd"]),
        (Change(removed_nodes=np.array([1])), ["cd"]),
    ]:
        copy = edited_copy(network, change)
        assert all(isinstance(dtype, pd.SparseDtype) for dtype in copy.dtypes)
        assert edges_of(load(copy, Options(missing=""))) == edge_set(edges)
