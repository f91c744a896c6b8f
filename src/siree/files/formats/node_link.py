"""JSON: node-link data as NetworkX and D3 write it, Cytoscape's elements, and plain records."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from siree.files import limits
from siree.files.formats.records import Records, Values
from siree.files.listing import Listing
from siree.files.tables.cells.table import table_of
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.shapes.stays import read_stays
from siree.files.text.contents import Source

_ENDS = (("source", "target"), ("from", "to"))
_NESTS = ("data", "attributes", "metadata")  # where each dialect keeps the rest
_NOT_SPACE = re.compile(r"\S")
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_json(source: Source) -> Listing:
    document = _parse(source)
    graph = _graph(document)
    if records_of_table := _table_records(source, document, graph):
        listing = _read_table(replace(source, unit="record"), records_of_table)
    elif isinstance(graph.get("edges"), list) and isinstance(graph.get("nodes", []), list):
        listing = _read_graph(source, graph)
    else:
        raise source.error(
            "this is JSON, but not node-link or Cytoscape data, nor a list of records; save "
            "the network as one of those"
        )
    if _SURROGATE.search("".join(map(str, listing.labels))):
        raise source.error("malformed JSON: a label holds half of a surrogate pair")
    return listing


def _parse(source: Source) -> Any:
    """One document, or the list of those in JSON Lines."""
    text, decoder, documents = source.text, json.JSONDecoder(), []
    try:
        at = 0
        while start := _NOT_SPACE.search(text, at):
            document, at = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise source.error(f"truncated or malformed JSON: {error.msg}", error.lineno) from error
    except (ValueError, RecursionError) as error:
        raise source.error("malformed JSON: a number or its nesting is beyond reason") from error
    return documents[0] if len(documents) == 1 else documents


def _table_records(source: Source, document: Any, graph: Values) -> list[Values]:
    """The records of a plain table, or none if the document is a graph."""
    options, edges = source.options, graph.get("edges")
    if graph.get("nodes") or "cytoscape" in graph:
        return []
    if not isinstance(edges, list):
        return _wrapped_records(document) if isinstance(document, dict) else []
    told = options.columns or options.split or options.timed
    if told and all(isinstance(row, list) for row in edges):
        return [{f"column {k}": cell for k, cell in enumerate(row, start=1)} for row in edges]
    if all(isinstance(row, dict) for row in edges) and (told or not all(map(_is_edge, edges))):
        return edges
    return []


def _is_edge(record: Values) -> bool:
    """As node-link data has them. There a list is a tuple, but only if both ends are lists."""
    flat = _flat(record)
    for names in _ENDS:
        first, second = map(flat.get, names)
        if first is not None and second is not None:
            return isinstance(first, list) == isinstance(second, list)
    return False


def _wrapped_records(document: Values) -> list[Values]:
    """As in {"count": 2, "results": [...]}, or a table by columns, or as pandas splits one."""
    names, rows = document.get("columns"), document.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(type(x) is list for x in rows):
        return [dict(zip(map(str, names), row, strict=False)) for row in rows]
    lists = [x for x in document.values() if isinstance(x, list) and x and isinstance(x[0], dict)]
    if len(lists) == 1 and all(isinstance(record, dict) for record in lists[0]):
        return lists[0]
    columns = [dict(enumerate(c)) if isinstance(c, list) else c for c in document.values()]
    if len(columns) < 2 or not all(isinstance(c, dict) for c in columns):
        return []
    # Lists of neighbours by node have this shape too, but their keys are also among their values.
    values = {str(cell) for column in columns[:100] for cell in column.values()}
    rows = columns[0].keys()
    if any(c.keys() != rows for c in columns) or values & document.keys() or rows & document.keys():
        return []
    return [{name: c[row] for name, c in zip(document, columns, strict=True)} for row in rows]


def _read_table(source: Source, records: list[Values]) -> Listing:
    cells = [dict(_cells(record)) for record in records]
    header = list(dict.fromkeys(name for record in cells for name in record))
    if len(header) * len(cells) > limits.MAX_CELLS:
        raise source.error(f"its records are above the limit of {limits.MAX_CELLS:,} cells")
    rows = [(at, [record.get(name, "") for name in header]) for at, record in enumerate(cells, 1)]
    if len(header) < 2:
        raise source.error("its JSON records need two fields for the nodes")
    table = table_of(replace(source, data=b""), header, rows)
    read = read_edges if source.options.place_column is None else read_stays
    listing = read(table).listing
    return replace(listing, kind=f"JSON records as {listing.kind}")


def _cells(record: Values) -> Iterator[tuple[str, str]]:
    """Each field's name and text. The id in {"user": {"id": 7}} is called user.id."""
    for name, value in record.items():
        inner = value.items() if isinstance(value, dict) else [("", value)]
        for key, cell in inner:
            yield f"{name}.{key}" if key else name, "" if cell is None else str(cell).strip()


