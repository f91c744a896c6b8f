"""Weights in tables of edges and of candidates, and the table of nodes."""

import math

import pytest

from helpers.layouts import Layout, random_edges, written
from helpers.reading import loaded
from siree import InputError
from siree.core.network import labelled
from siree.files.candidates import read_items
from siree.files.nodes import read_node_list, read_node_table
from siree.files.options import Options


def weights_of(network):
    return dict(zip(labelled(network, network.pairs), network.weights.tolist(), strict=True))


def saved(folder, text):
    (path := folder / "table.csv").write_text(text)
    return path


@pytest.mark.parametrize(
    ("top", "row", "options"),
    [
        ("", "{a} {b} {p}", {}),
        ("", "{a} {b} {{'kind': 'a b', 'weight': {p}}}", {}),
        ("", "{a} {b} {{'weight': np.float64({p})}}", {}),
        ("", "{a} {b} {count} {p}", {"weight_column": 4}),
        ("", "{row},{a},{b},{p}", {"columns": (2, 3)}),
        ("p,to,from\n", "{p},{b},{a}", {}),
        ("source,target,weight,probability\n", "{a},{b},{count},{p}", {}),
        ("source,target,risk,trust\n", "{a},{b},{p},{count}", {"weight_column": "Risk"}),
        ("time,i,j,beta\n", "{t},{a},{b},{p}", {}),
    ],
)
@pytest.mark.parametrize("nodes", [20, 800], ids=["by line", "in bulk"])
def test_each_edge_gets_its_own_probability(tmp_path, top, row, options, nodes):
    edges = random_edges(0, nodes, "hubs", "codes")
    expected = dict(
        zip(edges, map(float, written(Layout("", "{p}"), edges, 0).split()), strict=True)
    )
    text = written(Layout(top, row), edges, 0)
    network = loaded(tmp_path, text, directed=True, weights="probability", **options)
    assert (weights_of(network), network.doubts) == (expected, ())


@pytest.mark.parametrize("row", ["{t} {a} {b}", "{a} {b} {t}", "{t},{a},{b},{class_a},{class_b}"])
def test_a_time_is_no_count_of_contacts(tmp_path, row):
    edges = random_edges(0, 20, "hubs", "codes")
    network = loaded(tmp_path, written(Layout("", row, repeats=True), edges, 0), weights="contacts")
    assert network.weights.sum() == 3 * len(edges)
    assert ["--timed" in doubt for doubt in network.doubts] == [True]


@pytest.mark.parametrize("cell", ["1.5", "-0.1", "", "NA", "high", "inf", "1_0", "50%"])
@pytest.mark.parametrize("rows", [5, 5000], ids=["by line", "in bulk"])
def test_a_bad_probability_names_its_row(tmp_path, cell, rows):
    good = "".join(f"n{k},n{k + 1},0.5\n" for k in range(rows))
    with pytest.raises(InputError, match=rf"line {rows + 3} \('x' to 'y'\)"):
        loaded(tmp_path, f"from,to,p\n{good}\nx,y,{cell}\ny,z,1\n", weights="probability")


def test_a_point_that_may_mark_thousands_is_questioned(tmp_path):
    text = "from,to,count\na,b,1.200\nb,c,7\n"
    assert "--weight-column 3" in loaded(tmp_path, text, weights="contacts").doubts[0]
    assert not loaded(tmp_path, text, weights="contacts", weight_column=3).doubts
    assert not loaded(tmp_path, text + "c,d,0.5\n", weights="contacts").doubts


def test_two_possible_weights_are_the_users_choice(tmp_path):
    with pytest.raises(InputError, match=r"'calls' or 'texts'.*--weight-column"):
        loaded(tmp_path, "from,to,calls,texts\na,b,1,2\nb,c,3,4\n", weights="contacts")


@pytest.mark.parametrize("top", ["", "source,target,p\n", "u,v,p\n"])
@pytest.mark.parametrize(
    "rows",
    [
        [("NA", "u", 0.5), ("NA", "v", 0.0), ("NA", "-", 1.0), ("NA", "3", 0.5)],
        [("u", "v", 0.5), ("3", "2", 1.0)],
        [("3", "2", 1.0), ("2", "1", 1.0)],
    ],
    ids=["names like gaps", "names like a header", "rows like a matrix"],
)
def test_what_the_network_calls_a_node_is_one_among_the_candidates(tmp_path, top, rows):
    text = "from,to,p\nNA,1,1\n1,2,1\n2,3,1\nu,v,1\nv,-,1\n"
    network = loaded(tmp_path, text, directed=True, weights="probability", missing="none")
    path = saved(tmp_path, top + "".join(f"{a},{b},{p:g}\n" for a, b, p in rows))
    found = read_items(path, network, ends=2, new_weight=0.1)
    read = zip(labelled(network, found.items), found.weights, strict=True)
    assert ([(*pair, p) for pair, p in read], found.doubts) == (rows, [])


