import pickle
from dataclasses import replace

import networkx as nx
import pandas as pd
import pytest

import siree
from helpers.reading import loaded
from siree import InputError
from siree.files.nodes import as_node_table, edge_attribute, node_attribute, node_attribute_names


def saved(folder, text):
    (folder / "nodes.csv").write_text(text)
    return folder / "nodes.csv"


@pytest.mark.parametrize("first", ["node", "id", "name"])
@pytest.mark.parametrize("kind", ["file", "frame", "lists", "by node"])
def test_a_node_table_may_hold_only_attributes(tmp_path, kind, first):
    columns = {first: [2, 0], "role": ["PAT", None], "beds": [3, 40]}
    given = {
        "file": saved(tmp_path, f"{first},role,beds\n2,PAT,3\n0,,40\n"),
        "frame": pd.DataFrame(columns),
        "lists": columns,
        "by node": {2: {"role": "PAT", "beds": 3}, 0: {"beds": 40}},
    }[kind]
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"role": "NUR", "ward": "A"}, 2: {"role": "MED"}})
    network, table = siree.read_network(graph), as_node_table(given)
    assert node_attribute(network, table, "beds") == [40, None, 3]
    assert node_attribute(network, table, "role") == ["NUR", None, "PAT"]
    assert node_attribute(network, None, "role") == ["NUR", None, "MED"]
    assert node_attribute(network, table, "age") is None
    assert node_attribute_names(network, table) == ["role", "beds", "ward"]
    assert not (table.has_seeds or table.immune.any() or table.doubts)


def test_a_file_of_nodes_finds_integer_labels(tmp_path):
    model = siree.SIR(transmission=1, nodes=saved(tmp_path, "node,seed,immune\n0,1,\n2,,1\n"))
    assert siree.simulate(nx.path_graph(4), model).prevalence == 0.5


def test_a_misspelt_column_is_doubted(tmp_path):
    (doubt,) = as_node_table(saved(tmp_path, "node,recovry,age\na,0.5,3\n")).doubts
    assert "'recovry'" in doubt and "call it recovery" in doubt


def test_an_unknown_or_repeated_node_is_named():
    network = siree.read_network([("a", "b")])
    for labels, cause in (
        (["z", "y"], "'z' is not a node.*--node-column"),
        (["a", "a"], "listed twice"),
    ):
        with pytest.raises(InputError, match=cause):
            node_attribute(network, as_node_table({"id": labels, "age": [1, 2]}), "age")


def test_attributes_follow_the_largest_component():
    graph = nx.Graph([("x", "y", {"toll": 9}), ("a", "b", {"toll": 1}), ("b", "c")])
    graph.nodes["c"]["age"] = 7
    network = siree.read_network(graph, largest_component=True)
    assert node_attribute(network, None, "age") == [None, None, 7]
    assert edge_attribute(network, "toll") == [1, None]
    assert edge_attribute(network, "age") is None


@pytest.mark.parametrize(("header", "column"), [("", "3"), ("from to value\n", "value")])
def test_a_cost_column_is_reachable_and_is_no_weight(tmp_path, header, column):
    text = header + "a b 70\nb c 0\nc d 5\n"
    network = loaded(tmp_path, text, weights="contacts", cost_column=column)
    assert (network.weights.tolist(), edge_attribute(network, column)) == ([1, 1, 1], [70, 0, 5])
    assert edge_attribute(loaded(tmp_path, [("a", "b", 70)]), "3") == [70]


def test_points_beside_decimal_commas_are_doubted(tmp_path):
    (doubt,) = as_node_table(
        saved(tmp_path, "id;beds;recovery\na;1.200;0,5\nb;3.000;0,25\n")
    ).doubts
    assert "1.200 in column 'beds'" in doubt


def attribute(folder, text, name, node_column=None, edges="1,2\n2,3\n"):
    network, table = loaded(folder, edges), as_node_table(saved(folder, text), node_column)
    return node_attribute(network, table, name), table.doubts_in(network)


@pytest.mark.parametrize(
    ("text", "name", "node_column"),
    [
        ("1\t10\n2\t20\n3\t30\n", "2", None),
        ("# three wards\n1 10\n2 20\n3 30\n", "column 2", None),
        ("# id beds\n1 10\n2 20\n3 30\n", "beds", None),
        ("#id,beds\n1,10\n2,20\n3,30\n", "2", None),
        ("# beds,ward\n10,1\n20,2\n30,3\n", "beds", "ward"),
        ("10,1\n20,2\n30,3\n", "1", 2),
        ("Our wards\nvertex_id,beds\n1,10\n2,20\n3,30\n", "beds", "vertex_id"),
        ("vertex_id,beds\n1,10\n2,20\n3,30\n", "beds", 1),
        ("id,premises,beds\n3,1,10\n2,2,20\n1,3,30\n", "beds", "Premises"),
        ("id,beds\n1.0,10\n2.0,20\n3e+00,30\n", "beds", None),
    ],
)
def test_any_header_or_none(tmp_path, text, name, node_column):
    assert attribute(tmp_path, text, name, node_column) == ([10, 20, 30], [])


def test_the_first_column_is_not_taken_in_silence_under_an_unknown_name(tmp_path):
    beds, (doubt,) = attribute(tmp_path, "vertex_id,beds\n1,10\n2,20\n3,30\n", "beds")
    assert beds == [10, 20, 30] and "--node-column 1" in doubt


def test_names_and_hashtags_without_a_header(tmp_path):
    text = "ann,nurse\n#flu,topic\nbo,doctor\n"
    found = attribute(tmp_path, text, "2", edges="ann,bo\nbo,#flu\n")
    assert found == (["nurse", "doctor", "topic"], [])


@pytest.mark.parametrize("kind", ["frame", "index", "lists"])
def test_node_column_in_memory(kind):
    lists = {"premises": [2, 0], "id": [0, 1], "seed": [1, 0]}
    frame = pd.DataFrame(lists)
    given = {"frame": frame, "index": frame.set_index("premises"), "lists": lists}[kind]
    model = siree.SIR(transmission=1, nodes=given, node_column="premises")
    for same in (replace(model, recovery=1), pickle.loads(pickle.dumps(model))):
        assert (list(same.nodes.labels), same.node_column) == ([2, 0], "premises")
    for change in ({"node_column": "id"}, {"nodes": None}):
        with pytest.raises(InputError, match=r"node.column"):
            replace(model, **change)


def test_rows_for_other_nodes_are_left_out_and_counted(tmp_path):
    text = "node,seed,immune\n7,1,\n1e+05,1,\n8,,1\n2,,1\n"
    model = siree.SIR(transmission=1, nodes=saved(tmp_path, text))
    with pytest.warns(siree.SireeWarning, match="left out 2 rows of 4 .* such as '7'"):
        assert siree.predict(nx.path_graph([100000, 1, 2, 3]), model).prevalence == 0.5


def test_points_among_decimal_commas_are_doubted(tmp_path):
    assert "thousands" in as_node_table(saved(tmp_path, "id;beds\na;1.200\nb;15,5\n")).doubts[0]
