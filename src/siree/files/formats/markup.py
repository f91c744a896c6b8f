"""GML, GraphML and GEXF, through NetworkX."""

import io
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from siree.convert import from_networkx
from siree.files.text.source import Source
from siree.network import Network

_GML_TOKEN = re.compile(r'"[^"]*"|#.*|\bgraph\s*\[|\blabel\s+[-+.\d]+(?=[\s\]])')


def read_gml(source: Source) -> Network:
    import networkx as nx

    def mend(token: re.Match[str]) -> str:
        if token[0].startswith("graph"):  # NetworkX refuses repeated edges, which real files have
            return token[0] + " multigraph 1 "
        if token[0].startswith("label"):  # keep 007 as typed
            return f'label "{token[0].split()[1]}"'
        return token[0]

    return _read(source, "GML", lambda: nx.parse_gml(_GML_TOKEN.sub(mend, source.text), label=None))


def read_graphml(source: Source) -> Network:
    import networkx as nx

    return _read(source, "GraphML", lambda: nx.read_graphml(_structure(source)), named=False)


def read_gexf(source: Source) -> Network:
    import networkx as nx

    return _read(source, "GEXF", lambda: nx.read_gexf(_structure(source)))


def _structure(source: Source) -> io.BytesIO:
    """The XML without its attribute data, whose types NetworkX is strict about and we never use."""
    if "<!ENTITY" in source.text:
        raise ValueError("entity declarations are not allowed, as they can expand without limit")
    root = ElementTree.fromstring(source.text.lstrip())
    if len(root.findall("{*}graph")) > 1:
        raise ValueError("the file holds more than one graph")
    weight_keys = {key.get("id") for key in root.findall("{*}key[@attr.name='weight']")}
    if weight_keys and not root.tag.endswith("gexf"):
        source.notes.append("dropped weights")
    unused = ("data", "key", "attributes", "attvalues", "color", "size", "position", "spells")
    for parent in root.iter():
        parent[:] = [child for child in parent if child.tag.rpartition("}")[2] not in unused]
    declared = {node.get("id") for node in root.findall(".//{*}node")}
    for edge in root.findall(".//{*}edge"):
        if not {edge.get("source"), edge.get("target")} <= declared:
            raise ValueError(f"the edge {edge.get('source')} - {edge.get('target')} lacks a node")
    if "}" not in root.tag and root.tag == "graphml":
        root.set("xmlns", "http://graphml.graphdrawing.org/xmlns")
    return io.BytesIO(ElementTree.tostring(root))


def _read(source: Source, kind: str, parse: Callable[[], Any], *, named: bool = True) -> Network:
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = parse()
    except Exception as error:  # NetworkX lets malformed input surface as almost any exception
        reason = " ".join(str(error).split())[:200]
        raise source.error(f"truncated or malformed {kind}: {reason}") from error
    if not graph:
        raise source.error("the file holds no nodes")
    ids = [str(node) for node in graph]
    names = [str(data.get("label") or node).strip() for node, data in graph.nodes(data=True)]
    if named and len(set(names)) < len(names):
        source.notes.append("labels repeat, so nodes go by their ids")
        named = False
    return replace(from_networkx(graph), labels=names if named else ids)
