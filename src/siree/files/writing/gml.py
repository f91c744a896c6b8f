"""The lines of a GML file, which is plain ASCII."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from siree.core.export import AttributeTable, ColumnarGraph, records
from siree.core.pairs import distinct, pair_keys

_NOT_PLAIN = re.compile(r'[^ -~]|[&"]')


def lines(graph: ColumnarGraph) -> Iterator[str]:
    yield f"graph [\n  directed {graph.directed:d}"
    if len(distinct(pair_keys(graph.pairs, len(graph.labels), graph.directed))) < len(graph.pairs):
        yield "  multigraph 1"
    labels = zip(graph.labels, records(graph.nodes, len(graph.labels)), strict=True)
    for node, (label, values) in enumerate(labels):
        yield from _entries({"node": {"id": node, "label": str(label)} | values}, "  ")
    for (i, j), values in zip(graph.pairs, records(graph.edges, len(graph.pairs)), strict=True):
        yield from _entries({"edge": {"source": int(i), "target": int(j)} | values}, "  ")
    yield "]"


def rename_keys(table: AttributeTable) -> list[str]:
    """Make each name one that GML allows, and say so."""
    notes = []
    for name in [name for name in table if _key(name) != name]:
        key = _key(name)
        while key in table:
            key += "_"
        table[key] = table.pop(name)
        notes.append(f"the attribute {name} is now {key}")
    return notes


def _key(name: object) -> str:
    return re.sub(r"^(?![A-Za-z])", "x", re.sub(r"\W", "_", str(name), flags=re.A))


def _entries(values: Mapping[str, Any], indent: str) -> Iterator[str]:
    """A list is its key, repeated."""
    for name, value in values.items():
        key = name if name.isascii() and name.isalpha() else _key(name)
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict):
                yield f"{indent}{key} ["
                yield from _entries(item, indent + "  ")
                yield f"{indent}]"
            elif item is not None:
                yield f"{indent}{key} {_value(item)}"


def _value(value: object) -> str:
    if isinstance(value, int):
        return f"{value:d}"
    if not isinstance(value, float):
        return '"' + _NOT_PLAIN.sub(lambda found: f"&#{ord(found[0])};", str(value)) + '"'
    if not math.isfinite(value):
        return "NAN" if math.isnan(value) else f"{value:+F}"
    return text if "." in (text := repr(value)) else text.replace("e", ".0e")  # it needs a point
