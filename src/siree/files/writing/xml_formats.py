"""The lines of a GraphML or GEXF file, from columns that each hold one type."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from siree.core.export import ColumnarGraph, records

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_GEXF = "http://www.gexf.net/1.2draft"  # the version that most programs read
_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_VIZ_PARTS = {"color": "rgba", "position": "xyz", "size": ["value"], "thickness": ["value"]}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MARKUP = re.compile('[&<>"\t\n\r]')

Item = tuple[str, dict[str, Any]]  # the attributes of its tag, and its values


def graphml_lines(graph: ColumnarGraph) -> Iterator[str]:
    yield f'{_DECLARATION}\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    keys: dict[tuple[str, str], str] = {}
    for tag, table in (("node", graph.nodes), ("edge", graph.edges)):
        for name, column in table.items():
            key = keys[tag, name] = f"d{len(keys)}"
            declared = {"id": key, "for": tag, "attr.name": name, "attr.type": _type(column)}
            yield f"  <key{_attributes(declared)}/>"
    yield f'  <graph edgedefault="{_direction(graph)}">'
    for tag, items in _items(graph).items():
        for head, values in items:
            data = (f'<data key="{keys[tag, k]}">{_text(v)}</data>' for k, v in values.items())
            yield f"    <{tag} {head}>{''.join(data)}</{tag}>"
    yield "  </graph>\n</graphml>"


def gexf_lines(graph: ColumnarGraph) -> Iterator[str]:
    yield f'{_DECLARATION}\n<gexf xmlns="{_GEXF}" xmlns:viz="{_GEXF}/viz" version="1.2">'
    yield f'  <graph defaultedgetype="{_direction(graph)}" mode="static">'
    keys: dict[str, dict[str, int]] = {"node": {}, "edge": {}}
    for tag, table in (("node", graph.nodes), ("edge", graph.edges)):
        yield f'    <attributes class="{tag}" mode="static">'
        for name, column in table.items():
            if (kind := _type(column)) and not (tag == "edge" and name in ("weight", "label")):
                key = keys[tag][name] = len(keys[tag])
                yield f'      <attribute id="{key}" title="{_text(name)}" type="{kind}"/>'
        yield "    </attributes>"
    for tag, items in _items(graph).items():
        yield f"    <{tag}s>"
        for number, (head, values) in enumerate(items):
            own = {"id": number} if tag == "edge" else {"label": graph.labels[number]}
            yield f"      {_gexf_element(tag, head, own | values, keys[tag])}"
        yield f"    </{tag}s>"
    yield "  </graph>\n</gexf>"


def _gexf_element(tag: str, head: str, values: dict[str, Any], keys: dict[str, int]) -> str:
    """A value without a key is part of Gephi's layout, or is written in the tag itself."""
    inside = "".join(
        f'<attvalue for="{keys[name]}" value="{_text(values.pop(name))}"/>'
        for name in [name for name in values if name in keys]
    )
    inside = f"<attvalues>{inside}</attvalues>" if inside else ""
    for kind, look in values.pop("viz", {}).items():
        parts = look if isinstance(look, dict) else {"value": look}
        if known := {name: parts[name] for name in _VIZ_PARTS.get(kind, ()) if name in parts}:
            inside += f"<viz:{kind}{_attributes(known)}/>"
    return f"<{tag} {head}{_attributes(values)}>{inside}</{tag}>"


def _items(graph: ColumnarGraph) -> dict[str, Iterator[Item]]:
    ids = [_text(str(label)) for label in graph.labels]
    ends = (f'source="{ids[i]}" target="{ids[j]}"' for i, j in zip(*graph.pairs.T, strict=True))
    return {
        "node": zip((f'id="{node}"' for node in ids), records(graph.nodes, len(ids)), strict=True),
        "edge": zip(ends, records(graph.edges, len(graph.pairs)), strict=True),
    }


def _direction(graph: ColumnarGraph) -> str:
    return "directed" if graph.directed else "undirected"


def _type(column: list[Any]) -> str | None:
    return _TYPES.get(next(type(cell) for cell in column if cell is not None))


def _attributes(values: Mapping[str, Any]) -> str:
    return "".join(f' {name}="{_text(value)}"' for name, value in values.items())


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return str(value).lower().replace("inf", "Infinity")  # as Java, and so Gephi, reads it
    return _MARKUP.sub(lambda found: f"&#{ord(found[0])};", _NOT_XML.sub("\ufffd", str(value)))
