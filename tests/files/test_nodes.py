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
    for labels, cause in ((["a", "z"], "'z' is not a node"), (["a", "a"], "listed twice")):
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