def test_an_unknown_candidate_names_its_row(tmp_path):
    with pytest.raises(InputError, match="line 3: node 'x'"):
        read_items(saved(tmp_path, "from,to\na,c\nb,x\n"), loaded(tmp_path, "a b\nb c\n"), ends=2)


@pytest.mark.parametrize(
    "text",
    [
        "node,recovery,immune\n7,0.5,\n8,,yes\n",
        "Our ward\n\nImmune;Node;Recovery;Age\nFALSE;7;0,5;80\nTRUE;8;NA;9\n",
        ",recovery,immune\n7,0.5,0\n8,,1\n",
        '"id" "recovery" "immune"\n"7" 0.5 0\n"8" NA 1\n',
    ],
)
def test_a_table_of_nodes(tmp_path, text):
    table = read_node_table(saved(tmp_path, text))
    assert (table.labels, table.immune.tolist()) == (["7", "8"], [False, True])
    assert table.recovery == pytest.approx([0.5, math.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("recovery,age\n1,3\n", "needs a column called node"),
        ("node,seed\na,0.5\nb,often\n", "line 3: node 'b' has seed 'often'"),
        ("node,immune\na,0.5\n", "line 2: .*not 1 or 0"),
        ("node,recovery\na,0,5\n", "line 2: it has more cells"),
        ("node,recovery\na,1\n,0.5\n", "line 3: the node is missing"),
        ("node,seed,seed\na,1,0\n", "two columns are called seed"),
    ],
)
def test_a_bad_table_of_nodes_names_its_fault(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_node_table(saved(tmp_path, text))


@pytest.mark.parametrize("text", ["Al Ek\nBo\n", "Al Ek, Bo", "age,node\n3,Al Ek\n4,Bo\n"])
def test_a_list_of_nodes(tmp_path, text):
    assert read_node_list(saved(tmp_path, text), Options()).labels == ["Al Ek", "Bo"]


@pytest.mark.parametrize(
    ("top", "row", "repeats", "column"),
    [
        (",,from,to,\n", "{class_a},{score},{a},{b},{verb}", True, 2),
        ("", "{a},{b},{metres}", True, 3),
        ("", "{a},{b},{score}", False, 3),
        ("", "{a},{b},{count},{metres}", False, 3),
        ("from,to,seats\n", "{a},{b},{score}", False, 3),
    ],
)
def test_a_guess_at_the_weight_is_a_doubt(tmp_path, top, row, repeats, column):
    text = written(Layout(top, row, repeats), random_edges(0, 20, "hubs", "codes"), 0)
    (doubt,) = loaded(tmp_path, text, weights="contacts").doubts
    assert f"--weight-column {column}" in doubt and "--weight-column none" in doubt
    for answer in (column, "none"):
        assert not loaded(tmp_path, text, weights="contacts", weight_column=answer).doubts


def test_the_third_of_three_columns_is_no_guess(tmp_path):
    network = loaded(tmp_path, "a b 3\nb c 1\nc d 12\nd a 1\n", weights="contacts")
    assert (network.weights.sum(), network.doubts) == (17, ())


@pytest.mark.parametrize("name", ["cost", "Price"])
def test_a_column_of_prices_is_a_guess_at_the_weight_unless_it_is_the_cost(tmp_path, name):
    text = f"from,to,{name}\na,b,30\nb,c,70\n"
    network = loaded(tmp_path, text, weights="contacts")
    assert network.weights.tolist() == [30, 70]
    assert any("--weight-column none" in doubt for doubt in network.doubts)
    assert loaded(tmp_path, text, weights="contacts", cost_column=name).weights.tolist() == [1, 1]


def test_an_id_is_the_weight_only_on_request(tmp_path):
    text, name = "from,to,airline_id\na,b,30\nb,c,70\n", "airline_id"
    assert loaded(tmp_path, text, weights="contacts").weights.tolist() == [1, 1]
    assert loaded(tmp_path, text, weights="contacts", weight_column=name).weights.sum() == 100
