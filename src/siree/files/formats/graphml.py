"""GraphML, with nested graphs flattened and a direction for each edge."""

import re
from collections import defaultdict

from siree.files.formats.elements import Element, elements
from siree.files.formats.records import Records, Values, choose_network, plain_value, typed_value
from siree.files.listing import Listing
from siree.files.text.source import Source

_GENERATED_ID = re.compile(r"n\d+")  # igraph's and graph-tool's, which keep names in `name`


def read_graphml(source: Source) -> Listing:
    keys: dict[str, Element] = {}
    graphs: dict[Element, Records] = defaultdict(lambda: Records(source))
    starts: dict[tuple[Element, str], int] = {}
    tags = {"key", "node", "edge", "hyperedge", "locator"}
    for element in elements(source, "GraphML", tags):
        around = list(element.above("graph"))
        if element.tag == "key":
            keys[element.get("id")] = element
        elif not around or any(element.above("data")):
            continue
        elif element.tag == "node":
            graphs[around[-1]].add_node(
                element.attributes.get("id"), _values(element, keys), element.line
            )
            starts.setdefault((around[-1], element.get("id")), element.offset)
        elif element.tag == "edge":
            ends = [element.attributes.get(end) for end in ("source", "target")]
            way = _one_way(element, around)
            graphs[around[-1]].add_link(ends, _values(element, keys), element.line, way)
        else:
            problem = f"a <{element.tag}> cannot be read; save the graph with plain edges only"
            raise source.error(problem, element.line)
    if not graphs:
        raise source.error("the file holds no nodes")

    chosen, doubts = choose_network(source, [graph.get("id") for graph in graphs])
    graph, records = list(graphs.items())[chosen]
    records.doubts += doubts
    # A group closes after the nodes inside it, but comes before them.
    records.nodes = dict(sorted(records.nodes.items(), key=lambda node: starts[graph, node[0]]))
    records.node_defaults, records.link_defaults = _defaults(keys, "node"), _defaults(keys, "edge")
    generated = all(map(_GENERATED_ID.fullmatch, records.nodes))
    return records.listing("GraphML", ["name"] * generated)


def _one_way(edge: Element, graphs: list[Element]) -> bool | None:
    if said := edge.get("directed").strip().lower():
        return said in ("true", "1")
    defaults = (graph.get("edgedefault") for graph in graphs)
    return next((default == "directed" for default in defaults if default), None)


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


def _defaults(keys: dict[str, Element], owner: str) -> Values:
    return {
        key.get("attr.name", name): typed_value(default.text, key.get("attr.type"))
        for name, key in keys.items()
        if key.get("for", "all") in (owner, "all")
        for default in key.below("default")
        if default.texts
    }
