"""Writes a network in the format that its file name asks for."""

import csv
from pathlib import Path

import numpy as np

from siree.errors import InputError
from siree.files.writing import escape
from siree.network import Network, degrees, labelled

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": " ", ".edges": " ", ".edgelist": " "}
_MARKUP = (".gml", ".graphml", ".gexf")


def check_network_name(path: Path) -> None:
    if path.suffix.lower() not in (*_DELIMITERS, *_MARKUP):
        raise InputError(f"{path}: the name must end in {', '.join((*_DELIMITERS, *_MARKUP))}")


def write_network(network: Network, path: Path) -> None:
    """An edge list can hold an isolated node only as a self-loop, which reads back as isolated."""
    suffix = path.suffix.lower()
    if suffix in _MARKUP:
        import networkx as nx

        getattr(nx, f"write_{suffix[1:]}")(network.to_networkx(), path)
        return
    isolated = np.flatnonzero(degrees(network) == 0)
    edges = labelled(network, np.concatenate([network.pairs, np.column_stack([isolated] * 2)]))
    delimiter = _DELIMITERS[suffix]
    # Bare numbers suit every tool. Anything else is quoted, so that no label can pass for syntax.
    bare = all(str(label).isdigit() for label in network.labels)
    with path.open("w", encoding="utf-8", newline="") as file:
        dialect = "excel" if bare else "unix"
        writer = csv.writer(file, dialect, delimiter=delimiter, lineterminator="\n")
        if not bare or delimiter != " ":
            writer.writerow(["source", "target"])
        writer.writerows([escape.guard(str(label)) for label in edge] for edge in edges)
