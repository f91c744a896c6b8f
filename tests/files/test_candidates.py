import networkx as nx
import numpy as np
import pandas as pd
import pytest

from helpers.reading import loaded
from siree import InputError, SireeWarning
from siree.core.network import labelled
from siree.files.candidates import read_items
from siree.files.nodes import edge_attribute
from siree.files.writing.tables import write_csv


@pytest.fixture
def network(tmp_path):
    return loaded(tmp_path, [("a", "b", 2), ("b", "c", 3), ("c", "d", 1)], weights="contacts")


def saved(folder, text):
    (folder / "list.csv").write_text(text)
    return folder / "list.csv"


def test_items_stay_as_listed(network, tmp_path):
    pairs = [("d", "a"), ("a", "a"), ("a", "b"), ("d", "a")]
    for given in (pairs, saved(tmp_path, "from,to\nd,a\na,a\na,b\nd,a\n")):
        assert labelled(network, read_items(given, network, ends=2).items) == pairs
    for given in (["d", "a", "d"], saved(tmp_path, "d\na\nd\n")):
        assert read_items(given, network, ends=1).items.tolist() == [3, 0, 3]


@pytest.mark.parametrize(
    "name", ["price", "Cost", "unitCost", "fee_usd", "gain", "cumulative_gain"]
)
def test_a_price_is_never_a_weight(network, tmp_path, name):
    path = saved(tmp_path, f"source,target,{name}\na,c,70\na,d,5\n")
    assert read_items(path, network, ends=2, new_weight=1).weights is None
    path = saved(tmp_path, f"source,target,{name},calls\na,c,70,2\na,d,5,3\n")
    assert read_items(path, network, ends=2, new_weight=1).weights.tolist() == [2, 3]


@pytest.mark.parametrize("kind", ["file", "frame", "graph", "rows", "headerless", "triples"])
def test_the_cost_column_gives_costs_and_no_weights(network, tmp_path, kind):
    triples = [("a", "c", 70), ("a", "d", 0)]
    rows = [(a, b, {"value": cost}) for a, b, cost in triples]
    given = {
        "file": lambda: saved(tmp_path, "source,target,value\na,c,70\na,d,0\n"),
        "frame": lambda: pd.DataFrame(triples, columns=["source", "target", "value"]),
        "graph": lambda: nx.Graph(rows),
        "rows": lambda: rows,
        "headerless": lambda: saved(tmp_path, "a,c,70\na,d,0\n"),
        "triples": lambda: triples,
    }[kind]()
    column = "3" if kind in ("headerless", "triples") else "value"
    found = read_items(given, network, ends=2, new_weight=1, cost_column=column)
    assert (found.costs.tolist(), found.weights) == ([70, 0], None)
    assert read_items(given, network, ends=2, cost_column="toll").costs is None


@pytest.mark.parametrize(("cell", "cause"), [("-1", "-1"), ("", "no cost"), ("dear", "'dear'")])
@pytest.mark.parametrize(
    ("ends", "text"), [(1, "node,cost\na,1\nb,{}\n"), (2, "source,target,cost\na,c,1\na,d,{}\n")]
)
def test_a_bad_cost_names_its_row(network, tmp_path, ends, text, cell, cause):
    with pytest.raises(InputError, match=f"line 3 .*{cause}"):
        read_items(saved(tmp_path, text.format(cell)), network, ends=ends, cost_column="cost")


@pytest.mark.parametrize("rows", [0, 1, 6])
@pytest.mark.parametrize("ends", [1, 2])
def test_our_own_output_reads_back(tmp_path, ends, rows):
    labels = ["=a", "'=a", "@b, c", "NA", " d", "seed", (1, 2)]
    network = loaded(
        tmp_path, [(a, b, 2) for a, b in nx.path_graph(labels).edges], weights="contacts"
    )
    items = [[k, k + 1][:ends] for k in range(rows)]
    header = ["rank", *(["node"] if ends == 1 else ["source", "target"]), "gain", "simulated_after"]
    cells = [[k + 1, *(labels[end] for end in item), 0.5, None] for k, item in enumerate(items)]
    write_csv(tmp_path / "plan.csv", header, cells)
    found = read_items(tmp_path / "plan.csv", network, ends=ends, new_weight=1)
    assert found.items.shape == ((rows,) if ends == 1 else (rows, 2))
    assert (found.items.reshape(rows, ends).tolist(), found.weights, found.doubts) == (
        items,
        None,
        [],
    )


