"""What a plan leaves of a timed list, in a file or in the user's own object."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from siree import SIR
from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.network import labelled, locate
from siree.files.edited import edited, edited_copy
from siree.files.nodes import node_attribute
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing.networks import write_network

ROWS = [(2, 3, 30), (1, 2, 0), (2, 1, 50), (3, 4, 10), (4, 5, 20), (3, 2, 30)]


def contacts_of(network):
    contacts = network.contacts
    ends = [list(map(str, pair)) for pair in labelled(network, network.pairs[contacts.edge])]
    ends = ends if network.directed else map(sorted, ends)
    weights = [None] * len(contacts) if contacts.weights is None else contacts.weights.tolist()
    return sorted(zip(contacts.time.tolist(), ends, weights, strict=True))


def without(network, kind):
    if kind == "node":
        return Change(removed_nodes=locate(network, [4], "node"))
    return Change(removed_edges=locate(network, [3, 4, 4, 5], "node").reshape(2, 2))


def left_by(change, network):
    model = SIR(transmission=0.1, infectious_period="1d" if network.contacts.dated else 9)
    return edited(network, Dynamics.of(model, network), change)


@pytest.mark.parametrize("suffix", ["csv", "txt", "gml", "graphml", "gexf"])
@pytest.mark.parametrize("kind", ["node", "edges"])
@pytest.mark.parametrize(
    ("time", "options"),
    [
        (lambda t: t, {"time_unit": "min"}),
        (lambda t: t / 7, {"directed": True, "weights": "probability"}),
        (lambda t: pd.Timestamp("2021-03-04") + pd.Timedelta(hours=t), {"weights": "contacts"}),
    ],
)
def test_the_file_has_the_remaining_contacts(tmp_path, suffix, kind, time, options):
    rows = [(a, b, {"time": time(t), "weight": (t + 1) / 64}) for a, b, t in ROWS]
    network = load(rows, Options(timed=True, **options))
    left = left_by(without(network, kind), network)
    notes = write_network(left, path := tmp_path / f"left.{suffix}")
    again = load(path, Options(timed=True, **options))
    expected = [contact for contact in contacts_of(network) if "4" not in contact[1]]
    assert contacts_of(again) == contacts_of(left) == expected
    assert sorted(again.labels) == sorted(map(str, left.labels))
    assert again.contacts.dated == network.contacts.dated
    assert notes[-1].endswith("--timed --time-unit min" if "time_unit" in options else "--timed")
    if suffix.startswith("g"):
        assert getattr(nx, f"read_{suffix}")(path).number_of_edges() == 4


def test_other_columns_and_roles_stay_with_their_rows(tmp_path):
    graph = nx.MultiGraph((a, b, {"time": t, "room": f"r{t}"}) for a, b, t in ROWS)
    nx.set_node_attributes(graph, {1: "NUR", 2: "PAT", 3: "NUR", 5: "MED"}, "role")
    network = load(graph, Options(timed=True))
    write_network(left_by(without(network, "node"), network), path := tmp_path / "left.csv")
    table = pd.read_csv(path).query("source != target")
    assert table["room"].tolist() == ["r0", "r30", "r30", "r50"]
    for end in ("source", "target"):
        assert table[f"{end}_role"].tolist() == [graph.nodes[x]["role"] for x in table[end]]
    again = load(path, Options(timed=True))
    roles = dict(zip(again.labels, node_attribute(again, None, "role"), strict=True))
    assert roles == {"1": "NUR", "2": "PAT", "3": "NUR", "5": "MED"}
    write_network(again, second := tmp_path / "again.csv")
    assert second.read_text() == path.read_text()


@pytest.mark.parametrize("kind", ["node", "edges"])
@pytest.mark.parametrize("form", ["frame", "rows", "array", "multigraph"])
def test_a_copy_has_the_remaining_contacts(form, kind):
    time_first = [(t, a, b) for a, b, t in ROWS]
    given = {
        "frame": pd.DataFrame(ROWS, columns=["source", "target", "time"]),
        "rows": time_first,
        "array": np.array(time_first),
        "multigraph": nx.MultiGraph((a, b, {"time": t}) for a, b, t in ROWS),
    }[form]
    options = Options(timed=True, time_column=1 if form in ("rows", "array") else None)
    network = load(given, options)
    copy = edited_copy(network, change := without(network, kind))
    assert type(copy) is type(given)
    assert contacts_of(load(copy, options)) == contacts_of(left_by(change, network))
