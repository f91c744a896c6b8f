"""Writes stored/format_1/ as a user would have. Run it with commit 8bc02ab on the path."""

import os
import pickle
from pathlib import Path

import networkx as nx
from click.testing import CliRunner

import siree
from siree.cli.main import siree as command

if __name__ == "__main__":
    os.chdir(Path(__file__).with_name("stored") / "format_1")
    named = nx.path_graph(["Ann Lee", "=1+1", "#7", "007", 'Zoë, "Z"', "7"])
    for name, graph in (("named", named), ("numbered", nx.path_graph(6))):
        graph.add_node("99")
        nx.write_graphml(graph, given := f"{name}-given.graphml")
        for suffix in ("csv", "tsv", "txt", "gml", "graphml", "gexf"):
            outputs = f"--output {name}-plan.csv --augmented {name}.{suffix}"
            CliRunner().invoke(command, f"promote {given} --budget 2 --strategy lei {outputs}")

    network, results = siree.read_network("named-given.graphml"), []
    for start in ({"seeds": ["#7"]}, {"seed_fraction": 0.2}):
        model = siree.SIR(transmission=0.3, recovery=0.4, **start)
        plan = siree.promote(network, model, 2, "lei")
        found = siree.predict(network, model), siree.simulate(network, model), plan, plan.confirm()
        results.append((network, model, *found))
    Path("results.pickle").write_bytes(pickle.dumps(results))
