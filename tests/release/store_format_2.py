"""Writes stored/format_2/ as a user would have. Run it with commit cd313ad on the path."""

import json
import os
import pickle
import sys
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
from click.testing import CliRunner

import siree
from siree.cli.main import siree as command

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.observe import what_it_holds

EDGES = """# a comment
source,target,weight,kind
Ann Lee,=1+1,3,home
=1+1,#7,1,work
007,#7,2,work
007,"Zoë, Z",5,home
Ann Lee,007,1,
"Zoë, Z",7,4,school
7,007,2,school
"""


def networks():
    yield siree.read_network("given.csv", weights="contacts", comments=False, skip_rows=1)
    frame = pd.read_csv("given.csv", skiprows=1, dtype={"source": str, "target": str})
    yield siree.read_network(frame, directed=True, weights="cascade")
    graph = nx.from_pandas_edgelist(frame, edge_attr="weight")
    nx.set_node_attributes(graph, {"007": "spy"}, "job")
    yield siree.read_network(graph)


def results(network):
    nodes = {"007": {"recovery": 0.9}, "#7": {"immune": True}}
    model = siree.SIR(transmission=0.3, recovery=0.4, seeds=["Ann Lee"], nodes=nodes)
    simulation = siree.simulate(network, model, runs=200)
    own = [("Ann Lee", "7", 1), ("=1+1", "7", 0.5), ("=1+1", "Zoë, Z", 0.25)]
    plan = siree.promote(network, model, 2, candidates=own, runs=200, effort=0)
    yield from (
        network,
        model,
        siree.predict(network, model),
        simulation,
        plan,
        plan.confirm(runs=50),
    )
    yield siree.promote(network, siree.SIR(transmission=0.2), 1, "lei", runs=200)
    for remove in ("edges", "nodes"):
        yield siree.contain(network, model, 1, remove=remove, runs=200, effort=0)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    os.chdir(Path(__file__).with_name("stored") / "format_2")
    Path("given.csv").write_text(EDGES)
    reading = "given.csv --no-comments --skip-rows 1 --weights contacts --seeds 7"
    for suffix in ("csv", "tsv", "txt", "gml", "graphml", "gexf"):
        outputs = f"--output plan.csv --augmented augmented.{suffix}"
        CliRunner().invoke(command, f"promote {reading} --budget 2 --strategy lei {outputs}")
    CliRunner().invoke(command, f"contain {reading} --budget 2 --remove nodes --output nodes.csv")

    stored = [result for network in networks() for result in results(network)]
    untouched = pickle.dumps(stored)
    Path("held.json").write_text(json.dumps(list(map(what_it_holds, stored))) + "\n")
    # Results keep what they have worked out, so they are stored before use and after it.
    Path("results.pickle").write_bytes(untouched)
    Path("used_results.pickle").write_bytes(pickle.dumps(stored, protocol=2))
