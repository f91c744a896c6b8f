"""Reading large tables, each in a fresh process, beside NetworkX on the same file."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Cost, Row, beside, cost
from benchmarks.workloads import Workloads, heavy_tailed

_SIREE = "siree.read_network(path, {})"
_EDGES = "networkx.read_edgelist(path, {})"
# NetworkX has no reader for a list with the time first.
_CONTACTS = "networkx.parse_edgelist(line.partition(' ')[2] for line in open(path))"
_PROGRAM = """import sys, {library}
path = sys.argv[1]
assert {call}.number_of_edges() == {edges}"""


def measure(workloads: Workloads, nodes: int = 10**6, contacts: int = 10**7) -> Iterator[Row]:
    rng, path = np.random.default_rng(0), workloads.scratch / "table.txt"
    edges = pd.DataFrame(rng.permutation(heavy_tailed(nodes).pairs))
    met = rng.choice(heavy_tailed(contacts // 200).pairs, contacts)
    times = 20 * np.sort(rng.integers(contacts // 100, size=contacts))
    cases = {
        f"Edge list of {nodes:,} nodes": (edges, "", _EDGES.format("")),
        "The same, with names": (edges.map("user_{}".format), "", _EDGES.format("")),
        "The same, with probabilities": (
            edges.assign(p=rng.uniform(0.01, 1, len(edges)).round(6)),
            "weights='probability'",
            _EDGES.format("data=[('weight', float)]"),
        ),
        "Contact list, time first": (pd.DataFrame(met, times).reset_index(), "", _CONTACTS),
    }
    for name, (table, options, peer) in cases.items():
        table.to_csv(path, sep=" ", header=False, index=False)
        count = len(table[[0, 1]].drop_duplicates())
        ours = _cost("siree", _SIREE.format(options), path, count)
        theirs = _cost("networkx", peer, path, count)
        yield {"File": name, "Rows": f"{len(table):,}", **beside(ours, theirs)}


def _cost(library: str, call: str, path: Path, edges: int) -> Cost:
    return cost(
        sys.executable, "-c", _PROGRAM.format(library=library, call=call, edges=edges), path
    )
