import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import siree
from siree import SIR, InputError

PATH = nx.path_graph("abcd")


def chances(graph=PATH, **model):
    return list(siree.predict(graph, SIR(**model), check=False).probabilities.values())


@pytest.mark.parametrize("start", [{}, {"seed_fraction": 0.2}, {"seeds": ["a"]}])
@pytest.mark.parametrize("change", [{"seeds": ["b"]}, {"seed_fraction": 0.05}, {"recovery": 1}])
def test_replace_changes_how_the_outbreak_starts(start, change):
    model = pickle.loads(pickle.dumps(SIR(transmission=0.1, **start)))
    expected = SIR(transmission=0.1, **(start | change if "recovery" in change else change))
    assert replace(model, **change) == expected


ROWS = {"a": {"seed": 0.5, "recovery": 1}, "b": {"recovery": 0.5}, "d": {"immune": True}}
FILE = "node,seed,recovery,immune\na,0.5,1,\nb,,0.5,no\nd,,,yes\n"


@pytest.mark.parametrize("kind", ["file", "frame", "indexed", "by node", "by column", "attributes"])
def test_a_node_table_in_each_form(kind, tmp_path):
    (path := tmp_path / "nodes.csv").write_text(FILE)
    graph = PATH.copy()
    nx.set_node_attributes(graph, ROWS)
    nodes = {
        "file": path,
        "frame": pd.read_csv(path),
        "indexed": pd.read_csv(path, index_col="node"),
        "by node": ROWS,
        "by column": {"seed": {"a": 0.5}, "recovery": {"a": 1, "b": 0.5}, "immune": {"d": 1}},
        "attributes": graph.nodes,
    }[kind]
    expected = [0.5, 0.5 * 0.5, 0.5 * 0.5 * 2 / 3, 0]
    assert chances(transmission=0.5, recovery=0.1, nodes=nodes) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ({}, [0.5, 0, 0, 0]),
        ({"seed_fraction": 0.1}, [0.5, 0, 0.1, 0.1]),
        ({"seeds": ["b", "c"]}, [0.5, 1, 1, 0]),
        ({"seed_fraction": 0.1, "immune": ["d"]}, [0.5, 0, 0.1, 0]),
    ],
)
def test_how_a_seed_column_meets_the_other_ways_to_start(start, expected):
    nodes = {"seed": {"a": 0.5, "b": 0}}
    assert chances(transmission=0, nodes=nodes, **start) == expected
    assert replace(SIR(transmission=0, **start), nodes=nodes).seed_fraction == start.get(
        "seed_fraction"
    )


def test_the_immune_block_the_way_and_still_count():
    model = SIR(transmission=1, seeds=["a"], immune=["c"])
    assert siree.predict(PATH, model).prevalence == siree.simulate(PATH, model).prevalence == 0.5


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ({"transmission": 1.5}, "transmission"),
        ({"transmission": np.nan}, "transmission"),
        ({"recovery": 0}, "recovery"),
        ({"seed_fraction": 0}, "seed fraction"),
        ({"seeds": "ann"}, "list of labels"),
        ({"seeds": [["a"]]}, "not a label"),
        ({"seeds": pd.DataFrame({"a": [1]})}, "not a table"),
        ({"seeds": []}, "at least one"),
        ({"seeds": ["a"], "seed_fraction": 0.05}, "not both"),
        ({"seeds": [True, False, False, True]}, "mask"),
        ({"seeds": np.arange(4) > 1}, "mask"),
        ({"seeds": pd.Series({"a": True, "b": False})}, "mask"),
        ({"seeds": {"a": True, "b": False}}, "mask"),
        ({"seeds": np.array([0, 1, 0, 0])}, "mask"),
        ({"immune": np.arange(4) > 1}, "mask"),
        ({"immune": "a"}, "list of labels"),
        ({"immune": ["z"]}, "'z' is not a node"),
        ({"immune": list("abcd")}, "no node can be a seed"),
        ({"seeds": ["a"], "immune": ["a"]}, "'a' is both a seed and immune"),
        ({"seeds": ["d"], "nodes": ROWS}, "'d' is both a seed and immune"),
        ({"immune": ["a"], "nodes": ROWS}, "'a' is both a seed and immune"),
        ({"nodes": {"z": {"recovery": 1}}}, "'z' is not a node"),
        ({"nodes": {"a": {"recovery": 0}}}, "'a' has recovery 0"),
        ({"nodes": {"a": {"seed": 2}}}, "'a' has seed 2"),
        ({"nodes": {"a": 0.5}}, "'a' must have values"),
        ({"nodes": {"recovery": [0.5]}}, "map labels"),
        ({"nodes": {"node": ["a", "a"], "seed": [1, 0]}}, "'a' is listed twice"),
        ({"nodes": 3}, "must be a path"),
    ],
)
def test_a_bad_model_names_its_cause(model, cause):
    with pytest.raises(InputError, match=cause):
        chances(**{"transmission": 0.1} | model)


def test_chances_given_as_seeds_are_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="values are not used"):
        assert SIR(transmission=0.2, seeds={"ann": 1, "bo": 0.5}).seeds == ("ann", "bo")


@pytest.mark.parametrize(
    ("change", "transmission"),
    [
        ({}, 0.2),
        ({"recovery": 1}, 0.4),
        ({"infectious_period": 4}, 0.1),
        ({"beta": 2}, 1),
        ({"nodes": {"a": {"recovery": 1}}}, 0.2),
        ({"transmission": 0.2, "recovery": 1}, 0.2),
        ({"r0": 0.5, "recovery": 1}, 0.75),
    ],
)
def test_beta_follows_the_models_own_recovery(change, transmission):
    model = replace(pickle.loads(pickle.dumps(SIR(beta=0.4))), **change)
    assert siree.predict(PATH, model, check=False).transmission == pytest.approx(transmission)


def test_beta_and_transmission_displace_each_other():
    assert replace(SIR(transmission=0.9), beta=0.4) == SIR(beta=0.4)
    assert SIR(transmission=SIR(beta=0.4).transmission, recovery=1).transmission == 0.2


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ({"beta": 0.4, "transmission": 0.2}, "not both"),
        ({"beta": 0.4, "r0": 2}, "not both"),
        ({"beta": -1}, "beta must be a number"),
        ({"beta": 2.5}, "at most 2"),
        ({"beta": 0.4, "infectious_period": "3d"}, "fixed network"),
        ({"beta": 0.4, "infectious_period": 3}, "fixed network"),
    ],
)
def test_a_bad_beta_names_its_cause(model, cause):
    contacts = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "time": [1, 2]})
    with pytest.raises(InputError, match=cause):
        siree.simulate(siree.read_network(contacts, timed=True), SIR(**model))
