import gzip

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.formats import FORMATS
from helpers.graphs import graphs
from helpers.links import weights_of
from helpers.places import REUSED_FOLDER
from helpers.reading import edge_set, edges_of


@st.composite
def weighted_graphs(draw, may_be_directed):
    plain, rng = draw(graphs(12)), np.random.default_rng(draw(st.integers(0, 999)))
    graph = plain.to_directed() if may_be_directed and draw(st.booleans()) else plain
    if graph.is_directed():
        graph.remove_edges_from([arc for arc in list(graph.edges)[1:] if rng.random() < 0.4])
    for *_, values in graph.edges(data=True):
        values["weight"] = int(rng.integers(1, 64)) / 64
    return graph


@pytest.mark.parametrize("kind", FORMATS)
@settings(max_examples=12, suppress_health_check=REUSED_FOLDER)
@given(st.data())
def test_a_random_network_reads_back(read, kind, data):
    form = FORMATS[kind]
    graph = data.draw(weighted_graphs(form.direction))
    content, name = form.content(graph), f"network.{form.suffix}"
    if data.draw(st.booleans()):
        content, name = gzip.compress(content), f"{name}.gz"
    graph = nx.relabel_nodes(graph, form.label)

    plain = read(content, name)
    assert (list if form.order else sorted)(plain.labels) == (list if form.order else sorted)(graph)
    assert edges_of(plain) == edge_set(graph.edges)
    assert not plain.directed and plain.weights is None and not plain.doubts
    assert any("--weights" in note for note in plain.notes)

    key = tuple if graph.is_directed() else frozenset
    expected = {key(ends): weight for *ends, weight in graph.edges(data="weight")}
    for weights in ("probability", "contacts"):
        network = read(content, name, directed=graph.is_directed(), weights=weights)
        assert weights_of(network) == expected
        assert not network.doubts


@pytest.mark.parametrize("kind", sorted(FORMATS.keys() - {"LGL", "Netzschleuder"}))
def test_an_undirected_file_gives_two_arcs_for_each_edge(read, kind):
    form, graph = FORMATS[kind], nx.path_graph(4)
    nx.set_edge_attributes(graph, 0.25, "weight")
    network = read(form.content(graph), directed=True, weights="contacts")
    arcs = nx.relabel_nodes(graph, form.label).to_directed().edges
    assert weights_of(network) == dict.fromkeys(arcs, 0.25)


@pytest.mark.parametrize("kind", FORMATS)
def test_the_content_tells_the_format(read, kind):
    form, graph = FORMATS[kind], nx.wheel_graph(6)
    nx.set_edge_attributes(graph, 0.5, "weight")
    expected = edge_set(nx.relabel_nodes(graph, form.label).edges)
    assert edges_of(read(form.content(graph), "download.txt")) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("kind", ["GraphML", "GEXF", "GML by igraph", "Pajek", "DOT", "GDF"])
def test_another_encoding_and_line_ending(read, kind, encoding):
    form, graph = FORMATS[kind], nx.path_graph(3)
    nx.set_edge_attributes(graph, 0.5, "weight")
    content = form.content(graph).decode().replace("\n", "\r\n").encode(encoding)
    assert edges_of(read(content)) == edge_set(nx.relabel_nodes(graph, form.label).edges)
