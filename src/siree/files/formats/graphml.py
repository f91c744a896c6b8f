"""GraphML, with nested graphs flattened and a direction for each edge."""

import math
import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from siree.core.attributes import SparseColumns
from siree.files.formats.elements import Element, elements
from siree.files.formats.records import Records, Values, choose_network, plain_value, typed_value
from siree.files.limits import MAX_DEPTH
from siree.files.listing import Listing
from siree.files.text.contents import Source

_GENERATED_ID = re.compile(r"n\d+")  # igraph's and graph-tool's, which keep names in `name`


def read_graphml(source: Source) -> Listing:
    keys: dict[str, Element] = {}
    graphs: dict[Element, Records] = defaultdict(lambda: Records(source))
    scope = lru_cache(MAX_DEPTH)(_scope)
    for element in elements(source, "GraphML", {"key", "node", "edge", "hyperedge", "locator"}):
        if element.tag == "key":
            keys[element.get("id")] = element
        elif (around := scope(element.parent)) is None:
            continue
        elif element.tag == "node":
            records = graphs[around.graph]
            for group in around.groups:  # it closes after the nodes inside, but comes before them
                records.mention(group)
            records.add_node(element.attributes.get("id"), _values(element, keys), element.line)
        elif element.tag == "edge":
            ends = element.attributes.get("source"), element.attributes.get("target")
            declared = element.get("directed").strip().lower()
            one_way = declared in ("true", "1") if declared else around.one_way
            graphs[around.graph].add_link(ends, _values(element, keys), element.line, one_way)
        else:
            problem = f"a <{element.tag}> cannot be read; save the graph with plain edges only"
            raise source.error(problem, element.line)
    if not graphs:
        raise source.error("the file holds no nodes")

    chosen = choose_network(source, [graph.get("id") for graph in graphs])
    records = list(graphs.values())[chosen]
    _set_defaults(records.node_values, keys, "node")
    _set_defaults(records.link_values, keys, "edge")
    if not all(map(_GENERATED_ID.fullmatch, records.positions)):
        return records.listing("GraphML")
    for node, name in enumerate(records.node_values.get("name", ())):
        if isinstance(name, float):  # igraph declares every number as a double
            text = None if math.isnan(name) else repr(name).removesuffix(".0")
            records.node_values.put(node, {"name": text})
    return records.listing("GraphML", ["name"])


class _Scope(NamedTuple):
    graph: Element  # the outermost
    groups: list[str]  # the nodes that it lies in, outermost first
    one_way: bool | None


def _scope(parent: Element) -> _Scope | None:
    """None outside a graph, and inside data, whose own markup may use any tag."""
    graphs = list(parent.within("graph"))
    if not graphs or any(parent.within("data")):
        return None
    default = next(filter(None, (graph.get("edgedefault") for graph in graphs)), None)
    groups = [node.get("id") for node in parent.within("node")][::-1]
    return _Scope(graphs[-1], groups, None if default is None else default == "directed")


def _values(element: Element, keys: dict[str, Element]) -> Values:
    values: Values = {}
    for data in element.children:
        if data.tag != "data":
            continue
        if data.children:
            values = _drawn(data) | values
        elif data.texts:
            key = keys.get(data.get("key"), data)
            name = key.get("attr.name", data.get("key"))
            values[name] = typed_value(data.text, key.get("attr.type"))
    return values


def _drawn(data: Element) -> Values:
    """The label and the place that yEd keeps among its graphics."""
    values: Values = {}
    labels = (label for tag in ("NodeLabel", "EdgeLabel") for label in data.below(tag))
    if label := next((label.text.strip() for label in labels if label.texts), None):
        values["label"] = label
    if geometry := next(data.below("Geometry"), None):
        values |= {axis: plain_value(geometry.get(axis, "0")) for axis in "xy"}
    return values


def _set_defaults(columns: SparseColumns, keys: dict[str, Element], owner: str) -> None:
    for name, key in keys.items():
        for default in key.below("default"):
            if default.texts and key.get("for", "all") in (owner, "all"):
                value = typed_value(default.text, key.get("attr.type"))
                columns.set_default(key.get("attr.name", name), value)
