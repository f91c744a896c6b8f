"""Reading large tables, each in a fresh process: beside NetworkX, and as contacts that last."""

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
_COUNT_CONTACTS = """import sys, siree
network = siree.read_network(sys.argv[1], timed=True, {options})
assert len(network.contacts) == {contacts}"""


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


def lasting(workloads: Workloads, sizes: tuple[int, ...] = (10**6, 10**7)) -> Iterator[Row]:
    """Beside reading as many contacts from a list that has a row for each."""
    rng, path = np.random.default_rng(0), workloads.scratch / "table.csv"
    for contacts in sizes:
        cases = {
            "A row for each contact": (_visits(rng, contacts, 1).drop(columns="end"), ""),
            "Starts and ends": (_visits(rng, contacts, 20), "time_step=20"),
            "Stays": (_stays(rng, contacts), "time_step=20, place_column='ward'"),
        }
        costs = []
        for name, (table, options) in cases.items():
            table.to_csv(path, index=False)
            program = _COUNT_CONTACTS.format(options=options, contacts=contacts)
            costs.append(ours := cost(sys.executable, "-c", program, path))
            yield {
                "File": name,
                "Rows": f"{len(table):,}",
                "Contacts": f"{contacts:,}",
                "Seconds": f"{ours.seconds:.2f}",
                "MiB": f"{ours.mebibytes:,.0f}",
                "Time ÷ the list's": f"{ours.seconds / costs[0].seconds:.2f}",
                "Memory ÷ the list's": f"{ours.mebibytes / costs[0].mebibytes:.2f}",
            }


def _visits(rng: np.random.Generator, contacts: int, steps: int) -> pd.DataFrame:
    """Each lasts so many steps of 20."""
    rows = contacts // steps
    met = pd.DataFrame(rng.choice(heavy_tailed(contacts // 200).pairs, rows), columns=["i", "j"])
    start = 20 * np.sort(rng.integers(contacts // 100, size=rows))
    return met.assign(start=start, end=start + 20 * steps)


def _stays(rng: np.random.Generator, contacts: int) -> pd.DataFrame:
    """Five people share each ward for ten steps of 20, which makes 100 contacts."""
    wards = np.arange(contacts // 100).repeat(5)
    start = 20 * rng.integers(contacts // 100, size=contacts // 100)[wards]
    people = rng.permutation(len(wards))
    return pd.DataFrame({"patient": people, "ward": wards, "start": start, "end": start + 200})


def _cost(library: str, call: str, path: Path, edges: int) -> Cost:
    return cost(
        sys.executable, "-c", _PROGRAM.format(library=library, call=call, edges=edges), path
    )
