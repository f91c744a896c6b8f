import io
import warnings

import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import siree
from helpers.graphs import graphs
from helpers.places import real_data
from helpers.reading import edge_set, edges_of, read
from siree import InputError

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
    "mtx": lambda graph, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph, dtype=float)),
}


def written(graph, suffix):
    file = io.BytesIO()
    WRITERS[suffix](graph, file)
    return file.getvalue()


@pytest.mark.parametrize("suffix", WRITERS)
@settings(max_examples=20)
@given(graphs(12), st.booleans())
def test_reads_what_other_tools_write(tmp_path, suffix, graph, named):
    graph = nx.relabel_nodes(graph, lambda k: str(k + 1) if suffix == "mtx" else f"0{k} é")
    network = read(tmp_path, written(graph, suffix), f"graph.{suffix}" if named else "graph")
    assert list(network.labels) == list(graph)
    assert edges_of(network) == edge_set(graph.edges)


@pytest.mark.parametrize("suffix", WRITERS)
@settings(max_examples=60)
@given(st.data())
def test_damage_gives_a_network_or_one_line(tmp_path, suffix, data):
    content = bytearray(written(nx.relabel_nodes(nx.wheel_graph(5), str), suffix))
    at = data.draw(st.integers(0, len(content) - 1))
    content[at : at + data.draw(st.sampled_from([1, 5, 10**6]))] = data.draw(st.binary(max_size=2))
    try:
        assert read(tmp_path, bytes(content), f"graph.{suffix}").number_of_nodes() > 0
    except InputError as error:
        assert str(error).startswith(str(tmp_path))
        assert "\n" not in str(error)


def test_pajek_lists_and_unnamed_vertices(tmp_path):
    network = read(tmp_path, '*Vertices 5\n1 "a b"\n2 c\n*Arcslist\n1 2 3\n*Edges\n3 4 0.5\n')
    assert list(network.labels) == ["a b", "c", "3", "4", "5"]
    assert edges_of(network) == edge_set([("a b", "c"), ("a b", "3"), "34"])


@pytest.mark.parametrize(
    "top", ["%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n", "% 4 4 2\n", "4 4 2\n"]
)
def test_matrix_market_as_collections_serve_it(tmp_path, top):
    network = read(tmp_path, top + "2 1\n3 2\n", "graph.mtx")
    assert (len(network.labels), edges_of(network)) == (4, edge_set(["12", "23"]))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.mtx", "3 3 2\n1 2\n", "truncated"),
        ("a.mtx", "3 3 1\n1 4\n", "line 2: node 4 is outside"),
        ("a.mtx", "9999999999 9999999999 1\n1 2\n", "limit"),
        ("a.net", "*Vertices 9999999999\n*Edges\n1 2\n", "limit"),
        ("a.net", "*Vertices 3\n1 a\n", "truncated"),
        ("a.gml", "graph [ node [ id 1 ]", "truncated"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
    ],
)
def test_a_bad_file_names_its_fault(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text, name)


@pytest.mark.parametrize(
    ("name", "whole", "largest"),
    [
        ("ca-CSphd.no-banner.mtx", (1882, 1740), (1025, 1043)),
        ("fb-pages-food.edges", (620, 2091), (620, 2091)),
        ("out.moreno_crime_crime", (1380, 1476), (1263, 1377)),
        ("ca-GrQc.txt.gz", (5242, 14484), (4158, 13422)),
        ("got-edges.csv", (107, 352), (107, 352)),
        ("polblogs.gml", (1490, 16715), (1222, 16714)),
        ("LesMiserables.gexf", (77, 254), (77, 254)),
    ],
)
def test_real_files(name, whole, largest):
    for only_largest, expected in ((False, whole), (True, largest)):
        with warnings.catch_warnings(action="ignore"):
            network = siree.read_network(
                real_data("samples") / name, largest_component=only_largest
            )
        assert (network.number_of_nodes(), network.number_of_edges()) == expected
