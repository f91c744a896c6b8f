"""GEXF of any version. Hierarchies are flattened, and under --timed each spell is a link."""

import re
from dataclasses import replace
from typing import Any

from siree.files.formats.elements import Element, elements
from siree.files.formats.records import Records, Values, plain_value, typed_value
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.text.contents import Source

_IN_TAG = ("label", "pid", "kind", "start", "end", "timestamp")
_BOUNDS = {"start", "end", "startopen", "endopen", "timestamp"}
_VIZ_PARTS = {"color": "rgba", "position": "xyz"}


def read_gexf(source: Source) -> Listing:
    records = Records(source)
    declared: dict[tuple[str, str], Element] = {}
    graphs = 0
    for element in elements(source, "GEXF", {"graph", "attribute", "node", "edge"}):
        if element.tag == "graph":
            if (graphs := graphs + 1) > 1:
                raise source.error("the file holds more than one graph", element.line)
            if element.get("mode") == "dynamic" and not source.options.timed:
                source.notes.append("times were ignored: every edge that is ever present counts")
        elif element.tag == "attribute":
            owner = next(element.within("attributes"), element).get("class", "node")
            declared[owner, element.get("id")] = element
            columns = records.node_values if owner == "node" else records.link_values
            for default in element.below("default"):
                columns.set_default(_title(element), typed_value(default.text, element.get("type")))
        elif element.tag == "node":
            records.add_node(element.attributes.get("id"), _values(element, declared), element.line)
        else:
            ends = [element.attributes.get(end) for end in ("source", "target")]
            values = _values(element, declared)
            for spell in _spells(element, source.options):
                records.add_link(ends, values | spell, element.line, _one_way(element))
    if source.options.time_step is not None and "start" in records.link_values:
        records.link_values.discard("timestamp")  # which has become a start and an end
    listing = records.listing("GEXF", ["label"])
    return replace(listing, default_weight=1.0) if listing.weight == "weight" else listing


def _spells(edge: Element, options: Options) -> list[Values]:
    """The start and end of each time that an edge is present, in place of those in its own tag."""
    if not options.timed or options.time_column not in (None, "start"):
        return [{}]
    tags = [tag.attributes for tag in (*edge.below("spell"), *edge.below("slice"))]
    tags += [{"timestamp": x} for x in re.findall(r"[^<\[,\]>\s]+", edge.get("timestamps"))]
    for start, end in re.findall(r"[\[(]([^,;]*),([^,;]*)[\])]", edge.get("intervals")):
        tags.append({"start": start.strip(), "end": end.strip()})
    if not tags and (options.time_step is None or _BOUNDS.isdisjoint(edge.attributes)):
        return [{}]
    spells = []
    for tag in tags or [edge.attributes]:
        start, end = (
            tag.get(x) or tag.get(f"{x}open") or tag.get("timestamp") for x in ("start", "end")
        )
        lasts = options.time_step is not None or "timestamp" not in tag
        spells.append({"start": start, "end": end} if lasts else {"start": start})
    return spells


def _one_way(edge: Element) -> bool:
    """A mutual edge runs both ways. Version 1.0 calls the three types dir, sim and dou."""
    default = next(edge.within("graph"), edge).get("defaultedgetype")
    return edge.get("type", default).lower() in ("directed", "dir")


def _title(attribute: Element) -> str:
    """Gephi declares a weight that changes over time as an attribute, with the title Weight."""
    title = attribute.get("title") or attribute.get("id")
    return "weight" if (attribute.get("id"), title) == ("weight", "Weight") else title


def _values(element: Element, declared: dict[tuple[str, str], Element]) -> Values:
    values: Values = {name: element.get(name) for name in _IN_TAG if name in element.attributes}
    if "weight" in element.attributes:
        values["weight"] = typed_value(element.get("weight"), "double")
    if not element.children:
        return values
    over_time: dict[str, dict[Any, None]] = {}
    for child in element.children:
        if child.tag == "attvalues":
            for value in child.children:
                key = value.get("for") or value.get("id")
                attribute = declared.get((element.tag, key))
                typed = typed_value(value.get("value"), attribute.get("type") if attribute else "")
                over_time.setdefault(_title(attribute) if attribute else key, {})[typed] = None
        elif viz := _viz(child):
            values.setdefault("viz", {}).update(viz)
    # A value that changes over time is kept as text, so that it cannot pass for one weight.
    settled = {
        name: next(iter(seen)) if len(seen) == 1 else "; ".join(map(str, seen))
        for name, seen in over_time.items()
    }
    return values | settled | ({"label": values["label"]} if "label" in values else {})


def _viz(element: Element) -> Values:
    """Gephi's colour, place and size, in the form that NetworkX has them."""
    if element.tag in ("size", "thickness"):
        return {element.tag: plain_value(element.get("value", "1"))}
    if element.tag not in _VIZ_PARTS:
        return {}
    parts = {name: plain_value(element.get(name, "0")) for name in _VIZ_PARTS[element.tag]}
    if element.tag == "color":
        parts["a"] = plain_value(element.get("a", "1.0"))
        if digits := re.fullmatch(r"#?([0-9a-fA-F]{6})", element.get("hex")):
            parts |= dict(zip("rgb", bytes.fromhex(digits[1]), strict=True))
    return {element.tag: parts}
