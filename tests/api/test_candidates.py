import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import siree
from siree import SIR, InputError, SireeWarning

MODEL = SIR(transmission=0.5, recovery=1, seeds=[0])


def network(weights):
    """The seed 0 stands alone, and 1 surely reaches 2."""
    graph = nx.empty_graph(4, nx.DiGraph)
    graph.add_edge(1, 2, weight=1e9 if weights == "contacts" else 1)
    return siree.read_network(graph, directed=True, weights=weights)


@pytest.mark.parametrize("kind", ["tuples", "array", "frame", "file", "graph", "dict"])
@pytest.mark.parametrize("strategy", ["sampled", "gradient"])
def test_a_candidate_transmits_with_its_own_probability(kind, strategy, tmp_path):
    rows = [(0, 1, 0.1), (0, 3, 0.9), (3, 0, 1.0), (1, 2, 0.3), (0, 3, 0.9)]
    frame = pd.DataFrame(rows, columns=["source", "target", "weight"])
    frame.to_csv(path := tmp_path / "allowed.csv", index=False)
    given = {
        "tuples": rows,
        "array": np.array(rows),
        "frame": frame,
        "file": path,
        "graph": nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.DiGraph),
        "dict": {(source, target): weight for source, target, weight in rows},
    }[kind]
    plan = siree.promote(network("probability"), MODEL, 1, strategy, candidates=given)
    assert plan.edges == [(0, 3)]
    assert plan.prevalence_after == pytest.approx(1.9 / 4)
    assert plan.simulated_gain == pytest.approx(0.9 / 4, abs=4 * plan.standard_error)
    assert siree.predict(plan.apply(as_network=True), MODEL).prevalence == pytest.approx(1.9 / 4)


@pytest.mark.parametrize("name", ["p", "trust"])
@pytest.mark.parametrize("kind", ["undirected graph", "igraph", "edge data"])
def test_candidates_weights_go_by_a_usual_name_or_the_networks(kind, name):
    graph = nx.empty_graph(4, nx.DiGraph)
    graph.add_edge(1, 2, trust=1)
    read = siree.read_network(graph, directed=True, weights="probability", weight_column="trust")
    given = {
        "undirected graph": nx.Graph([(3, 0, {name: 0.9})]),
        "igraph": igraph.Graph([(0, 3)], directed=True, edge_attrs={name: [0.9]}),
        "edge data": [(0, 3, {name: 0.9})],
    }[kind]
    plan = siree.promote(read, MODEL, 1, "gradient", candidates=given)
    assert (plan.edges, plan.gains) == ([(0, 3)], pytest.approx([0.9 / 4]))


def test_of_several_columns_the_networks_own_is_the_weight():
    columns = ["source", "target", "weight", "calls"]
    edges = pd.DataFrame([(0, 1, 5, 1), (1, 2, 5, 1)], columns=columns)
    read = siree.read_network(edges, directed=True, weights="contacts", weight_column="calls")
    offers = pd.DataFrame([(0, 2, 50, 2)], columns=columns)
    plan = siree.promote(read, MODEL, 1, "rd", candidates=offers, check=False)
    assert plan.gains == pytest.approx([0.75 * 0.75 / 3])


def test_an_array_of_floats_finds_the_nodes_of_a_file(tmp_path):
    (path := tmp_path / "net.csv").write_text("source,target,weight\n0,1,0.5\n1,2,0.5\n")
    read = siree.read_network(path, weights="probability")
    plan = siree.promote(read, MODEL, 1, "rd", candidates=np.array([[0, 2, 0.9]]), check=False)
    assert plan.edges == [("0", "2")]


@pytest.mark.parametrize(
    ("weights", "candidates", "chance"),
    [
        ("contacts", [(0, 3, 2), (0, 3)], 1 - 0.5**3),
        ("contacts", [(0, 3), (0, 3)], 0.5),
        ("probability", [(0, 3), (3, 0, 0.1)], 0.5),
        ("cascade", [(0, 3, 0.2)], 0.2),
    ],
)
def test_what_a_weight_means(weights, candidates, chance):
    plan = siree.promote(network(weights), MODEL, 1, "gradient", candidates=candidates)
    assert plan.gains == pytest.approx([chance / 4])


