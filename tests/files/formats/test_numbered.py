"""The formats that number their nodes: Pajek, UCINET, Matrix Market, METIS, KONECT and arrays."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from helpers.formats import saved
from helpers.links import shown
from siree import InputError

BOTH = {"directed": True, "weights": "contacts"}
MTX = "%%MatrixMarket matrix "

READINGS = {
    "Pajek lists": (
        '*Vertices 4\n1 "a b"\n*Arcslist\n1 2 3\n*Edges\n3 4 .5\n',
        4,
        "a b>2=1 a b>3=1 3>4=0.5 4>3=0.5",
    ),
    "Pajek styles": (
        '% x\n*vertices 2\n1 a .1 .2 ic Red\n*arcs\n1 2 c Blue\n2 1 3 l "x"\n',
        2,
        "a>2=1 2>a=3",
    ),
    "Pajek zeros": ("*Vertices 3\n*Matrix\n0.000e+00 2e0 0\n0 0.0 0\n-0 0 0\n", 3, "1>2=2"),
    "Pajek two modes": ("*Vertices 3 1\n*Matrix\n0 2\n", 3, "1>3=2 3>1=2"),
    "Pajek from DOS": ("*Vertices 2\r\n*Arcs\r\n1 2\r\n\x1a", 2, "1>2=1"),
    "Infomap": ('*Vertices 2\n1 "a" 1.0\n*Links 1\n#source target\n2 1 3\n', 2, "2>a=3"),
    "DL upper half": ("dl n=3 format=upperhalf diagonal=absent\ndata:\n2 0\n0", 3, "1>2=2 2>1=2"),
    "DL lower half": (
        "DL N=3\nFORMAT = LOWERHALF DIAGONAL PRESENT\nDATA:\n0\n0 0\n2 0 0",
        3,
        "1>3=2 3>1=2",
    ),
    "DL embedded": ("dl n=2 labels embedded\ndata:\n b a\na 3 0\nb 0 0\n", 2, "a>b=3"),
    "DL node list": (
        "dl n=4, format=nodelist1\nlabels embedded:\ndata:\nAl Bo Cy\nBo Al",
        4,
        "Al>Bo=1 Al>Cy=1 Bo>Al=1",
    ),
    "DL two modes": (
        "dl nr=1, nc=2\nrow labels:\na\ncolumn labels:\nx y\ndata:\n0 2\n",
        3,
        "a>y=2 y>a=2",
    ),
    "mtx zeros": (MTX + "coordinate real general\n3 3 2\n1 2 0\n3 1 2\n", 3, "3>1=2"),
    "mtx by columns": (MTX + "array real general\n2 2\n0\n3\n0\n0\n", 2, "2>1=3"),
    "mtx half": (MTX + "array integer symmetric\n% x\n2 2\n0\n3\n0\n", 2, "1>2=3 2>1=3"),
    "mtx with one %": (MTX[1:] + "coordinate pattern symmetric\n3 3 1\n2 1\n", 3, "1>2=1 2>1=1"),
    "METIS": ("% x\n4 1 011 2\n7 7 3 5\n7 7\n7 7 1 5\n7 7\n", 4, "1>3=5 3>1=5"),
    "METIS blank line": ("3 1\n3\n\n1\n", 3, "1>3=1 3>1=1"),
    "DIMACS": ("c x\np sp 3 1\na 2 1 7\n", 3, "2>1=7"),
    "KONECT": ("% asym positive\n% 2 3 3\n1 2 2 100\n1 2 3 200\n", 3, "1>2=5"),
    "KONECT dynamic": ("% sym dynamic\n1 2 +1 1\n2 3 +1 2\n2 1 -1 3\n", 3, "2>3=1 3>2=1"),
}


@pytest.mark.parametrize(("text", "nodes", "arcs"), READINGS.values(), ids=READINGS)
def test_as_specified(read, text, nodes, arcs):
    network = read(text, **BOTH)
    assert (network.number_of_nodes(), shown(network), network.doubts) == (nodes, arcs, ())


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "helps"\n2 3\n',
        "dl n=3 nm=2 format=edgelist1\nmatrix labels:\nlikes,helps\ndata:\n1 2\n!\n2 3\n",
        "DL\nN=3 NM=2\nLEVEL LABELS:\nlikes\nhelps\nDATA:\n"
        "0 1 0\n0 0 0\n0 0 0\n0 0 0\n0 0 1\n0 0 0",
    ],
)
def test_relations_are_joined_unless_one_is_named(read, text):
    assert shown(read(text)) == "1-2 2-3" and "--member" in read(text).notes[1]
    assert shown(read(text, member="helps")) == "2-3"


def test_a_pajek_partition_is_a_node_attribute(read):
    text = "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition sex\n% 1: f\n*Vertices 2\n2\n1\n"
    assert read(text).attributes.of_nodes() == {"sex": [2, 1]}


def test_repeated_names_give_way_to_numbers(read):
    network = read('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n')
    assert shown(network) == "1-2" and "names repeat" in network.notes[1]


@pytest.mark.parametrize("top", ["% 4 4 2\n", "4 4 2\n"])
def test_matrix_market_without_its_banner(read, top):
    network = read(top + "2 1\n3 2\n", "graph.mtx")
    assert (network.number_of_nodes(), shown(network)) == (4, "1-2 2-3")


def test_a_rectangular_matrix_is_a_doubt_until_it_is_settled(read):
    text = MTX + "coordinate pattern general\n2 3 1\n1 3\n"
    assert "--bipartite" in read(text).doubts[0]
    for bipartite, edges in ((False, "1-3"), (True, "left:1-right:3")):
        network = read(text, bipartite=bipartite)
        assert (shown(network), network.doubts) == (edges, ())


def test_the_network_among_several_arrays(read):
    path, other = np.eye(4, k=1), np.eye(4, k=3)
    problem = {"Problem": {"name": "x", "A": scipy.sparse.csc_array(path), "b": other}}
    assert shown(read(saved(scipy.io.savemat, problem))) == "1-2 2-3 3-4"
    archive = saved(np.savez, work=path, home=other)
    assert shown(read(archive, member="home")) == "0-3"
    with pytest.raises(InputError, match=r"--member.*'work', 'home'"):
        read(archive)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MTX + "coordinate pattern general\n3 3 2\n1 2\n", "truncated"),
        (MTX + "coordinate pattern general\n3 3 1\n1 4\n", "line 3: node 4 is outside"),
        (MTX + "coordinate real general\n3 3 1\n1 2 nan\n", "line 3: .* is NaN"),
        ("*Vertices 3\n1 a\n", "truncated"),
        ("*Vertices 2\n*Matrix\n0 1 0\n", "3 entries, not 4"),
        ("dl n=2\ndata:\n0 1E38\n0 0\n", "is NaN"),
        ("dl n=2 format=blockmatrix\ndata:\n", "save it as edgelist1"),
        (saved(np.save, np.array([{}], object)), "pickled"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "-v7"),
    ],
    ids=range(9),
)
def test_a_bad_file_names_its_fault(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_ucinet_ignores_case_and_says_so_if_nodes_fall_short(read):
    text = "dl n={} format=edgelist1 labels embedded\ndata:\nAl Bo\nbo Cy\n"
    assert shown(read(text.format(3))) == "Al-Bo Bo-Cy" and not read(text.format(3)).doubts
    assert "'bo' and 'Bo' for one node" in read(text.format(4)).doubts[0]
