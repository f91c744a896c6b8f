"""GML, with what real writers add to it: repeated edges, Inf and NaN, and keys such as _pos."""

import html.entities
import re
import sys
from collections.abc import Iterator
from typing import Any

from siree.files.formats.records import Records, Values, choose_network, plain_value
from siree.files.limits import MAX_DEPTH
from siree.files.listing import Listing
from siree.files.text.contents import INTEGER, Source, excerpt

# A key and its value, a closing bracket, a comment, or something out of place.
_TOKEN = re.compile(r'([^\W\d][\w.-]*+)\s*+(?:#.*+\s*+)*+(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|#.*|(\S+)')
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#x([0-9a-fA-F]{1,6})|\w+);")
_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.I)
_STRUCTURE = {(1, "", "graph"), (2, "graph", "node"), (2, "graph", "edge")}  # depth, parent, key
_TRUE = (1, "1", "true", "True")


def read_gml(source: Source) -> Listing:
    graphs: list[tuple[Values, Records]] = []
    records = Records(source)
    for key, values, line in _blocks(source):
        if key == "node":
            unnamed = f"node {len(records.positions) + 1}"  # an isolated node needs no id
            records.add_node(_id(values.pop("id", unnamed)), values, line)
        elif key == "edge":
            ends = _id(values.pop("source", None)), _id(values.pop("target", None))
            one_way = values.pop("directed") in _TRUE if "directed" in values else None
            records.add_link(ends, values, line, one_way)
        else:
            graphs.append((values, records))
            records = Records(source)
    if not graphs:
        raise source.error("truncated or malformed GML: it holds no graph")
    names = [str(graph.get("label", graph.get("name", ""))) for graph, _ in graphs]
    graph, records = graphs[choose_network(source, names)]
    return records.listing("GML", ["label", "name"], one_way=graph.get("directed") in _TRUE)


def _blocks(source: Source) -> Iterator[tuple[str, Values, int]]:
    """Each graph, and each node and edge of one, as it closes, with the line that it starts on."""
    text, line, counted_to = source.text, 1, 0
    opened: list[tuple[str, Values, int]] = [("", {}, 1)]
    for token in _TOKEN.finditer(text):
        key, value, closing, stray = token.groups()
        if value and value != "[":
            _put(opened[-1][1], key, _value(key, value))
        elif closing and len(opened) > 1:
            key, values, start = opened.pop()
            if (len(opened), opened[-1][0].lower(), key.lower()) in _STRUCTURE:
                yield key.lower(), values, start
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
    if isinstance(value, float) and value.is_integer():  # R writes 100000 as 1e+05
        value = int(value)
    return None if value is None else str(value)
