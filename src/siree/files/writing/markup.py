"""Writes GML, GraphML and GEXF through NetworkX, once the attributes fit what each allows."""

import json
import re
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from siree.export import Table, graph_of, make_way
from siree.network import Network

# What the format, or NetworkX's writer, would take for structure: of nodes, and of edges.
_RESERVED = {
    ".gml": (("id", "label"), ("source", "target", "key")),
    ".graphml": ((), ()),
    ".gexf": (
        ("id", "label", "pid", "parents", "spells", "start", "end"),
        ("id", "type", "spells", "start", "end", "key"),
    ),
}
SUFFIXES = tuple(_RESERVED)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(network: Network, nodes: Table, edges: Table, path: Path) -> list[str]:
    """Returns notes on the attributes that had to be renamed."""
    import networkx as nx

    suffix, notes, tables = path.suffix.lower(), [], []
    for table, reserved in zip((nodes, edges), _RESERVED[suffix], strict=True):
        table = _flattened(table) if suffix == ".graphml" else dict(table)
        for name in reserved:
            notes += make_way(table, name)
        if suffix == ".gexf" and not _all(Real, table.get("weight", [])):
            notes += make_way(table, "weight")
        if suffix == ".gml":
            notes += _rename_for_gml(table)
        tables.append({str(name): _typed(name, cells, suffix) for name, cells in table.items()})
    getattr(nx, f"write_{suffix[1:]}")(graph_of(network, *tables), path)
    return notes


def _all(kind: type, column: list[Any]) -> bool:
    return all(isinstance(cell, kind) for cell in column if cell is not None)


def _typed(name: str, column: list[Any], suffix: str) -> list[Any]:
    """A column has one type in these formats. GML nests, and GEXF holds Gephi's layout."""
    if _all(dict, column) and (suffix == ".gml" or (suffix, name) == (".gexf", "viz")):
        return column
    kinds = ((bool, bool), (Integral, int), (Real, float))
    convert = next((plain for kind, plain in kinds if _all(kind, column)), _text)
    return [None if cell is None else convert(cell) for cell in column]


def _text(cell: object) -> str:
    text = json.dumps(cell, default=str) if isinstance(cell, dict | list) else str(cell)
    return _NOT_XML.sub("\ufffd", text)


def _flattened(table: Table) -> Table:
    """GEXF's layout as the attributes that Gephi takes it from in GraphML."""
    if not _all(dict, looks := table.get("viz", [0])):
        return dict(table)
    flat: Table = {}
    for row, look in enumerate(looks):
        for key, part in (look or {}).items():
            for name, value in (part if isinstance(part, dict) else {key: part}).items():
                flat.setdefault(name, [None] * len(looks))[row] = value
    return flat | {name: column for name, column in table.items() if name != "viz"}


def _rename_for_gml(table: Table) -> list[str]:
    notes = []
    for name in [name for name in table if not re.fullmatch(r"[A-Za-z]\w*", str(name), re.A)]:
        key = re.sub(r"^(?![A-Za-z])", "x", re.sub(r"\W", "_", str(name), flags=re.A))
        while key in table:
            key += "_"
        table[key] = table.pop(name)
        notes.append(f"the attribute {name} is now {key}")
    return notes
