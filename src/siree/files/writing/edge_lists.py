"""Writes a row for each edge or contact.

A node without edges gets a self-loop, which reads back as that node alone.
"""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from siree.core.attributes import Column, as_array, python_values
from siree.core.errors import InputError, warn
from siree.core.export import ADDED, AttributeTable, ColumnarGraph, rename_if_taken
from siree.core.network import Network, degrees, edge_keys
from siree.core.pairs import Indices
from siree.core.subnetworks import with_only_edges
from siree.files.build import build
from siree.files.options import Options
from siree.files.read import list_source
from siree.files.text.contents import Source
from siree.files.writing import escape

DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": " ", ".edges": " ", ".edgelist": " "}

_PLAIN_LABEL = re.compile(r'[^\s#"]+')
_CHUNK = 2**16  # rows at a time


def write(network: Network, graph: ColumnarGraph, path: Path) -> list[str]:
    """`graph` has the columns of `network`. Returns notes on what the file could not hold."""
    delimiter = DELIMITERS[path.suffix.lower()]
    columns, notes = _columns(network, graph, delimiter)
    if delimiter == " " and (plain := _plain_text(network, graph, columns)) is not None:
        path.write_bytes(plain)
    else:
        # Quoting keeps a label from passing for a comment or a header. Numbers cannot.
        only_numbers = all(str(label).isdigit() for label in graph.labels)
        header = ["source", "target", *columns, *_role_names(network, graph)]
        bare = only_numbers and set(header[2:]) <= {"weight", "time"}
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            dialect = "excel" if bare else "unix"
            writer = csv.writer(file, dialect, delimiter=delimiter, lineterminator="\n")
            writer.writerow(map(_cell, header))
            writer.writerows(_rows(network, graph, columns))
        if not only_numbers and path.is_file():  # a pipe cannot be read again
            _warn_if_misread(network, path)
    if lost := _left_out(network, graph, columns, delimiter):
        notes.append(
            f"this edge list leaves out {', '.join(lost)}; a .gexf or .graphml file holds all"
        )
    return notes


def _columns(
    network: Network, graph: ColumnarGraph, delimiter: str
) -> tuple[AttributeTable, list[str]]:
    """Programs unpack these rows, so a network that is nothing but pairs is written as pairs."""
    timed = network.contacts is not None
    if delimiter == " " and not timed:
        return {"weight": graph.edges["weight"]} if network.weighting else {}, []
    if not graph.directed and graph.edges.keys() <= {ADDED}:
        return {}, []
    roles, notes = _role_names(network, graph), []
    columns = {name: column for name, column in graph.edges.items() if name not in roles}
    for name in [name for name in columns if str(name).lower() in ("source", "target")]:
        notes += rename_if_taken(columns, name)
    has_type = any(str(name).lower() == "type" for name in columns)
    if not (timed or has_type):  # Gephi takes the direction from this column
        columns["type"] = ["Directed" if graph.directed else "Undirected"] * len(graph.pairs)
    return columns, notes


def _left_out(
    network: Network, graph: ColumnarGraph, columns: AttributeTable, delimiter: str
) -> list[str]:
    lost, roles = [], _role_names(network, graph)
    if graph.nodes and network.contacts is None:
        lost.append("node attributes")
    weights = {network.attributes.weight} if network.weighting else set()
    if delimiter == " " and graph.edges.keys() - {ADDED, *columns, *weights, *roles}:
        lost.append("edge attributes")
    if ADDED in graph.edges and ADDED not in columns:
        lost.append("the mark on new edges")
    return lost