@pytest.mark.parametrize("view", [lambda g: g.edges, lambda g: g.edges(keys=True, data=True)])
def test_a_multigraphs_keys_are_no_weights(network, tmp_path, view):
    edges = view(nx.MultiGraph([("a", "c"), ("a", "c"), ("a", "d")]))
    assert read_items(edges, network, ends=2, new_weight=1).weights is None
    assert loaded(tmp_path, edges, weights="contacts").weights.tolist() == [2, 1]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_header_with_rows_below_is_no_empty_list(network, tmp_path, newline):
    (path := tmp_path / "list.csv").write_bytes(f"source,target{newline}a,c{newline}".encode())
    assert read_items(path, network, ends=2).items.tolist() == [[0, 2]]


def test_thousands_in_a_price(network, tmp_path):
    def read(*cells):
        text = "node;cost\n" + "".join(f"a;{cell}\n" for cell in cells)
        return read_items(saved(tmp_path, text), network, ends=1, cost_column="cost")

    for cells in (["1,200.5", "2,500"], ["1.200,5", "2.500"], ["1 200,5", "2 500"]):
        assert read(*cells, "40").costs.tolist() == [1200.5, 2500, 40]
    with pytest.raises(InputError, match=r"line 3 .*'2\.5'"):
        read("1.200.000", "2.5")
    assert "marks thousands" in read("1.200", "40").doubts[0]
    assert "marks thousands" in read("1.200", "1.500").doubts[0]
    assert not read("1.200", "0.125").doubts
    with pytest.raises(InputError, match="'1,200'"):
        read("1,200", "40")


def test_a_row_without_its_node_is_doubted(network, tmp_path):
    found = read_items(saved(tmp_path, "node,age\na,3\n,4\n"), network, ends=1)
    assert found.items.tolist() == [0] and "1 row with no node, from line 3" in found.doubts[0]


def test_thousands_in_the_price_of_an_edge(network, tmp_path):
    path = saved(tmp_path, "source;target;toll\na;c;1.200\na;d;900\nb;d;1.500\n")
    with pytest.warns(SireeWarning, match="1.200 in column 'toll'.*marks thousands"):
        read_items(path, network, ends=2, cost_column="toll")
    own = loaded(tmp_path, path)
    with pytest.warns(SireeWarning, match="marks thousands"):
        edge_attribute(own, "toll")


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("#flu\n1\n", ["#flu", "1"]),
        ("#flu\n", ["#flu"]),
        ("# a remark\n1\n% off\n", ["1", "% off"]),
        ("node,cost\n#flu,3\n1,4\n", ["#flu", "1"]),
        ("ref,node\n#17,2\n18,1\n", ["2", "1"]),
        ("#flu,1\n1,2\n", [("#flu", "1"), ("1", "2")]),
        ("source,target\n1,2\n% off,1\n", [("1", "2"), ("% off", "1")]),
        ("ref,source,target\n17,1,2\n#18,2,3\n", [("1", "2"), ("2", "3")]),
    ],
)
def test_a_row_that_starts_like_a_comment(tmp_path, text, items):
    network = loaded(tmp_path, [("1", "#flu"), ("2", "% off"), ("3", "1")])
    found = read_items(saved(tmp_path, text), network, ends=1 + isinstance(items[0], tuple))
    expected = np.vectorize(list(network.labels).index)(items)
    assert (found.items.tolist(), found.doubts) == (expected.tolist(), [])


@pytest.mark.parametrize(("ends", "text"), [(1, "a\n#b\n"), (2, "source,target\na,c\n#b,d\n")])
def test_a_row_that_is_struck_out_is_counted(network, tmp_path, ends, text):
    found = read_items(saved(tmp_path, text), network, ends=ends)
    assert len(found.items) == 1 and "skipped 1 line" in found.doubts[0]


@pytest.mark.parametrize(
    ("ends", "text"),
    [
        (1, "node,cost\na,9\nb,1,200\n"),
        (2, "from,to,cost\na,c,9\na,d,1,200\n"),
    ],
)
def test_cells_beyond_the_header_are_refused(network, tmp_path, ends, text):
    with pytest.raises(InputError, match="line 3"):
        read_items(saved(tmp_path, text), network, ends=ends)


def test_a_pair_with_a_missing_node_is_doubted(tmp_path):
    network = loaded(tmp_path, "1 2\n2 3\n")
    found = read_items(saved(tmp_path, "source,target\n1,3\nNaN,2\n"), network, ends=2)
    assert "skipped 1 row with a missing node" in found.doubts[0]


def test_a_blank_node_is_doubted_once_and_with_no_option(network, tmp_path):
    found = read_items(saved(tmp_path, "source,target\na,c\n,d\nb,d\n"), network, ends=2)
    assert found.doubts == ["skipped 1 row with a missing node, from line 3 on"]
