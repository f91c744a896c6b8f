"""Writes GML, GraphML and GEXF line by line: NetworkX's XML writers need 3 KB for each edge."""

import json
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from siree.core.export import AttributeTable, ColumnarGraph, rename_if_taken
from siree.files.writing import gml, xml_formats

# The lines of each format, and the names that its readers take for structure: of nodes, of edges.
_FORMATS = {
    ".gml": (gml.lines, ("id", "label"), ("source", "target", "key", "directed")),
    ".graphml": (xml_formats.graphml_lines, (), ()),
    ".gexf": (xml_formats.gexf_lines, ("id", "label"), ("id", "type", "key")),
}
SUFFIXES = tuple(_FORMATS)


def write(graph: ColumnarGraph, path: Path) -> list[str]:
    """Returns notes on the attributes that had to be renamed."""
    suffix, notes, tables = path.suffix.lower(), [], []
    lines, *reserved = _FORMATS[suffix]
    for table, names in zip((graph.nodes, graph.edges), reserved, strict=True):
        table = _flattened(table) if suffix == ".graphml" else dict(table)
        for name in names:
            notes += rename_if_taken(table, name)
        if suffix == ".gexf" and not _all(Real, table.get("weight", [])):
            notes += rename_if_taken(table, "weight")
        if suffix == ".gml":
            notes += gml.rename_keys(table)
        filled = {name: cells for name, cells in table.items() if not _all(type(None), cells)}
        tables.append({str(name): _typed(name, cells, suffix) for name, cells in filled.items()})
    graph = replace(graph, nodes=tables[0], edges=tables[1])
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(f"{line}\n" for line in lines(graph))
    return notes


def _all(kind: type, column: list[Any]) -> bool:
    return all(issubclass(found, kind | None) for found in set(map(type, column)))


def _typed(name: str, column: list[Any], suffix: str) -> list[Any]:
    """A column has one type in these formats. GML nests, and GEXF holds Gephi's layout."""
    if _all(dict, column) and (suffix == ".gml" or (suffix, name) == (".gexf", "viz")):
        return column
    kinds = ((bool, bool), (Integral, int), (Real, float))
    convert = next((plain for kind, plain in kinds if _all(kind, column)), _text)
    return [None if cell is None else convert(cell) for cell in column]


def _text(cell: object) -> str:
    return json.dumps(cell, default=str) if isinstance(cell, dict | list) else str(cell)


def _flattened(table: AttributeTable) -> AttributeTable:
    """GEXF's layout as the attributes that Gephi takes it from in GraphML."""
    if not _all(dict, looks := table.get("viz", [0])):
        return dict(table)
    flat: AttributeTable = {}
    for row, look in enumerate(looks):
        for key, part in (look or {}).items():
            for name, value in (part if isinstance(part, dict) else {key: part}).items():
                if name not in flat:
                    flat[name] = [None] * len(looks)
                flat[name][row] = value
    return flat | {name: column for name, column in table.items() if name != "viz"}