def _plain_text(network: Network, graph: ColumnarGraph, columns: AttributeTable) -> bytes | None:
    """Without quotes or a header, as NetworkX and igraph read it; or None if labels need quotes.

    If we would misread or doubt those rows, a comment names the columns, which NetworkX accepts.
    """
    labels = list(map(str, graph.labels))
    plain = all(_PLAIN_LABEL.fullmatch(x) and x.isprintable() and _cell(x) == x for x in labels)
    if not plain or network.contacts is not None:
        return None
    rows = io.StringIO()
    rows.writelines(" ".join(row) + "\n" for row in _rows(network, graph, columns))
    comment = " ".join(["# source target", *columns]) + "\n"
    for text in (rows.getvalue(), comment + rows.getvalue()):
        if _reads_back(data := text.encode(), network):
            return data
    return None


def _reads_back(data: bytes, network: Network) -> bool:
    """With the same weights, and without a doubt."""
    again = _read_again(data, "txt", network, network.weighting)
    if again is None or again.doubts or (order := _edge_order(again, network)) is None:
        return False
    return again.weights is None or np.array_equal(
        again.weights[order], np.asarray(network.weights)
    )


def _warn_if_misread(network: Network, path: Path) -> None:
    """Quotes do not stop a reader from taking NA for a gap, 1.0 for 1, or a row for the header."""
    if network.weights is not None:  # an edge of weight 0 is read as none, which is no loss
        network = with_only_edges(network, network.weights > 0)
    again = _read_again(path.read_bytes(), path.suffix[1:].lower(), network, None)
    if again is not None and _edge_order(again, network) is not None:
        return
    found = set(again.labels if again else ())
    lost = [label for label in map(str, network.labels) if label not in found]
    cause = f"the label {lost[0]!r}" if again and lost else "some of its rows"
    warn(
        f"the edge list will not read back as it is, since siree would misread {cause}; "
        "write a .graphml file instead"
    )


def _read_again(data: bytes, suffix: str, network: Network, weights: str | None) -> Network | None:
    source = Source("", suffix, data, Options(directed=network.directed, weights=weights))
    try:
        return build(source, list_source(source, None, is_file=True))[0]
    except InputError:
        return None


def _edge_order(again: Network, network: Network) -> Indices | None:
    """The row in `again` of each edge of `network`; or None if their nodes or edges differ."""
    position = {str(label): node for node, label in enumerate(network.labels)}
    if set(again.labels) != position.keys():
        return None
    nodes = np.array([position[str(label)] for label in again.labels])
    keys = edge_keys(network, nodes[again.pairs])
    order = np.argsort(keys)
    return order if np.array_equal(keys[order], edge_keys(network, network.pairs)) else None


def _role_names(network: Network, graph: ColumnarGraph) -> list[str]:
    """A contact list gives the attributes of both its nodes in every row."""
    if network.contacts is None:
        return []
    return [f"{end}_{name}" for name in graph.nodes for end in ("source", "target")]


def _rows(
    network: Network, graph: ColumnarGraph, columns: AttributeTable
) -> Iterator[tuple[str, ...]]:
    labels = as_array([_cell(label) for label in graph.labels])
    roles = [] if network.contacts is None else [as_array(_cells(x)) for x in graph.nodes.values()]

    def rows_of(pairs: Indices, cells: list[list[str]]) -> Iterator[tuple[str, ...]]:
        of_nodes = [column for values in roles for column in values[pairs.T].tolist()]
        return zip(*labels[pairs.T].tolist(), *cells, *of_nodes, strict=True)

    for start in range(0, len(graph.pairs), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        yield from rows_of(graph.pairs[chunk], [_cells(x[chunk]) for x in columns.values()])
    padding = {"weight": "1"} if network.weighting else {}  # other tools expect a value there
    if network.contacts:
        (padding["time"],) = _cells(columns["time"][-1:])
    alone = np.flatnonzero(degrees(network) == 0)
    loops = np.column_stack([alone, alone])
    yield from rows_of(loops, [[padding.get(name, "")] * len(alone) for name in columns])


def _cells(column: Column) -> list[str]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "iu":
        return list(map(str, column.tolist()))
    return list(map(_cell, python_values(column)))


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else escape.guard(str(value))