def test_weights_are_used_only_when_asked_for():
    with pytest.warns(SireeWarning, match="weights are not used"):
        plan = siree.promote(nx.empty_graph(4), MODEL, 1, candidates=[(0, 3, 0.9)])
    assert plan.gains == pytest.approx([0.5 / 4])


@pytest.mark.parametrize(
    ("candidates", "cause"),
    [
        ([(0, 3, 1.5)], r"\(0, 3, 1.5\) must be a probability"),
        ([(0, 1, 0.5), (0, 3, -1)], r"\(0, 3, -1\)"),
        ([(0, 3, "high")], "'high'"),
        ([(0, 3, None)], "None"),
        ([(0, 3, 0.1), (0, 3, 0.2)], r"\(0, 3\) is listed with two probabilities, 0.1 and 0.2"),
        ([(0, 9, 0.1)], "9 is not a node"),
        (["ab"], "pair of labels"),
        ([0, 3], "pair of labels"),
        ([([0], 3)], r"\[0\]"),
        (3, "list of pairs"),
        ([], "0 latent candidate edges"),
    ],
)
def test_bad_candidates_are_named(candidates, cause):
    with pytest.raises(InputError, match=cause):
        siree.promote(network("probability"), MODEL, 1, candidates=candidates)


def test_only_candidates_are_removed():
    path = nx.path_graph(6)
    assert siree.contain(path, MODEL, 1, candidates=[(4, 3), (2, 1)]).edges == [(1, 2)]
    assert siree.contain(path, MODEL, 1, remove="nodes", candidates=[4, 0, 2]).nodes == [2]
    table = pd.DataFrame({"node": [4, 3], "age": [2, 1]})
    assert siree.contain(path, MODEL, 1, remove="nodes", candidates=table).nodes == [3]


@pytest.mark.parametrize(
    ("remove", "candidates", "cause"),
    [
        ("edges", [(0, 1), (0, 2)], r"\(0, 2\) is not an edge"),
        ("nodes", [1, 9], "9 is not a node"),
        ("nodes", [0], "0 candidate nodes that can be removed"),
        ("nodes", [False, True, True], "mask"),
    ],
)
def test_bad_removals_are_named(remove, candidates, cause):
    with pytest.raises(InputError, match=cause):
        siree.contain(nx.path_graph(3), MODEL, 1, remove=remove, candidates=candidates)


@pytest.mark.parametrize(
    ("action", "items"),
    [
        ("add-edges", [(0, 9)]),
        ("add-edges", [(0, 3, 1.5)]),
        ("add-edges", ["ab"]),
        ("add-edges", 3),
        ("add-edges", nx.Graph([(0, 9)])),
        ("add-edges", pd.DataFrame({"source": [0], "target": [9]})),
        ("remove-nodes", [9]),
        ("remove-nodes", [True, False]),
        ("remove-nodes", pd.DataFrame({"node": [9]})),
    ],
)
def test_a_fault_in_a_plan_names_the_plan(action, items):
    with pytest.raises(InputError, match=r"^the plan 'mine'") as caught:
        siree.compare(network("probability"), MODEL, {"mine": items}, action=action)
    assert "candidate" not in str(caught.value)


def test_a_doubt_about_a_plan_names_the_plan():
    with pytest.warns(SireeWarning, match=r"^the plan 'mine': the weights are not used"):
        siree.compare(nx.empty_graph(4), MODEL, {"mine": [(0, 3, 0.9)]}, action="add-edges")


@pytest.mark.parametrize("ask", [siree.promote, siree.contain])
def test_a_fault_in_the_prices_names_the_cost(ask):
    with pytest.raises(InputError, match=r"^cost: node 9 is not"):
        ask(nx.path_graph(3), MODEL, 1, cost={(0, 9): 1})