def _read_graph(source: Source, graph: Values) -> Listing:
    source = replace(source, unit="edge")
    nodes = [_flat(node if isinstance(node, dict) else {"id": node}) for node in graph["nodes"]]
    records = Records(source)
    key = _identifying(source, nodes, (end for ends, _ in _edges(source, graph) for end in ends))
    for position, node in enumerate(nodes):
        records.add_node(_text(node.pop(key) if key else position), node)
    for number, (ends, values) in enumerate(_edges(source, graph), start=1):
        one_way = values.pop("directed", graph.get("directed"))
        one_way = False if values.pop("undirected", None) is True else one_way
        declared = one_way if isinstance(one_way, bool) else None
        records.add_link([_text(end) for end in ends], values, number, declared)
    if not nodes:
        records.declare_ends()
    # Cytoscape's ids are serial numbers, and so are positions.
    named_by = ["name"] if graph.get("cytoscape") else [] if key else ["id", "name", "label"]
    return records.listing("Cytoscape JSON" if "cytoscape" in graph else "node-link JSON", named_by)


def _graph(document: Any) -> Values:
    """Any dialect as `nodes`, `edges` and `directed`."""
    if isinstance(document, list):
        in_data = any(
            isinstance(item, dict) and isinstance(item.get("data"), dict) for item in document
        )
        document = {"elements" if in_data else "edges": document}
    if not isinstance(document, dict):
        return {}
    if "nodes" not in document and isinstance(inner := document.get("graph"), dict):
        document = inner
    graph = {"nodes": [], "edges": document.get("links")} | document
    if isinstance(options := graph.get("options"), dict) and "type" in options:
        graph["directed"] = options["type"] != "undirected"
    elements = graph.get("elements")
    if isinstance(elements, list):
        items = [_flat(item) for item in elements if isinstance(item, dict)]
        elements = {
            "nodes": [item for item in items if not item.keys() >= {"source", "target"}],
            "edges": [item for item in items if item.keys() >= {"source", "target"}],
        }
    if isinstance(elements, dict):
        graph |= {"edges": []} | elements | {"cytoscape": True}
    if isinstance(by_id := graph["nodes"], dict):
        graph["nodes"] = [(v if isinstance(v, dict) else {}) | {"id": k} for k, v in by_id.items()]
    if "adjacency" in graph:
        graph["edges"] = _from_adjacency(graph)
    return graph


def _from_adjacency(graph: Values) -> list[Values] | None:
    """NetworkX's adjacency data lists an undirected edge at both of its ends."""
    try:
        order = {_text(node["id"]): position for position, node in enumerate(graph["nodes"])}
        return [
            {k: v for k, v in other.items() if k != "id"} | {"source": node, "target": other["id"]}
            for node, others in zip(order, graph["adjacency"], strict=True)
            for other in others
            if graph.get("directed") or order[node] <= order[_text(other["id"])]
        ]
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def _flat(item: Values) -> Values:
    flat = dict(item)
    for nest in _NESTS:
        if isinstance(flat.get(nest), dict):
            flat = flat.pop(nest) | flat
    if isinstance(flat.get("position"), dict):
        flat = flat.pop("position") | flat
    return flat


def _edges(source: Source, graph: Values) -> Iterator[tuple[list[Any], Values]]:
    for number, edge in enumerate(graph["edges"], start=1):
        if isinstance(edge, list) and len(edge) in (2, 3):
            rest = edge[2] if len(edge) == 3 else {}
            yield edge[:2], dict(rest) if isinstance(rest, dict) else {"weight": rest}
            continue
        values = _flat(edge) if isinstance(edge, dict) else {}
        for first, second in _ENDS:
            if first in values and second in values:
                yield [_end(values.pop(first)), _end(values.pop(second))], values
                break
        else:
            raise source.error("this JSON edge has no source and target", number)


def _end(end: Any) -> Any:
    """D3 puts the nodes themselves in an edge."""
    return end.get("id", end.get("index")) if isinstance(end, dict) else end


def _identifying(source: Source, nodes: list[Values], ends: Iterable[Any]) -> str | None:
    """The key by which edges refer to nodes, or None if by position, as in D3 and NetworkX 1."""
    keys = [key for key in ("id", "key", "name", "label") if all(key in node for node in nodes)]
    distinct = {end if isinstance(end, int) else _text(end) for end in ends}
    wanted = set(map(_text, distinct))
    for key in keys:
        if wanted <= {_text(node[key]) for node in nodes}:
            return key
    if keys and not all(isinstance(end, int) and 0 <= end < len(nodes) for end in distinct):
        return keys[0]
    if "id" in keys and any(str(node["id"]).isdigit() for node in nodes):
        source.doubts.append(
            "some edges end at no node's id, so all ends were taken as positions in the list of "
            "nodes; if they are ids, add the nodes that are missing"
        )
    return None


def _text(value: Any) -> str | None:
    """NetworkX writes a tuple as a list."""
    return None if value is None else str(tuple(value) if isinstance(value, list) else value)
