"""Absurd or damaged input gives an `InputError`, and ordinary input loads nothing heavy."""

import gzip
import random
import subprocess
import sys

import pytest

from helpers.places import ROOT
from helpers.reading import loaded, size_of
from siree import InputError
from siree.files import limits
from siree.files.candidates import read_items
from siree.files.nodes import read_node_list, read_node_table
from siree.files.options import Options

EXAMPLES = ROOT / "tests/files/examples"
TABLES = ("csv", "dat", "sif", "txt", "edgelist", "adjlist", "dynamic", "xlsx", "parquet", "json")
PIECES = [
    *(bytes([mark]) for mark in b"\n\n\t ,;|\"'#%{}()[]:.-01\xff"),
    *(b"NA", b"1e999", b"9" * 400, b"Total", b"source", b"weight", b"{'weight': 0}", b"\xc2\xb2"),
]
OPTIONS = [
    *({}, {}, {"weights": "contacts"}, {"weights": "probability", "directed": True}),
    *({"bipartite": True}, {"header": True}, {"header": False}, {"columns": (2, 3)}),
    *({"missing": "NA"}, {"comments": False}, {"skip_rows": 2}, {"weight_column": 3}),
    *({"split": ","}, {"split": " "}, {"columns": (1, 2, 3)}, {"timed": True}),
    *({"format": name} for name in ("edgelist", "adjacency", "adjlist", "sif")),
]


def damaged(data, rng):
    for _ in range(rng.choice([1, 2, 5, 20])):
        at, piece = rng.randrange(len(data) + 1), rng.choice(PIECES)
        data = rng.choice(
            [
                data[:at] + piece + data[at:],
                data[:at] + piece + data[at + len(piece) :],
                data[:at] + data[at + rng.randrange(30) :],
                data.replace(rng.choice(PIECES[:8]), piece, 50),
                data[:at],
            ]
        )
    return data


@pytest.mark.parametrize(
    "name", sorted(path.name for path in EXAMPLES.iterdir() if path.name.endswith(TABLES))
)
def test_any_bytes_give_a_network_or_an_input_error(tmp_path, name):
    rng, refused = random.Random(name), 0
    for _ in range(60):
        try:
            data = damaged((EXAMPLES / name).read_bytes(), rng)
            network = loaded(tmp_path, data, name, **rng.choice(OPTIONS))
            assert network.pairs.max(initial=0) < len(set(network.labels)) == len(network.labels)
        except InputError:
            refused += 1
    assert refused


def test_any_bytes_give_nodes_and_candidates_or_an_input_error(tmp_path):
    network = loaded(tmp_path, "a b 0.5\nb c 0.5\nc d 0.5\n", weights="probability")
    rng, path, outcomes = random.Random(0), tmp_path / "table.csv", set()
    for read, text in 200 * [
        (read_node_table, b"node,seed,immune\na,0.5,\nb,,1\nc,0,no\n"),
        (lambda path: read_node_list(path, Options()), b"node\na\nb\n"),
        (
            lambda path: read_items(path, network, ends=2, new_weight=0.1),
            b"from,to,p\na,c,0.1\nb,d,0.2\n",
        ),
    ]:
        path.write_bytes(damaged(text, rng))
        try:
            outcomes.add(type(read(path)).__name__)
        except InputError:
            outcomes.add("refusal")
    assert outcomes == {"NodeTable", "NodeList", "ListedItems", "refusal"}


def test_many_quoted_words_beside_a_marker_are_split_without_backtracking(tmp_path):
    row = '"a" "#b" ' + '"x" ' * 60
    assert size_of(loaded(tmp_path, row, columns=(1, 2))) == (2, 1)


@pytest.mark.parametrize(
    ("unit", "cause"), [(b"a", "a line is above"), (b"1 2\n", "repeats"), (b"\0", "repeats")]
)
def test_a_bomb_is_refused_before_its_end(tmp_path, unit, cause):
    member = gzip.compress(unit * (2**22 // len(unit)), 1)
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, member * 20 + member[:100], "bomb.gz")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("% sym unweighted\n% 1 49000000 49000000\n1 2\n", "limit of 5,000,"),
        ("# a remark\n" * 101 + "1 2\n", "limit of 100 comments"),
        (" ".join(map(str, range(40))), "a row of 40 cells"),
        ("1 2\n" + " ".join(map(str, range(101))), "line 2: a row of 101 cells"),
        ("".join(f"{k}\n" for k in range(3000)) + '"', "line 1: expected two nodes"),
    ],
    ids=["nodes", "comments", "one row", "columns", "one column"],
)
def test_what_is_no_table_of_edges_is_refused_from_its_top(tmp_path, monkeypatch, text, cause):
    monkeypatch.setattr(limits, "MAX_COMMENTS", 100)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 100)
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "limit"), [("edges.xlsx", "MAX_SHEET_CELLS"), ("edges.parquet", "MAX_CELLS")]
)
def test_the_limit_on_cells(tmp_path, monkeypatch, name, limit):
    assert size_of(loaded(tmp_path, EXAMPLES / name)) == (10, 14)
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(InputError, match="limit of 20"):
        loaded(tmp_path, EXAMPLES / name)


def test_text_is_read_without_the_heavy_libraries(tmp_path):
    (path := tmp_path / "a.csv").write_text("".join(f"{k},{k + 1},0.5\n" for k in range(50_000)))
    program = f"""import sys, siree
siree.read_network({str(path)!r}, weights="probability")
print(*{{"pandas", "pyarrow", "openpyxl", "networkx", "numba"}} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
