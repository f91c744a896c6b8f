"""The network that a plan leaves, and the file that it is written to."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from helpers.links import weights_of
from siree import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import arcs_of, labelled
from siree.files.edited import edited
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing.networks import write_network
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES

MODEL = SIR(transmission=0.2)
NEW = np.array([[0, 3], [0, 2]])


def friends(**options):
    graph = nx.DiGraph()
    graph.add_nodes_from("abcde", team="red")
    graph.nodes["a"].update(age=30, team="=blue & <co>")
    graph.add_edge("a", "b", weight=0.5, since=1999)
    graph.add_edges_from(["bc", "dc"], weight=0.25)
    return load(graph, Options(**options))


def chances(network, dynamics):
    arcs = arcs_of(network, network.pairs)
    return dict(zip(labelled(network, arcs), dynamics.along(arcs), strict=True))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
@pytest.mark.parametrize("weights", [None, "probability", "contacts", "cascade"])
@pytest.mark.parametrize("directed", [False, True])
def test_the_file_spreads_as_was_planned(tmp_path, directed, weights, suffix):
    network = friends(directed=directed, weights=weights)
    dynamics, own = Dynamics.of(MODEL, network), np.array([0.75, np.nan]) if weights else None
    after = edited(network, dynamics, ADD_EDGES.change(NEW), own)
    notes = write_network(after, path := tmp_path / f"after.{suffix}")
    assert ("--directed" in "".join(notes)) == (directed or weights == "cascade")

    again = load(path, Options(directed=after.directed, weights=after.weighting))
    planned = dynamics.with_weights(network, NEW[:1], own[:1]) if weights else dynamics
    assert chances(again, Dynamics.of(MODEL, again)) == pytest.approx(chances(after, planned))
    assert sorted(again.labels) == list("abcde") and not again.doubts
    assert again.number_of_edges() == (10 if after.directed != directed else 5)


@pytest.mark.parametrize("suffix", ["gml", "graphml", "gexf"])
def test_other_tools_find_the_attributes_and_the_mark(tmp_path, suffix):
    network = friends(directed=True, weights="probability")
    after = edited(network, Dynamics.of(MODEL, network), ADD_EDGES.change(NEW))
    write_network(after, path := tmp_path / f"after.{suffix}")
    graph = getattr(nx, f"read_{suffix}")(path)
    assert graph.nodes["a"].items() >= {"age": 30, "team": "=blue & <co>"}.items()
    assert graph.edges["a", "b"].items() >= {"weight": 0.5, "since": 1999}.items()
    marked = {a + b: data["weight"] for a, b, data in graph.edges(data=True) if data["added"]}
    assert graph.is_directed() and marked == {"ac": 0.2, "ad": 0.2}
    if suffix == "graphml":
        assert sum(igraph.Graph.Read_GraphML(str(path)).es["added"]) == 2


def test_a_table_keeps_edge_attributes_and_says_what_it_cannot(tmp_path):
    network = friends()
    after = edited(network, Dynamics.of(MODEL, network), ADD_EDGES.change(NEW))
    notes = write_network(after, path := tmp_path / "after.csv")
    assert "leaves out node attributes" in notes[0]
    table = pd.read_csv(path, index_col=["source", "target"])
    assert table.loc[("a", "b"), ["weight", "since", "added"]].tolist() == [0.5, 1999, False]
    assert table.index[table["added"].eq(True)].tolist() == [("a", "c"), ("a", "d")]


def test_removals_keep_what_belongs_to_the_rest():
    network = friends(weights="probability")
    dynamics = Dynamics.of(MODEL, network)
    graph = edited(network, dynamics, REMOVE_NODES.change(np.array([2]))).to_networkx()
    assert list(graph) == list("abde") and graph.nodes["a"]["age"] == 30
    assert dict(graph.edges) == {("a", "b"): {"weight": 0.5, "since": 1999}}
    cut = edited(network, dynamics, REMOVE_EDGES.change(np.array([[0, 1]])))
    assert weights_of(cut) == {frozenset("bc"): 0.25, frozenset("cd"): 0.25}


def test_an_attribute_on_which_repeats_differ_is_left_empty(tmp_path):
    network = load([("a", "b", {"day": 1, "room": 7}), ("b", "a", {"day": 2})], Options())
    notes = write_network(network, path := tmp_path / "a.graphml")
    assert "left day empty" in notes[0]
    assert dict(nx.read_graphml(path).edges) == {("a", "b"): {"room": 7}}


@pytest.mark.parametrize("suffix", ["gml", "graphml", "gexf"])
def test_awkward_values_read_back_here_and_in_networkx(tmp_path, suffix):
    values = {"text": 'é <&> "a"\n\tb', "tiny": 1e-5, "huge": -np.inf, "count": 2**40, "flag": True}
    network = load([("a & b", "日本", values)], Options())
    write_network(network, path := tmp_path / f"a.{suffix}")
    for graph in (getattr(nx, f"read_{suffix}")(path), load(path, Options()).to_networkx()):
        assert graph.edges["a & b", "日本"].items() >= values.items()


def test_the_layout_of_gephi_is_kept(tmp_path):
    look = {"color": dict(zip("rgba", (1, 2, 3, 0.5), strict=True)), "size": 4.0}
    look["position"] = {"x": 1.5, "y": -2.0, "z": 0.0}
    graph = nx.Graph(["ab"])
    graph.nodes["a"]["viz"] = look
    nx.write_gexf(graph, given := tmp_path / "given.gexf")
    for suffix in ("gexf", "graphml"):
        write_network(load(given, Options()), tmp_path / f"a.{suffix}")
    assert nx.read_gexf(tmp_path / "a.gexf").nodes["a"]["viz"] == look
    flat = nx.read_graphml(tmp_path / "a.graphml").nodes["a"]
    assert flat == look["color"] | look["position"] | {"size": 4}
