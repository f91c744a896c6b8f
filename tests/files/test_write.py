import csv
import errno
import math
from pathlib import Path

import igraph
import networkx as nx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.links import weights_of
from helpers.places import REUSED_FOLDER
from helpers.reading import edges_of
from siree import InputError, SireeWarning
from siree.core.network import simple_network
from siree.files.candidates import read_items
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing import tables
from siree.files.writing.atomic import check_writable, replacing
from siree.files.writing.networks import write_network

LABELS = st.text("ab10é ,;'\"#%=+-@<&\\", min_size=1, max_size=5).map(str.strip).filter(bool)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
@settings(suppress_health_check=REUSED_FOLDER)
@given(st.lists(LABELS, min_size=4, max_size=6, unique=True))
def test_a_written_network_reads_back(tmp_path, suffix, labels):
    network = simple_network(labels, [(0, 1), (1, 2)])
    write_network(network, path := tmp_path / f"network.{suffix}")
    again = load(path, Options())
    assert (set(again.labels), edges_of(again)) == (set(labels), edges_of(network))


def test_labels_stay_text(tmp_path):
    tables.write_csv(path := tmp_path / "table.csv", ["a"], [["=1+1"], ["@x"], ["-3"], [-2.5]])
    assert list(csv.reader(path.read_text().splitlines()))[1:] == [
        ["'=1+1"],
        ["'@x"],
        ["-3"],
        ["-2.5"],
    ]
    assert r"| a\|\<b\>\_ |" in tables.markdown_table(["x"], [["a|<b>_"]])
    assert r"\textbackslash{}input\{a\}\&\% \\" in tables.latex_table(["x"], [[r"\input{a}&%"]])
    assert "&lt;b&gt;" in tables.html_table(["x"], [["<b>"]])


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "kept.txt").write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(path) as draft:
        draft.write_text("half")
        raise ZeroDivisionError
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@settings(suppress_health_check=REUSED_FOLDER)
@given(st.lists(st.tuples(*[st.sampled_from("1234")] * 3), min_size=1, max_size=8))
def test_bare_numbers_with_weights_read_back(tmp_path, rows):
    options = Options(directed=True, weights="contacts")
    write_network(network := load(rows, options), path := tmp_path / "network.txt")
    assert weights_of(load(path, options)) == weights_of(network)


def test_a_failed_write_names_the_file(tmp_path):
    with pytest.raises(InputError, match=r"kept\.txt: No space"), replacing(tmp_path / "kept.txt"):
        raise OSError(errno.ENOSPC, "No space left on device")
    with pytest.raises(InputError, match=r"absent/a\.csv: No such"):
        check_writable(tmp_path / "absent" / "a.csv")
    assert not list(tmp_path.iterdir())


def test_a_replaced_file_keeps_its_mode_and_a_read_only_one_stays(tmp_path):
    (path := tmp_path / "kept.txt").touch(0o600)
    with replacing(path) as draft:
        draft.write_text("first")
    assert path.stat().st_mode & 0o777 == 0o600
    path.chmod(0o444)
    with pytest.raises(InputError, match=r"kept\.txt: it is read-only"):
        check_writable(path)
    with pytest.raises(InputError, match="read-only"), replacing(path) as draft:
        draft.write_text("second")
    assert path.read_text() == "first"


@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t"), ("out", ",")])
def test_a_table_as_text(tmp_path, suffix, delimiter):
    tables.write_table(path := tmp_path / f"a.{suffix}", {"node": "ab", "gain": [0.5, math.nan]})
    assert path.read_text() == "node,gain\na,0.5\nb,\n".replace(",", delimiter)


@pytest.mark.parametrize(
    ("suffix", "row"),
    [("tex", r"a\_1 & 0.333333 \\"), ("md", r"| a\_1 | 0.333333 |"), ("html", ">0.333333</td>")],
)
def test_a_table_for_print(tmp_path, suffix, row):
    columns = {"node": ["a_1", "b"], "gain": [1 / 3, math.nan]}
    tables.write_table(path := tmp_path / f"a.{suffix}", columns)
    assert row in path.read_text()
    assert "nan" not in path.read_text()


