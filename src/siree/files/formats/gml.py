"""GML, with what real writers add to it: repeated edges, Inf and NaN, and keys such as _pos."""

import html.entities
import re
import sys
from collections.abc import Iterator
from typing import Any

from siree.files.formats.records import Records, Values, choose_network, plain_value
from siree.files.limits import MAX_DEPTH
from siree.files.listing import Listing
from siree.files.text.source import INTEGER, Source, excerpt

# A key and its value, a closing bracket, a comment, or something out of place.
_TOKEN = re.compile(r'([^\W\d][\w.-]*+)\s*+(?:#.*+\s*+)*+(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|#.*|(\S+)')
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#x([0-9a-fA-F]{1,6})|\w+);")
_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.I)


def read_gml(source: Source) -> Listing:
    graphs: list[tuple[str, Records]] = []
    records = Records(source)
    edges: list[tuple[Values, int]] = []
    for key, values, line in _blocks(source):
        if key == "node":
            records.add_node(_id(values.pop("id", None)), values, line)
        elif key == "edge":
            edges.append((values, line))
        else:  # the graph closes, and only now is its direction sure to be known
            for edge, at in edges:
                ends = [_id(edge.pop(end, None)) for end in ("source", "target")]
                one_way = edge.pop("directed", values.get("directed")) in (1, "1", "true", "True")
                records.add_link(ends, edge, at, one_way)
            graphs.append((str(values.get("label", values.get("name", ""))), records))
            records, edges = Records(source), []
    if not graphs:
        raise source.error("truncated or malformed GML: it holds no graph")
    chosen, doubts = choose_network(source, [name for name, _ in graphs])
    graphs[chosen][1].doubts += doubts
    return graphs[chosen][1].listing("GML", ["label", "name"])


def _blocks(source: Source) -> Iterator[tuple[str, Values, int]]:
    """Each graph, and each node and edge of one, as it closes, with the line that it starts on."""
    text, line, counted_to = source.text, 1, 0
    opened: list[tuple[str, Values, int]] = [("", {}, 1)]
    for token in _TOKEN.finditer(text):
        key, value, closing, stray = token.groups()
        if value and value != "[":
            _put(opened[-1][1], key, _value(key, value))
        elif closing and len(opened) > 1:
            key, values, _ = block = opened.pop()
            path = [name for name, *_ in opened[1:]] + [key]
            if path in (["graph"], ["graph", "node"], ["graph", "edge"]):
                yield block
            else:
                _put(opened[-1][1], key, values)
        elif value or closing or stray:
            line, counted_to = line + text.count("\n", counted_to, token.start()), token.start()
            if not value:
                raise source.error(f"truncated or malformed GML at {excerpt(token[0])}", line)
            if len(opened) > MAX_DEPTH:
                raise source.error(f"lists are nested above the limit of {MAX_DEPTH} deep", line)
            opened.append((key, {}, line))
    if len(opened) > 1:
        raise source.error(f"truncated GML: {opened[-1][0][:40]} [ is not closed", opened[-1][2])


def _put(values: Values, key: str, value: Any) -> None:
    """A key that repeats makes a list."""
    if key not in values:
        values[key] = value
    elif isinstance(values[key], list):
        values[key].append(value)
    else:
        values[key] = [values[key], value]


def _value(key: str, text: str) -> Any:
    if text[0] == '"':
        return _ENTITY.sub(_character, " ".join(part.strip() for part in text.split("\n"))[1:-1])
    if key in ("label", "name"):  # keep 007 and 1.50 as typed
        return text
    if key in ("id", "source", "target") and INTEGER.fullmatch(text) and len(text) < 100:
        return int(text)
    return float(text) if _NOT_FINITE.fullmatch(text) else plain_value(text)


def _character(entity: re.Match[str]) -> str:
    if not (entity[1] or entity[2]):
        return html.unescape(entity[0]) if entity[0][1:] in html.entities.html5 else entity[0]
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return entity[0] if code > sys.maxunicode or 0xD800 <= code < 0xE000 else chr(code)


def _id(value: Any) -> str | None:
    return None if value is None else str(value)
