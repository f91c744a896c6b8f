"""Any bytes give a network or an `InputError` of one line that names the file."""

import random
import re
import warnings

import networkx as nx
import pytest

from helpers.formats import FORMATS
from siree import InputError
from siree.files.writing.networks import write_network

TRIALS = 60
_PIECES = re.compile(rb"\w+|\s+|.", re.S)
_HOSTILE = [
    *(b"", b"0", b"-1", b"1.5", b"1e999", b"nan", b"9" * 25, b"9" * 5000, b"4000000000"),
    *(b"null", b"true", b"[]", b"{}", b"[[]]", b"\\ud800", b"&#0;", "²٣é".encode(), b"\xff" * 4),
    *(bytes([sign]) for sign in b"\"'<>[]{}*%#!:,=\n\0"),
]
_OPTIONS = [
    {},
    {"directed": True, "weights": "probability"},
    {"weights": "contacts"},
    {"bipartite": True, "weights": "cascade"},
]


def damaged(content, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        pieces = _PIECES.findall(content) or [b""]
        at, length = rng.randrange(len(pieces)), rng.choice([0, 1, 1, 1, 1, 3, 10, len(pieces)])
        run = b"".join(pieces[rng.randrange(len(pieces)) :][: rng.choice([1, 1, 10])])
        pieces[at : at + length] = [rng.choice([rng.choice(_HOSTILE), run, rng.randbytes(1)])]
        content = b"".join(pieces)
    return content


@pytest.mark.parametrize("kind", FORMATS)
def test_a_damaged_file(read, tmp_path, kind):
    form, graph, rng = FORMATS[kind], nx.wheel_graph(4), random.Random(kind)
    nx.set_edge_attributes(graph, 0.5, "weight")
    content = form.content(graph)
    for _ in range(TRIALS):
        try:
            with warnings.catch_warnings(action="error"):
                network = read(damaged(content, rng), f"a.{form.suffix}", **rng.choice(_OPTIONS))
        except InputError as error:
            assert str(error).startswith(str(tmp_path)) and "\n" not in str(error)
        else:
            assert len(set(network.labels)) == network.number_of_nodes() > 0
            assert ((network.pairs >= 0) & (network.pairs < len(network.labels))).all()
            suffix = rng.choice(["csv", "txt", "gml", "graphml", "gexf"])
            write_network(network, tmp_path / f"again.{suffix}")


_WITH_AN_END = ("GraphML", "GEXF", "GML", "DOT", "node-link", "npy", "csr npz", "sparse mat")
_WITH_A_SIZE = ("Matrix Market", "Pajek matrix", "DL matrix", "METIS", "DIMACS", "KONECT")


@pytest.mark.parametrize("kind", [*_WITH_AN_END, *_WITH_A_SIZE])
def test_a_file_that_was_cut_short_is_refused(read, kind):
    form, graph = FORMATS[kind], nx.wheel_graph(9)
    nx.set_edge_attributes(graph, 0.5, "weight")
    content = form.content(graph)
    for share in (0.3, 0.5, 0.7, 0.85):
        with pytest.raises(InputError):
            read(content[: int(share * len(content))], f"a.{form.suffix}")


def _many(item):
    return " ".join(map(item.format, range(2000)))


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate pattern general\n49000000 49000000 1\n1 2\n",
        "*Vertices 49000000\n*Edges\n1 2\n",
        "dl n=49000000 format=edgelist1\ndata:\n1 2\n",
        "p edge 49000000 1\ne 1 2\n",
        "% sym unweighted\n% 1 49000000 49000000\n1 2\n",
        "<graphml>" + "<graph><node>" * 1000,
        "graph [" + " a [" * 1000,
        "graph {" + "{" * 1000,
        "graph { {" + _many("{}") + "} -- {" + _many("{}") + "} }",
        "dl nr=4000000 nc=4000000 format=edgelist2\ndata:\n1 2\n",
        "graph { node [" + _many("a{}=1") + "] " + _many("{}") + " }",
        "<graphml><!--" + "a comment " * 500_000,
        '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>',
    ],
    ids=range(13),
)
def test_absurd_input_meets_a_limit(read, content):
    with pytest.raises(InputError, match="limit"):
        read(content)
