"""Writes a network in the format that its file name asks for."""

import csv
from pathlib import Path

import numpy as np

from siree.core.errors import InputError
from siree.core.export import ADDED, Table, edge_table, explicit, make_way
from siree.core.network import Network, degrees, labelled
from siree.files.writing import escape, markup

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": " ", ".edges": " ", ".edgelist": " "}
_SUFFIXES = (*_DELIMITERS, *markup.SUFFIXES)


def check_network_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: the name must end in {', '.join(_SUFFIXES)}")


def write_network(network: Network, path: Path) -> list[str]:
    """Returns notes on what the file could not hold, and on how to read it again."""
    check_network_name(path)
    network = explicit(network)
    nodes, (edges, notes) = network.attributes.of_nodes(), edge_table(network)
    edges = {name: column for name, column in edges.items() if not _states_direction(name, column)}
    if (suffix := path.suffix.lower()) in markup.SUFFIXES:
        notes += markup.write(network, nodes, edges, path)
    else:
        notes += _write_edge_list(network, nodes, edges, path, _DELIMITERS[suffix])
    options = ["--directed"] * network.directed
    options += [f"--weights {network.weighting}"] * bool(network.weighting)
    return notes + [f"read it again with {' '.join(options)}"] * bool(options)


def _states_direction(name: str, column: list[object]) -> bool:
    """Gephi's column, which would now be wrong for new edges or for those read as undirected."""
    words = {"directed", "undirected", "none"}
    return str(name).lower() == "type" and all(str(cell).lower() in words for cell in column)


def _write_edge_list(
    network: Network, nodes: Table, edges: Table, path: Path, delimiter: str
) -> list[str]:
    """An edge list can hold an isolated node only as a self-loop, which reads back as isolated."""
    columns, notes = _columns(network, edges, delimiter)
    isolated = np.flatnonzero(degrees(network) == 0)
    ends = labelled(network, np.concatenate([network.pairs, np.column_stack([isolated] * 2)]))
    padding = {"weight": 1} if network.weighting else {}  # other tools expect a number there
    cells = [column + [padding.get(name)] * len(isolated) for name, column in columns.items()]
    # Bare numbers suit every tool. Anything else is quoted, so that no label can pass for syntax.
    bare = all(str(label).isdigit() for label in network.labels) and set(columns) <= set(padding)
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        dialect = "excel" if bare else "unix"
        writer = csv.writer(file, dialect, delimiter=delimiter, lineterminator="\n")
        if not bare or delimiter != " ":
            writer.writerow(map(_cell, ["source", "target", *columns]))
        elif columns:  # three columns of bare numbers could pass for times or a matrix
            file.write("# source target weight\n")
        writer.writerows(
            map(_cell, (*pair, *rest)) for pair, *rest in zip(ends, *cells, strict=True)
        )
    lost = ["node attributes"] * bool(nodes)
    weights = {network.attributes.weight} if network.weighting else set()
    lost += ["edge attributes"] * (
        delimiter == " " and bool(edges.keys() - {ADDED, *columns, *weights})
    )
    lost += ["the mark on new edges"] * (ADDED in edges and ADDED not in columns)
    note = f"this edge list leaves out {', '.join(lost)}; a .gexf or .graphml file holds all"
    return notes + [note] * bool(lost)


def _columns(network: Network, edges: Table, delimiter: str) -> tuple[Table, list[str]]:
    """Programs unpack these rows, so a network that is nothing but pairs is written as pairs."""
    if delimiter == " ":
        return {"weight": edges["weight"]} if network.weighting else {}, []
    if not network.directed and edges.keys() <= {ADDED}:
        return {}, []
    columns = dict(edges)
    ends = [name for name in columns if str(name).lower() in ("source", "target")]
    notes = [note for name in ends for note in make_way(columns, name)]
    if not any(str(name).lower() == "type" for name in columns):  # Gephi takes direction from it
        columns["type"] = ["Directed" if network.directed else "Undirected"] * len(network.pairs)
    return columns, notes


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else escape.guard(str(value))