def test_a_table_as_a_workbook(tmp_path):
    labels = ["=1+1", 2**60, (1, 2)]
    tables.write_table(path := tmp_path / "a.xlsx", {"node": labels, "gain": [0.5, math.nan, 2]})
    rows = list(openpyxl.load_workbook(path, data_only=True).active.values)
    assert rows == [("node", "gain"), ("=1+1", 0.5), (str(2**60), None), ("(1, 2)", 2)]
    network = simple_network(labels, [])
    assert read_items(path, network, ends=1).items.tolist() == [0, 1, 2]


@pytest.mark.parametrize("name", ["plan.xls", "plan.parquet", "plan.json", "plan.csv.gz"])
def test_a_table_is_not_written_under_the_name_of_another_format(tmp_path, name):
    with pytest.raises(InputError, match=rf"{name}.*use \.csv"):
        tables.write_table(tmp_path / name, {"node": ["a"]})


@pytest.mark.parametrize("weights", [None, "contacts"])
@pytest.mark.parametrize("graph", [nx.les_miserables_graph(), nx.karate_club_graph()])
def test_networkx_and_igraph_read_our_text(tmp_path, graph, weights):
    write_network(network := load(graph, Options(weights=weights)), path := tmp_path / "a.txt")
    expected = {
        frozenset(map(str, e)): w if weights else None for *e, w in graph.edges(data="weight")
    }
    read = nx.read_weighted_edgelist(path), igraph.Graph.Read_Ncol(str(path), directed=False)
    for other in (read[0], read[1].to_networkx(vertex_attr_hashable="name")):
        assert {frozenset(e): w for *e, w in other.edges(data="weight")} == expected
    assert load(path, Options(weights=weights)).number_of_edges() == network.number_of_edges()


@pytest.mark.parametrize("labels", [["from", "to", "a"], ["NA", "a", "b"], ["%a", "b", "c"]])
def test_text_that_we_would_misread_is_marked(tmp_path, labels):
    write_network(network := simple_network(labels, [(0, 1), (1, 2)]), path := tmp_path / "a.txt")
    assert edges_of(load(path, Options())) == edges_of(network)


def test_a_file_that_the_shell_opened_is_added_to(tmp_path):
    (log := tmp_path / "log.txt").write_text("earlier\n")
    with log.open("a") as file:
        path = Path(f"/dev/fd/{file.fileno()}")
        with pytest.raises(ZeroDivisionError), replacing(path) as draft:
            draft.write_text("half\n")
            raise ZeroDivisionError
        with replacing(path) as draft:
            draft.write_text("table\n")
    assert log.read_text() == "earlier\ntable\n"


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv"])
@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (["source", "target", "a b"], "the label 'source'"),
        (["1", "1.0", "2"], "the label '1.0'"),
        (["1", "2", "NA"], "the label 'NA'"),
        (["a", "b", " b"], "the label ' b'"),
    ],
)
def test_an_edge_list_that_would_be_misread_warns(tmp_path, suffix, labels, cause):
    network = simple_network(labels, [(0, 1), (1, 2)])
    with pytest.warns(SireeWarning, match=f"would misread {cause}; write a .graphml"):
        write_network(network, tmp_path / f"a.{suffix}")
    write_network(network, path := tmp_path / "a.graphml")
    assert edges_of(load(path, Options())) == edges_of(network)


def test_an_edge_that_would_pass_for_the_header_warns(tmp_path):
    network = simple_network(["source", "target", "a"], [(0, 1), (1, 2), (0, 2)])
    with pytest.warns(SireeWarning, match="would misread some of its rows"):
        write_network(network, tmp_path / "a.csv")


@pytest.mark.filterwarnings("error")
def test_an_edge_of_weight_0_gives_no_warning(tmp_path):
    network = load([("a", "b", 0.5), ("b", "c", 0)], Options(weights="probability"))
    assert network.number_of_edges() == 2
    write_network(network, tmp_path / "a.csv")
